//! The digits of an integer of any length, by counting the valid strings that precede its digits.
//!
//! The digits are found from the top, but the counts of each place follow from those below it. To
//! keep them all would take memory quadratic in the length. So the way up keeps only checkpoints,
//! and the way down works out one stretch between them at a time.

use alloc::vec;
use alloc::vec::Vec;

use super::integer::BigInteger;
use super::natural::Natural;
use super::numerals::{Numerals, Spend};
use crate::layout::START;

/// A system that needs more digits than this for each bit grows too slowly to be worth encoding.
const MOST_DIGITS_PER_BIT: usize = 16;
/// Even the shortest number has to be allocated, which costs as much as this many limbs.
const LIMBS_PER_NUMBER: usize = 8;

/// The valid strings that fit below one place.
#[derive(Clone)]
struct Place {
    index: usize,
    /// The number of valid strings from each state.
    strings: Vec<Natural>,
    /// How many of the strings from the start state spell negative numbers.
    negatives: Natural,
}

impl Place {
    fn lowest(numerals: &Numerals) -> Place {
        let states = numerals.valid.iter();
        let empty_strings = states.map(|state| Natural::from_limbs(&[state.accepts.into()]));
        Place {
            index: 0,
            strings: empty_strings.collect(),
            negatives: Natural::default(),
        }
    }

    fn higher<Stop>(&self, numerals: &Numerals, spend: Spend<Stop>) -> Result<Place, Stop> {
        let limbs = LIMBS_PER_NUMBER + self.strings[START].limbs().len();
        let mut strings = vec![Natural::default(); self.strings.len()];
        for (count, state) in strings.iter_mut().zip(&numerals.valid) {
            spend(limbs * state.transitions.len())?;
            for &(_, next) in &state.transitions {
                count.add(&self.strings[next]);
            }
        }
        let mut negatives = self.negatives.clone();
        if numerals.has_negative_weight(self.index) {
            let transitions = &numerals.valid[START].transitions;
            for &(_, next) in transitions.iter().filter(|&&(digit, _)| digit != 0) {
                negatives.add(&self.strings[next]);
            }
        }
        Ok(Place {
            index: self.index + 1,
            strings,
            negatives,
        })
    }

    /// How many of the strings spell a smaller integer; `None` if none spells this one.
    fn rank_of(&self, is_negative: bool, magnitude: &Natural) -> Option<Natural> {
        let reach = if is_negative {
            &self.negatives
        } else {
            &self.strings[START]
        };
        if reach.is_below(magnitude) {
            return None;
        }
        let mut rank = self.negatives.clone();
        if is_negative {
            rank.subtract(magnitude);
        } else {
            rank.add(magnitude);
        }
        rank.is_below(&self.strings[START]).then_some(rank)
    }

    /// The transition that the string with this rank takes from `state`. For each transition that
    /// is passed over, the number of strings that take it is subtracted from the rank.
    fn choose(&self, numerals: &Numerals, state: usize, rank: &mut Natural) -> (u32, usize) {
        let mut transitions = numerals.valid[state].transitions.iter();
        let is_chosen = |&&(_, next): &&(u32, usize)| {
            let has_rank = rank.is_below(&self.strings[next]);
            if !has_rank {
                rank.subtract(&self.strings[next]);
            }
            has_rank
        };
        let chosen = if numerals.has_negative_weight(self.index) {
            transitions.rfind(is_chosen)
        } else {
            transitions.find(is_chosen)
        };
        *chosen.expect("the rank is below the count of the state")
    }
}

pub(super) fn digits<Stop>(
    numerals: &Numerals,
    value: BigInteger,
    spend: Spend<Stop>,
) -> Result<Option<Vec<u32>>, Stop> {
    let magnitude = value.magnitude.to_natural();
    let bits = magnitude.limbs().len() * u64::BITS as usize;
    // As many checkpoints as places in a stretch need the least memory.
    let stretch_length = bits.isqrt().max(1);

    let mut checkpoints = Vec::new();
    let mut top = Place::lowest(numerals);
    let mut rank = loop {
        if let Some(rank) = top.rank_of(value.is_negative, &magnitude) {
            break rank;
        }
        if top.index > MOST_DIGITS_PER_BIT * bits {
            return Ok(None);
        }
        let higher = top.higher(numerals, spend)?;
        if top.index.is_multiple_of(stretch_length) {
            checkpoints.push(top);
        }
        top = higher;
    };

    let mut digits = vec![0; top.index];
    let mut state = START;
    while let Some(checkpoint) = checkpoints.pop() {
        let places = stretch_length.min(top.index - checkpoint.index);
        let mut stretch = vec![checkpoint];
        for below in 0..places - 1 {
            stretch.push(stretch[below].higher(numerals, spend)?);
        }
        for place in stretch.iter().rev() {
            (digits[place.index], state) = place.choose(numerals, state, &mut rank);
        }
    }
    Ok(Some(digits))
}
