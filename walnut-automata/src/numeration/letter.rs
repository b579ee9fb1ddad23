//! How a word automaton keeps its letters in labels.
//!
//! Label zero means that the word is undefined, as a missing transition does, yet 0 is a letter
//! like any other. Flipping the sign bit gives label zero to `i32::MIN`, which is never a letter.

use num_bigint::BigInt;

use crate::automata::Label;

const SIGN_BIT: u32 = 1 << 31;

/// `None` if no letter has this value.
pub fn as_letter(value: &BigInt) -> Option<i32> {
    i32::try_from(value)
        .ok()
        .filter(|&letter| letter != i32::MIN)
}

pub fn label_of(letter: i32) -> Label {
    letter.cast_unsigned() ^ SIGN_BIT
}

/// `None` where the word is undefined.
pub fn letter_of(label: Label) -> Option<i32> {
    (label != 0).then_some((label ^ SIGN_BIT).cast_signed())
}
