//! Writes the STRIDE section: a table that reads a chunk of several digits at each lookup.
//!
//! Each lookup of a query waits for the one before. So the chunks are made as long as they can be
//! while the table stays in the processor's fastest cache.

use walnut_runtime::internal::{Chunking, Encoding, MOST_CHUNKS, MOST_RANGES};

use super::chunks::Chunks;
use super::thresholds;
use super::writer::Writer;
use crate::automata::Alphabet;
use crate::base::meter::{Meter, MeteredResult};
use crate::codegen::codec::Codec;
use crate::codegen::full_table::StateNumber;
use crate::codegen::machine::{Machine, bytes_to_hold};

/// The size budget of the table: what stays in a first-level cache.
const MOST_TABLE_BYTES: usize = 32 << 10;
/// The most different chunks when they are cut by shifts, which makes each at most a byte.
const MOST_DIFFERENT_BIT_CHUNKS: usize = 256;
/// Likewise when they are cut by division. That is dearer than a shift, so they are longer.
const MOST_DIFFERENT_DIVISION_CHUNKS: usize = 2500;
/// Longer chunks are not even listed if more strings than this would have to be tried.
const MOST_STRINGS_TRIED: usize = 1 << 16;
/// The most digits in a chunk, which ends the search however slowly the valid strings multiply.
const MOST_CHUNK_LENGTH: usize = 64;
/// The steps that are spent on each digit of a column, beside one for each state.
const STEPS_PER_DIGIT: usize = 8;

// Testing for a sink costs a branch at every lookup. It pays only if nearly all inputs reach one
// early: this share of them, within the first of so many equal parts of their digits.
const SHARE_THAT_MUST_SINK: f64 = 0.9;
const PARTS_OF_A_NUMBER: usize = 4;
/// That share is not estimated for a larger table, since it takes a pass over it for each digit.
const MOST_CELLS_FOR_ESTIMATE: usize = 1 << 18;

/// How the arguments of a machine are cut into chunks.
struct Plan<'a> {
    /// The codec of every track.
    codec: &'a Codec,
    chunking: Chunking,
    chunks: Chunks,
    /// The LEVELs, if the chunks are found by thresholds.
    levels: Vec<u8>,
}

pub(super) fn write(writer: &mut Writer, machine: &Machine, meter: &Meter) -> MeteredResult<()> {
    let Some(plan) = best_plan(machine) else {
        write_unused(writer, machine);
        return Ok(());
    };
    let chunks_are_the_digits =
        plan.chunks.length() == 1 && plan.chunks.count() == plan.codec.radix;
    let next = if chunks_are_the_digits {
        // The runtime then uses the machine's own table.
        Vec::new()
    } else {
        chunk_table(machine, &plan, meter)?
    };
    let first_sink = if stopping_early_pays(machine, &plan) {
        machine.non_sinks
    } else {
        machine.states()
    };
    writer.number(plan.chunking as usize);
    writer.number(plan.chunks.count());
    writer.number(plan.chunks.per_number(plan.codec));
    writer.number(first_sink);
    writer.array(&next);
    writer.bytes(&plan.levels);
    Ok(())
}

/// The section of a machine whose queries read one digit at a time.
fn write_unused(writer: &mut Writer, machine: &Machine) {
    writer.number(Chunking::None as usize);
    writer.number(0);
    writer.number(0);
    writer.number(machine.states());
    writer.bytes(&[]);
    writer.bytes(&[]);
}

/// The plan with the fewest lookups; `None` unless all tracks are in one system that has chunks.
fn best_plan(machine: &Machine) -> Option<Plan<'_>> {
    let codec = machine.codecs.first()?;
    if machine.codecs.iter().any(|other| other.name != codec.name) {
        return None;
    }
    let chunking = chunking_of(codec);
    let most_different = match chunking {
        Chunking::None => return None,
        Chunking::Bits => MOST_DIFFERENT_BIT_CHUNKS,
        Chunking::Division => MOST_DIFFERENT_DIVISION_CHUNKS,
        Chunking::Thresholds => MOST_RANGES,
    };
    let mut candidates = affordable_chunks(machine, codec, most_different);
    // The sort is stable, so of those with equally many lookups the smallest table comes first.
    candidates.sort_by_key(|chunks| chunks.per_number(codec));
    for chunks in candidates {
        if chunks.per_number(codec) > MOST_CHUNKS {
            break;
        }
        let levels = match chunking {
            Chunking::Thresholds => thresholds::levels(codec, &chunks),
            _ => Some(Vec::new()),
        };
        if let Some(levels) = levels {
            return Some(Plan {
                codec,
                chunking,
                chunks,
                levels,
            });
        }
    }
    None
}

fn chunking_of(codec: &Codec) -> Chunking {
    match codec.encoding {
        Encoding::Base if codec.radix.is_power_of_two() => Chunking::Bits,
        Encoding::Base => Chunking::Division,
        Encoding::Counted if thresholds::can_serve(codec) => Chunking::Thresholds,
        Encoding::Counted | Encoding::NegativeBase | Encoding::NegativeFibonacci => Chunking::None,
    }
}

/// The chunks of length 1, 2, and so on for as long as they keep within the budgets.
fn affordable_chunks(machine: &Machine, codec: &Codec, most_different: usize) -> Vec<Chunks> {
    let mut affordable = vec![Chunks::single_digits(codec)];
    while let Some(longest) = affordable.last()
        && longest.length() < MOST_CHUNK_LENGTH
        && longest.count() * codec.radix <= MOST_STRINGS_TRIED
    {
        let longer = longest.one_digit_longer(codec);
        if longer.count() > most_different || table_bytes(machine, &longer) > MOST_TABLE_BYTES {
            break;
        }
        affordable.push(longer);
    }
    affordable
}

fn table_bytes(machine: &Machine, chunks: &Chunks) -> usize {
    let columns = chunks.count().saturating_pow(machine.tracks() as u32);
    let last_state = machine.states() as u64 - 1;
    columns.saturating_mul(machine.states() * bytes_to_hold(last_state))
}

/// A column for each tuple of chunks, with the state that it leads to from each state.
fn chunk_table(machine: &Machine, plan: &Plan, meter: &Meter) -> MeteredResult<Vec<StateNumber>> {
    let length = plan.chunks.length();
    let tuples = Alphabet::new(vec![plan.chunks.count() as u32; machine.tracks()])?;
    let mut table = Vec::new();
    for tuple in tuples.symbols() {
        meter.spend(length * (machine.states() + STEPS_PER_DIGIT))?;
        let chunk_by_track: Vec<&[usize]> = tuples
            .digits(tuple)
            .map(|index| plan.chunks.get(index as usize))
            .collect();
        // The new column starts with every state, and steps them all through the digits.
        let column_start = table.len();
        table.extend(0..machine.states() as StateNumber);
        for read in 0..length {
            let index = if machine.reads_lsd {
                length - 1 - read
            } else {
                read
            };
            let digits = chunk_by_track.iter().map(|chunk| chunk[index] as u32);
            let symbol = machine.alphabet.symbol(digits);
            let next = machine.column(symbol);
            for state in &mut table[column_start..] {
                *state = next[*state as usize];
            }
        }
    }
    Ok(table)
}

fn stopping_early_pays(machine: &Machine, plan: &Plan) -> bool {
    // The estimate takes all symbols to be equally likely, which holds only in a plain base.
    let can_estimate =
        plan.codec.encoding == Encoding::Base && machine.next.len() <= MOST_CELLS_FOR_ESTIMATE;
    let has_sinks = machine.non_sinks < machine.states();
    let early_steps = plan.codec.length_64 / PARTS_OF_A_NUMBER;
    can_estimate && has_sinks && chance_of_sink(machine, early_steps) > SHARE_THAT_MUST_SINK
}

/// The chance of being in a sink after this many random symbols.
fn chance_of_sink(machine: &Machine, steps: usize) -> f64 {
    let symbols = f64::from(machine.alphabet.size());
    let mut chances = vec![0.0; machine.states()];
    chances[0] = 1.0;
    for _ in 0..steps {
        let mut next_chances = vec![0.0; machine.states()];
        for column in machine.columns() {
            for (&next, chance) in column.iter().zip(&chances) {
                next_chances[next as usize] += chance / symbols;
            }
        }
        chances = next_chances;
    }
    chances[machine.non_sinks..].iter().sum()
}
