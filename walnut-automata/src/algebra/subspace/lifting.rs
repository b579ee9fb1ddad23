//! Guesses a basis of integers from the echelon forms of a subspace modulo some primes.
//!
//! The reduced echelon form is unique, so the residues of each entry combine by the Chinese remainder
//! theorem. The entry is then taken to be the simplest fraction with that residue (Wang's rational
//! reconstruction). Last, the rows are recombined so that their fractions cancel.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::SparseRow;
use super::basis::combination;
use super::echelon::Echelon;
use super::field::Field;
use crate::algebra::lattice::STEPS_PER_PRODUCT;
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

/// A large entry looks as small as this modulo one prime with a chance of 2^-18.
const BITS_OF_SETTLED_ENTRIES: u64 = 4;

#[derive(Default)]
pub(super) struct Lifting {
    /// The product of the primes so far, or 0 before the first.
    modulus: BigInt,
    /// The residues, with the rows in the order of their pivots.
    rows: Vec<SparseRow>,
}

impl Lifting {
    /// How many entries of the basis are not zero.
    pub fn entries(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    /// For each of so many `columns`, whether another prime is to look at it. The others have no pivot, and
    /// only entries so small that they are most likely right.
    pub fn open_columns(&self, columns: usize) -> Vec<bool> {
        let mut is_open = vec![self.modulus.is_zero(); columns];
        for row in &self.rows {
            is_open[row[0].0 as usize] = true;
            for (column, residue) in row {
                is_open[*column as usize] |= self.least(residue).bits() > BITS_OF_SETTLED_ENTRIES;
            }
        }
        is_open
    }

    /// The `echelon` has the columns that `is_open` marks.
    pub fn add(
        &mut self,
        echelon: &Echelon,
        (is_open, field): (&[bool], Field),
        meter: &Meter,
    ) -> MeteredResult<()> {
        let mut rows = Vec::new();
        for (&pivot, entries) in echelon.pivots.iter().zip(&echelon.rows) {
            let mut row = vec![(pivot, BigInt::one())];
            let entries = echelon
                .free
                .iter()
                .zip(entries)
                .filter(|(_, entry)| **entry != 0);
            row.extend(entries.map(|(&column, &entry)| (column, entry.into())));
            meter.spend(echelon.free.len() / 4 + STEPS_PER_PRODUCT * row.len())?;
            rows.push(row);
        }
        rows.sort_by_key(|row| row[0].0);
        // An unlucky prime has a lower rank, or else later pivots.
        let merit = |rows: &[SparseRow]| {
            (
                rows.len(),
                Reverse(Vec::from_iter(rows.iter().map(|row| row[0].0))),
            )
        };
        match merit(&rows).cmp(&merit(&self.rows)) {
            Ordering::Less => {}
            Ordering::Equal if !self.modulus.is_zero() => {
                for (new, old) in rows.iter_mut().zip(&self.rows) {
                    let settled = old.iter().filter(|(column, _)| !is_open[*column as usize]);
                    new.extend(settled.map(|(column, residue)| (*column, self.least(residue))));
                }
                self.combine(&rows, field, meter)?;
            }
            _ => {
                *self = Lifting {
                    modulus: field.prime.into(),
                    rows,
                };
            }
        }
        Ok(())
    }

    fn combine(&mut self, rows: &[SparseRow], field: Field, meter: &Meter) -> MeteredResult<()> {
        // Modulo the old primes this is 0, and modulo the new one 1.
        let of_new = &self.modulus * field.inverse(field.of(&self.modulus));
        let of_old = 1 - &of_new;
        self.modulus *= field.prime;
        for (old, new) in self.rows.iter_mut().zip(rows) {
            *old = combination((&of_old, old), (&of_new, new), meter)?;
            for (_, entry) in old {
                *entry = entry.mod_floor(&self.modulus);
            }
        }
        Ok(())
    }

    /// Rows with increasing pivots, whose integer combinations are the vectors of integers in the
    /// subspace. `None` if the primes are too few for its fractions.
    pub fn integer_rows(&self, meter: &Meter) -> MeteredResult<Option<Vec<SparseRow>>> {
        let Some(denominator) = self.common_denominator(meter)? else {
            return Ok(None);
        };
        let numerator =
            |(column, residue): &(u32, BigInt)| (*column, self.least(&(residue * &denominator)));
        let scaled = |row: &SparseRow| row.iter().map(numerator).collect();
        let mut rows: Vec<SparseRow> = self.rows.iter().map(scaled).collect();
        if denominator.is_one() {
            return Ok(Some(rows));
        }
        let fractions = rows
            .iter()
            .flatten()
            .filter(|(_, entry)| !entry.is_multiple_of(&denominator));
        for column in BTreeSet::from_iter(fractions.map(|&(column, _)| column)) {
            make_multiples(&mut rows, column, &denominator, meter)?;
        }
        for (_, entry) in rows.iter_mut().flatten() {
            *entry /= &denominator;
        }
        Ok(Some(rows))
    }

    /// The number nearest to zero that has the residue of `number`.
    fn least(&self, number: &BigInt) -> BigInt {
        let residue = number.mod_floor(&self.modulus);
        if residue > &self.modulus >> 1 {
            residue - &self.modulus
        } else {
            residue
        }
    }

    /// A number that is small for the modulus, and times which every entry is small too.
    fn common_denominator(&self, meter: &Meter) -> MeteredResult<Option<BigInt>> {
        let most: BigInt = BigInt::sqrt(&(&self.modulus >> 1));
        let limbs = narrow::<usize>(self.modulus.bits().div_ceil(u64::BITS.into()));
        let mut denominator = BigInt::one();
        for row in &self.rows {
            meter.spend(4 * STEPS_PER_PRODUCT * limbs * limbs * row.len())?;
            for (_, residue) in row {
                let entry = self.least(&(residue * &denominator));
                // Euclid's algorithm keeps `remainder = factor * entry`, until the remainder is small.
                let mut earlier = (self.modulus.clone(), BigInt::ZERO);
                let (mut remainder, mut factor) = (entry.abs(), BigInt::one());
                while remainder > most {
                    let (quotient, rest) = earlier.0.div_rem(&remainder);
                    let next = &earlier.1 - quotient * &factor;
                    earlier = (remainder, factor);
                    (remainder, factor) = (rest, next);
                }
                denominator *= factor.abs();
                if denominator > most || denominator.gcd(&self.modulus) > BigInt::one() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(denominator))
    }
}

/// Replaces the `rows` by a basis of those of their integer combinations whose entry in `column` is a
/// multiple of `divisor`. A row is combined only with later ones, so it keeps its pivot.
fn make_multiples(
    rows: &mut [SparseRow],
    column: u32,
    divisor: &BigInt,
    meter: &Meter,
) -> MeteredResult<()> {
    meter.spend(STEPS_PER_PRODUCT * rows.len())?;
    // The least residue that the later rows can make, and the combination that makes it.
    let (mut least, mut carrier) = (divisor.clone(), SparseRow::new());
    for row in rows.iter_mut().rev() {
        let Ok(place) = row.binary_search_by_key(&column, |&(column, _)| column) else {
            continue;
        };
        let residue = row[place].1.mod_floor(divisor);
        if residue.is_zero() {
            continue;
        }
        let bezout = residue.extended_gcd(&least);
        let (of_row, of_carrier) = (&least / &bezout.gcd, -residue / &bezout.gcd);
        let cleared = combination((&of_row, row), (&of_carrier, &carrier), meter)?;
        if bezout.gcd < least {
            carrier = combination((&bezout.x, row), (&bezout.y, &carrier), meter)?;
            least = bezout.gcd;
        }
        *row = cleared;
    }
    Ok(())
}
