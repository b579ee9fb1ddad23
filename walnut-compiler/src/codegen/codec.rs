//! What generated code needs to write an integer in a system.

use num_bigint::{BigInt, BigUint};
use walnut_runtime::internal::{Encoding, MOST_DIGITS_64};

use super::blob::Blob;
use crate::automata::StateId;
use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::base::meter::{Meter, MeteredResult};
use crate::numeration::{System, Track};

#[derive(Clone)]
pub(super) struct Codec {
    pub name: String,
    pub kind: Encoding,
    pub radix: usize,
    /// Enough digits for any 64-bit integer, and for any 128-bit one.
    pub lengths: [usize; 2],
    /// For a counted system: its valid words as a full table with a dead state last, a row a state.
    pub valid: Vec<StateId>,
    /// For each length and state, the valid words that follow.
    pub counts: Vec<Vec<BigUint>>,
}

fn length(system: &System, bits: usize, meter: &Meter) -> MeteredResult<Option<usize>> {
    let most: BigInt = BigInt::from(1) << bits;
    let extremes = if system.has_negatives() {
        vec![-&most, most]
    } else {
        vec![most - 1]
    };
    let spellings = extremes
        .iter()
        .map(|value| system.encode(value, meter))
        .collect::<MeteredResult<Vec<_>>>()?;
    Ok(spellings.iter().flatten().map(Vec::len).max())
}

impl Codec {
    pub fn new(track: &Track, meter: &Meter) -> Result<Codec> {
        let refusal = |cause: &str| {
            Diagnostic::error(format!(
                "there is no way to encode integers for the track {track}: {cause}"
            ))
        };
        let Some(system) = track.system() else {
            return Err(refusal("it is an alphabet, not a number system")
                .hinting("name a system for it, as in `reg NAME msd_2 ...`, or use its variable in arithmetic"));
        };
        let Some(lengths) = length(system, 64, meter)?.zip(length(system, 128, meter)?) else {
            return Err(refusal("its n-th valid word is not known to spell n"));
        };
        if lengths.0 > MOST_DIGITS_64 || lengths.1 > 2 * MOST_DIGITS_64 + 8 {
            return Err(refusal(&format!(
                "a 64-bit integer has more than {MOST_DIGITS_64} digits in it"
            )));
        }
        let kind = match (system.has_negatives(), system.valid().is_some()) {
            (true, true) => Encoding::NegativeFibonacci,
            (true, false) => Encoding::NegativeBase,
            (false, true) => Encoding::Counted,
            (false, false) => Encoding::Base,
        };
        let mut codec = Codec {
            name: system.name().to_string(),
            kind,
            radix: system.radix() as usize,
            lengths: lengths.into(),
            valid: Vec::new(),
            counts: Vec::new(),
        };
        if let (Encoding::Counted, Some(words)) = (kind, system.counted_words()) {
            if words.states() > 4096 {
                fail!("the valid words of {track} have too many states to encode integers");
            }
            codec.valid = words.dense(meter)?;
            codec.counts.push(
                words
                    .labels()
                    .iter()
                    .chain(&[0])
                    .map(|&label| label.into())
                    .collect(),
            );
            for length in 0..lengths.1 {
                meter.spend(8 * codec.valid.len())?;
                codec.counts.push(
                    codec
                        .valid
                        .chunks(codec.radix)
                        .map(|row| {
                            row.iter()
                                .map(|&next| &codec.counts[length][next as usize])
                                .sum()
                        })
                        .collect(),
                );
            }
        }
        Ok(codec)
    }

    pub fn write(&self, blob: &mut Blob) {
        [
            self.kind as usize,
            self.radix,
            self.lengths[0],
            self.lengths[1],
            self.valid.len() / self.radix,
        ]
        .into_iter()
        .for_each(|number| blob.number(number));
        blob.table(&self.valid);
        let mut counts = Vec::new();
        for count in self.counts.iter().flatten().map(u128::try_from) {
            counts.extend_from_slice(&count.as_ref().map_or([0; 16], |count| count.to_le_bytes()));
            counts.push(u8::from(count.is_err()));
        }
        blob.raw(&counts);
    }
}
