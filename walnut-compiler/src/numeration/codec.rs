//! Integers to digits and back. Digits are positions in the system's list of digits, most significant first.
//!
//! Without negative numbers, `n` is spelt by the `n`-th valid word, so counting paths serves every such system.

use num_bigint::{BigInt, BigUint, Sign};

use super::System;
use super::recurrence::Recurrence;
use super::system::Rule;
use crate::automata::{Dfa, NONE, StateId};
use crate::base::meter::{Meter, MeteredResult};

/// Systems that grow more slowly than this many digits a bit are not worth encoding.
const MOST_DIGITS_PER_BIT: u64 = 16;
/// A walk over the places keeps every so-many-th, and works the others out again. That is about the square root of the
/// digits of the longest constant, which needs the least memory.
const PLACES_PER_CHECKPOINT: usize = 256;
/// Up to this many digits are read one by one.
const FEW_DIGITS: usize = 64;

impl System {
    /// The valid words, most significant digit first, if the `n`-th of them spells `n` and not all words are valid.
    pub fn counted_words(&self) -> Option<&Dfa> {
        match &self.rule {
            Rule::Recurrence(Recurrence {
                alternating: false,
                valid,
                ..
            }) => valid.as_ref(),
            Rule::Counted(words) => Some(words),
            _ => None,
        }
    }

    /// The digits of `value`, without padding; `None` if the system cannot spell it or is not understood.
    pub fn encode(&self, value: &BigInt, meter: &Meter) -> MeteredResult<Option<Vec<u32>>> {
        match (&self.rule, self.counted_words()) {
            (
                Rule::Recurrence(Recurrence {
                    alternating: true,
                    valid: None,
                    radix,
                    ..
                }),
                _,
            ) => encode_by_division(value.clone(), -i64::from(*radix), meter).map(Some),
            (
                Rule::Recurrence(Recurrence {
                    alternating: true, ..
                }),
                _,
            ) => encode_negafibonacci(value, meter).map(Some),
            _ if value.sign() == Sign::Minus => Ok(None),
            (Rule::Base(base), _) => {
                encode_by_division(value.clone(), (*base).into(), meter).map(Some)
            }
            (_, Some(words)) => encode_by_counting(words, value.magnitude().clone(), meter),
            (_, None) => Ok(None),
        }
    }

    /// The value of valid digits.
    pub fn decode(&self, digits: &[u32], meter: &Meter) -> MeteredResult<Option<BigInt>> {
        match &self.rule {
            Rule::Base(base) => Ok(Some(decode_in_base(digits, *base, meter)?.into())),
            Rule::Recurrence(recurrence) => {
                let mut value = BigInt::ZERO;
                for (digit, weight) in digits.iter().rev().zip(recurrence.weights()) {
                    meter.spend(2 * steps_for(weight.bits()))?;
                    value += weight * digit;
                }
                Ok(Some(value))
            }
            Rule::Counted(words) => Ok(decode_by_counting(words, digits, meter)?.map(BigInt::from)),
            Rule::Opaque => Ok(None),
        }
    }
}

/// The cost of one pass over a number of this many bits.
fn steps_for(bits: u64) -> usize {
    4 + bits as usize / 128
}

/// By halves, since digit by digit is quadratic on the longest words.
fn decode_in_base(digits: &[u32], base: u32, meter: &Meter) -> MeteredResult<BigUint> {
    if digits.len() <= FEW_DIGITS {
        return Ok(digits
            .iter()
            .fold(BigUint::ZERO, |value, digit| value * base + digit));
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let shifted = decode_in_base(high, base, meter)? * BigUint::from(base).pow(low.len() as u32);
    meter.spend(digits.len())?;
    Ok(shifted + decode_in_base(low, base, meter)?)
}

fn encode_by_division(mut value: BigInt, base: i64, meter: &Meter) -> MeteredResult<Vec<u32>> {
    let mut digits = Vec::new();
    while value != BigInt::ZERO {
        meter.spend(4 * steps_for(value.bits()))?;
        let digit =
            i64::try_from(&value % base).map_or(0, |remainder| remainder.rem_euclid(base.abs()));
        value = (value - digit) / base;
        digits.push(digit as u32);
    }
    digits.reverse();
    Ok(digits)
}

/// Finds a digit for each place that `is_needed`, from the most significant down. What is known of a place follows
/// from the one below by `higher`; keeping all of that would take memory quadratic in the length.
fn digits_from_the_top<Place: Clone>(
    lowest: Place,
    higher: impl Fn(&Place) -> MeteredResult<Place>,
    mut is_needed: impl FnMut(&Place) -> bool,
    mut digit_at: impl FnMut(&Place) -> u32,
) -> MeteredResult<Vec<u32>> {
    let mut checkpoints = Vec::new();
    let mut length = 0;
    let mut place = lowest;
    while is_needed(&place) {
        if length % PLACES_PER_CHECKPOINT == 0 {
            checkpoints.push(place.clone());
        }
        place = higher(&place)?;
        length += 1;
    }
    let mut digits = Vec::with_capacity(length);
    while let Some(checkpoint) = checkpoints.pop() {
        let count = length - digits.len() - checkpoints.len() * PLACES_PER_CHECKPOINT;
        let mut stretch = vec![checkpoint];
        while stretch.len() < count {
            stretch.push(higher(&stretch[stretch.len() - 1])?);
        }
        digits.extend(stretch.iter().rev().map(&mut digit_at));
    }
    Ok(digits)
}

/// A place in negafibonacci. Those below it spell the integers from `least` to `most`.
#[derive(Clone)]
struct SignedPlace {
    weight: BigInt,
    next_weight: BigInt,
    least: BigInt,
    most: BigInt,
}

impl SignedPlace {
    fn higher(&self) -> SignedPlace {
        let mut higher = self.clone();
        higher.weight = self.next_weight.clone();
        higher.next_weight = &self.weight - &self.next_weight;
        if self.weight.sign() == Sign::Plus {
            higher.most += &self.weight;
        } else {
            higher.least += &self.weight;
        }
        higher
    }

    fn is_needed_for(&self, value: &BigInt) -> bool {
        *value < self.least || *value > self.most
    }
}

fn encode_negafibonacci(value: &BigInt, meter: &Meter) -> MeteredResult<Vec<u32>> {
    let lowest = SignedPlace {
        weight: 1.into(),
        next_weight: (-1).into(),
        least: BigInt::ZERO,
        most: BigInt::ZERO,
    };
    let higher = |place: &SignedPlace| {
        meter
            .spend(6 * steps_for(place.weight.bits()))
            .map(|()| place.higher())
    };
    let mut rest = value.clone();
    let digit_at = |place: &SignedPlace| {
        if !place.is_needed_for(&rest) {
            return 0;
        }
        rest -= &place.weight;
        1
    };
    digits_from_the_top(lowest, higher, |place| place.is_needed_for(value), digit_at)
}

/// For each state, the number of words of one length that are accepted from it.
type PathCounts = Vec<BigUint>;

fn empty_paths(words: &Dfa) -> PathCounts {
    words.labels().iter().map(|&label| label.into()).collect()
}

fn longer_paths(words: &Dfa, shorter: &PathCounts, meter: &Meter) -> MeteredResult<PathCounts> {
    meter.spend(words.transitions() * steps_for(shorter[0].bits()))?;
    let from = |state| {
        words
            .row(state as StateId)
            .iter()
            .map(|edge| &shorter[edge.target as usize])
            .sum()
    };
    Ok((0..words.states()).map(from).collect())
}

fn encode_by_counting(
    words: &Dfa,
    value: BigUint,
    meter: &Meter,
) -> MeteredResult<Option<Vec<u32>>> {
    let most_digits = MOST_DIGITS_PER_BIT * (value.bits() + 4);
    let mut length = 0;
    let is_needed = |paths: &PathCounts| {
        length += 1;
        paths[0] <= value && length <= most_digits
    };
    let mut rest = value.clone();
    let mut state = 0;
    let digit_at = |paths: &PathCounts| {
        for edge in words.row(state) {
            if rest < paths[edge.target as usize] {
                state = edge.target;
                return edge.symbol;
            }
            rest -= &paths[edge.target as usize];
        }
        state = NONE;
        0
    };
    let digits = digits_from_the_top(
        empty_paths(words),
        |paths| longer_paths(words, paths, meter),
        is_needed,
        digit_at,
    )?;
    Ok((state != NONE).then_some(digits))
}

/// Counts the valid words that come before `digits`, by the place where they first differ.
fn decode_by_counting(
    words: &Dfa,
    digits: &[u32],
    meter: &Meter,
) -> MeteredResult<Option<BigUint>> {
    let mut states = vec![0];
    for &digit in digits {
        states.push(words.next(states[states.len() - 1], digit));
    }
    if states.pop() == Some(NONE) {
        return Ok(None);
    }
    let mut paths = empty_paths(words);
    let mut value = BigUint::ZERO;
    for (&state, &digit) in states.iter().zip(digits).rev() {
        for edge in words.row(state).iter().filter(|edge| edge.symbol < digit) {
            value += &paths[edge.target as usize];
        }
        paths = longer_paths(words, &paths, meter)?;
    }
    Ok(Some(value))
}
