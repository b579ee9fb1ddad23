//! The byte layout of the tables, which the compiler writes and this crate reads.
//!
//! The tables of a predicate or word are one byte string, because rustc compiles that far faster
//! than lists of literals. The layout is private between crates of one exact version.
//!
//! # Fields
//!
//! Everything is little-endian, and nothing is aligned. There are three types of field:
//!
//! - A `number` is a `u32`.
//! - An `array` is a number for the width of an entry (1, 2, 4 or 8 bytes), a number for the size
//!   of all entries in bytes, and then the entries. In `[row][column]`, the column runs fastest.
//! - `bytes` is an array of width 1 whose contents have a structure of their own.
//!
//! # Sections
//!
//! A section is its fields in the order given here. The tables are a MACHINE, a STRIDE and an
//! ORDERED section. State 0 is the start of every automaton, and a symbol is a tuple of digits
//! read as one number, with the first track as its most significant place.
//!
//! ```text
//! MACHINE         the automaton, which reads one digit of every track at a step
//!   tracks        number
//!   states        number
//!   dead          number   the state that accepts nothing; `states` if there is none
//!   symbols       number
//!   reads_lsd     number   1 if the least significant digit comes first, else 0
//!   next          array    [symbol][state]: the next state
//!   labels        array    [state]: 0 to reject, else 1 or a word's letter (see `letter_of`)
//!   codecs                 a CODEC for each track
//!
//! CODEC           how one track spells integers
//!   encoding      number   an `Encoding`
//!   radix         number
//!   length_64     number   enough digits for any 64-bit integer
//!   length_128    number   enough digits for any 128-bit integer
//!   states        number   of the automaton of valid strings; 0 unless the encoding is `Counted`
//!   valid         array    [state][digit]: the next state of that automaton, which reads the
//!                          most significant digit first and has a dead state last
//!   counts        bytes    [length 0..=length_128][state]: a COUNT of the valid strings from there
//!
//! COUNT
//!   count         u128
//!   overflows     u8       1 if the count is 2^128 or more, else 0
//!
//! STRIDE          the automaton again, reading a chunk of several digits at a step
//!   chunking      number   a `Chunking`
//!   chunk_radix   number   the different chunks of one track
//!   chunks        number   the chunks in a `u64`
//!   first_sink    number   a query stops at the states from this one on; `states` if it never does
//!   next          array    [tuple of chunks][state]: the next state; empty to use the MACHINE's
//!   levels        bytes    for `Thresholds`, a LEVEL for each chunk, most significant first
//!
//! LEVEL           finds one chunk from the rest of a number, among the ranges that the chunks span
//!   shift         u8
//!   guesses       [u8; 1024]   at `rest >> shift`: the range of `rest`, or the one before it
//!   bounds        [u64; 257]   where each range starts, less one (wrapping); then `u64::MAX`s
//!   chunks        [u8; 256]    the chunk of each range
//!
//! ORDERED         the same set or word on natural numbers, most significant digit first
//!   source        number   an `OrderedSource`; if it is `Absent`, nothing follows
//!   machine                a MACHINE, only if the source is `OwnMachine`
//!   length        number   every `u64` is read with this many digits
//!   reach         bytes    [length 0..=length][state]: a bit, lowest first, for whether a string
//!                          of that length is accepted from that state; empty for a word
//!   counts        array    likewise how many, up to `u64::MAX`; empty unless it is a predicate of
//!                          one argument and they fit the compiler's budget
//! ```

/// The most digits that a system may need for a 64-bit integer. Buffers on the stack hold this
/// many, and the compiler refuses a system that needs more.
pub const MOST_DIGITS_64: usize = 192;
/// Likewise for a 128-bit integer: twice as many, and a few for rounding.
pub const MOST_DIGITS_128: usize = 2 * MOST_DIGITS_64 + 8;

/// The most chunks in a `u64`, which are buffered on the stack. That is one bit a chunk.
pub const MOST_CHUNKS: usize = 64;

/// The guesses of a LEVEL: several for each range, so that a guess is seldom off by two.
pub const GUESSES: usize = 1024;
/// The most ranges of a LEVEL, whose numbers must fit a byte.
pub const MOST_RANGES: usize = 256;

/// How a number system spells integers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    /// The weights are the powers of the radix.
    Base,
    /// `n` is spelt by the `n`-th valid string.
    Counted,
    /// The weights are the powers of minus the radix.
    NegativeBase,
    /// The weights are 1, -1, 2, -3, 5, ...
    NegativeFibonacci,
}

impl Encoding {
    pub(crate) const BY_TAG: [Encoding; 4] = [
        Encoding::Base,
        Encoding::Counted,
        Encoding::NegativeBase,
        Encoding::NegativeFibonacci,
    ];
}

/// How a `u64` is cut into chunks of several digits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Chunking {
    /// It is not: queries read one digit at a time.
    None,
    /// By shifts and masks, since the radix is a power of two.
    Bits,
    /// By dividing by a power of the radix.
    Division,
    /// By comparing with the value at which each valid chunk starts.
    Thresholds,
}

impl Chunking {
    pub(crate) const BY_TAG: [Chunking; 4] = [
        Chunking::None,
        Chunking::Bits,
        Chunking::Division,
        Chunking::Thresholds,
    ];
}

/// Which automaton serves the queries in numerical order.
#[derive(Clone, Copy)]
pub enum OrderedSource {
    /// None does: it was not asked for, or was too large to build.
    Absent,
    /// The first MACHINE, whose strings already sort as their numbers do.
    MainMachine,
    /// A MACHINE that follows.
    OwnMachine,
}

impl OrderedSource {
    pub(crate) const BY_TAG: [OrderedSource; 3] = [
        OrderedSource::Absent,
        OrderedSource::MainMachine,
        OrderedSource::OwnMachine,
    ];
}

/// The state in which every automaton starts.
pub(crate) const START: usize = 0;

/// The label of a state that rejects, or at which a word is undefined.
pub(crate) const REJECTS: usize = 0;

/// The letter that a word's label stands for; `None` where the word is undefined.
#[inline(always)]
pub(crate) const fn letter_of(label: usize) -> Option<i32> {
    // A label is the letter with this bit flipped, so that the letter 0 differs from `REJECTS`.
    const SIGN_BIT: u32 = 1 << 31;
    if label == REJECTS {
        None
    } else {
        Some((label as u32 ^ SIGN_BIT) as i32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_tag_is_read_as_it_is_written() {
        assert_eq!(Encoding::BY_TAG.map(|tag| tag as usize), [0, 1, 2, 3]);
        assert_eq!(Chunking::BY_TAG.map(|tag| tag as usize), [0, 1, 2, 3]);
        assert_eq!(OrderedSource::BY_TAG.map(|tag| tag as usize), [0, 1, 2]);
    }

    #[test]
    fn a_label_is_a_letter_with_its_sign_bit_flipped() {
        assert_eq!(letter_of(REJECTS), None);
        assert_eq!(letter_of(0x8000_0000), Some(0));
        assert_eq!(letter_of(0x7fff_ffff), Some(-1));
    }
}
