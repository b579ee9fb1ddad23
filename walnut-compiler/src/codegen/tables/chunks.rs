//! The chunks of a number system: the strings of one length that can occur within a number.
//!
//! Only valid strings are listed. In a system such as Fibonacci's they are few, so that a table of
//! a given size can read longer chunks.

use crate::codegen::codec::Codec;

/// In lexicographic order, each with its most significant digit first. Tables know a chunk by its
/// index, which in a plain base is its value.
pub(super) struct Chunks {
    strings: Vec<Vec<usize>>,
}

impl Chunks {
    pub fn single_digits(codec: &Codec) -> Chunks {
        let only_empty_string = Chunks {
            strings: vec![Vec::new()],
        };
        only_empty_string.one_digit_longer(codec)
    }

    pub fn one_digit_longer(&self, codec: &Codec) -> Chunks {
        let mut strings = Vec::new();
        for prefix in self.iter() {
            for digit in 0..codec.radix {
                let string = [prefix, &[digit]].concat();
                if codec.can_begin_with(&string) {
                    strings.push(string);
                }
            }
        }
        Chunks { strings }
    }

    /// How many different chunks there are.
    pub fn count(&self) -> usize {
        self.strings.len()
    }

    /// The digits in each chunk.
    pub fn length(&self) -> usize {
        self.strings[0].len()
    }

    /// How many chunks it takes to spell any `u64`.
    pub fn per_number(&self, codec: &Codec) -> usize {
        codec.length_64.div_ceil(self.length())
    }

    pub fn get(&self, index: usize) -> &[usize] {
        &self.strings[index]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[usize]> {
        self.strings.iter().map(Vec::as_slice)
    }
}
