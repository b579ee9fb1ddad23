//! A number system, described just well enough to find the digits of an integer of any length.

use alloc::vec::Vec;

/// A callback that is told of the work done, in passes over a limb. It can stop the work by
/// returning an error.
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
    pub(super) fn has_negative_weight(&self, place: usize) -> bool {
        self.is_signed && place % 2 == 1
    }
}
