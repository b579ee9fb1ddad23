//! The automaton behind the queries in numerical order: iteration, counting and filling a slice.
//!
//! It reads natural numbers, most significant digit first and padded to one length. Its strings
//! therefore sort as their numbers do, and a walk down the digits meets the numbers in order.

use crate::array::Array;
use crate::encode::Digits;
use crate::integer::Integer;
use crate::layout::OrderedSource;
use crate::machine::Machine;
use crate::reader::Reader;

/// The ORDERED section of the [layout](crate::layout).
#[derive(Clone, Copy)]
pub(crate) struct Ordered<'a, const N: usize> {
    pub machine: Machine<'a, N>,
    /// Every `u64` is read with this many digits.
    pub length: usize,
    reach: &'a [u8],
    counts: Array<'a>,
}

impl<'a, const N: usize> Ordered<'a, N> {
    pub const fn read(reader: &mut Reader<'a>, main_machine: &Machine<'a, N>) -> Option<Self> {
        let machine = match OrderedSource::BY_TAG[reader.number()] {
            OrderedSource::Absent => return None,
            OrderedSource::MainMachine => *main_machine,
            OrderedSource::OwnMachine => Machine::read(reader),
        };
        Some(Ordered {
            machine,
            length: reader.number(),
            reach: reader.bytes(),
            counts: reader.array(),
        })
    }

    /// Whether some string of this length is accepted from `state`.
    #[inline]
    pub const fn accepts_any(&self, length: usize, state: usize) -> bool {
        let bit = length * self.machine.states + state;
        (self.reach[bit / 8] >> (bit % 8)) & 1 != 0
    }
}

impl Ordered<'_, 1> {
    #[inline]
    pub const fn has_counts(&self) -> bool {
        !self.counts.is_empty()
    }

    /// How many strings of this length are accepted from `state`, up to `u64::MAX`.
    #[inline]
    pub const fn count(&self, length: usize, state: usize) -> u64 {
        debug_assert!(self.has_counts());
        self.counts.get_u64(length * self.machine.states + state)
    }

    pub const fn digits_of(&self, value: u64) -> Digits {
        match self.machine.codecs[0].encode(Integer::unsigned(value as u128)) {
            Some(digits) => digits,
            // Only a negative number can lack digits.
            None => Digits::ZERO,
        }
    }

    /// The number that the lowest `length` digits spell; `None` if it is no `u64`.
    pub const fn value_of(&self, digits: &[u16]) -> Option<u64> {
        let (digits, _) = digits.split_at(self.length);
        let Some(value) = self.machine.codecs[0].decode(digits) else {
            return None;
        };
        match value.to_unsigned() {
            Some(value) if value <= u64::MAX as u128 => Some(value as u64),
            _ => None,
        }
    }
}
