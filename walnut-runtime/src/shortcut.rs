//! Answers without a walk, where the compiler has proved that only a remainder or the number of
//! ones of each argument matters.

use crate::array::Array;
use crate::integer::{Integer, Width};
use crate::layout::Summary;
use crate::reader::Reader;

/// The SHORTCUT section of the [layout](crate::layout).
#[derive(Clone, Copy)]
pub(crate) struct Shortcut<'a, const N: usize> {
    pub least: u64,
    pub summaries: [Summary; N],
    pub moduli: [u64; N],
    lone_key: Option<usize>,
    labels: Array<'a>,
}

impl<'a, const N: usize> Shortcut<'a, N> {
    pub const fn read(reader: &mut Reader<'a>) -> Option<Self> {
        if !reader.flag() {
            return None;
        }
        let least = reader.number() as u64;
        let mut summaries = [Summary::Value; N];
        let mut moduli = [1; N];
        let mut track = 0;
        while track < N {
            summaries[track] = Summary::BY_TAG[reader.number()];
            moduli[track] = reader.number() as u64;
            track += 1;
        }
        Some(Shortcut {
            least,
            summaries,
            moduli,
            lone_key: reader.number().checked_sub(1),
            labels: reader.array(),
        })
    }

    #[inline(always)]
    pub const fn holds_at(&self, values: &[Integer; N]) -> bool {
        self.least == 0 || values[0].bits >= self.least as u128
    }

    #[inline(always)]
    pub const fn label(&self, values: &[Integer; N], width: Width) -> usize {
        let mut key = 0;
        let mut track = 0;
        while track < N {
            let modulus = self.moduli[track];
            let digit = match self.summaries[track] {
                Summary::Value => remainder(values[track], modulus, width),
                Summary::Ones => values[track].bits.count_ones() as u64 % modulus,
            };
            key = key * modulus + digit;
            track += 1;
        }
        self.label_of_key(key as usize)
    }

    #[inline(always)]
    pub const fn label_of_key(&self, key: usize) -> usize {
        match self.lone_key {
            // A comparison lets rustc skip the remainder itself, as it does for `n % 7 == 0`.
            Some(lone_key) if key == lone_key => self.labels.get(1),
            Some(_) => self.labels.get(0),
            None => self.labels.get(key),
        }
    }
}

/// The least remainder that is not negative. The `modulus` is below `2^32`.
#[inline(always)]
const fn remainder(value: Integer, modulus: u64, width: Width) -> u64 {
    let mut of_bits = value.bits as u64 % modulus;
    if matches!(width, Width::Bits128) {
        // Dividing 128 bits is a library call.
        let high = (value.bits >> u64::BITS) as u64 % modulus;
        let weight_of_high = u64::MAX % modulus + 1;
        of_bits = (high * weight_of_high + of_bits) % modulus;
    }
    let mask = (value.is_negative as u64).wrapping_neg();
    (of_bits ^ mask).wrapping_add(modulus & mask)
}
