//! An integer that holds the values of every primitive type, and the sums met on the way to its digits.

/// `high * 2^128 + low`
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
        if self.high == Integer::signed(self.low as i128).high {
            Some(self.low as i128)
        } else {
            None
        }
    }

    pub(crate) const fn is_negative(self) -> bool {
        self.high < 0
    }

    /// Whether it is so large that a few more additions could overflow.
    pub(crate) const fn is_huge(self) -> bool {
        self.high.unsigned_abs() > 1 << 40
    }

    pub(crate) const fn plus(self, other: Integer) -> Integer {
        let (low, carry) = self.low.overflowing_add(other.low);
        Integer {
            high: self.high + other.high + carry as i64,
            low,
        }
    }

    pub(crate) const fn negated(self) -> Integer {
        Integer {
            high: !self.high,
            low: !self.low,
        }
        .plus(Integer::unsigned(1))
    }

    pub(crate) const fn minus(self, other: Integer) -> Integer {
        self.plus(other.negated())
    }

    pub(crate) const fn times(self, factor: u32) -> Integer {
        let lower = (self.low as u64 as u128) * factor as u128;
        let upper = (self.low >> 64) * factor as u128 + (lower >> 64);
        Integer {
            high: self.high * factor as i64 + (upper >> 64) as i64,
            low: upper << 64 | lower as u64 as u128,
        }
    }

    pub(crate) const fn lies_between(self, least: Integer, most: Integer) -> bool {
        !self.minus(least).is_negative() && !most.minus(self).is_negative()
    }

    /// Whether it is negative, and its absolute value, which must be below `2^128`.
    pub(crate) const fn sign_and_size(self) -> (bool, u128) {
        if self.is_negative() {
            (true, self.negated().low)
        } else {
            (false, self.low)
        }
    }
}
