//! Builds the Ostrowski number system of a quadratic irrational. The adder follows Baranwal,
//! Schaeffer and Shallit.
//!
//! The weights of the places are the denominators of the convergents of a continued fraction. With
//! the partial quotient `a(p)` at place `p`, they obey `w(p + 1) = a(p) * w(p) + w(p - 1)`, from
//! `w(0) = 1` and `w(-1) = 0`. If every quotient is 2, they are 1, 2, 5, 12, ..., which is the Pell
//! system.
//!
//! The rules for a digit depend on its place, and an msd automaton does not know at which place it
//! starts. So we build a nondeterministic automaton that guesses the place, and determinize it. The
//! quotients of a quadratic irrational are eventually periodic, so there are only finitely many
//! guesses.

#![expect(
    clippy::arithmetic_side_effects,
    reason = "quotients fit 32 bits, carries are small, and the adder is proved afterwards"
)]

use std::hash::Hash;

use super::custom::SystemFiles;
use crate::automata::{Alphabet, Dfa, Label, Nfa, Symbol, determinize, explore};
use crate::limits;
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::numeration::error::{Result, refuse};

/// Larger carries never lead to a sum. Nothing rests on that, since the caller proves the adder.
const MOST_CARRY: i64 = 2;
/// The first place has a different largest digit, and may be merged with the second. So neither of
/// them can be part of the period.
const LEAST_PREPERIOD: usize = 2;

/// The msd system of the continued fraction `[0; preperiod, period, period, ...]`. The leading 0
/// may be written. The caller proves the adder.
pub fn ostrowski(preperiod: &[u32], period: &[u32], meter: &Meter) -> Result<SystemFiles> {
    let leading_zeros = preperiod.iter().take_while(|&&term| term == 0).count();
    let preperiod = &preperiod[leading_zeros..];
    if period.is_empty() {
        refuse!("the period of a continued fraction cannot be empty");
    }
    let mut terms = preperiod.iter().chain(period);
    if terms.any(|term| !(1..limits::BASE).contains(term)) {
        refuse!(
            "the terms of a continued fraction, after its leading 0, must be from 1 to {}",
            limits::BASE - 1
        );
    }
    let places = Places::new(preperiod, period);
    Ok(SystemFiles {
        digits: (0..narrow::<i32>(places.radix())).collect(),
        valid: Some(valid_strings(&places, meter)?),
        adder: adder(&places, meter)?,
        less: None,
    })
}

/// The places from the least significant on, with the period written once.
struct Places {
    quotients: Vec<i64>,
    /// The place that stands for the one above the last.
    period_start: usize,
}

/// A state of an automaton that guesses places.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Guess<State> {
    /// The place of the digit last read, if any.
    place: Option<usize>,
    state: State,
}

impl Places {
    fn new(preperiod: &[u32], period: &[u32]) -> Places {
        let count = preperiod.len().max(LEAST_PREPERIOD) + period.len();
        let terms = preperiod.iter().chain(period.iter().cycle());
        let mut quotients: Vec<i64> = terms.take(count).map(|&term| term.into()).collect();
        if quotients[0] == 1 {
            // The first two weights would both be 1. One minus the number has the same weights
            // without that repetition, and its continued fraction is this.
            quotients.remove(0);
            quotients[0] += 1;
        }
        Places {
            period_start: quotients.len() - period.len(),
            quotients,
        }
    }

    fn largest_digit(&self, place: usize) -> i64 {
        match place {
            0 => self.quotients[0] - 1,
            _ => self.quotients[place],
        }
    }

    fn radix(&self) -> u32 {
        let largest_digits = (0..self.quotients.len()).map(|place| self.largest_digit(place));
        narrow::<u32>(largest_digits.max().unwrap_or(1)) + 1
    }

    /// The places that can be read after `place`, or first.
    fn below(&self, place: Option<usize>) -> Vec<usize> {
        let count = self.quotients.len();
        match place {
            None => (0..count).collect(),
            Some(0) => Vec::new(),
            Some(place) if place == self.period_start => vec![place - 1, count - 1],
            Some(place) => vec![place - 1],
        }
    }

    /// The automaton whose transitions on the digits at a place are listed by `moves`.
    fn automaton<State: Copy + Eq + Hash>(
        &self,
        alphabet: Alphabet,
        start: State,
        accepts: impl Fn(State) -> bool,
        moves: impl Fn(State, usize) -> MeteredResult<Vec<(Symbol, State)>>,
        meter: &Meter,
    ) -> MeteredResult<Dfa> {
        let start = Guess {
            place: None,
            state: start,
        };
        let guesses = explore(alphabet, start, meter, |guess, row| {
            for place in self.below(guess.place) {
                let moves = moves(guess.state, place)?;
                meter.reserve_each(moves.len(), size_of::<(Symbol, Guess<State>)>())?;
                row.reserve(moves.len());
                let place = Some(place);
                for (symbol, state) in moves {
                    row.push((symbol, Guess { place, state }));
                }
            }
            // The guess was right if the string ends at place 0, or is empty.
            let may_end = matches!(guess.place, None | Some(0));
            Ok(Label::from(may_end && accepts(guess.state)))
        })?;
        determinize(Nfa::from(guesses.trimmed(meter)?), meter)
    }
}

/// What the digit before allows of this one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Allowed {
    AnyDigit,
    OnlyZero,
}

/// A digit that equals its place's quotient must be followed by 0, or the two would be worth at
/// least the next higher weight.
fn valid_strings(places: &Places, meter: &Meter) -> MeteredResult<Dfa> {
    let moves = |allowed: Allowed, place: usize| {
        let largest = match allowed {
            Allowed::AnyDigit => places.largest_digit(place),
            Allowed::OnlyZero => 0,
        };
        meter.spend(narrow::<usize>(largest) + 1)?;
        let mut moves = Vec::with_capacity(narrow::<usize>(largest) + 1);
        for digit in 0..=largest {
            let next = if digit == places.quotients[place] {
                Allowed::OnlyZero
            } else {
                Allowed::AnyDigit
            };
            moves.push((Symbol::new(narrow::<u32>(digit)), next));
        }
        Ok(moves)
    };
    let alphabet = Alphabet::single(places.radix());
    places.automaton(alphabet, Allowed::AnyDigit, |_| true, moves, meter)
}

/// After place `p`, the digits of `x + y` exceed those of `z` by `here * w(p) + below * w(p - 1)`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Carries {
    here: i64,
    below: i64,
}

/// Accepts `(x, y, x + y)`, and also some strings that are not valid.
fn adder(places: &Places, meter: &Meter) -> MeteredResult<Dfa> {
    let alphabet = Alphabet::new(vec![places.radix(); 3])?;
    let moves = |carries: Carries, place: usize| {
        // The recurrence trades the weight above for those of this place and the one below.
        let carried = carries.here * places.quotients[place] + carries.below;
        let largest = places.largest_digit(place);
        let mut moves = Vec::new();
        for x in 0..=largest {
            for y in 0..=largest {
                meter.spend(2 * narrow::<usize>(MOST_CARRY) + 1)?;
                let sum = carried + x + y;
                let least_z = (sum - MOST_CARRY).max(0);
                let most_z = (sum + MOST_CARRY).min(largest);
                for z in least_z..=most_z {
                    let symbol =
                        alphabet.symbol([narrow::<u32>(x), narrow::<u32>(y), narrow::<u32>(z)]);
                    let next = Carries {
                        here: sum - z,
                        below: carries.here,
                    };
                    moves.push((symbol, next));
                }
            }
        }
        Ok(moves)
    };
    let start = Carries { here: 0, below: 0 };
    // The weight below place 0 is zero, so its carry does not count.
    let is_balanced = |carries: Carries| carries.here == 0;
    places.automaton(alphabet.clone(), start, is_balanced, moves, meter)
}
