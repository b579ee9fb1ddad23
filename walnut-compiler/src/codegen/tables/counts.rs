//! Counts the accepted strings of each length from each state, for the queries in numerical order.
//!
//! With these counts, a query ranks or selects a number in one pass over its digits. The members
//! below `110` in base 2 are those that begin with `0` and those that begin with `10`. So
//! `count_below(6)` adds the count for two more digits from the state after `0` to the count for
//! one more digit from the state after `10`.
//!
//! The counts for one length follow from those for the length below, by a sum over the transitions.
//! If the counts of all lengths would take too much room, only every few lengths keep theirs. A
//! query then tries all the strings of digits down to the next such length, and adds up their
//! counts.

use walnut_automata::meter::{Meter, MeteredResult};
use walnut_runtime::internal::Width;

use crate::codegen::codec::longest;
use crate::codegen::machine::Machine;
use crate::codegen::tuning;

/// For an msd machine, these are counts of the strings that are accepted from a state. For an lsd
/// machine, they count the strings that lead to a state.
#[derive(Default)]
pub(super) struct Counts {
    /// A bit for each length and state, lowest bit first, that says whether the count is above
    /// zero.
    pub reach: Vec<u8>,
    pub spacing: usize,
    /// The count for each length that is a multiple of `spacing`, and each state. Counts saturate
    /// at `u64::MAX`.
    pub kept: Vec<u64>,
    /// For each length, the number of strings that the automaton accepts.
    pub accepted: Vec<u64>,
}

impl Counts {
    /// Counts the strings of each length up to that of a `u64`. A word needs no counts.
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
            // A query has chosen at least one digit before it asks for a count, so it never needs
            // the full length.
            if length.is_multiple_of(spacing) && length < full_length {
                counts.kept.extend_from_slice(&by_state);
            }
            by_state = one_longer(machine, &by_state);
        }
        Ok(counts)
    }
}

/// Marks with 1 the states in which an accepted path can be at the least significant end of its
/// string, and then those at the most significant end.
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

/// The distance between the lengths that keep their counts.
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
