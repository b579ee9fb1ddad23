//! The right side of a linear constraint, as a range of integers.
//!
//! One type serves equations and inequalities alike: `x - y = 3` has the range from 3 to 3, and
//! `x - y < 0` has the range with no lower bound and the upper bound -1.

use super::carry::Carry;

/// The largest coefficient, and the largest bound, of a constraint whose automaton is built
/// directly. A digit is below 2^16 and there are at most 32 tracks with more than one digit, so a
/// symbol adds less than 2^45 to a carry, and every carry stays far inside an `i64`.
pub const MOST_COEFFICIENT: u64 = 1 << 24;
pub const MOST_BOUND: u64 = 1 << 46;

/// The integers between two inclusive bounds, either of which may be absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range<Number = i64> {
    pub low: Option<Number>,
    pub high: Option<Number>,
}

impl<Number: Carry> Range<Number> {
    #[inline]
    pub(super) fn contains(&self, value: &Number) -> bool {
        self.low.as_ref().is_none_or(|low| low <= value)
            && self.high.as_ref().is_none_or(|high| value <= high)
    }

    #[inline]
    pub(super) fn has_members(&self) -> bool {
        match (&self.low, &self.high) {
            (Some(low), Some(high)) => low <= high,
            _ => true,
        }
    }
}

impl Range {
    pub const ZERO: Range = Range::only(0);
    pub const NEGATIVE: Range = Range {
        low: None,
        high: Some(-1),
    };

    pub(super) const fn only(value: i64) -> Range {
        Range {
            low: Some(value),
            high: Some(value),
        }
    }

    /// The only member of the range, if it has exactly one.
    pub(super) fn only_member(self) -> Option<i64> {
        if self.low == self.high {
            self.low
        } else {
            None
        }
    }
}

/// How hard the tracks of a weighted sum can pull it up and down. Every bound on a carry is made
/// of these two numbers.
#[derive(Clone, Copy)]
pub(super) struct Pull<Number = i64> {
    /// The sum of the positive coefficients.
    pub up: Number,
    /// The sum of the sizes of the negative coefficients.
    pub down: Number,
}

impl<Number: Carry> Pull<Number> {
    pub fn of(coefficients: &[Number]) -> Self {
        let mut pull = Pull {
            up: Number::zero(),
            down: Number::zero(),
        };
        for coefficient in coefficients {
            if *coefficient > Number::zero() {
                pull.up = pull.up.plus(coefficient);
            } else {
                pull.down = pull.down.minus(coefficient);
            }
        }
        pull
    }
}
