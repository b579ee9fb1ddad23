//! The digits of an integer of any length, in any system. The compiler finds its own here too.

use alloc::vec::Vec;

use super::integer::BigInteger;
use super::{counting, in_base};

/// Is told of work, in passes over a limb, and may put an end to it.
pub type Spend<'a, Stop> = &'a dyn Fn(usize) -> Result<(), Stop>;

/// How a system spells integers.
///
/// The valid strings of one length spell consecutive integers in their lexicographic order. If
/// there are negative numbers, the digits of every odd place are in decreasing order.
pub struct Numerals {
    pub radix: u32,
    pub is_signed: bool,
    /// The automaton of valid strings, most significant digit first. It is empty for a base.
    pub valid: Vec<ValidState>,
}

pub struct ValidState {
    pub accepts: bool,
    /// Digits, in increasing order, and the states that they lead to.
    pub transitions: Vec<(u32, usize)>,
}

impl Numerals {
    /// Least significant first, without padding. `None` for a negative number in a system without
    /// them, and if the system grows too slowly to spell the value.
    pub fn digits<Stop>(
        &self,
        value: BigInteger,
        spend: Spend<Stop>,
    ) -> Result<Option<Vec<u32>>, Stop> {
        if value.is_negative && !self.is_signed {
            return Ok(None);
        }
        if self.valid.is_empty() {
            in_base::digits(self, value, spend).map(Some)
        } else {
            counting::digits(self, value, spend)
        }
    }

    pub(super) fn has_negative_weight(&self, place: usize) -> bool {
        self.is_signed && place % 2 == 1
    }
}
