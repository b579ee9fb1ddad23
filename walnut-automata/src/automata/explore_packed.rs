//! Breadth-first exploration of states that are packed into a `u64`, on any number of threads.
//!
//! This does the job of [`explore`](super::explore()) for the hottest callers: products, and the
//! searches that check a learned automaton. A packed state needs no allocation, and can often index
//! an array in place of a hash table.
//!
//! When enough states are waiting, they are divided among the threads. The threads only read the
//! table of known states. New states are numbered afterwards, on one thread and in order (see
//! [`RowBatch`]), so the result is the same for any number of threads.

use std::ops::Range;

use super::intern::KeyTable;
use super::pending_rows::PendingRows;
use super::row_batch::RowBatch;
use super::{Alphabet, Dfa, Edge, Label, StateId, Symbol, cost, tuning};
use crate::meter::{Meter, MeteredResult};
use crate::parallel::map_chunks;

/// The transitions of a packed state, as symbol and packed target. For an automaton they are in the
/// order of the symbols.
pub(super) type PackedRow = Vec<(Symbol, u64)>;

/// Appends the transitions of a state to a row, and returns its label.
pub(super) trait Expand: Fn(u64, &mut PackedRow) -> Label + Sync {}

impl<Function: Fn(u64, &mut PackedRow) -> Label + Sync> Expand for Function {}

/// Explores breadth first. `states` holds just the start state.
pub(super) fn explore_packed(
    alphabet: Alphabet,
    states: KeyTable,
    meter: &Meter,
    expand: impl Expand,
) -> MeteredResult<Dfa> {
    debug_assert_eq!(states.len(), 1);
    let mut explorer = Explorer::new(states, Wanted::All);
    let mut dfa = Dfa::under_construction(alphabet);
    while !explorer.is_finished() {
        explorer.add_rows(&mut dfa, meter, &expand)?;
    }
    Ok(dfa)
}

/// Whether [`explore_packed`] would find an accepting state. It stops soon after the first.
pub(super) fn reaches_acceptance(
    states: KeyTable,
    meter: &Meter,
    expand: impl Expand,
) -> MeteredResult<bool> {
    let mut explorer = Explorer::new(states, Wanted::Discoveries);
    let mut rows = Dfa::under_construction(Alphabet::no_tracks());
    while !explorer.is_finished() {
        rows.clear();
        explorer.add_rows(&mut rows, meter, &expand)?;
        if !rows.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Expands each state once, in the order of their numbers.
pub(super) struct Explorer {
    states: KeyTable,
    expanded: usize,
    /// The transitions of the expanded states.
    transitions: usize,
    pending: PackedRows,
    wanted: Wanted,
}

/// The transitions that the rows of an [`Explorer`] must have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    All,
    /// Only the first transition into each state, which is all that a search needs.
    Discoveries,
}

/// The rows of a few states, with packed targets that have no numbers yet.
type PackedRows = PendingRows<(Symbol, u64)>;

/// Fills `pending` with the rows of the first few `waiting` states, and prefetches their targets.
#[inline(always)]
fn gather(
    pending: &mut PackedRows,
    states: &KeyTable,
    waiting: Range<usize>,
    expand: &impl Expand,
) {
    pending.clear();
    for &state in &states.keys()[waiting] {
        let label = expand(state, &mut pending.edges);
        pending.end_state(label);
        if pending.is_full() {
            break;
        }
    }
    if states.is_large() {
        states.prefetch(pending.edges.iter().map(|(_, target)| target));
    }
}

impl Explorer {
    /// Starts an exploration from every state in `states`.
    pub fn new(states: KeyTable, wanted: Wanted) -> Explorer {
        Explorer {
            states,
            expanded: 0,
            transitions: 0,
            pending: PackedRows::default(),
            wanted,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.expanded == self.states.len()
    }

    pub fn key_of(&self, number: usize) -> u64 {
        self.states.keys()[number]
    }

    /// Expands the next few states, and appends their rows to `rows`.
    #[inline(always)]
    pub fn add_rows(
        &mut self,
        rows: &mut Dfa,
        meter: &Meter,
        expand: &impl Expand,
    ) -> MeteredResult<()> {
        let states_before = rows.states();
        let edges_before = self.transitions;
        match self.next_batch(meter.threads()) {
            Some(batch) => self.add_batch(batch, rows, meter, expand)?,
            None => self.add_few(rows, meter, expand)?,
        }
        let new_states = rows.states() - states_before;
        self.expanded += new_states;
        let steps = cost::explore_packed(new_states, self.transitions - edges_before);
        meter.grow(steps, self.states.len())
    }

    /// The states for threads to expand next, if enough are waiting.
    #[inline(always)]
    fn next_batch(&self, threads: usize) -> Option<Range<usize>> {
        let waiting = self.states.len() - self.expanded;
        if threads <= 1 || waiting <= 1 {
            return None;
        }
        let degree = self.transitions / self.expanded.max(1) + 1;
        let steps_per_state = cost::lookups(degree);
        if waiting.saturating_mul(steps_per_state) < tuning::PARALLEL_STEPS {
            return None;
        }
        let enough = threads * tuning::MOST_STEPS_PER_THREAD.div_ceil(steps_per_state);
        Some(self.expanded..self.expanded + waiting.min(enough))
    }

    #[inline(always)]
    fn add_few(
        &mut self,
        rows: &mut Dfa,
        meter: &Meter,
        expand: &impl Expand,
    ) -> MeteredResult<()> {
        let Explorer {
            states, pending, ..
        } = self;
        gather(pending, states, self.expanded..states.len(), expand);
        self.transitions += pending.edges.len();
        states.make_room(pending.edges.len(), meter)?;
        for (row, label) in pending.rows() {
            rows.edges.extend(row.iter().map(|&(symbol, target)| Edge {
                symbol,
                target: StateId::new(states.intern(target)),
            }));
            rows.end_state(label)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn add_batch(
        &mut self,
        batch: Range<usize>,
        rows: &mut Dfa,
        meter: &Meter,
        expand: &impl Expand,
    ) -> MeteredResult<()> {
        let parts = map_chunks(batch, meter.threads(), |part| {
            self.expand_part(part, expand)
        });
        let states = &mut self.states;
        for (part, transitions) in parts {
            self.transitions += transitions;
            part.append_to(rows, |targets, numbers| {
                states.make_room(targets.len(), meter)?;
                states.prefetch(targets.iter());
                numbers.extend(targets.iter().map(|&target| states.intern(target)));
                Ok(())
            })?;
        }
        Ok(())
    }

    /// One thread's share of a batch, and how many transitions it has, wanted or not.
    fn expand_part(&self, mut part: Range<usize>, expand: &impl Expand) -> (RowBatch<u64>, usize) {
        let mut rows = RowBatch::new();
        let mut pending = PackedRows::default();
        let mut transitions = 0;
        while !part.is_empty() {
            gather(&mut pending, &self.states, part.clone(), expand);
            part.start += pending.states();
            transitions += pending.edges.len();
            for (row, label) in pending.rows() {
                for &(symbol, target) in row {
                    match self.states.find(target) {
                        Some(_) if self.wanted == Wanted::Discoveries => {}
                        Some(known) => rows.push_edge(symbol, StateId::new(known)),
                        None => rows.push_open_edge(symbol, target),
                    }
                }
                rows.end_state(label);
            }
        }
        (rows, transitions)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::samples::meter_with_threads;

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
    fn the_search_for_acceptance_stops_soon_after_the_first() {
        for (wanted, found, expanded) in [(3, true, 5), (MODULUS, false, MODULUS as usize)] {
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
