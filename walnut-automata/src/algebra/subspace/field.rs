//! Arithmetic modulo a prime just below 2^23.
//!
//! The product of two residues has 46 bits, and 256 of them are added up before one reduction.
//! The reduction needs no division, and so runs on vector instructions too. A check for overflow would prevent
//! that, so the arithmetic wraps, and the comments say why it never does.

use num_bigint::BigInt;
use num_integer::Integer;

use crate::narrowing::narrow;

const BITS: u32 = 23;
const LOW_BITS: u64 = (1 << BITS) - 1;
/// Each prime is less than this far below 2^23, which leaves about 250 of them.
const MOST_DEFICIT: u32 = 1 << 12;
/// So many products, and one residue more, are below 2^54.
pub(super) const MOST_PRODUCTS: usize = 256;

pub(super) type Residue = u32;

#[derive(Clone, Copy)]
pub(super) struct Field {
    pub prime: u32,
}

impl Field {
    pub fn all() -> impl Iterator<Item = Field> {
        let is_prime = |&number: &u32| {
            (3..=number.isqrt())
                .step_by(2)
                .all(|each| !number.is_multiple_of(each))
        };
        let candidates = (1..MOST_DEFICIT)
            .step_by(2)
            .map(|deficit| (1 << BITS) - deficit);
        candidates.filter(is_prime).map(|prime| Field { prime })
    }

    /// The `number` is below 2^54.
    #[inline(always)]
    #[allow(clippy::cast_possible_truncation)]
    pub fn reduced(self, number: u64) -> Residue {
        // 2^23 equals the deficit here. The folds leave 44 bits, then 33, and then less than twice the prime.
        let deficit = (1_u32 << BITS).wrapping_sub(self.prime);
        let fold = |number: u64| multiply_add(number & LOW_BITS, (number >> BITS) as u32, deficit);
        let small = fold(fold(fold(number))) as u32;
        small.min(small.wrapping_sub(self.prime))
    }

    /// The integer of this `residue` that is less than half the prime in size.
    #[inline(always)]
    pub fn nearest_to_zero(self, residue: Residue) -> i32 {
        let excess = if residue > self.prime / 2 {
            self.prime
        } else {
            0
        };
        residue.wrapping_sub(excess).cast_signed()
    }

    pub fn of(self, number: &BigInt) -> Residue {
        match i64::try_from(number) {
            Ok(small) => narrow(small.rem_euclid(self.prime.into())),
            Err(_) => {
                u32::try_from(number.mod_floor(&self.prime.into())).expect("it is below the prime")
            }
        }
    }

    #[inline(always)]
    pub fn product(self, left: Residue, right: Residue) -> Residue {
        self.reduced(multiply_add(0, left, right))
    }

    #[inline(always)]
    pub fn negated(self, residue: Residue) -> Residue {
        if residue == 0 {
            0
        } else {
            self.prime - residue
        }
    }

    /// By Fermat's little theorem. The `residue` must not be zero.
    pub fn inverse(self, residue: Residue) -> Residue {
        let exponent = self.prime - 2;
        (0..BITS).rev().fold(1, |power, bit| {
            let square = self.product(power, power);
            self.product(square, if exponent >> bit & 1 == 1 { residue } else { 1 })
        })
    }
}

/// `sum + left*right`. The caller counts the products, so that this cannot overflow.
#[inline(always)]
pub(super) fn multiply_add(sum: u64, left: Residue, right: Residue) -> u64 {
    sum.wrapping_add(u64::from(left).wrapping_mul(right.into()))
}
