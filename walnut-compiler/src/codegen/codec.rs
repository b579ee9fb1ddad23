//! What generated code needs in order to find the digits of an integer in one number system.
//!
//! Generated code knows only four encodings. Every system without a formula of its own is
//! *counted*: `n` is spelt by the `n`-th valid string, which counts of valid strings are enough to
//! find.

use num_bigint::{BigInt, BigUint};
use walnut_runtime::internal::{Encoding, MOST_DIGITS_64, MOST_DIGITS_128};

use super::full_table::{StateNumber, full_table};
use crate::automata::Dfa;
use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::base::meter::{Meter, MeteredResult};
use crate::numeration::{System, Track};

/// Each state of the automaton of valid strings has a count for every length, so this bounds the
/// size of those counts.
const MOST_VALID_STATES: usize = 4096;
/// The steps that are spent on adding two counts.
const STEPS_PER_ADDITION: usize = 8;

pub(super) struct Codec {
    /// The name of the system.
    pub name: String,
    pub encoding: Encoding,
    pub radix: usize,
    /// Enough digits for any 64-bit integer.
    pub length_64: usize,
    /// Enough digits for any 128-bit integer.
    pub length_128: usize,
    /// The automaton of valid strings, most significant digit first: a full table with a row for
    /// each state, and a dead state last. Empty unless the encoding is `Counted`.
    pub valid: Vec<StateNumber>,
    /// For each length up to `length_128` and each state, how many strings are valid from there.
    pub counts: Vec<Vec<BigUint>>,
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
            encoding: encoding_of(system),
            radix: system.radix() as usize,
            length_64,
            length_128,
            valid: Vec::new(),
            counts: Vec::new(),
        };
        if let Some(valid_strings) = system.counted_strings() {
            if valid_strings.states() > MOST_VALID_STATES {
                fail!("the valid words of {track} have too many states to encode integers");
            }
            codec.count_strings(valid_strings, meter)?;
        }
        Ok(codec)
    }

    pub fn is_signed(&self) -> bool {
        match self.encoding {
            Encoding::Base | Encoding::Counted => false,
            Encoding::NegativeBase | Encoding::NegativeFibonacci => true,
        }
    }

    /// The states of the automaton of valid strings, with the dead one; 0 if there is no automaton.
    pub fn valid_states(&self) -> usize {
        self.valid.len() / self.radix
    }

    /// For each state of the automaton of valid strings, its next state on each digit.
    pub fn valid_rows(&self) -> impl Iterator<Item = &[StateNumber]> {
        self.valid.chunks(self.radix)
    }

    /// The state of the automaton of valid strings after `digits`, most significant first.
    pub fn state_after(&self, digits: &[usize]) -> StateNumber {
        let mut state: StateNumber = 0;
        for digit in digits {
            state = self.valid[state as usize * self.radix + digit];
        }
        state
    }

    /// Whether `digits`, most significant first, are the beginning of a valid string.
    pub fn can_begin_with(&self, digits: &[usize]) -> bool {
        if self.valid.is_empty() {
            return true;
        }
        let dead = self.valid_states() - 1;
        self.state_after(digits) as usize != dead
    }

    /// Fills in `valid` and `counts`.
    fn count_strings(&mut self, valid_strings: &Dfa, meter: &Meter) -> MeteredResult<()> {
        self.valid = full_table(valid_strings, meter)?;
        // The empty string is valid from the accepting states, of which the dead one is none.
        let labels = valid_strings.labels();
        let mut of_empty_string: Vec<BigUint> = labels.iter().map(|&label| label.into()).collect();
        of_empty_string.push(BigUint::ZERO);
        self.counts.push(of_empty_string);

        for length in 0..self.length_128 {
            meter.spend(STEPS_PER_ADDITION * self.valid.len())?;
            let shorter = &self.counts[length];
            let mut longer = Vec::with_capacity(shorter.len());
            for row in self.valid_rows() {
                longer.push(row.iter().map(|&next| &shorter[next as usize]).sum());
            }
            self.counts.push(longer);
        }
        Ok(())
    }
}

fn refusal(track: &Track, cause: &str) -> Diagnostic {
    Diagnostic::error(format!(
        "there is no way to encode integers for the track {track}: {cause}"
    ))
}

fn encoding_of(system: &System) -> Encoding {
    let has_invalid_strings = system.valid().is_some();
    match (system.has_negatives(), has_invalid_strings) {
        (false, false) => Encoding::Base,
        (false, true) => Encoding::Counted,
        (true, false) => Encoding::NegativeBase,
        (true, true) => Encoding::NegativeFibonacci,
    }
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
