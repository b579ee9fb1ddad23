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
use std::ops::RangeInclusive;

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

/// The number `[0; preperiod, period, period, ...]`.
pub struct ContinuedFraction {
    places: Places,
    /// Whether it is over a half, so that the places are those of one minus it.
    is_mirrored: bool,
}

impl ContinuedFraction {
    /// The leading 0 may be written.
    pub fn new(preperiod: &[u32], period: &[u32]) -> Result<ContinuedFraction> {
        let leading_zeros = preperiod.iter().take_while(|&&term| term == 0).count();
        let preperiod = &preperiod[leading_zeros..];
        if period.is_empty() {
            refuse!("the period of a continued fraction cannot be empty");
        }
        let mut terms = preperiod.iter().chain(period);
        if terms.clone().any(|term| !(1..limits::BASE).contains(term)) {
            refuse!(
                "the terms of a continued fraction, after its leading 0, must be from 1 to {}",
                limits::BASE - 1
            );
        }
        Ok(ContinuedFraction {
            places: Places::new(preperiod, period),
            is_mirrored: terms.next() == Some(&1),
        })
    }

    /// Its msd system. The caller proves the adder.
    pub fn system(&self, meter: &Meter) -> MeteredResult<SystemFiles> {
        Ok(SystemFiles {
            digits: (0..narrow::<i32>(self.places.radix())).collect(),
            valid: Some(valid_strings(&self.places, meter)?),
            adder: adder(&self.places, meter)?,
            less: None,
        })
    }

    /// Its characteristic Sturmian word has this letter at the numbers that end in this digit, and the
    /// other of 0 and 1 elsewhere.
    pub fn sturmian_rule(&self) -> (i32, u32) {
        (
            i32::from(!self.is_mirrored),
            narrow(self.places.largest_digit(0)),
        )
    }

    /// The lsd automaton of the valid strings, with a state that `step` moves on by the digit of each place. The places
    /// of the period are counted only once.
    pub fn read_from_the_end<State: Clone + Eq + Hash>(
        &self,
        start: State,
        step: impl Fn(&State, usize, i64) -> MeteredResult<State>,
        label: impl Fn(&State) -> Label,
        meter: &Meter,
    ) -> MeteredResult<Dfa> {
        let places = &self.places;
        let start = (0, true, start);
        let dfa = explore(
            Alphabet::single(places.radix()),
            start,
            meter,
            |(place, is_after_zero, state), row| {
                let above = if place + 1 < places.quotients.len() {
                    place + 1
                } else {
                    places.period_start
                };
                for digit in 0..=places.largest_digit(*place) {
                    if *is_after_zero || digit < places.quotients[*place] {
                        row.push((
                            Symbol::new(narrow(digit)),
                            (above, digit == 0, step(state, *place, digit)?),
                        ));
                    }
                }
                Ok(label(state))
            },
        )?;
        dfa.minimized(meter)
    }

    /// The msd automaton that labels `(n, m)` by the place in the `range`, from 1, of the digits of `n` times their
    /// `worth`, minus `factor*m`.
    ///
    /// A digit 1 at place `p` is worth `u*w(p) + v*w(p-1)`, where `worth(p)` is `[u, v]`. That must repeat with the quotients.
    /// The digits below `p` must not change the difference, less any number of the range, by more than `reach*w(p)`.
    pub fn differences(
        &self,
        worth: impl Fn(usize) -> [i64; 2],
        (factor, reach): (i64, i64),
        range: RangeInclusive<i64>,
        meter: &Meter,
    ) -> MeteredResult<Dfa> {
        let places = &self.places;
        let alphabet = Alphabet::new(vec![places.radix(); 2])?;
        let worths = Vec::from_iter((0..places.quotients.len()).map(worth));
        let moves = |carries: Carries, place: usize| {
            let carried = carries.here * places.quotients[place] + carries.below;
            let ([u, v], largest) = (worths[place], places.largest_digit(place));
            let mut moves = Vec::new();
            for digit in 0..=largest {
                meter.spend(narrow::<usize>(largest) + 1)?;
                for other in 0..=largest {
                    let next = Carries {
                        here: carried + digit * u - factor * other,
                        below: carries.here + digit * v,
                    };
                    if next.may_be_within(-reach, reach) {
                        moves.push((alphabet.symbol([digit, other].map(narrow::<u32>)), next));
                    }
                }
            }
            Ok(moves)
        };
        let label = |carries: Carries| match range.contains(&carries.here) {
            true => narrow(carries.here - range.start() + 1),
            false => 0,
        };
        places.automaton(
            alphabet.clone(),
            Carries { here: 0, below: 0 },
            label,
            moves,
            meter,
        )
    }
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
    /// A bit for each track whose next digit must be 0.
    zeros: u8,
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

    /// The automaton whose transitions on the digits at a place are listed by `moves`, as far as they are valid. A digit
    /// that equals its place's quotient must be followed by 0, or the two would be worth at least the next higher weight.
    fn automaton<State: Copy + Eq + Hash>(
        &self,
        alphabet: Alphabet,
        start: State,
        label: impl Fn(State) -> Label,
        moves: impl Fn(State, usize) -> MeteredResult<Vec<(Symbol, State)>>,
        meter: &Meter,
    ) -> MeteredResult<Dfa> {
        let start = Guess {
            place: None,
            zeros: 0,
            state: start,
        };
        let guesses = explore(alphabet.clone(), start, meter, |guess, row| {
            for place in self.below(guess.place) {
                let moves = moves(guess.state, place)?;
                meter.reserve_each(moves.len(), size_of::<(Symbol, Guess<State>)>())?;
                row.reserve(moves.len());
                for (symbol, state) in moves {
                    let tracks_where = |holds: &dyn Fn(i64) -> bool| {
                        let digits = alphabet.digits(symbol);
                        digits.fold(0, |bits: u8, digit| {
                            2 * bits + u8::from(holds(digit.into()))
                        })
                    };
                    if guess.zeros & tracks_where(&|digit| digit != 0) == 0 {
                        let zeros = tracks_where(&|digit| digit == self.quotients[place]);
                        let place = Some(place);
                        row.push((
                            symbol,
                            Guess {
                                place,
                                zeros,
                                state,
                            },
                        ));
                    }
                }
            }
            // The guess was right if the string ends at place 0, or is empty.
            let may_end = matches!(guess.place, None | Some(0));
            Ok(if may_end { label(guess.state) } else { 0 })
        })?;
        determinize(Nfa::from(guesses.trimmed(meter)?), meter)
    }
}

fn valid_strings(places: &Places, meter: &Meter) -> MeteredResult<Dfa> {
    let moves = |(), place: usize| {
        let digits = narrow::<usize>(places.largest_digit(place)) + 1;
        meter.spend(digits)?;
        Ok(Symbol::first(digits).map(|digit| (digit, ())).collect())
    };
    places.automaton(Alphabet::single(places.radix()), (), |()| 1, moves, meter)
}

/// After place `p`, the digits of one side exceed those of the other by `here * w(p) + below * w(p - 1)`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Carries {
    here: i64,
    below: i64,
}

impl Carries {
    /// Whether the excess may lie between these multiples of `w(p)`, given that `w(p-1)` is from 0 to `w(p)`.
    fn may_be_within(self, least: i64, most: i64) -> bool {
        let ends = [self.here, self.here + self.below];
        ends.iter().any(|&end| end <= most) && ends.iter().any(|&end| end >= least)
    }
}

/// Accepts `(x, y, x + y)`.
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
                    if next.may_be_within(-2, 1) {
                        moves.push((symbol, next));
                    }
                }
            }
        }
        Ok(moves)
    };
    let start = Carries { here: 0, below: 0 };
    // The weight below place 0 is zero, so its carry does not count.
    let is_balanced = |carries: Carries| Label::from(carries.here == 0);
    places.automaton(alphabet.clone(), start, is_balanced, moves, meter)
}
