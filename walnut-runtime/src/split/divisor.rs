//! Divides 128 bits by 64 with multiplications, where rustc would call a library even for a
//! constant. The method is that of Möller and Granlund, *Improved division by invariant integers*.

#[derive(Clone, Copy)]
pub(super) struct Divisor {
    value: u64,
    /// How far the value must be shifted to fill its top bit.
    shift: u32,
    /// `(2^128 - 1) / (value << shift)`, without its leading one.
    reciprocal: u64,
}

impl Divisor {
    pub const fn new(value: u64) -> Divisor {
        let shift = value.leading_zeros();
        Divisor {
            value,
            shift,
            reciprocal: (u128::MAX / (value << shift) as u128) as u64,
        }
    }

    /// The quotient and the remainder.
    #[inline(always)]
    pub const fn divide(&self, dividend: u128) -> (u128, u64) {
        let high = (dividend >> u64::BITS) as u64;
        let left = joined(high % self.value, dividend as u64);
        let (quotient, remainder) = self.divide_shifted(left << self.shift);
        (joined(high / self.value, quotient), remainder >> self.shift)
    }

    /// Divides by the shifted value. The quotient must fit 64 bits.
    #[inline(always)]
    const fn divide_shifted(&self, dividend: u128) -> (u64, u64) {
        let divisor = self.value << self.shift;
        let estimate = ((dividend >> u64::BITS) * self.reciprocal as u128).wrapping_add(dividend);
        let mut quotient = ((estimate >> u64::BITS) as u64).wrapping_add(1);
        let mut remainder = (dividend as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        // The estimate is often one too large, and seldom one too small.
        let is_too_large = (remainder > estimate as u64) as u64;
        quotient = quotient.wrapping_sub(is_too_large);
        remainder = remainder.wrapping_add(divisor & is_too_large.wrapping_neg());
        if remainder >= divisor {
            quotient += 1;
            remainder -= divisor;
        }
        (quotient, remainder)
    }
}

#[inline(always)]
const fn joined(high: u64, low: u64) -> u128 {
    (high as u128) << u64::BITS | low as u128
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_operators() {
        for radix in 2..300_u64 {
            let value = radix.pow(u64::MAX.ilog(radix));
            let divisor = Divisor::new(value);
            let value = u128::from(value);
            let mut scrambled = u128::MAX;
            for _ in 0..300 {
                let multiple = scrambled / value * value;
                for dividend in [
                    scrambled,
                    multiple,
                    multiple.saturating_sub(1),
                    scrambled >> 60,
                ] {
                    let expected = (dividend / value, (dividend % value) as u64);
                    assert_eq!(divisor.divide(dividend), expected, "{dividend} / {value}");
                }
                scrambled = scrambled.wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645) ^ 1;
            }
        }
    }
}
