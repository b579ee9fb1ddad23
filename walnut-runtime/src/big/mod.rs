//! Queries on integers of any length. Their digits go on the heap, hence the feature `alloc`.

mod encode;
mod natural;

use alloc::vec::Vec;
use core::array::from_fn;

use crate::layout::REJECTS;
use crate::machine::Machine;
use encode::{BigInteger, encode};
use natural::Natural;

impl<const N: usize> Machine<'_, N> {
    /// Each value is its 64-bit limbs, least significant first.
    pub fn label_of_limbs(&self, values: [&[u64]; N]) -> usize {
        let integers = values.map(|limbs| BigInteger {
            is_negative: false,
            magnitude: Natural::from_limbs(limbs.to_vec()),
        });
        self.label_of_big(integers)
    }

    /// `None` if a text is not an integer.
    pub fn label_of_decimal(&self, texts: [&str; N]) -> Option<usize> {
        let mut integers = from_fn(|_| BigInteger::default());
        for (integer, text) in integers.iter_mut().zip(texts) {
            *integer = BigInteger::parse(text)?;
        }
        Some(self.label_of_big(integers))
    }

    fn label_of_big(&self, values: [BigInteger; N]) -> usize {
        let mut tracks: [Vec<u64>; N] = from_fn(|_| Vec::new());
        for (track, value) in values.into_iter().enumerate() {
            let Some(mut digits) = encode(&self.codecs[track], value) else {
                return REJECTS;
            };
            if !self.reads_lsd {
                digits.reverse();
            }
            tracks[track] = digits;
        }
        self.label_of_digits(tracks.each_ref().map(Vec::as_slice))
    }
}
