//! The table that reads several digits a lookup, as long as its size budget allows.

use num_bigint::BigUint;
use walnut_runtime::internal::{Chunking, Encoding, GUESSES};

use super::blob::{Blob, width};
use super::codec::Codec;
use super::machine::Machine;
use crate::automata::{Alphabet, StateId};
use crate::base::meter::{Meter, MeteredResult};

/// The size budget: what stays in a first-level cache.
const MOST_BYTES: usize = 32 << 10;
/// The values of a chunk of one argument. In a counted system a chunk's number must fit a byte.
const MOST_CHUNK_VALUES: usize = 256;
const MOST_DIVISOR: usize = 2500;
const MOST_CHUNKS: usize = 64;

/// Strings of one length, most significant digit first.
type Chunks = Vec<Vec<usize>>;

/// The strings one digit longer that can occur in a number.
fn longer(chunks: &Chunks, codec: &Codec) -> Chunks {
    let dead = (codec.valid.len() / codec.radix).wrapping_sub(1);
    let is_valid = |chunk: &Vec<usize>| {
        codec.valid.is_empty()
            || chunk.iter().fold(0, |state, digit| {
                codec.valid[state * codec.radix + digit] as usize
            }) != dead
    };
    chunks
        .iter()
        .flat_map(|chunk| (0..codec.radix).map(|digit| [&chunk[..], &[digit]].concat()))
        .filter(is_valid)
        .collect()
}

pub(super) fn write(machine: &Machine, blob: &mut Blob, meter: &Meter) -> MeteredResult<()> {
    let Some((chunking, chunks, lookups, levels)) = plan(machine) else {
        [Chunking::None as usize, 0, 0, machine.states()]
            .into_iter()
            .for_each(|number| blob.number(number));
        blob.raw(&[]);
        blob.raw(&[]);
        return Ok(());
    };
    let digits = chunks[0].len();
    let mut next = Vec::new();
    if digits > 1 || chunks.len() < machine.codecs[0].radix {
        let tuples = Alphabet::new(vec![chunks.len() as u32; machine.codecs.len()])?;
        for tuple in 0..tuples.size() {
            meter.spend(digits * (machine.states() + 8))?;
            let first = next.len();
            let parts = tuples
                .digits(tuple)
                .map(|chunk| &chunks[chunk as usize])
                .collect::<Vec<_>>();
            next.extend(0..machine.states() as StateId);
            for read in 0..digits {
                let place = if machine.reads_lsd {
                    digits - 1 - read
                } else {
                    read
                };
                let column = machine.column(parts.iter().fold(0, |symbol, part| {
                    symbol * machine.codecs[0].radix + part[place]
                }));
                next[first..]
                    .iter_mut()
                    .for_each(|state| *state = column[*state as usize]);
            }
        }
    }
    let settles = matches!(chunking, Chunking::Bits | Chunking::Division)
        && usually_settles(machine, machine.codecs[0].lengths[0] / 4);
    [
        chunking as usize,
        chunks.len(),
        lookups,
        if settles {
            machine.sinks
        } else {
            machine.states()
        },
    ]
    .into_iter()
    .for_each(|number| blob.number(number));
    blob.table(&next);
    blob.raw(&levels);
    Ok(())
}

/// How numbers are cut, into which chunks, how many, and the thresholds if there are any.
fn plan(machine: &Machine) -> Option<(Chunking, Chunks, usize, Vec<u8>)> {
    let codec = machine
        .codecs
        .first()
        .filter(|first| machine.codecs.iter().all(|codec| codec.name == first.name))?;
    let (chunking, most_values) = match codec.kind {
        Encoding::Base if codec.radix.is_power_of_two() => (Chunking::Bits, MOST_CHUNK_VALUES),
        Encoding::Base => (Chunking::Division, MOST_DIVISOR),
        Encoding::Counted if codec.radix <= MOST_CHUNK_VALUES && has_weights(codec) => {
            (Chunking::Thresholds, MOST_CHUNK_VALUES)
        }
        _ => return None,
    };
    let lookups = |chunks: &Chunks| codec.lengths[0].div_ceil(chunks[0].len());
    let bytes = |chunks: &Chunks| {
        chunks
            .len()
            .saturating_pow(machine.codecs.len() as u32)
            .saturating_mul(machine.states() * width(machine.states() as u64 - 1))
    };
    let lengthen = |chunks: &Chunks| {
        (chunks.len() * codec.radix <= 1 << 16)
            .then(|| longer(chunks, codec))
            .filter(|longer| longer.len() <= most_values && bytes(longer) <= MOST_BYTES)
    };
    let mut candidates: Vec<Chunks> =
        std::iter::successors(Some(longer(&vec![Vec::new()], codec)), lengthen)
            .take(64)
            .collect();
    candidates.sort_by_key(lookups);
    candidates
        .into_iter()
        .filter(|chunks| lookups(chunks) <= MOST_CHUNKS)
        .find_map(|chunks| {
            let count = lookups(&chunks);
            let levels = if matches!(chunking, Chunking::Thresholds) {
                (0..count)
                    .rev()
                    .map(|level| thresholds(codec, &chunks, level))
                    .collect::<Option<Vec<_>>>()?
                    .concat()
            } else {
                Vec::new()
            };
            Some((chunking, chunks, count, levels))
        })
}

/// Whether a digit is worth the same whatever came before it, and whatever may follow any state may follow the start.
fn has_weights(codec: &Codec) -> bool {
    let rows: Vec<&[StateId]> = codec.valid.chunks(codec.radix).collect();
    let worth_agrees = codec
        .counts
        .iter()
        .take(codec.lengths[0] + 1)
        .all(|counts| {
            rows.iter().all(|row| {
                let mut skipped = BigUint::ZERO;
                row.iter().enumerate().all(|(digit, &next)| {
                    let agrees =
                        counts[next as usize] == BigUint::ZERO || skipped == &counts[0] * digit;
                    skipped += &counts[next as usize];
                    agrees
                })
            })
        });
    // With such weights the rest of a number is a smaller number, and so is valid from the start too.
    worth_agrees
        && codec
            .counts
            .iter()
            .all(|counts| counts.iter().all(|count| *count <= counts[0]))
}

/// The table that the runtime's `by_thresholds` reads for one chunk of a number; `None` if one correction is too few.
fn thresholds(codec: &Codec, chunks: &Chunks, level: usize) -> Option<Vec<u8>> {
    let digits = chunks[0].len();
    let mut starts = Vec::new();
    let mut values = Vec::new();
    let mut total = BigUint::ZERO;
    for (value, chunk) in chunks.iter().enumerate() {
        let state = chunk.iter().fold(0, |state, digit| {
            codec.valid[state * codec.radix + digit] as usize
        });
        let count = &codec.counts[level * digits][state];
        if let (Ok(start), true) = (u64::try_from(&total), *count != BigUint::ZERO) {
            starts.push(start);
            values.push(value as u8);
        }
        total += count;
    }
    let most = u64::try_from(total - 1u8).unwrap_or(u64::MAX);
    let shift = (64 - most.leading_zeros()).saturating_sub(GUESSES.ilog2());
    let chunk_of = |value: u64| starts.partition_point(|&start| start <= value) - 1;
    let mut table = vec![shift as u8];
    for first in (0..GUESSES as u64).map(|guess| guess << shift) {
        (chunk_of(first + ((1 << shift) - 1)) <= chunk_of(first) + 1)
            .then(|| table.push(chunk_of(first) as u8))?;
    }
    // Past the last chunk stands a start that no number reaches.
    table.extend((0..257).flat_map(|chunk| {
        starts
            .get(chunk)
            .map_or(u64::MAX, |start| start.wrapping_sub(1))
            .to_le_bytes()
    }));
    values.resize(256, 0);
    Some([table, values].concat())
}

/// Whether nine random inputs in ten reach a sink within `digits` steps, so that testing for one pays.
fn usually_settles(machine: &Machine, digits: usize) -> bool {
    if machine.sinks == machine.states() || machine.next.len() > 1 << 18 {
        return false;
    }
    let symbols = machine.alphabet.size() as usize;
    let mut chances = vec![0.0; machine.states()];
    chances[0] = 1.0;
    for _ in 0..digits {
        let mut after = vec![0.0; machine.states()];
        for symbol in 0..symbols {
            machine
                .column(symbol)
                .iter()
                .zip(&chances)
                .for_each(|(&next, chance)| after[next as usize] += chance / symbols as f64);
        }
        chances = after;
    }
    chances[machine.sinks..].iter().sum::<f64>() > 0.9
}
