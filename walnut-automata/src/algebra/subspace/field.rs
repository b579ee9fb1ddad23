//! Arithmetic modulo a prime just below 2^28.
//!
//! The product of two residues has 56 bits, so 255 of them add up in a `u64` before one reduction.
//! The reduction needs no division, and so runs on vector instructions too. A check for overflow would prevent
//! that, so the arithmetic wraps, and the comments say why it never does.

use num_bigint::BigInt;
use num_integer::Integer;

use crate::narrowing::narrow;

const BITS: u32 = 28;
const LOW_BITS: u64 = (1 << BITS) - 1;
/// Each prime is less than this far below 2^28, which leaves about 200 of them.
const MOST_DEFICIT: u32 = 1 << 12;
/// So many products, and one residue more, fit a `u64`.
pub(super) const MOST_PRODUCTS: usize = 255;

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

    #[inline(always)]
    #[allow(clippy::cast_possible_truncation)]
    pub fn reduced(self, number: u64) -> Residue {
        // 2^28 equals the deficit here. The folds leave 49 bits, then 34, and then less than twice the prime.
        let deficit = (1_u64 << BITS).wrapping_sub(self.prime.into());
        let fold = |number: u64| {
            (number >> BITS)
                .wrapping_mul(deficit)
                .wrapping_add(number & LOW_BITS)
        };
        let small = fold(fold(fold(number))) as u32;
        small.min(small.wrapping_sub(self.prime))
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
