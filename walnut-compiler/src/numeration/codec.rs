//! Integers to digits and back. Digits are positions in the system's list of digits, most significant first.
//!
//! Without negative numbers, `n` is spelt by the `n`-th valid word, so counting paths serves every such system.

use num_bigint::{BigInt, BigUint, Sign};

use super::System;
use super::recurrence::Recurrence;
use super::system::Rule;
use crate::automata::{Dfa, NONE, StateId};

/// Systems that grow more slowly than this many digits a bit are not worth encoding.
const MOST_DIGITS_PER_BIT: u64 = 16;

/// For each length, the number of words of that length accepted from each state.
struct PathCounts<'a> {
    words: &'a Dfa,
    counts: Vec<Vec<BigUint>>,
}

impl<'a> PathCounts<'a> {
    fn new(words: &'a Dfa) -> Self {
        PathCounts { words, counts: vec![words.labels().iter().map(|&label| label.into()).collect()] }
    }

    fn lengthen(&mut self) {
        let shorter = &self.counts[self.counts.len() - 1];
        let from = |state| self.words.row(state as StateId).iter().map(|edge| &shorter[edge.target as usize]).sum();
        self.counts.push((0..self.words.states()).map(from).collect());
    }
}

impl System {
    /// The valid words, most significant digit first, if the `n`-th of them spells `n` and not all words are valid.
    pub fn counted_words(&self) -> Option<&Dfa> {
        match &self.rule {
            Rule::Recurrence(Recurrence { alternating: false, valid, .. }) => valid.as_ref(),
            Rule::Counted(words) => Some(words),
            _ => None,
        }
    }

    /// The digits of `value`, without padding; `None` if the system cannot spell it or is not understood.
    pub fn encode(&self, value: &BigInt) -> Option<Vec<u32>> {
        match &self.rule {
            Rule::Recurrence(recurrence) if recurrence.alternating => Some(encode_alternating(recurrence, value)),
            _ if value.sign() == Sign::Minus => None,
            Rule::Base(base) => Some(encode_by_division(value.clone(), (*base).into())),
            _ => encode_by_counting(self.counted_words()?, value.magnitude().clone()),
        }
    }

    /// The value of valid digits.
    pub fn decode(&self, digits: &[u32]) -> Option<BigInt> {
        match &self.rule {
            Rule::Base(base) => Some(decode_in_base(digits, *base).into()),
            Rule::Recurrence(recurrence) => {
                Some(digits.iter().rev().zip(recurrence.weights()).map(|(digit, weight)| weight * digit).sum())
            }
            Rule::Counted(words) => {
                let mut paths = PathCounts::new(words);
                digits.iter().for_each(|_| paths.lengthen());
                let (mut state, mut value) = (0, BigUint::ZERO);
                for (&digit, counts) in digits.iter().zip(paths.counts.iter().rev().skip(1)) {
                    value += words
                        .row(state)
                        .iter()
                        .filter(|edge| edge.symbol < digit)
                        .map(|edge| &counts[edge.target as usize])
                        .sum::<BigUint>();
                    state = words.next(state, digit);
                }
                (state != NONE).then(|| value.into())
            }
            Rule::Opaque => None,
        }
    }
}

/// By halves, since digit by digit is quadratic on the longest words.
fn decode_in_base(digits: &[u32], base: u32) -> BigUint {
    if digits.len() <= 64 {
        return digits.iter().fold(BigUint::ZERO, |value, digit| value * base + digit);
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    decode_in_base(high, base) * BigUint::from(base).pow(low.len() as u32) + decode_in_base(low, base)
}

fn encode_by_division(mut value: BigInt, base: i64) -> Vec<u32> {
    let mut digits = Vec::new();
    while value != BigInt::ZERO {
        let digit = i64::try_from(&value % base).map_or(0, |remainder| remainder.rem_euclid(base.abs()));
        value = (value - digit) / base;
        digits.push(digit as u32);
    }
    digits.reverse();
    digits
}

fn encode_alternating(recurrence: &Recurrence, value: &BigInt) -> Vec<u32> {
    if recurrence.valid.is_none() {
        return encode_by_division(value.clone(), -i64::from(recurrence.radix));
    }
    // Negafibonacci: the places below each one spell an interval, and its digit is 1 if the rest lies outside.
    let (mut places, mut low, mut high) = (Vec::new(), BigInt::ZERO, BigInt::ZERO);
    for weight in recurrence.weights() {
        if (&low..=&high).contains(&value) {
            break;
        }
        places.push((weight.clone(), low.clone(), high.clone()));
        *(if weight > BigInt::ZERO { &mut high } else { &mut low }) += &weight;
    }
    let mut rest = value.clone();
    let digit = |(weight, low, high): (BigInt, BigInt, BigInt)| {
        let outside = rest < low || rest > high;
        rest -= weight * u8::from(outside);
        u32::from(outside)
    };
    places.into_iter().rev().map(digit).collect()
}

fn encode_by_counting(words: &Dfa, mut value: BigUint) -> Option<Vec<u32>> {
    let mut paths = PathCounts::new(words);
    while paths.counts[paths.counts.len() - 1][0] <= value {
        if paths.counts.len() as u64 > MOST_DIGITS_PER_BIT * (value.bits() + 4) {
            return None;
        }
        paths.lengthen();
    }
    let mut state = 0;
    let digit = |counts: &Vec<BigUint>| {
        for edge in words.row(state) {
            if value < counts[edge.target as usize] {
                state = edge.target;
                return Some(edge.symbol);
            }
            value -= &counts[edge.target as usize];
        }
        None
    };
    paths.counts.iter().rev().skip(1).map(digit).collect()
}
