//! Builds the automaton of a linear constraint in a recurrence system.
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

#![expect(
    clippy::arithmetic_side_effects,
    reason = "`System::linear` asserts bounds under which no carry overflows"
)]

use super::terms::Terms;
use super::weights::{Recurrence, Signs};
use crate::automata::{Alphabet, Dfa, Label, StateId, explore};
use crate::meter::{Meter, MeteredResult};
use crate::numeration::range::{Pull, Range};

/// The memory that a symbol needs: its weighted sum, and a transition whose target is a whole
/// [`State`].
const BYTES_PER_SYMBOL: usize = 64;

/// What the digits so far contribute to the weighted sum.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Contribution {
    /// The sequence `t`.
    Open(Terms),
    /// So large that the sum is above the range, or in it if it has no upper bound. With positive
    /// signs that stays so; with alternating signs each further digit changes the side.
    Above,
    /// The counterpart of `Above`, for a sum that is too small.
    Below,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    /// The state in the automaton of valid strings.
    validity: StateId,
    contribution: Contribution,
}

/// A sequence `t` has escaped if `t(n) - opposition(n) >= least` for every `n`.
#[derive(Clone, Copy)]
struct Escape {
    /// The multiple of the weights that bounds what the digits to come can take away.
    opposition: Terms,
    least: i64,
}

struct Constraint<'a> {
    system: &'a Recurrence,
    range: Range,
    /// The test of `t` for [`Contribution::Above`].
    upwards: Escape,
    /// The test of `-t` for [`Contribution::Below`].
    downwards: Escape,
}

impl<'a> Constraint<'a> {
    fn new(system: &'a Recurrence, coefficients: &[i64], range: Range) -> Self {
        // All sums from `top` up get the same answer, and so do all from `bottom` down.
        let top = match range.high {
            Some(high) => high + 1,
            None => range.low.unwrap_or(0),
        };
        let bottom = match range.low {
            Some(low) => low - 1,
            None => range.high.unwrap_or(0),
        };
        let pull = Pull::of(coefficients);
        let escape = |pull: i64, least: i64| Escape {
            opposition: system.weights * pull,
            least,
        };
        let upwards;
        let downwards;
        match system.signs {
            // On each track, `n` more digits spell from 0 to `w(n) - 1`. So the sum is at least
            // `t(n) - pull.down * (w(n) - 1)`, and at most `t(n) + pull.up * (w(n) - 1)`.
            Signs::Positive => {
                upwards = escape(pull.down, top - pull.down);
                downwards = escape(pull.up, -bottom - pull.up);
            }
            // They spell up to `w(n)` of either sign, so every track can pull either way. The sum
            // changes sides with each digit, so it has to clear both `top` and `bottom`.
            Signs::Alternating => {
                upwards = escape(pull.up + pull.down, top.abs().max(bottom.abs()));
                downwards = upwards;
            }
        }
        Constraint {
            system,
            range,
            upwards,
            downwards,
        }
    }

    /// The contribution after one more symbol, whose digits have the weighted sum `digit_sum`.
    #[inline]
    fn step(&self, contribution: Contribution, digit_sum: i64) -> Contribution {
        let Contribution::Open(terms) = contribution else {
            return self.step_settled(contribution);
        };
        // The earlier digits move up one place.
        let earlier = match self.system.signs {
            Signs::Positive => self.system.shifted(terms),
            Signs::Alternating => -self.system.shifted(terms),
        };
        let terms = earlier + self.system.weights * digit_sum;
        if self.has_escaped(terms, &self.upwards) {
            Contribution::Above
        } else if self.has_escaped(-terms, &self.downwards) {
            Contribution::Below
        } else {
            Contribution::Open(terms)
        }
    }

    /// What `Above` or `Below` becomes after any one symbol.
    #[inline]
    fn step_settled(&self, settled: Contribution) -> Contribution {
        match (self.system.signs, settled) {
            (Signs::Alternating, Contribution::Above) => Contribution::Below,
            (Signs::Alternating, Contribution::Below) => Contribution::Above,
            _ => settled,
        }
    }

    #[inline]
    fn has_escaped(&self, terms: Terms, escape: &Escape) -> bool {
        let worst_case = terms - escape.opposition;
        self.system.stays_at_least(worst_case, escape.least)
    }

    /// Whether the constraint holds if the string ends here.
    #[inline]
    fn holds(&self, contribution: Contribution) -> bool {
        match contribution {
            Contribution::Open(terms) => self.range.contains(terms.first()),
            Contribution::Above => self.range.high.is_none(),
            Contribution::Below => self.range.low.is_none(),
        }
    }

    /// Whether it may hold now or later. A settled contribution repeats after at most two symbols.
    #[inline]
    fn may_hold(&self, contribution: Contribution) -> bool {
        match contribution {
            Contribution::Open(_) => true,
            settled => self.holds(settled) || self.holds(self.step_settled(settled)),
        }
    }
}

/// Accepts the valid tuples whose sum, weighted by `coefficients`, lies in `range`. Not minimized.
pub(in crate::numeration) fn linear(
    system: &Recurrence,
    coefficients: &[i64],
    range: Range,
    meter: &Meter,
) -> MeteredResult<Dfa> {
    // The bounds hold only for valid strings, so no others are followed.
    let valid = system.valid_tuples(coefficients.len(), meter)?;
    let alphabet = valid.alphabet();
    meter.reserve_each(alphabet.size() as usize, BYTES_PER_SYMBOL)?;
    let digit_sums = digit_sums(alphabet, coefficients);
    let constraint = Constraint::new(system, coefficients, range);
    let start = State {
        validity: StateId::START,
        contribution: Contribution::Open(Terms::ZERO),
    };
    explore(alphabet.clone(), start, meter, |state, row| {
        for edge in valid.row(state.validity) {
            let digit_sum = digit_sums[edge.symbol];
            let next = State {
                validity: edge.target,
                contribution: constraint.step(state.contribution, digit_sum),
            };
            if constraint.may_hold(next.contribution) {
                row.push((edge.symbol, next));
            }
        }
        let is_valid = valid.label(state.validity) != 0;
        let holds = constraint.holds(state.contribution);
        Ok(Label::from(is_valid && holds))
    })
}

/// For each symbol, the sum of its digits weighted by `coefficients`.
fn digit_sums(alphabet: &Alphabet, coefficients: &[i64]) -> Vec<i64> {
    let mut sums = Vec::with_capacity(alphabet.size() as usize);
    for symbol in alphabet.symbols() {
        let mut sum = 0;
        for (digit, coefficient) in alphabet.digits(symbol).zip(coefficients) {
            sum += i64::from(digit) * coefficient;
        }
        sums.push(sum);
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::Symbol;
    use crate::numeration::recurrence::NAMED_SYSTEMS;

    /// A string of digits, most significant first, and what it spells if it is valid.
    struct Numeral {
        digits: Vec<u32>,
        value: Option<i64>,
    }

    fn numerals(system: &Recurrence, length: usize) -> Vec<Numeral> {
        let strings = Alphabet::new(vec![system.radix; length]).unwrap();
        let mut numerals = Vec::new();
        for string in strings.symbols() {
            let digits: Vec<u32> = strings.digits(string).collect();
            let mut value = 0;
            for (digit, weight) in digits.iter().rev().zip(system.signed_weights()) {
                value += i64::try_from(weight * digit).unwrap();
            }
            let valid = system.valid.as_ref();
            let symbols = digits.iter().map(|&digit| Symbol::new(digit));
            let is_valid = valid.is_none_or(|valid| valid.run(symbols) != 0);
            let value = is_valid.then_some(value);
            numerals.push(Numeral { digits, value });
        }
        numerals
    }

    fn check(system: &Recurrence, coefficients: [i64; 2], range: Range) {
        let dfa = linear(system, &coefficients, range, &Meter::default()).unwrap();
        // Both parities, since they differ where the signs alternate.
        for length in [3, 4] {
            let numerals = numerals(system, length);
            for left in &numerals {
                for right in &numerals {
                    let expected = left.value.zip(right.value).is_some_and(|(x, y)| {
                        range.contains(coefficients[0] * x + coefficients[1] * y)
                    });
                    let pairs = left.digits.iter().zip(&right.digits);
                    let string = pairs.map(|(&x, &y)| dfa.alphabet().symbol([x, y]));
                    assert_eq!(dfa.run(string) != 0, expected, "{coefficients:?} {range:?}");
                }
            }
        }
    }

    fn named(family: &str) -> Recurrence {
        let system = Recurrence::named(family, &Meter::default());
        system.unwrap().unwrap()
    }

    fn all_systems() -> Vec<Recurrence> {
        let mut systems = Vec::from(NAMED_SYSTEMS.map(named));
        systems.extend([2, 3].map(Recurrence::negative_base));
        systems
    }

    #[test]
    fn constraints_agree_with_integers() {
        let at_least_two = Range {
            low: Some(2),
            high: None,
        };
        for system in all_systems() {
            check(&system, [1, -1], Range::NEGATIVE);
            check(&system, [2, -1], Range::only(1));
            check(&system, [1, 1], at_least_two);
        }
    }

    #[test]
    fn the_weights_bound_what_valid_digits_spell() {
        for system in all_systems() {
            for (length, weight) in system.signed_weights().enumerate().take(7) {
                let weight = i64::try_from(weight).unwrap().abs();
                let numerals = numerals(&system, length);
                let values: Vec<i64> = numerals.iter().filter_map(|each| each.value).collect();
                match system.signs {
                    Signs::Positive => assert_eq!(values, Vec::from_iter(0..weight)),
                    Signs::Alternating => assert!(values.iter().all(|value| value.abs() <= weight)),
                }
            }
        }
    }

    #[test]
    fn the_fibonacci_adder_has_sixteen_live_states() {
        let meter = &Meter::default();
        let adder = linear(&named("fib"), &[1, 1, -1], Range::ZERO, meter).unwrap();
        assert_eq!(adder.minimized(meter).unwrap().states(), 16);
    }
}
