//! Counts the strings of each length for the queries in numerical order.
//!
//! If the counts of all lengths are too large, only some lengths keep theirs. A query then adds up
//! the counts a few digits further down.

use walnut_automata::meter::{Meter, MeteredResult};
use walnut_runtime::internal::Width;

use crate::codegen::codec::longest;
use crate::codegen::machine::Machine;
use crate::codegen::tuning;

/// In msd these are the strings that a state accepts, and in lsd those that lead to it.
#[derive(Default)]
pub(super) struct Counts {
    /// For each length and state a bit, lowest first: whether there are any.
    pub reach: Vec<u8>,
    pub spacing: usize,
    /// For each length that is a multiple of `spacing`, and each state: how many, up to `u64::MAX`.
    pub kept: Vec<u64>,
    /// For each length, the strings that the automaton accepts.
    pub accepted: Vec<u64>,
}

impl Counts {
    /// For each length up to that of a `u64`. A word needs none.
    pub fn new(machine: &Machine, meter: &Meter) -> MeteredResult<Counts> {
        if machine.is_word {
            return Ok(Counts::default());
        }
        let states = machine.states();
        let full_length = longest(&machine.codecs, Width::Bits64);
        let spacing = spacing(machine, full_length);
        meter.reserve_each(
            states.saturating_mul(full_length / spacing + 1),
            size_of::<u64>(),
        )?;
        let mut counts = Counts {
            reach: vec![0; (states * (full_length + 1)).div_ceil(8)],
            spacing,
            ..Counts::default()
        };
        let (mut by_state, weights) = ends(machine);
        for length in 0..=full_length {
            // An addition counts as half a step.
            meter.spend(machine.next.len() / 2 + states)?;
            let mut accepted: u64 = 0;
            for (state, &count) in by_state.iter().enumerate() {
                let bit = length * states + state;
                counts.reach[bit / 8] |= u8::from(count != 0) << (bit % 8);
                accepted = accepted.saturating_add(count * weights[state]);
            }
            counts.accepted.push(accepted);
            // A query has put at least one digit before it asks for a count.
            if length.is_multiple_of(spacing) && length < full_length {
                counts.kept.extend_from_slice(&by_state);
            }
            by_state = one_longer(machine, &by_state);
        }
        Ok(counts)
    }
}

/// For each state 0 or 1: first at the least significant end of a string, and then at the other.
fn ends(machine: &Machine) -> (Vec<u64>, Vec<u64>) {
    let accepts = machine.labels.iter().map(|&label| label.into()).collect();
    let is_start = (0..machine.states())
        .map(|state| u64::from(state == 0))
        .collect();
    if machine.reads_lsd {
        (is_start, accepts)
    } else {
        (accepts, is_start)
    }
}

fn one_longer(machine: &Machine, shorter: &[u64]) -> Vec<u64> {
    let mut longer = vec![0u64; shorter.len()];
    for column in machine.columns() {
        for (state, &next) in column.iter().enumerate() {
            let (lower, higher) = if machine.reads_lsd {
                (state, next as usize)
            } else {
                (next as usize, state)
            };
            longer[higher] = longer[higher].saturating_add(shorter[lower]);
        }
    }
    longer
}

fn spacing(machine: &Machine, full_length: usize) -> usize {
    let most_bytes = match machine.tracks() {
        1 => tuning::MOST_COUNT_BYTES_FOR_SETS,
        _ => tuning::MOST_COUNT_BYTES_FOR_TUPLES,
    };
    let bytes_per_length = size_of::<u64>() * machine.states();
    let affordable_lengths = (most_bytes / bytes_per_length).max(1);
    let widest = 1 + tuning::MOST_COUNTS_ADDED.ilog(machine.alphabet.size() as usize) as usize;
    full_length.div_ceil(affordable_lengths).min(widest)
}
