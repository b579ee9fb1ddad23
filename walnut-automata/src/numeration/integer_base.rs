//! Builds the automaton of a linear constraint in base `k` directly, with a carry as its state
//! (Boudet and Comon).
//!
//! Take `x - 3y = 0` in base 2, most significant digit first. The state is the value of `x - 3y`
//! for the digits read so far. Reading the digits `(a, b)` takes the state `c` to `2c + a - 3b`,
//! and state 0 accepts. From a negative state, or from one above 2, no digits lead back to 0. So
//! only the states 0, 1 and 2 are needed.
//!
//! With the least significant digit first, the state is instead the range in which the weighted sum
//! of the remaining digits must lie.
//!
//! In both directions we choose the digits of all tracks but the last, and solve for the last. So
//! an equation does not loop over the symbols that it rejects.

#![expect(
    clippy::arithmetic_side_effects,
    reason = "`System::linear` asserts bounds under which no carry overflows"
)]

use std::ops;

use super::direction::Direction;
use super::range::{Pull, Range};
use crate::automata::{Alphabet, Dfa, Label, Symbol, explore};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

/// The memory that a transition needs, first with a carry as its target and then as a stored edge.
const BYTES_PER_TRANSITION: usize = 48;

/// Accepts the tuples whose sum, weighted by `coefficients`, lies in `range`. Not minimized.
pub(super) fn linear(
    base: u32,
    direction: Direction,
    coefficients: &[i64],
    range: Range,
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let alphabet = Alphabet::new(vec![base; coefficients.len()])?;
    let mut row_length = alphabet.size() as usize;
    if range.low.is_some() && range.high.is_some() {
        // Between two bounds, the other digits leave about one choice for the last.
        row_length /= base as usize;
    }
    meter.reserve_each(row_length, BYTES_PER_TRANSITION)?;
    let sum = WeightedSum {
        base: base.into(),
        coefficients,
    };
    match direction {
        Direction::Msd => most_significant_first(alphabet, &sum, range, meter),
        Direction::Lsd => least_significant_first(alphabet, &sum, range, meter),
    }
}

/// The left side of a constraint.
struct WeightedSum<'a> {
    base: i64,
    coefficients: &'a [i64],
}

impl WeightedSum<'_> {
    /// Visits, in order, each choice of the digits on all tracks but the last. `visit` gets the
    /// symbol in which the last digit is 0, and `start` plus the weighted sum of the chosen digits.
    fn for_each_choice(&self, start: i64, mut visit: impl FnMut(Symbol, i64)) {
        self.choose_from(0, 0, start, &mut visit);
    }

    /// The tracks before `track` have their digits, which make up `chosen` and `sum`.
    fn choose_from(
        &self,
        track: usize,
        chosen: u32,
        sum: i64,
        visit: &mut impl FnMut(Symbol, i64),
    ) {
        let with_zero = chosen * narrow::<u32>(self.base);
        if track + 1 == self.coefficients.len() {
            visit(Symbol::new(with_zero), sum);
            return;
        }
        for digit in 0..self.base {
            let sum = sum + digit * self.coefficients[track];
            self.choose_from(track + 1, with_zero + narrow::<u32>(digit), sum, visit);
        }
    }

    fn last_coefficient(&self) -> i64 {
        self.coefficients[self.coefficients.len() - 1]
    }
}

/// `symbol`, in which the last digit is 0, with that digit set to `digit`.
#[inline(always)]
fn with_last_digit(symbol: Symbol, digit: i64) -> Symbol {
    Symbol::new(symbol.as_u32() + narrow::<u32>(digit))
}

/// Divides by a positive number, rounding down.
fn divide_down(numerator: i64, denominator: i64) -> i64 {
    numerator.div_euclid(denominator)
}

/// Divides by a positive number, rounding up.
fn divide_up(numerator: i64, denominator: i64) -> i64 {
    -divide_down(-numerator, denominator)
}

/// The carries that an msd automaton has to tell apart.
///
/// A symbol takes the carry `c` to `k * c + d`, where `d` is at least `-(k - 1) * pull.down`. So a
/// carry of `pull.down` or more never falls again, and likewise one of `-pull.up` or less never
/// rises. Once such a carry has also passed the bounds of the range, the answer is settled.
struct Carries {
    range: Range,
    /// If the range has an upper bound, every greater carry stays above it, and gets no state.
    /// If not, this carry and every greater one stay in the range, and share a state.
    top: i64,
    /// The counterpart of `top`, for the lower bound and smaller carries.
    bottom: i64,
}

impl Carries {
    fn new(coefficients: &[i64], range: Range) -> Carries {
        let pull = Pull::of(coefficients);
        let top = match range.high {
            Some(high) => high.max(pull.down - 1),
            None => pull.down.max(range.low.unwrap_or(0)),
        };
        let bottom = match range.low {
            Some(low) => low.min(-pull.up + 1),
            None => (-pull.up).min(range.high.unwrap_or(0)),
        };
        Carries { range, top, bottom }
    }

    /// The digits below `base` for which the carry `partial + digit * coefficient` gets a state.
    #[inline]
    fn live_digits(&self, partial: i64, coefficient: i64, base: i64) -> ops::Range<i64> {
        let room_above = self.range.high.map(|_| self.top - partial);
        let room_below = self.range.low.map(|_| partial - self.bottom);
        // A growing digit moves the carry away from one limit and towards the other.
        let (room_behind, room_ahead) = if coefficient > 0 {
            (room_below, room_above)
        } else {
            (room_above, room_below)
        };
        let step = coefficient.abs();
        let first = match room_behind {
            Some(room) => divide_up(-room, step).max(0),
            None => 0,
        };
        let end = match room_ahead {
            Some(room) => (divide_down(room, step) + 1).min(base),
            None => base,
        };
        first..end
    }

    /// The carry whose state `carry` shares.
    #[inline]
    fn representative(&self, carry: i64) -> i64 {
        carry.min(self.top).max(self.bottom)
    }
}

/// The state is the weighted sum of the numbers that the digits so far spell.
fn most_significant_first(
    alphabet: Alphabet,
    sum: &WeightedSum,
    range: Range,
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let carries = Carries::new(sum.coefficients, range);
    let last = sum.last_coefficient();
    debug_assert_ne!(last, 0, "the last digit is solved for");
    explore(alphabet, 0i64, meter, |&carry, row| {
        sum.for_each_choice(carry * sum.base, |symbol, partial| {
            let digits = carries.live_digits(partial, last, sum.base);
            row.extend(digits.map(|digit| {
                let next = carries.representative(partial + digit * last);
                (with_last_digit(symbol, digit), next)
            }));
        });
        Ok(Label::from(range.contains(&carry)))
    })
}

/// The state is the range in which the weighted sum of the digits still to come must lie. Each
/// symbol divides the bounds by the base, after adding a bounded amount, so few ranges arise.
fn least_significant_first(
    alphabet: Alphabet,
    sum: &WeightedSum,
    range: Range,
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let base = sum.base;
    let last = sum.last_coefficient();
    let residue = |value: i64| narrow::<usize>(value.rem_euclid(base));
    let all_digits: Vec<i64> = (0..base).collect();
    let mut digits_by_residue = vec![Vec::new(); narrow::<usize>(base)];
    for digit in 0..base {
        digits_by_residue[residue(digit * last)].push(digit);
    }
    explore(alphabet, range, meter, |&range, row| {
        sum.for_each_choice(0, |symbol, partial| {
            let candidates = match range.only_member() {
                // Later digits add multiples of the base, so this symbol must settle the residue.
                Some(wanted) => &digits_by_residue[residue(wanted - partial)],
                None => &all_digits,
            };
            for &digit in candidates {
                let rest = range_of_rest(range, partial + digit * last, base);
                if rest.has_members() {
                    row.push((with_last_digit(symbol, digit), rest));
                }
            }
        });
        // If the string ends here, the digits to come spell zero.
        Ok(Label::from(range.contains(&0)))
    })
}

/// The integers `rest` for which `lowest_place + base * rest` lies in `range`.
#[inline]
fn range_of_rest(range: Range, lowest_place: i64, base: i64) -> Range {
    let low = range.low.map(|low| divide_up(low - lowest_place, base));
    let high = range
        .high
        .map(|high| divide_down(high - lowest_place, base));
    Range { low, high }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PLACES: u32 = 3;

    /// Whether `dfa` accepts the pair, written with [`PLACES`] digits.
    fn accepts(dfa: &Dfa, base: u32, direction: Direction, pair: [u32; 2]) -> bool {
        let mut string = Vec::new();
        for place in 0..PLACES {
            let digits = pair.map(|number| number / base.pow(place) % base);
            string.push(dfa.alphabet().symbol(digits));
        }
        if direction == Direction::Msd {
            string.reverse();
        }
        dfa.run(string) != 0
    }

    fn check(base: u32, coefficients: [i64; 2], range: Range) {
        for direction in [Direction::Msd, Direction::Lsd] {
            let dfa = linear(base, direction, &coefficients, range, &Meter::default()).unwrap();
            for x in 0..base.pow(PLACES) {
                for y in 0..base.pow(PLACES) {
                    let sum = coefficients[0] * i64::from(x) + coefficients[1] * i64::from(y);
                    assert_eq!(
                        accepts(&dfa, base, direction, [x, y]),
                        range.contains(&sum),
                        "{coefficients:?} at ({x}, {y}) in {range:?}, {direction:?} {base}"
                    );
                }
            }
        }
    }

    #[test]
    fn constraints_agree_with_integers() {
        for coefficients in [[1, -1], [-3, 2], [2, 3], [-1, -4]] {
            for (low, high) in [
                (Some(0), Some(0)),
                (Some(7), Some(7)),
                (Some(-5), Some(2)),
                (None, Some(-1)),
                (Some(6), None),
            ] {
                check(2, coefficients, Range { low, high });
                check(3, coefficients, Range { low, high });
            }
        }
    }

    #[test]
    fn an_adder_has_only_its_two_carries() {
        for direction in [Direction::Msd, Direction::Lsd] {
            let adder = linear(10, direction, &[1, 1, -1], Range::ZERO, &Meter::default()).unwrap();
            assert_eq!(adder.states(), 2);
            assert_eq!(adder.transitions(), 200);
        }
    }
}
