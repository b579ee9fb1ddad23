//! Builds the whole automaton of a linear constraint in a recurrence system.

use super::constraint::{Constraint, Contribution};
use super::weights::Recurrence;
use crate::automata::{Alphabet, Dfa, Label, StateId, explore};
use crate::meter::{Meter, MeteredResult};
use crate::numeration::carry::Carry;
use crate::numeration::range::Range;

/// The memory that a symbol needs: its weighted sum, and a transition whose target is a whole
/// [`State`].
const BYTES_PER_SYMBOL: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    /// The state in the automaton of valid strings.
    validity: StateId,
    contribution: Contribution<i64>,
}

/// Accepts the valid tuples whose sum, weighted by `coefficients`, lies in `range`. Not minimized.
pub(in crate::numeration) fn linear(
    system: &Recurrence,
    coefficients: &[i64],
    range: Range,
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let valid = system.valid_tuples(coefficients.len(), meter)?;
    let alphabet = valid.alphabet();
    meter.reserve_each(alphabet.size() as usize, BYTES_PER_SYMBOL)?;
    let digit_sums = digit_sums(alphabet, coefficients);
    let constraint = Constraint::new(system, coefficients, range);
    let start = State {
        validity: StateId::START,
        contribution: constraint.start(),
    };
    explore(alphabet.clone(), start, meter, |state, row| {
        for edge in valid.row(state.validity) {
            let digit_sum = &digit_sums[edge.symbol];
            if let Some(contribution) = constraint.step(&state.contribution, digit_sum) {
                let next = State {
                    validity: edge.target,
                    contribution,
                };
                row.push((edge.symbol, next));
            }
        }
        let is_valid = valid.label(state.validity) != 0;
        let holds = constraint.holds(&state.contribution);
        Ok(Label::from(is_valid && holds))
    })
}

/// For each symbol, the sum of its digits weighted by `coefficients`.
pub(in crate::numeration) fn digit_sums<Number: Carry>(
    alphabet: &Alphabet,
    coefficients: &[Number],
) -> Vec<Number> {
    let mut sums = Vec::with_capacity(alphabet.size() as usize);
    for symbol in alphabet.symbols() {
        let mut sum = Number::zero();
        for (digit, coefficient) in alphabet.digits(symbol).zip(coefficients) {
            sum = sum.plus(&coefficient.times(digit.into()));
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
    use crate::numeration::recurrence::weights::Signs;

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
                        range.contains(&(coefficients[0] * x + coefficients[1] * y))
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
