//! An integer that holds the values of every primitive type.

/// The integer `bits`, or if it is negative `-1 - bits`. So every value has one form, and `bits` is
/// no wider than the type that it came from.
#[derive(Clone, Copy)]
pub struct Integer {
    pub(crate) is_negative: bool,
    pub(crate) bits: u128,
}

/// How many bits the integers of a query may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Bits64,
    Bits128,
}

impl Width {
    #[inline(always)]
    pub const fn largest(self) -> u128 {
        match self {
            Width::Bits64 => u64::MAX as u128,
            Width::Bits128 => u128::MAX,
        }
    }
}

/// A `const fn` cannot call `map`.
macro_rules! convert_each {
    ($values:ident, $convert:ident) => {{
        let mut integers = [Integer::unsigned(0); N];
        let mut track = 0;
        while track < N {
            integers[track] = Integer::$convert($values[track] as _);
            track += 1;
        }
        integers
    }};
}

impl Integer {
    #[inline(always)]
    pub const fn unsigned(value: u128) -> Integer {
        Integer {
            is_negative: false,
            bits: value,
        }
    }

    #[inline(always)]
    pub const fn signed(value: i128) -> Integer {
        // All ones for a negative number, which avoids a branch.
        let sign = value >> (i128::BITS - 1);
        Integer {
            is_negative: value < 0,
            bits: (value ^ sign) as u128,
        }
    }

    #[inline(always)]
    pub const fn to_unsigned(self) -> Option<u128> {
        if self.is_negative {
            None
        } else {
            Some(self.bits)
        }
    }

    #[inline(always)]
    pub const fn to_signed(self) -> Option<i128> {
        let sign = -(self.is_negative as i128);
        if self.bits <= i128::MAX as u128 {
            Some(self.bits as i128 ^ sign)
        } else {
            None
        }
    }

    /// The two's complement of a value that the compiler has proved to exist.
    #[inline(always)]
    pub const fn proved(value: Option<Integer>) -> u128 {
        let value = value.expect("the function is total");
        value.bits ^ (value.is_negative as u128).wrapping_neg()
    }

    #[inline(always)]
    pub(crate) const fn of_u64s<const N: usize>(values: [u64; N]) -> [Integer; N] {
        convert_each!(values, unsigned)
    }

    #[inline(always)]
    pub(crate) const fn of_u128s<const N: usize>(values: [u128; N]) -> [Integer; N] {
        convert_each!(values, unsigned)
    }

    #[inline(always)]
    pub(crate) const fn of_i128s<const N: usize>(values: [i128; N]) -> [Integer; N] {
        convert_each!(values, signed)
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
        assert_eq!(Integer::signed(i64::MIN.into()).bits, i64::MAX as u128);
    }
}
