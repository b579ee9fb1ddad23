//! The states of a linear constraint in a recurrence system, and the step from one to the next.
//!
//! The state holds a sequence `t`: if `n` more digits come, the digits read so far contribute
//! `t(n)` to the weighted sum. With alternating signs they contribute `t(n)` for even `n`, and
//! `-t(n)` for odd `n`.
//!
//! Take `x - y = 0` in the Fibonacci system, with the weights `w = 1, 2, 3, 5, ...`. After the
//! digits `(1, 0)`, `t` is `w` itself. The remaining `n` digits of `y` spell at most `w(n) - 1`, so
//! the sum stays positive whatever follows. We say that `t` has *escaped*. The answer is then
//! settled, and all the sequences that have escaped to one side share a state, or need none if the
//! answer is no.

use super::terms::Terms;
use super::weights::{Recurrence, Signs};
use crate::numeration::carry::Carry;
use crate::numeration::range::{Pull, Range};

/// What the digits so far contribute to the weighted sum.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::numeration) enum Contribution<Number> {
    /// The sequence `t`.
    Open(Terms<Number>),
    /// So large that the sum is above the range, or in it if it has no upper bound. With positive
    /// signs that stays so; with alternating signs each further digit changes the side.
    Above,
    /// The counterpart of `Above`, for a sum that is too small.
    Below,
}

/// A sequence `t` has escaped if `t(n) - opposition(n) >= least` for every `n`.
#[derive(Clone)]
struct Escape<Number> {
    /// The multiple of the weights that bounds what the digits to come can take away.
    opposition: Terms<Number>,
    least: Number,
}

/// Its bounds hold only for valid strings, so no others may be followed.
pub(in crate::numeration) struct Constraint<'a, Number> {
    system: &'a Recurrence,
    range: Range<Number>,
    /// The test of `t` for [`Contribution::Above`].
    upwards: Escape<Number>,
    /// The test of `-t` for [`Contribution::Below`].
    downwards: Escape<Number>,
}

impl<'a, Number: Carry> Constraint<'a, Number> {
    pub fn new(system: &'a Recurrence, coefficients: &[Number], range: Range<Number>) -> Self {
        // All sums from `top` up get the same answer, and so do all from `bottom` down.
        let top = match &range.high {
            Some(high) => high.plus(&1.into()),
            None => range.low.clone().unwrap_or_else(Number::zero),
        };
        let bottom = match &range.low {
            Some(low) => low.minus(&1.into()),
            None => range.high.clone().unwrap_or_else(Number::zero),
        };
        let Pull { up, down } = Pull::of(coefficients);
        let escape = |pull: &Number, least: Number| Escape {
            opposition: system.weights.times(pull),
            least,
        };
        let upwards;
        let downwards;
        match system.signs {
            // On each track, `n` more digits spell from 0 to `w(n) - 1`. So the sum is at least
            // `t(n) - down * (w(n) - 1)`, and at most `t(n) + up * (w(n) - 1)`.
            Signs::Positive => {
                upwards = escape(&down, top.minus(&down));
                downwards = escape(&up, bottom.negated().minus(&up));
            }
            // They spell up to `w(n)` of either sign, so every track can pull either way. The sum
            // changes sides with each digit, so it has to clear both `top` and `bottom`.
            Signs::Alternating => {
                let size = |bound: Number| bound.negated().max(bound);
                upwards = escape(&up.plus(&down), size(top).max(size(bottom)));
                downwards = upwards.clone();
            }
        }
        Constraint {
            system,
            range,
            upwards,
            downwards,
        }
    }

    /// The contribution of no digits.
    pub fn start(&self) -> Contribution<Number> {
        Contribution::Open(Terms::zero())
    }

    /// The contribution after one more symbol, whose digits have the weighted sum `digit_sum`. `None`
    /// if the constraint can no longer hold.
    #[inline]
    pub fn step(
        &self,
        contribution: &Contribution<Number>,
        digit_sum: &Number,
    ) -> Option<Contribution<Number>> {
        let next = match contribution {
            Contribution::Open(terms) => self.step_open(terms.clone(), digit_sum),
            settled => self.step_settled(settled),
        };
        self.may_hold(&next).then_some(next)
    }

    #[inline]
    fn step_open(&self, terms: Terms<Number>, digit_sum: &Number) -> Contribution<Number> {
        // The earlier digits move up one place.
        let earlier = match self.system.signs {
            Signs::Positive => self.system.shifted(terms),
            Signs::Alternating => -self.system.shifted(terms),
        };
        let terms = earlier + self.system.weights.times(digit_sum);
        if self.has_escaped(terms.clone(), &self.upwards) {
            Contribution::Above
        } else if self.has_escaped(-terms.clone(), &self.downwards) {
            Contribution::Below
        } else {
            Contribution::Open(terms)
        }
    }

    /// What `Above` or `Below` becomes after any one symbol.
    #[inline]
    fn step_settled(&self, settled: &Contribution<Number>) -> Contribution<Number> {
        match (self.system.signs, settled) {
            (Signs::Alternating, Contribution::Above) => Contribution::Below,
            (Signs::Alternating, Contribution::Below) => Contribution::Above,
            _ => settled.clone(),
        }
    }

    #[inline]
    fn has_escaped(&self, terms: Terms<Number>, escape: &Escape<Number>) -> bool {
        let worst_case = terms - escape.opposition.clone();
        self.system.stays_at_least(worst_case, &escape.least)
    }

    /// Whether the constraint holds if the string ends here.
    #[inline]
    pub fn holds(&self, contribution: &Contribution<Number>) -> bool {
        match contribution {
            Contribution::Open(terms) => self.range.contains(terms.first()),
            Contribution::Above => self.range.high.is_none(),
            Contribution::Below => self.range.low.is_none(),
        }
    }

    /// Whether it may hold now or later. A settled contribution repeats after at most two symbols.
    #[inline]
    fn may_hold(&self, contribution: &Contribution<Number>) -> bool {
        match contribution {
            Contribution::Open(_) => true,
            settled => self.holds(settled) || self.holds(&self.step_settled(settled)),
        }
    }
}
