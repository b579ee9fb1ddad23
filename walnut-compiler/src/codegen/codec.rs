//! Describes a number system in the form that generated code needs, to convert between integers and
//! digits.
//!
//! Generated code handles two kinds of system. In a base, it finds digits by arithmetic. In any
//! other system, the valid strings of one length must spell consecutive integers in lexicographic
//! order, so that counting strings finds the digits. In the Fibonacci system, for example, the
//! valid strings are those without `11`, and `000`, `001`, `010`, `100`, `101` spell 0 to 4. Either
//! kind may have negative numbers, in which case the digits at odd places count negatively.
//!
//! A track of any other sort is refused here, with the reason.

use num_bigint::BigInt;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{System, Track};
use walnut_runtime::internal::{MOST_DIGITS_64, MOST_DIGITS_128, Width};

use super::full_table::{StateNumber, full_table};
use crate::base::diagnostic::{Diagnostic, Result, fail};

/// Each state of the automaton of valid strings may have a table for every place, so this bounds
/// the size of those tables.
const MOST_VALID_STATES: usize = 4096;

pub(super) struct Codec {
    /// The name of the system.
    pub name: String,
    pub radix: usize,
    pub is_signed: bool,
    length_64: usize,
    length_128: usize,
    /// The automaton of valid strings, most significant digit first, with a row for each state. A
    /// missing transition leads to the number of states. Empty for a base.
    pub valid: Vec<StateNumber>,
    /// Whether each state of that automaton accepts.
    pub accepts: Vec<bool>,
}

impl Codec {
    pub fn new(track: &Track, meter: &Meter) -> Result<Codec> {
        let Some(system) = track.system() else {
            let hint = "name a system for it, as in `reg NAME msd_2 ...`, \
                        or use its variable in arithmetic";
            return Err(refusal(track, "it is an alphabet, not a number system").hinting(hint));
        };
        let length_64 = digits_needed(system, u64::BITS, meter)?;
        let length_128 = digits_needed(system, u128::BITS, meter)?;
        let (Some(length_64), Some(length_128)) = (length_64, length_128) else {
            let cause = "its n-th valid word is not known to spell n";
            return Err(refusal(track, cause));
        };
        if length_64 > MOST_DIGITS_64 || length_128 > MOST_DIGITS_128 {
            let cause = format!("a 64-bit integer has more than {MOST_DIGITS_64} digits in it");
            return Err(refusal(track, &cause));
        }
        let mut codec = Codec {
            name: system.name().to_string(),
            radix: system.radix() as usize,
            is_signed: system.has_negatives(),
            length_64,
            length_128,
            valid: Vec::new(),
            accepts: Vec::new(),
        };
        if let Some(valid) = system.counted_strings() {
            if valid.states() > MOST_VALID_STATES {
                fail!("the valid words of {track} have too many states to encode integers");
            }
            codec.valid = full_table(valid, meter)?;
            codec.valid.truncate(valid.states() * codec.radix);
            codec.accepts = valid.labels().iter().map(|&label| label != 0).collect();
        }
        Ok(codec)
    }

    pub fn for_tracks(tracks: &[Track], meter: &Meter) -> Result<Vec<Codec>> {
        tracks
            .iter()
            .map(|track| Codec::new(track, meter))
            .collect()
    }

    pub fn is_base(&self) -> bool {
        self.valid.is_empty()
    }

    /// The number of digits that is enough for any integer of this width.
    pub fn length(&self, width: Width) -> usize {
        match width {
            Width::Bits64 => self.length_64,
            Width::Bits128 => self.length_128,
        }
    }

    /// The number of states in the automaton of valid strings, which is 0 for a base.
    pub fn valid_states(&self) -> usize {
        self.accepts.len()
    }

    /// Follows one transition of the automaton of valid strings, if it exists.
    pub fn step(&self, state: StateNumber, digit: usize) -> Option<StateNumber> {
        let next = self.valid[state as usize * self.radix + digit];
        ((next as usize) < self.valid_states()).then_some(next)
    }
}

/// The number of digits that is enough for any tuple of integers of this width.
pub(super) fn longest(codecs: &[Codec], width: Width) -> usize {
    let lengths = codecs.iter().map(|codec| codec.length(width));
    lengths.max().unwrap_or(0)
}

fn refusal(track: &Track, cause: &str) -> Diagnostic {
    Diagnostic::error(format!(
        "there is no way to encode integers for the track {track}: {cause}"
    ))
}

/// Enough digits for any integer of this many bits, whether its type is signed or unsigned; `None`
/// if the system is not known to spell integers.
fn digits_needed(system: &System, bits: u32, meter: &Meter) -> MeteredResult<Option<usize>> {
    // On each side of zero, a number that is farther out never has fewer digits.
    let power: BigInt = BigInt::from(1) << bits;
    let extremes = if system.has_negatives() {
        vec![-&power, power]
    } else {
        vec![power - 1]
    };
    let mut longest = None;
    for extreme in &extremes {
        if let Some(digits) = system.encode(extreme, meter)? {
            longest = longest.max(Some(digits.len()));
        }
    }
    Ok(longest)
}
