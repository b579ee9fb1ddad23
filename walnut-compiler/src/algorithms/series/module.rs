//! Linear algebra modulo a power of a prime, where not every number that is not zero can be divided by.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

/// It is below 2^31, so that a residue is a letter and two products add up in a `u64`.
#[derive(Clone, Copy)]
pub(crate) struct PrimePower {
    pub prime: u32,
    pub exponent: u32,
}

impl PrimePower {
    /// `None` if the `number` is none.
    pub fn of(number: u32) -> Option<PrimePower> {
        let prime = (2..=number.isqrt())
            .find(|&factor| number.is_multiple_of(factor))
            .unwrap_or(number);
        let exponent = number.checked_ilog(prime)?;
        (prime.pow(exponent) == number).then_some(PrimePower { prime, exponent })
    }

    pub fn value(self) -> u32 {
        self.prime.pow(self.exponent)
    }

    pub(super) fn is_unit(self, number: &BigInt) -> bool {
        !number.is_multiple_of(&self.prime.into())
    }

    pub(super) fn residue(self, number: &BigInt) -> u32 {
        narrow(number.mod_floor(&self.value().into()))
    }

    pub(super) fn inverse(self, unit: u32) -> u32 {
        narrow(
            BigInt::from(unit)
                .modinv(&self.value().into())
                .expect("it is a unit"),
        )
    }

    /// The sum of the products of the `pairs`.
    pub(super) fn dot(self, pairs: impl Iterator<Item = (u32, u32)>) -> u32 {
        let products = pairs.map(|(left, right)| u128::from(u64::from(left) * u64::from(right)));
        let sum: u128 = products.sum();
        match u64::try_from(sum) {
            Ok(short) => narrow(short % u64::from(self.value())),
            Err(_) => narrow(sum.strict_rem(self.value().into())),
        }
    }

    /// `target += factor * row`
    fn add_multiple(self, target: &mut [u32], factor: u32, row: &[u32]) {
        let modulus = u64::from(self.value());
        for (entry, &other) in target.iter_mut().zip(row).filter(|(_, other)| **other != 0) {
            *entry = narrow((u64::from(*entry) + u64::from(factor) * u64::from(other)) % modulus);
        }
    }
}

/// The combinations of some vectors, in Howell's echelon form. Each pivot is a power of the prime, and the multiple of a row
/// that clears its pivot is a combination of later rows. So reducing a vector by the rows tells whether it belongs.
pub(super) struct Module {
    modulus: PrimePower,
    /// By their pivots.
    rows: BTreeMap<usize, Vec<u32>>,
}

impl Module {
    pub fn new(modulus: PrimePower) -> Module {
        Module {
            modulus,
            rows: BTreeMap::new(),
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = &Vec<u32>> {
        self.rows.values()
    }

    /// Subtracts from `vector` what it can of each row, and returns the factors.
    pub fn reduce(&self, vector: &mut [u32], meter: &Meter) -> MeteredResult<Vec<u32>> {
        let mut factors = Vec::new();
        for (&pivot, row) in &self.rows {
            let factor = vector[pivot] / row[pivot];
            meter.spend(1 + if factor == 0 { 0 } else { row.len() - pivot })?;
            if factor != 0 {
                (self.modulus).add_multiple(
                    &mut vector[pivot..],
                    self.modulus.value() - factor,
                    &row[pivot..],
                );
            }
            factors.push(factor);
        }
        Ok(factors)
    }

    /// Returns whether `vector` was new.
    pub fn add(&mut self, vector: Vec<u32>, meter: &Meter) -> MeteredResult<bool> {
        let modulus = self.modulus;
        let scaled = |vector: &[u32], factor: u32| {
            let mut scaled = vec![0; vector.len()];
            modulus.add_multiple(&mut scaled, factor, vector);
            scaled
        };
        let mut is_new = false;
        let mut pending = vec![vector];
        while let Some(mut vector) = pending.pop() {
            self.reduce(&mut vector, meter)?;
            let Some(pivot) = vector.iter().position(|&entry| entry != 0) else {
                continue;
            };
            is_new = true;
            let power = vector[pivot].gcd(&modulus.value());
            let row = scaled(&vector, modulus.inverse(vector[pivot] / power));
            pending.push(scaled(&row, modulus.value() / power));
            pending.extend(self.rows.insert(pivot, row));
        }
        Ok(is_new)
    }
}
