//! The set of values that a linear constraint allows its sum.
//!
//! With intervals, one type serves for `x=3`, `x<3` and `1<=x & x<=3`, and two constraints on the
//! same sum merge by intersection.

use num_bigint::BigInt;

/// The integers between two inclusive bounds, either of which may be absent.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::logic) struct Interval {
    pub low: Option<BigInt>,
    pub high: Option<BigInt>,
}

impl Interval {
    pub fn between(low: impl Into<BigInt>, high: impl Into<BigInt>) -> Interval {
        Interval {
            low: Some(low.into()),
            high: Some(high.into()),
        }
    }

    pub fn at_least(low: impl Into<BigInt>) -> Interval {
        Interval {
            low: Some(low.into()),
            high: None,
        }
    }

    pub fn at_most(high: impl Into<BigInt>) -> Interval {
        Interval {
            low: None,
            high: Some(high.into()),
        }
    }

    pub fn bounds(&self) -> impl Iterator<Item = &BigInt> {
        self.low.iter().chain(&self.high)
    }

    pub fn contains(&self, value: &BigInt) -> bool {
        self.low.as_ref().is_none_or(|low| low <= value)
            && self.high.as_ref().is_none_or(|high| value <= high)
    }

    pub fn is_empty(&self) -> bool {
        matches!((&self.low, &self.high), (Some(low), Some(high)) if low > high)
    }

    /// The member of an interval that has exactly one.
    pub fn only_member(&self) -> Option<&BigInt> {
        self.low.as_ref().filter(|_| self.low == self.high)
    }

    pub fn intersection(&self, other: &Interval) -> Interval {
        Interval {
            low: self.low.iter().chain(&other.low).max().cloned(),
            high: self.high.iter().chain(&other.high).min().cloned(),
        }
    }

    /// The integers outside it, if it has one bound, so that they form an interval too.
    pub fn complement(&self) -> Option<Interval> {
        match (&self.low, &self.high) {
            (Some(low), None) => Some(Interval::at_most(low - 1)),
            (None, Some(high)) => Some(Interval::at_least(high + 1)),
            _ => None,
        }
    }
}
