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
//! A section is its fields in the order given here. State 0 is the start of every automaton, and a
//! symbol is a tuple of digits read as one number, with the first track as its most significant
//! place. A *chunk* is several digits of one track, and is known by its index among the chunks.
//! Places count from the least significant.
//!
//! A `fn` only asks whether its predicate holds, so the arrays that this never reads are empty.
//!
//! ```text
//! Predicate, Word   MACHINE, SHORTCUT, STRIDE, ORDERED
//! Function          CHUNKERS, SOLVER
//! Count             the number 0, CHUNKERS for single digits, MATRICES; or the number 1, WAVES
//!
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
//! CODEC           the strings of one track
//!   radix         number
//!   is_signed     number
//!   states        number   of the automaton of valid strings; 0 for a base
//!   valid         array    [state][digit]: the next state of that automaton, which reads the
//!                          most significant digit first; `states` if there is none
//!   accepts       array    [state]
//!
//! SHORTCUT        the label as a function of a *key*, which has a summary of each track
//!   exists        number   if it is 0, nothing follows
//!   least         number   it holds only from this value of the first track on
//!   and for each track:
//!   summary       number   a `Summary`
//!   modulus       number   the summary is taken modulo this, and is a digit of the key
//!   then:
//!   lone_key      number   the one key whose label differs from that of all others, plus 1; or 0
//!   labels        array    [key]; with a lone key, only [whether it is that one]
//!
//! STRIDE          the automaton again, reading a chunk of every track at a step
//!   chunkers               CHUNKERS
//!   first_sink    number   a query stops at the states from this one on; `states` if it never does
//!   next          array    [tuple of chunks][state]: the next state, and perhaps padding; empty to
//!                          use the MACHINE's
//!
//! CHUNKERS        cut a tuple of integers into chunks
//!   places_64     number   the chunks that are read of 64-bit integers
//!   places_128    number   and of 128-bit integers
//!   and for each track:
//!   same_as       number   the first track in its system; if that is itself, a CHUNKER follows
//!
//! CHUNKER
//!   chunking      number   a `Chunking`
//!   radix         number   the different chunks
//!   is_signed     number
//!   zero          number   the chunk of zeros, which is not the first in a negative base
//!   alternates    number   1 in a negative base if a chunk has an odd number of digits
//!   levels                 LEVELS, only for `Thresholds`
//!
//! LEVELS          at each place, the numbers that begin with one chunk form a *range*
//!   rows          number   the ways to cut a place into ranges, as the higher chunks decide
//!   chunks        array    [place][row][range]; empty if each range has the chunk of its number
//!   ranges        array    [place][row][chunk]: its range plus 1, or 0; empty if `chunks` is
//!   next_rows     array    [place][row][range]; empty if there is one row
//!   narrow                 a FINDER for 64 bits, from place 1 on
//!   wide                   a FINDER for 128 bits, from the first place that needs it on
//!
//! FINDER          finds the range of what is left of a number
//!   first, end    numbers  its places
//!   buckets       number
//!   corrections   number   a guess is too small by at most this much
//!   shifts        bytes    [place][row]
//!   guesses       array    [place][row][number >> shift]: a range
//!   bounds        bytes    [place][row][range 0..radix + corrections]: its start, less one, in 8
//!                          or 16 bytes; all ones for the first, and for those that do not exist
//!
//! ORDERED         the same set or word on natural numbers, for the queries in numerical order
//!   source        number   an `OrderedSource`; if it is `Absent`, nothing follows
//!   machine                a MACHINE, only if the source is `SeparateMachine`
//!   chunkers               CHUNKERS for single digits
//!   only_u64s     number   1 if it is known to accept no larger number at full length, else 0
//!   reach         bytes    [length 0..=places_64][state]: a bit, lowest first, for whether its
//!                          count is above zero; empty for a word
//!   spacing       number
//!   counts        array    [length / spacing][state]: up to `u64::MAX`, the strings of that length
//!                          that are accepted from the state, or in lsd that lead to it
//!
//! SOLVER          finds the last track from the others
//!   sets          number   of a bimachine; if it is 0, a MACHINE to search follows instead
//!   members       number   of its largest set
//!   begins_low    number   1 if its first pass begins at the lowest place, else 0
//!   next_sets     array    [tuple of chunks of the arguments][set]
//!   last_members  array    [set]: the member at which the second pass begins, plus 1; or 0
//!   sources       array    [tuple][set][member of the next set]: the member that leads to it;
//!                          empty if `members` is 1
//!   results       array    likewise: the chunk of the result on that way
//!
//! MATRICES        read the most significant digit first; each integer is some `u64`s, lowest first
//!   initial       bytes    [rank]: the row vector
//!   terminal      bytes    [rank]: the column vector
//!   starts        array    [symbol 0..=symbols]: the first entry of its matrix
//!   rows          array    [entry]
//!   columns       array    [entry]
//!   factors       bytes    [entry]
//!
//! WAVES           a quasi-polynomial in the one argument, with integers as in MATRICES
//!   preperiod     number   each argument below this has a numerator of its own
//!   periods       array    [wave]
//!   powers        array    [wave]: its degree plus 1
//!   denominator   array    with one entry
//!   numerators    bytes    [argument below the preperiod], and then [wave][remainder][power]
//! ```

/// The most digits that a system may need for a 64-bit integer. Buffers on the stack hold this
/// many, and the compiler refuses a system that needs more.
pub const MOST_DIGITS_64: usize = 192;
/// Likewise for a 128-bit integer: twice as many, and a few for rounding.
pub const MOST_DIGITS_128: usize = 2 * MOST_DIGITS_64 + 8;

/// How an integer is cut into chunks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Chunking {
    /// By shifts and masks, since the radix is a power of two.
    Bits,
    /// By dividing by a power of the radix.
    Division,
    /// By comparing with the value at which each valid chunk starts.
    Thresholds,
}

impl Chunking {
    pub(crate) const BY_TAG: [Chunking; 3] =
        [Chunking::Bits, Chunking::Division, Chunking::Thresholds];
}

/// The one property of a track's integer on which a label depends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Summary {
    Value,
    /// The number of ones, in base 2.
    Ones,
}

impl Summary {
    pub(crate) const BY_TAG: [Summary; 2] = [Summary::Value, Summary::Ones];
}

/// Which automaton serves the queries in numerical order.
#[derive(Clone, Copy)]
pub enum OrderedSource {
    /// There is no such automaton: it was not asked for, or was too large to build.
    Absent,
    /// The first MACHINE.
    MainMachine,
    /// A MACHINE that follows.
    SeparateMachine,
}

impl OrderedSource {
    pub(crate) const BY_TAG: [OrderedSource; 3] = [
        OrderedSource::Absent,
        OrderedSource::MainMachine,
        OrderedSource::SeparateMachine,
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
        assert_eq!(Chunking::BY_TAG.map(|tag| tag as usize), [0, 1, 2]);
        assert_eq!(Summary::BY_TAG.map(|tag| tag as usize), [0, 1]);
        assert_eq!(OrderedSource::BY_TAG.map(|tag| tag as usize), [0, 1, 2]);
    }

    #[test]
    fn a_label_is_a_letter_with_its_sign_bit_flipped() {
        assert_eq!(letter_of(REJECTS), None);
        assert_eq!(letter_of(0x8000_0000), Some(0));
        assert_eq!(letter_of(0x7fff_ffff), Some(-1));
    }
}
