//! Integers of a fixed number of 64-bit *limbs*, lowest first, which wrap around.

use crate::integer::Integer;

#[inline(always)]
pub(super) const fn limbs_at<const LIMBS: usize>(bytes: &[u8], index: usize) -> [u64; LIMBS] {
    let mut limbs = [0; LIMBS];
    let mut limb = 0;
    while limb < LIMBS {
        limbs[limb] = u64::from_le_bytes(bytes.as_chunks().0[index * LIMBS + limb]);
        limb += 1;
    }
    limbs
}

/// Long multiplication, without the limbs that are too high.
#[inline(always)]
pub(super) const fn add_product<const LIMBS: usize>(
    sum: &mut [u64; LIMBS],
    left: &[u64; LIMBS],
    right: &[u64; LIMBS],
) {
    let mut shift = 0;
    while shift < LIMBS {
        let mut carry = 0;
        let mut limb = shift;
        while limb < LIMBS {
            carry += sum[limb] as u128 + left[limb - shift] as u128 * right[shift] as u128;
            sum[limb] = carry as u64;
            carry >>= u64::BITS;
            limb += 1;
        }
        shift += 1;
    }
}

/// The quotient by one limb, rounded down.
#[inline(always)]
pub(super) const fn divide(limbs: &mut [u64], divisor: u64) {
    let mut remainder = 0;
    let mut limb = limbs.len();
    while limb > 0 {
        limb -= 1;
        let dividend = remainder << u64::BITS | limbs[limb] as u128;
        limbs[limb] = (dividend / divisor as u128) as u64;
        remainder = dividend % divisor as u128;
    }
}

pub(super) const fn within_128_bits(limbs: &[u64]) -> Option<Integer> {
    let mut limb = 2;
    while limb < limbs.len() {
        if limbs[limb] != 0 {
            return None;
        }
        limb += 1;
    }
    Some(Integer::unsigned(
        (limbs[1] as u128) << u64::BITS | limbs[0] as u128,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_wrap_around_so_that_they_may_be_negative() {
        let mut sum = [5, 0, 1];
        add_product(&mut sum, &[u64::MAX; 3], &[6, 0, 0]);
        assert_eq!(sum, [u64::MAX, u64::MAX, 0]);
        assert_eq!(within_128_bits(&sum).unwrap().bits, u128::MAX);
        assert!(within_128_bits(&[0, 0, 1]).is_none());
    }
}
