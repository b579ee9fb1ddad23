//! Builds the transition table with which a predicate or a word reads a whole chunk at each lookup.
//!
//! This is known as a multi-stride automaton. It has the states of the machine, and its transition
//! on a tuple of chunks is the composition of the transitions on their digits. The automaton of the
//! Rudin-Shapiro word has four states, so its table for chunks of 8 bits has 1,024 entries. With it
//! a `u64` takes 8 lookups and not 64.
//!
//! A query can also stop as soon as it reaches a sink. That test costs a branch at every lookup,
//! and saves little if the sink comes late or seldom. So the test is made only if nearly all random
//! inputs reach a sink early.

use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_runtime::internal::Width;

use super::chunkers::{Chunkers, Purpose, TableSize, tuples_of};
use super::low_digits::digits_that_matter;
use crate::codegen::codec::{Codec, longest};
use crate::codegen::full_table::StateNumber;
use crate::codegen::machine::Machine;
use crate::codegen::tuning;

/// What it costs to apply one digit to a column, beside one step for each state.
const STEPS_PER_DIGIT: usize = 8;

pub(in crate::codegen) struct Stride {
    pub chunkers: Chunkers,
    /// A column for each tuple of chunks, with the state that it leads to from each state. Empty if
    /// the chunks are single digits, for which the machine's table serves.
    pub next: Vec<StateNumber>,
    /// A query stops early in any state whose number is at least this. If stopping early does not
    /// pay, it is the number of states.
    pub first_sink: usize,
}

impl Stride {
    pub fn new(
        machine: &Machine,
        width: Width,
        size: TableSize,
        meter: &Meter,
    ) -> MeteredResult<Stride> {
        let purpose = Purpose {
            codecs: &machine.codecs,
            width,
            size,
            most_digits: digits_that_matter(machine, meter)?.unwrap_or(usize::MAX),
            table_bytes: &|counts| machine.table_bytes(tuples_of(counts)),
        };
        let chunkers = Chunkers::best(&purpose, meter)?;
        let next = match chunkers.length {
            1 => Vec::new(),
            _ => chunk_table(machine, &chunkers, meter)?,
        };
        let first_sink = if stopping_early_pays(machine) {
            machine.non_sinks
        } else {
            machine.states()
        };
        Ok(Stride {
            chunkers,
            next,
            first_sink,
        })
    }
}

fn chunk_table(
    machine: &Machine,
    chunkers: &Chunkers,
    meter: &Meter,
) -> MeteredResult<Vec<StateNumber>> {
    let mut table = Vec::new();
    for string in chunkers.strings(&machine.alphabet, machine.tracks(), machine.reads_lsd)? {
        meter.spend(string.len() * (machine.states() + STEPS_PER_DIGIT))?;
        // The new column starts with every state, and steps them all through the digits.
        let column_start = table.len();
        table.extend(0..narrow::<StateNumber>(machine.states()));
        for symbol in string {
            let next = machine.column(symbol);
            for state in &mut table[column_start..] {
                *state = next[*state as usize];
            }
        }
    }
    Ok(table)
}

fn stopping_early_pays(machine: &Machine) -> bool {
    // The estimate takes all symbols to be equally likely, which holds only in a plain base.
    let is_plain = |codec: &Codec| codec.is_base() && !codec.is_signed;
    let can_estimate = machine.codecs.iter().all(is_plain)
        && machine.next.len() <= tuning::MOST_CELLS_FOR_SINK_ESTIMATE;
    let has_sinks = machine.non_sinks < machine.states();
    let early_steps = longest(&machine.codecs, Width::Bits64) / tuning::EARLY_DIGITS_DIVISOR;
    can_estimate && has_sinks && chance_of_sink(machine, early_steps) > tuning::SHARE_THAT_MUST_SINK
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
