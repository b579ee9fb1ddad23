//! Linear constraints, in a normal form in which equal ones look the same.

use std::sync::Arc;

use num_integer::Integer;

use super::affine::Affine;
use super::annotation::ByAddress;
use crate::logic::Var;
use crate::numeration::{Range, System};

pub(super) const AT_LEAST_ZERO: Range = Range {
    low: Some(0),
    high: None,
};

/// `sum` lies in `range`. The coefficients are coprime, the first is positive, and `sum` has no
/// constant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::logic) struct Linear {
    pub system: ByAddress<System>,
    pub sum: Affine,
    pub range: Range,
}

pub(super) enum Normalized {
    /// The signs alone decide it.
    Decided(bool),
    Open(Linear),
}

impl Linear {
    pub(super) fn normalize(system: &Arc<System>, sum: &Affine, range: Range) -> Normalized {
        let Some(first) = sum.coefficients().next() else {
            return Normalized::Decided(range.contains(sum.constant));
        };
        let sign = first.signum();
        let divisor = sum
            .coefficients()
            .fold(0, |divisor: i64, coefficient| divisor.gcd(&coefficient));
        let terms = sum
            .terms
            .iter()
            .map(|&(variable, coefficient)| (variable, coefficient * sign / divisor));
        let reduced = Affine {
            terms: terms.collect(),
            constant: 0,
        };

        let moved = |bound: i64| (bound - sum.constant) * sign;
        let mut low = range.low.map(moved);
        let mut high = range.high.map(moved);
        if sign < 0 {
            std::mem::swap(&mut low, &mut high);
        }
        // The reduced sum is an integer, so its bounds round inwards.
        low = low.map(|low| Integer::div_ceil(&low, &divisor));
        high = high.map(|high| Integer::div_floor(&high, &divisor));

        let is_natural = reduced.is_natural() && !system.has_negatives();
        if let Some(high) = high
            && (low.is_some_and(|low| low > high) || (is_natural && high < 0))
        {
            return Normalized::Decided(false);
        }
        // A lower bound of zero says nothing of a natural number, but `x = 0` stays an equation.
        if is_natural && high != Some(0) {
            low = low.filter(|&low| low > 0);
        }
        if low.is_none() && high.is_none() {
            return Normalized::Decided(true);
        }
        Normalized::Open(Linear {
            system: ByAddress(system.clone()),
            sum: reduced,
            range: Range { low, high },
        })
    }

    /// The one value that the sum may have, if this is an equation.
    pub fn value(&self) -> Option<i64> {
        self.range.low.filter(|_| self.range.low == self.range.high)
    }

    /// The constraint as one or two sums that are at least zero.
    pub fn inequalities(&self) -> impl Iterator<Item = Affine> {
        let above = self.range.low.map(|low| Affine {
            constant: -low,
            ..self.sum.clone()
        });
        let below = self.range.high.map(|high| Affine {
            constant: high,
            ..self.sum.negated()
        });
        above.into_iter().chain(below)
    }

    /// What an equation says `variable` is, if its coefficient is 1 or -1.
    pub fn solved_for(&self, variable: Var) -> Option<Affine> {
        let coefficient = self.sum.coefficient(variable);
        if coefficient.abs() != 1 {
            return None;
        }
        Affine::constant(self.value()? * coefficient)
            .plus(-coefficient, &self.sum.without(variable))
    }
}
