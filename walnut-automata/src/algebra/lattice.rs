//! Exact linear algebra: the integer combinations of some vectors, kept in Hermite normal form.
//!
//! The rank is the dimension over the rationals, and working over the integers keeps fractions out
//! of the results.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;

use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

pub type Vector = Vec<BigInt>;

/// What multiplying and adding two small big integers costs.
pub const STEPS_PER_PRODUCT: usize = 12;
/// Entries grow along with the factor, so each of these many bits of it costs a step more.
const FACTOR_BITS_PER_STEP: usize = 16;

pub fn is_zero(entry: &BigInt) -> bool {
    entry.sign() == Sign::NoSign
}

pub fn dot(left: &[BigInt], right: &[BigInt]) -> BigInt {
    let mut sum = BigInt::ZERO;
    for (left, right) in left.iter().zip(right) {
        if !is_zero(left) && !is_zero(right) {
            sum += left * right;
        }
    }
    sum
}

struct BasisRow {
    /// The first place that is not zero.
    pivot: usize,
    entries: Vector,
}

impl BasisRow {
    /// Subtracts from `vector` the multiple of this row that leaves the least at the pivot, and
    /// returns the factor.
    fn reduce(&self, vector: &mut [BigInt], meter: &Meter) -> MeteredResult<BigInt> {
        if is_zero(&vector[self.pivot]) {
            return Ok(BigInt::ZERO);
        }
        let factor = vector[self.pivot].div_floor(&self.entries[self.pivot]);
        if is_zero(&factor) {
            return Ok(factor);
        }
        let mut products = 0;
        for (target, entry) in vector.iter_mut().zip(&self.entries).skip(self.pivot) {
            if !is_zero(entry) {
                *target -= &factor * entry;
                products += 1;
            }
        }
        let steps_per_product =
            STEPS_PER_PRODUCT + narrow::<usize>(factor.bits()) / FACTOR_BITS_PER_STEP;
        meter.spend(products * steps_per_product + self.entries.len() / 2)?;
        Ok(factor)
    }
}

#[derive(Default)]
pub struct Lattice {
    /// Their pivots increase, and the entries there are positive.
    rows: Vec<BasisRow>,
}

impl Lattice {
    pub fn basis(&self) -> impl Iterator<Item = &Vector> {
        self.rows.iter().map(|row| &row.entries)
    }

    /// Returns whether `vector` was new to the lattice.
    pub fn add(&mut self, mut vector: Vector, meter: &Meter) -> MeteredResult<bool> {
        meter.spend(vector.len())?;
        let mut is_new = false;
        let mut from = 0;
        while let Some(pivot) = (from..vector.len()).find(|&place| !is_zero(&vector[place])) {
            from = pivot;
            match self.rows.binary_search_by_key(&pivot, |row| row.pivot) {
                // One step of Euclid's algorithm on the two entries at the pivot.
                Ok(index) => {
                    self.rows[index].reduce(&mut vector, meter)?;
                    if !is_zero(&vector[pivot]) {
                        std::mem::swap(&mut vector, &mut self.rows[index].entries);
                        is_new = true;
                    }
                }
                Err(index) => {
                    if vector[pivot].sign() == Sign::Minus {
                        vector = vector.into_iter().map(|entry| -entry).collect();
                    }
                    self.rows.insert(
                        index,
                        BasisRow {
                            pivot,
                            entries: vector,
                        },
                    );
                    is_new = true;
                    break;
                }
            }
        }
        if is_new {
            self.reduce_above_pivots(meter)?;
        }
        Ok(is_new)
    }

    /// This keeps the entries small.
    fn reduce_above_pivots(&mut self, meter: &Meter) -> MeteredResult<()> {
        for index in (0..self.rows.len()).rev() {
            let (upper, lower) = self.rows.split_at_mut(index + 1);
            meter.spend(lower.len())?;
            for row in lower {
                row.reduce(&mut upper[index].entries, meter)?;
            }
        }
        Ok(())
    }

    /// A member of the lattice as a combination of the basis.
    pub fn coordinates(&self, mut vector: Vector, meter: &Meter) -> MeteredResult<Vector> {
        let mut coordinates = Vec::new();
        for row in &self.rows {
            coordinates.push(row.reduce(&mut vector, meter)?);
        }
        debug_assert!(vector.iter().all(is_zero), "it is not a member");
        Ok(coordinates)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn vector(entries: [i32; 2]) -> Vector {
        entries.map(BigInt::from).into()
    }

    #[test]
    fn the_basis_is_in_hermite_normal_form() {
        let meter = Meter::default();
        let mut lattice = Lattice::default();
        let added =
            [[-4, 1], [6, 0], [2, 4]].map(|entries| lattice.add(vector(entries), &meter).unwrap());
        assert_eq!(added, [true, true, false]);
        let basis: Vec<Vector> = lattice.basis().cloned().collect();
        assert_eq!(basis, [vector([2, 1]), vector([0, 3])]);
        assert_eq!(
            lattice.coordinates(vector([6, 0]), &meter),
            Ok(vector([3, -1]))
        );
    }
}
