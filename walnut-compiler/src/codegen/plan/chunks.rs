//! Lists the chunks of a number system, which are the strings of one length that can occur within a
//! number.
//!
//! In base `b` every string can occur, so there are `b^k` chunks of `k` digits. In other systems
//! most strings are invalid and are left out. The Fibonacci system forbids `11`, so its chunks of
//! two digits are `00`, `01` and `10`, and only 377 of the 4,096 strings of 12 digits are chunks. A
//! table of a given size can therefore read longer chunks.

use walnut_automata::narrowing::narrow;

use crate::codegen::codec::Codec;
use crate::codegen::full_table::StateNumber;
use crate::codegen::tuning;

#[derive(Clone)]
pub(super) struct Chunk {
    /// The digits, most significant first.
    pub digits: Vec<usize>,
    /// For each state of the automaton of valid strings, the state to which the chunk leads, if it
    /// is valid there.
    pub ends: Vec<Option<StateNumber>>,
}

/// All the chunks of one length. Tables refer to a chunk by its index in this list. The order is
/// lexicographic, except in a negative base, where the chunks are sorted by value.
#[derive(Clone)]
pub(in crate::codegen) struct Chunks(Vec<Chunk>);

impl Chunks {
    /// The chunks of one digit. Invalid digits are listed too, so that the index of each chunk is
    /// its digit.
    pub fn single_digits(codec: &Codec) -> Chunks {
        let empty = Chunk {
            digits: Vec::new(),
            ends: (0..narrow::<StateNumber>(codec.valid_states()))
                .map(Some)
                .collect(),
        };
        Chunks(
            (0..codec.radix)
                .map(|digit| empty.then(digit, codec))
                .collect(),
        )
    }

    /// The chunks that have one more digit, or `None` if listing them would take too long.
    pub fn one_digit_longer(&self, codec: &Codec) -> Option<Chunks> {
        if self.count() * codec.radix * codec.valid_states().max(1) > tuning::MOST_CHUNK_EXTENSIONS
        {
            return None;
        }
        let mut longer = Vec::new();
        for chunk in &self.0 {
            longer.extend((0..codec.radix).map(|digit| chunk.then(digit, codec)));
        }
        if !codec.is_base() {
            longer.retain(|chunk| chunk.ends.iter().any(Option::is_some));
        } else if codec.is_signed {
            longer.sort_by_cached_key(|chunk| chunk.signed_digits(0));
        }
        Some(Chunks(longer))
    }

    /// How many different chunks there are.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The number of digits in each chunk.
    pub fn length(&self) -> usize {
        self.0[0].digits.len()
    }

    pub(super) fn get(&self, index: usize) -> &Chunk {
        &self.0[index]
    }

    /// The index of the chunk of zeros.
    pub fn zero(&self) -> usize {
        let is_zero = |chunk: &Chunk| chunk.digits.iter().all(|&digit| digit == 0);
        self.0.iter().position(is_zero).expect("zeros are padding")
    }
}

impl Chunk {
    fn then(&self, digit: usize, codec: &Codec) -> Chunk {
        let step = |end: &Option<StateNumber>| codec.step((*end)?, digit);
        Chunk {
            digits: [&self.digits[..], &[digit]].concat(),
            ends: self.ends.iter().map(step).collect(),
        }
    }

    /// The digits, with those at odd places negated, if the chunk has so many digits below it. In a
    /// system with negative numbers, sorting chunks by this key sorts them by value.
    pub fn signed_digits(&self, digits_below: usize) -> Vec<isize> {
        let places = (digits_below..digits_below + self.digits.len()).rev();
        let signed = |(place, &digit): (usize, &usize)| match place % 2 {
            0 => digit.cast_signed(),
            _ => digit.cast_signed().strict_neg(),
        };
        places.zip(&self.digits).map(signed).collect()
    }
}
