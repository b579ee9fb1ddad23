//! The fast form of exploration, for states that pack into a `u64`.
//!
//! Such states need no allocation and can be shared, so threads expand them in batches whenever
//! enough are waiting. The result is the same on any number of threads.

use std::ops::Range;

use super::intern::{ABSENT, KeyTable};
use super::row_batch::RowBatch;
use super::{Alphabet, Dfa, Edge, Label, StateId, Symbol, cost};
use crate::base::meter::{Meter, MeteredResult};
use crate::base::parallel::map_chunks;

/// A batch of this many transitions outweighs starting a thread.
const PARALLEL_EDGES: usize = 1 << 16;
/// This many targets are looked up together. What they touch stays in the cache meanwhile.
const OVERLAPPED_EDGES: usize = 1 << 11;

/// The transitions of a packed state, as symbol and packed target, in the order of the symbols.
pub(super) type PackedRow = Vec<(Symbol, u64)>;

/// Explores breadth first. `states` holds just the start state. `expand` appends the transitions
/// of a state to a row, and returns its label.
pub(super) fn explore_packed(
    alphabet: Alphabet,
    mut states: KeyTable,
    meter: &Meter,
    expand: impl Fn(u64, &mut PackedRow) -> Label + Sync,
) -> MeteredResult<Dfa> {
    debug_assert_eq!(states.len(), 1);
    let mut dfa = Dfa::under_construction(alphabet);
    let mut row = Vec::new();
    while dfa.states() < states.len() {
        let states_before = dfa.states();
        let edges_before = dfa.transitions();
        if let Some(batch) = next_batch(&dfa, &states, meter.threads()) {
            expand_batch(&mut dfa, &mut states, batch, meter, &expand)?;
        } else {
            row.clear();
            let label = expand(states.keys()[dfa.states()], &mut row);
            states.make_room(row.len(), meter)?;
            dfa.edges.extend(row.iter().map(|&(symbol, target)| Edge {
                symbol,
                target: StateId::new(states.intern(target)),
            }));
            dfa.end_state(label)?;
        }
        let new_states = dfa.states() - states_before;
        let new_edges = dfa.transitions() - edges_before;
        meter.grow(cost::explore_packed(new_states, new_edges), states.len())?;
    }
    Ok(dfa)
}

/// Whether [`explore_packed`] would find an accepting state. It stops at the first.
pub(super) fn reaches_acceptance(
    mut states: KeyTable,
    meter: &Meter,
    expand: impl Fn(u64, &mut PackedRow) -> Label,
) -> MeteredResult<bool> {
    let mut row = Vec::new();
    let mut done = 0;
    while let Some(&state) = states.keys().get(done) {
        row.clear();
        if expand(state, &mut row) != 0 {
            return Ok(true);
        }
        states.make_room(row.len(), meter)?;
        for &(_, target) in &row {
            states.intern(target);
        }
        meter.grow(cost::explore_packed(1, row.len()), states.len())?;
        done += 1;
    }
    Ok(false)
}

/// States that are expanded before any of their targets is numbered.
struct Batch {
    states: Range<usize>,
    threads: usize,
}

/// `None` while one state at a time is faster.
#[inline(always)]
fn next_batch(dfa: &Dfa, states: &KeyTable, threads: usize) -> Option<Batch> {
    let done = dfa.states();
    let waiting = states.len() - done;
    if waiting <= 1 || (threads <= 1 && !states.is_large()) {
        return None;
    }
    let degree = dfa.transitions() / done.max(1) + 1;
    // No more than pays, since a batch cannot look up the states that it finds.
    let (edges, threads) = if threads > 1 && waiting * degree >= PARALLEL_EDGES {
        (threads * PARALLEL_EDGES, threads)
    } else if states.is_large() {
        (OVERLAPPED_EDGES, 1)
    } else {
        return None;
    };
    Some(Batch {
        states: done..done + waiting.min(edges.div_ceil(degree).max(threads)),
        threads,
    })
}

fn expand_batch(
    dfa: &mut Dfa,
    states: &mut KeyTable,
    batch: Batch,
    meter: &Meter,
    expand: &(impl Fn(u64, &mut PackedRow) -> Label + Sync),
) -> MeteredResult<()> {
    let parts = map_chunks(batch.states, batch.threads, |part| {
        expand_part(states, part, expand)
    });
    let mut numbers = Vec::new();
    for rows in parts {
        states.make_room(rows.open_targets().len(), meter)?;
        let number_all = |targets: &[u64], found: &mut Vec<StateId>| {
            for targets in targets.chunks(OVERLAPPED_EDGES) {
                numbers.clear();
                states.find_all(targets, &mut numbers);
                for (&target, &number) in targets.iter().zip(&numbers) {
                    found.push(StateId::new(match number {
                        ABSENT => states.intern(target),
                        known => known,
                    }));
                }
            }
        };
        rows.append_to(dfa, number_all)?;
    }
    Ok(())
}

/// One thread's share of a batch.
fn expand_part(
    states: &KeyTable,
    part: Range<usize>,
    expand: &impl Fn(u64, &mut PackedRow) -> Label,
) -> RowBatch<u64> {
    let mut rows = RowBatch::new();
    let mut edges = Vec::new();
    let mut row_ends = Vec::new();
    let mut targets = Vec::new();
    let mut numbers = Vec::new();
    let mut waiting = states.keys()[part].iter();
    while waiting.len() > 0 {
        edges.clear();
        while edges.len() < OVERLAPPED_EDGES
            && let Some(&state) = waiting.next()
        {
            let label = expand(state, &mut edges);
            row_ends.push((edges.len(), label));
        }
        targets.clear();
        targets.extend(edges.iter().map(|&(_, target)| target));
        numbers.clear();
        states.find_all(&targets, &mut numbers);
        let mut start = 0;
        for (end, label) in row_ends.drain(..) {
            for (&(symbol, target), &number) in edges[start..end].iter().zip(&numbers[start..end]) {
                match number {
                    ABSENT => rows.push_open_edge(symbol, target),
                    known => rows.push_edge(symbol, StateId::new(known)),
                }
            }
            rows.end_state(label);
            start = end;
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::meter_with_threads;

    const MODULUS: u64 = 5003;

    /// The remainders of numerals in base 64.
    fn append_digit(remainder: u64, row: &mut PackedRow) {
        for digit in 0..64 {
            row.push((
                Symbol::new(digit),
                (64 * remainder + u64::from(digit)) % MODULUS,
            ));
        }
    }

    fn start() -> KeyTable {
        let mut states = KeyTable::hashed();
        states.intern(0);
        states
    }

    #[test]
    fn threads_number_the_states_as_one_does() {
        let [alone, shared] = [1, 3].map(|threads| {
            let meter = meter_with_threads(threads);
            let explored = explore_packed(Alphabet::single(64), start(), &meter, |state, row| {
                append_digit(state, row);
                state as Label
            });
            explored.unwrap()
        });
        assert_eq!(alone.labels(), Vec::from_iter(0..MODULUS as Label));
        assert!(alone == shared);
    }

    #[test]
    fn the_search_for_acceptance_stops_at_the_first() {
        for (wanted, found, expanded) in [(3, true, 3), (MODULUS, false, MODULUS as usize)] {
            let meter = Meter::default();
            let outcome = reaches_acceptance(start(), &meter, |state, row| {
                append_digit(state, row);
                Label::from(state == wanted)
            });
            assert_eq!(outcome, Ok(found));
            let steps = cost::explore_packed(expanded, 64 * expanded);
            assert_eq!(meter.spent(), steps as u64);
        }
    }
}
