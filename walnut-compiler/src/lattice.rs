//! Exact linear algebra: the integer combinations of some vectors, kept in Hermite normal form.
//!
//! The rank is the dimension over the rationals, and working over the integers keeps fractions out of the results.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;

use crate::base::meter::{Meter, MeteredResult};

pub(crate) type Vector = Vec<BigInt>;

fn is_zero(entry: &BigInt) -> bool {
    entry.sign() == Sign::NoSign
}

pub(crate) fn dot(left: &[BigInt], right: &[BigInt]) -> BigInt {
    left.iter()
        .zip(right)
        .filter(|(a, b)| !is_zero(a) && !is_zero(b))
        .map(|(a, b)| a * b)
        .sum()
}

/// Subtracts the multiple of `row` that leaves the least at its `pivot`, and returns the factor.
fn reduce(
    vector: &mut [BigInt],
    (pivot, row): &(usize, Vector),
    meter: &Meter,
) -> MeteredResult<BigInt> {
    if is_zero(&vector[*pivot]) {
        return Ok(BigInt::ZERO);
    }
    let factor = vector[*pivot].div_floor(&row[*pivot]);
    if !is_zero(&factor) {
        let changing = vector[*pivot..]
            .iter_mut()
            .zip(&row[*pivot..])
            .filter(|(_, entry)| !is_zero(entry));
        let changed = changing.map(|(sum, entry)| *sum -= &factor * entry).count();
        meter.spend(changed * (12 + factor.bits() as usize / 16) + row.len() / 2)?;
    }
    Ok(factor)
}

#[derive(Default)]
pub(crate) struct Lattice {
    /// Each row with its first place that is not zero; those places increase, and the entries there are positive.
    rows: Vec<(usize, Vector)>,
}

impl Lattice {
    pub fn basis(&self) -> impl Iterator<Item = &Vector> {
        self.rows.iter().map(|(_, row)| row)
    }

    /// Returns whether `vector` was new to the lattice.
    pub fn add(&mut self, mut vector: Vector, meter: &Meter) -> MeteredResult<bool> {
        let mut changed = false;
        let mut from = 0;
        meter.spend(vector.len())?;
        while let Some(pivot) = (from..vector.len()).find(|&place| !is_zero(&vector[place])) {
            from = pivot;
            match self.rows.binary_search_by_key(&pivot, |row| row.0) {
                // Euclid's algorithm on the two entries at the pivot.
                Ok(index) => {
                    reduce(&mut vector, &self.rows[index], meter)?;
                    if !is_zero(&vector[pivot]) {
                        std::mem::swap(&mut vector, &mut self.rows[index].1);
                        changed = true;
                    }
                }
                Err(index) => {
                    let is_negative = vector[pivot].sign() == Sign::Minus;
                    self.rows.insert(
                        index,
                        (
                            pivot,
                            vector
                                .into_iter()
                                .map(|entry| if is_negative { -entry } else { entry })
                                .collect(),
                        ),
                    );
                    changed = true;
                    break;
                }
            }
        }
        // Reducing above the pivots keeps the entries small.
        for index in (0..self.rows.len()).rev().filter(|_| changed) {
            let (upper, lower) = self.rows.split_at_mut(index + 1);
            meter.spend(lower.len())?;
            lower
                .iter()
                .try_for_each(|row| reduce(&mut upper[index].1, row, meter).map(drop))?;
        }
        Ok(changed)
    }

    /// A member of the lattice as a combination of the basis.
    pub fn coordinates(&self, mut vector: Vector, meter: &Meter) -> MeteredResult<Vector> {
        self.rows
            .iter()
            .map(|row| reduce(&mut vector, row, meter))
            .collect()
    }
}
