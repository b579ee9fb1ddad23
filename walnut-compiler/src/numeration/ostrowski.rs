//! The Ostrowski system of a quadratic irrational, with an adder after Baranwal, Schaeffer and Shallit.

use super::SystemFiles;
use crate::automata::{Alphabet, Dfa, Label, Nfa, Symbol, determinize, explore};
use crate::base::diagnostic::{Result, fail};
use crate::base::limits;
use crate::base::meter::{Meter, MeteredResult};

/// Carries beyond this never lead to a sum; the caller proves the adder all the same.
const MOST_CARRY: i64 = 2;

/// The partial quotients: a place is an index, and the last is followed by `repeat_from`.
struct Places {
    quotients: Vec<i64>,
    repeat_from: usize,
}

impl Places {
    /// An automaton that reads from the most significant place down, guessing where it is in the period.
    /// `step` lists the moves on the digit at a place.
    fn guessing<State: Copy + Eq + std::hash::Hash>(
        &self,
        alphabet: Alphabet,
        start: State,
        accepts: impl Fn(State) -> bool,
        step: impl Fn(State, usize) -> MeteredResult<Vec<(Symbol, State)>>,
        meter: &Meter,
    ) -> MeteredResult<Dfa> {
        let guesses = explore(
            alphabet,
            (None, start),
            meter,
            |&(read, state): &(Option<usize>, State), row| {
                for place in self.below(read) {
                    let moves = step(state, place)?;
                    meter.reserve(moves.len() * size_of::<(Symbol, (Option<usize>, State))>())?;
                    row.extend(
                        moves
                            .into_iter()
                            .map(|(symbol, next)| (symbol, (Some(place), next))),
                    );
                }
                Ok(Label::from(
                    read.is_none_or(|read| read == 0) && accepts(state),
                ))
            },
        )?;
        determinize(Nfa::from(guesses.trimmed(meter)?), meter)
    }

    /// The places that can be read after `place`, or first.
    fn below(&self, place: Option<usize>) -> Vec<usize> {
        let Some(place) = place else {
            return (0..self.quotients.len()).collect();
        };
        let end_of_period = (place == self.repeat_from).then_some(self.quotients.len() - 1);
        place
            .checked_sub(1)
            .into_iter()
            .chain(end_of_period)
            .collect()
    }

    fn largest_digit(&self, place: usize) -> i64 {
        self.quotients[place] - i64::from(place == 0)
    }
}

/// The msd system of the continued fraction `[0; preperiod, period, period, ...]`; the leading 0 may be written.
pub(crate) fn ostrowski(preperiod: &[u32], period: &[u32], meter: &Meter) -> Result<SystemFiles> {
    let preperiod = &preperiod[preperiod.iter().take_while(|&&term| term == 0).count()..];
    if period.is_empty() {
        fail!("the period of a continued fraction cannot be empty");
    }
    if preperiod
        .iter()
        .chain(period)
        .any(|term| !(1..limits::BASE).contains(term))
    {
        fail!(
            "the terms of a continued fraction, after its leading 0, must be from 1 to {}",
            limits::BASE - 1
        );
    }
    // Two terms stand before the period: the first place is special, and may be merged with the second.
    let unrolled = preperiod.len().max(2);
    let terms = preperiod.iter().chain(period.iter().cycle());
    let mut quotients: Vec<i64> = terms
        .take(unrolled + period.len())
        .map(|&term| term.into())
        .collect();
    if quotients[0] == 1 {
        // The first two weights would both be 1; one minus the number has the same system without that.
        quotients.remove(0);
        quotients[0] += 1;
    }
    let places = Places {
        repeat_from: quotients.len() - period.len(),
        quotients,
    };
    let radix = (0..places.quotients.len())
        .map(|place| places.largest_digit(place))
        .max()
        .unwrap_or(1)
        + 1;

    let digits = |must_be_zero: bool, place: usize| {
        let largest = if must_be_zero {
            0
        } else {
            places.largest_digit(place)
        };
        meter.spend(largest as usize + 1)?;
        Ok((0..=largest)
            .map(|digit| (digit as Symbol, digit == places.quotients[place]))
            .collect())
    };
    let valid = places.guessing(
        Alphabet::single(radix as u32),
        false,
        |_| true,
        digits,
        meter,
    )?;

    // The carries are the multiples of this place's weight and the next one's by which `x + y` exceeds `z`.
    let alphabet = Alphabet::new(vec![radix as u32; 3])?;
    let sums = |(this, next): (i64, i64), place: usize| {
        let largest = places.largest_digit(place);
        let mut moves = Vec::new();
        for (x, y) in (0..=largest).flat_map(|x| (0..=largest).map(move |y| (x, y))) {
            meter.spend(2 * MOST_CARRY as usize + 1)?;
            let sum = this * places.quotients[place] + next + x + y;
            for z in (sum - MOST_CARRY).max(0)..=(sum + MOST_CARRY).min(largest) {
                moves.push((
                    alphabet.symbol([x, y, z].map(|digit| digit as u32)),
                    (sum - z, this),
                ));
            }
        }
        Ok(moves)
    };
    let adder = places.guessing(alphabet.clone(), (0, 0), |(this, _)| this == 0, sums, meter)?;
    Ok(SystemFiles {
        digits: (0..radix as i32).collect(),
        valid: Some(valid),
        adder,
        less: None,
    })
}
