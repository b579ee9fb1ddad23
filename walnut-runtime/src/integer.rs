//! An integer that holds the values of every primitive type, and the sums met on the way to digits.
//!
//! Neither `u128` nor `i128` holds the other's values, so this has 192 bits in two's complement.

/// Up to this `high` part, multiplying by a radix (at most `2^16`) and adding cannot overflow.
const LARGEST_SAFE_HIGH: u64 = 1 << 40;

/// The integer `high * 2^128 + low`.
#[derive(Clone, Copy)]
pub struct Integer {
    high: i64,
    low: u128,
}

impl Integer {
    pub(crate) const ZERO: Integer = Integer::unsigned(0);

    pub const fn unsigned(value: u128) -> Integer {
        Integer {
            high: 0,
            low: value,
        }
    }

    pub const fn signed(value: i128) -> Integer {
        Integer {
            high: if value < 0 { -1 } else { 0 },
            low: value as u128,
        }
    }

    pub const fn to_unsigned(self) -> Option<u128> {
        if self.high == 0 { Some(self.low) } else { None }
    }

    pub const fn to_signed(self) -> Option<i128> {
        let truncated = self.low as i128;
        let is_exact = Integer::signed(truncated).high == self.high;
        if is_exact { Some(truncated) } else { None }
    }

    pub(crate) const fn is_negative(self) -> bool {
        self.high < 0
    }

    /// Whether it is so large that appending another digit could overflow.
    pub(crate) const fn is_huge(self) -> bool {
        self.high.unsigned_abs() > LARGEST_SAFE_HIGH
    }

    /// Its absolute value, which must be below `2^128`.
    pub(crate) const fn magnitude(self) -> u128 {
        let absolute = if self.is_negative() {
            self.negated()
        } else {
            self
        };
        debug_assert!(absolute.high == 0);
        absolute.low
    }

    pub(crate) const fn plus(self, other: Integer) -> Integer {
        let (low, carry) = self.low.overflowing_add(other.low);
        let high = self.high + other.high + carry as i64;
        Integer { high, low }
    }

    pub(crate) const fn minus(self, other: Integer) -> Integer {
        self.plus(other.negated())
    }

    const fn negated(self) -> Integer {
        let complement = Integer {
            high: !self.high,
            low: !self.low,
        };
        complement.plus(Integer::unsigned(1))
    }

    /// Long multiplication, 64 bits at a time.
    pub(crate) const fn times(self, factor: u32) -> Integer {
        const LOW_HALF: u128 = u64::MAX as u128;
        let bottom = (self.low & LOW_HALF) * factor as u128;
        let middle = (self.low >> 64) * factor as u128 + (bottom >> 64);
        let high = self.high * factor as i64 + (middle >> 64) as i64;
        let low = (middle << 64) | (bottom & LOW_HALF);
        Integer { high, low }
    }

    /// Whether `least <= self <= greatest`.
    pub(crate) const fn lies_between(self, least: Integer, greatest: Integer) -> bool {
        !self.minus(least).is_negative() && !greatest.minus(self).is_negative()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_conversion_succeeds_only_within_its_range() {
        assert_eq!(Integer::unsigned(u128::MAX).to_signed(), None);
        assert_eq!(Integer::signed(-1).to_unsigned(), None);
        assert_eq!(Integer::signed(i128::MIN).to_signed(), Some(i128::MIN));
        assert_eq!(Integer::signed(i128::MIN).magnitude(), 1 << 127);
    }

    #[test]
    fn arithmetic_carries_past_128_bits() {
        let largest = Integer::unsigned(u128::MAX);
        let tripled = largest.times(3);
        assert_eq!(tripled.to_unsigned(), None);
        let back = tripled.minus(largest.plus(largest));
        assert_eq!(back.to_unsigned(), Some(u128::MAX));
        assert_eq!(Integer::signed(-5).times(7).to_signed(), Some(-35));
    }
}
