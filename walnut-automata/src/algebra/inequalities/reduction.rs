//! Lattice basis reduction by Lenstra, Lenstra and Lovász, in de Weger's version without fractions.
//!
//! It turns a basis of long and nearly parallel vectors into one of short and nearly orthogonal
//! vectors, which spans the same lattice. The last vector then stands nearly as far from the others
//! as any can.

use num_bigint::BigInt;
use num_traits::One;

use super::form::{rounded_quotient, steps_to_multiply};
use crate::algebra::lattice::{Vector, dot};
use crate::meter::{Meter, MeteredResult};

/// One step from a basis to another of the same lattice.
pub(super) enum Change {
    /// Exchanges this vector with the one before it.
    SwapDown(usize),
    /// Subtracts `factor` times the vector `source` from the vector `target`.
    Subtract {
        target: usize,
        factor: BigInt,
        source: usize,
    },
}

/// The changes that reduce `basis`, whose vectors must be linearly independent.
pub(super) fn reducing_changes(basis: &[Vector], meter: &Meter) -> MeteredResult<Vec<Change>> {
    let mut reduction = Reduction::of(basis, meter)?;
    let mut current = 1;
    while current < basis.len() {
        let steps = steps_to_multiply(&reduction.volumes[current]);
        meter.spend(steps.saturating_mul(4 * basis.len()))?;
        reduction.shorten(current, current - 1);
        if reduction.gains_by_swap(current) {
            reduction.swap_down(current);
            current = (current - 1).max(1);
        } else {
            for earlier in (0..current - 1).rev() {
                reduction.shorten(current, earlier);
            }
            current += 1;
        }
    }
    Ok(reduction.changes)
}

/// The Gram-Schmidt orthogonalization of a basis, scaled to integers.
struct Reduction {
    /// For each `k`, the square of the volume that the first `k` vectors span.
    volumes: Vector,
    /// For each `j < k`, the component of vector `k` along the orthogonal part of vector `j`, times
    /// `volumes[j + 1]`. It is at `[k][j]`.
    components: Vec<Vector>,
    changes: Vec<Change>,
}

impl Reduction {
    fn of(basis: &[Vector], meter: &Meter) -> MeteredResult<Reduction> {
        let mut volumes = vec![BigInt::one()];
        let mut components: Vec<Vector> = Vec::new();
        for (k, vector) in basis.iter().enumerate() {
            let mut row = Vector::new();
            for (j, other) in basis[..=k].iter().enumerate() {
                let mut product = dot(vector, other);
                let other_row = components.get(j).unwrap_or(&row);
                for i in 0..j {
                    product = (&volumes[i + 1] * product - &row[i] * &other_row[i]) / &volumes[i];
                }
                meter.spend(steps_to_multiply(&product).saturating_mul(vector.len() + 3 * j))?;
                row.push(product);
            }
            volumes.extend(row.pop());
            components.push(row);
        }
        Ok(Reduction {
            volumes,
            components,
            changes: Vec::new(),
        })
    }

    /// Subtracts from `target` the multiple of `source` that leaves it the shortest component.
    fn shorten(&mut self, target: usize, source: usize) {
        let volume = &self.volumes[source + 1];
        let (earlier, later) = self.components.split_at_mut(target);
        let row = &mut later[0];
        if row[source].magnitude() * 2u8 <= *volume.magnitude() {
            return;
        }
        let factor = rounded_quotient(&row[source], volume);
        row[source] -= &factor * volume;
        for (component, of_source) in row.iter_mut().zip(&earlier[source]) {
            *component -= &factor * of_source;
        }
        self.changes.push(Change::Subtract {
            target,
            factor,
            source,
        });
    }

    /// What `volumes[k]` would be after [`Reduction::swap_down`].
    fn volume_after_swap(&self, k: usize) -> BigInt {
        let component = &self.components[k][k - 1];
        (&self.volumes[k - 1] * &self.volumes[k + 1] + component * component) / &self.volumes[k]
    }

    /// Lovász's condition: a swap must take a quarter off a volume, so there are few swaps.
    fn gains_by_swap(&self, k: usize) -> bool {
        self.volume_after_swap(k) * 4u8 < &self.volumes[k] * 3u8
    }

    fn swap_down(&mut self, k: usize) {
        let volume = self.volume_after_swap(k);
        let component = self.components[k].pop().expect("a vector is before it");
        self.components.swap(k - 1, k);
        for row in &mut self.components[k + 1..] {
            let upper = row[k].clone();
            row[k] = (&self.volumes[k + 1] * &row[k - 1] - &component * &upper) / &self.volumes[k];
            row[k - 1] = (&volume * upper + &component * &row[k]) / &self.volumes[k + 1];
        }
        self.components[k].push(component);
        self.volumes[k] = volume;
        self.changes.push(Change::SwapDown(k));
    }
}
