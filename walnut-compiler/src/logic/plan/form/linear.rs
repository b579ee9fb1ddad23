//! Linear constraints, in a normal form in which most equivalent ones are equal.
//!
//! The variables go to one side and the constant to the other. Then the constraint is divided by
//! the common factor of the coefficients, and by -1 if the first is negative. So `2*y > 4*x+1`
//! becomes `2*x - y <= -1`.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use walnut_automata::numeration::System;

use super::affine::Affine;
use super::annotation::ByAddress;
use super::interval::Interval;
use crate::logic::Var;

/// `sum` lies in `range`. The coefficients are coprime, the first is positive, and `sum` has no
/// constant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::logic) struct Linear {
    pub system: ByAddress<System>,
    pub sum: Affine,
    pub range: Interval,
}

pub(super) enum Normalized {
    /// The constraint is always true or always false.
    Decided(bool),
    Open(Linear),
}

impl Linear {
    pub(super) fn normalize(system: &Arc<System>, sum: &Affine, range: &Interval) -> Normalized {
        let Some(first) = sum.coefficients().next() else {
            return Normalized::Decided(range.contains(&sum.constant));
        };
        let moved = |bound: &BigInt| bound - &sum.constant;
        let mut low = range.low.as_ref().map(moved);
        let mut high = range.high.as_ref().map(moved);
        let mut reduced = Affine {
            terms: sum.terms.clone(),
            constant: BigInt::ZERO,
        };
        if first.is_negative() {
            reduced = reduced.negated();
            (low, high) = (high.map(|high| -high), low.map(|low| -low));
        }
        let factor = reduced.common_factor();
        if !factor.is_one() {
            reduced = reduced.divided(&factor);
            // The reduced sum is an integer, so its bounds round inwards.
            low = low.map(|low| low.div_ceil(&factor));
            high = high.map(|high| high.div_floor(&factor));
        }

        let mut range = Interval { low, high };
        let is_natural = reduced.is_natural() && !system.has_negatives();
        if range.is_empty() || (is_natural && range.high.as_ref().is_some_and(BigInt::is_negative))
        {
            return Normalized::Decided(false);
        }
        // A lower bound of zero says nothing of a natural number, but `x = 0` stays an equation.
        if is_natural && !range.high.as_ref().is_some_and(BigInt::is_zero) {
            range.low = range.low.filter(BigInt::is_positive);
        }
        if range.low.is_none() && range.high.is_none() {
            return Normalized::Decided(true);
        }
        Normalized::Open(Linear {
            system: ByAddress(system.clone()),
            sum: reduced,
            range,
        })
    }

    /// The one value that the sum may have, if this is an equation.
    pub fn value(&self) -> Option<&BigInt> {
        self.range.only_member()
    }

    /// The constraint as one or two sums that are at least zero.
    pub fn inequalities(&self) -> impl Iterator<Item = Affine> {
        let above = self.range.low.as_ref().map(|low| self.sum.shifted(-low));
        let below = self.range.high.as_ref().map(|high| Affine {
            constant: high.clone(),
            ..self.sum.negated()
        });
        above.into_iter().chain(below)
    }

    /// What an equation says `variable` is, if its coefficient is 1 or -1.
    pub fn solved_for(&self, variable: Var) -> Option<Affine> {
        if !self.sum.has_unit(variable) {
            return None;
        }
        let rest = Affine::constant(self.value()?.clone()).minus(&self.sum.without(variable));
        Some(rest.times(self.sum.coefficient(variable)))
    }
}
