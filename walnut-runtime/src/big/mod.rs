//! Queries on integers of any length. Their digits go on the heap, hence the feature `alloc`.

mod counting;
mod digits;
mod in_base;
mod integer;
mod natural;
mod numerals;

use alloc::vec::Vec;
use core::array::from_fn;
use core::convert::Infallible;

use crate::codec::Codec;
use crate::layout::{REJECTS, Summary};
use crate::tables::Tables;
pub use integer::BigInteger;
pub use numerals::{Numerals, ValidState};

impl<const N: usize> Tables<'_, N> {
    /// Each value is its 64-bit limbs, least significant first.
    pub fn label_of_limbs(&self, values: [&[u64]; N]) -> usize {
        self.label_of_big(values.map(|limbs| BigInteger::from_limbs(false, limbs)))
    }

    /// `None` if a text is not an integer.
    pub fn label_of_decimal(&self, texts: [&str; N]) -> Option<usize> {
        let mut integers = [BigInteger::from_limbs(false, &[]); N];
        for (integer, text) in integers.iter_mut().zip(texts) {
            *integer = BigInteger::parse(text)?;
        }
        Some(self.label_of_big(integers))
    }

    fn label_of_big(&self, values: [BigInteger; N]) -> usize {
        if let Some(label) = self.label_by_remainders(values) {
            return label;
        }
        let machine = &self.machine;
        let mut tracks: [Vec<u32>; N] = from_fn(|_| Vec::new());
        for (track, value) in values.into_iter().enumerate() {
            let numerals = numerals_of(&machine.codecs[track]);
            let Ok(Some(mut digits)) = numerals.digits(value, &|_| Ok::<_, Infallible>(())) else {
                return REJECTS;
            };
            if !machine.reads_lsd {
                digits.reverse();
            }
            tracks[track] = digits;
        }
        machine.label_of_digits(tracks.each_ref().map(Vec::as_slice))
    }

    /// In linear time, if only remainders matter.
    fn label_by_remainders(&self, values: [BigInteger; N]) -> Option<usize> {
        let shortcut = self.shortcut.as_ref()?;
        let is_short = shortcut.least > 0 && values[0].magnitude.may_fit_64_bits();
        if is_short || shortcut.summaries.contains(&Summary::Ones) {
            return None;
        }
        let mut key = 0;
        for (track, value) in values.into_iter().enumerate() {
            if value.is_negative && !self.machine.codecs[track].is_signed {
                return Some(REJECTS);
            }
            let modulus = shortcut.moduli[track];
            key = key * modulus + value.remainder(modulus);
        }
        Some(shortcut.label_of_key(key as usize))
    }
}

fn numerals_of(codec: &Codec) -> Numerals {
    let valid_state = |state| {
        let transition = |digit| Some((digit as u32, codec.step(state, digit)?));
        ValidState {
            accepts: codec.accepts(state),
            transitions: (0..codec.radix).filter_map(transition).collect(),
        }
    };
    Numerals {
        radix: codec.radix as u32,
        is_signed: codec.is_signed,
        valid: (0..codec.states).map(valid_state).collect(),
    }
}
