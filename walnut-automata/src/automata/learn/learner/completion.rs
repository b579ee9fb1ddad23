//! Completes the guess, by computing the transitions of the states that have none yet.
//!
//! For each such state we step the set of its representative, which gives one longer prefix for
//! each symbol. Each of those is *sifted* down the tree to find the state that it belongs to. In
//! Angluin's terms this closes the observation table.
//!
//! With many states to complete, the threads step and sift without changing the tree. The new
//! prefixes are then added on one thread, in order, so the guess does not depend on the number of
//! threads.

use std::ops::Range;

use super::Learner;
use crate::automata::hash::hash_slice;
use crate::automata::learn::tree::{NodeIndex, PrefixId};
use crate::automata::{StateId, cost, tuning};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::saturating_usize;
use crate::parallel::map_chunks;
use crate::vectorized::vectorized;

/// Marks a cell of a row whose target is not yet known.
const NO_PREFIX: PrefixId = PrefixId::MAX;

/// What one thread made of its share of a batch.
#[derive(Default)]
struct Part {
    /// The rows, with the prefixes that were known.
    transitions: Vec<PrefixId>,
    new_prefixes: Vec<NewPrefix>,
    /// The sets of the newcomers, end to end.
    sets: Vec<u64>,
    steps: usize,
}

/// A prefix that was not known, and where the tests of the tree lead it.
struct NewPrefix {
    /// The index in `Part::transitions` that leads to this prefix.
    cell: usize,
    set: Range<usize>,
    leaf: NodeIndex,
}

impl Learner {
    pub(super) fn complete(&mut self, meter: &Meter) -> MeteredResult<()> {
        vectorized(
            #[inline(always)]
            || loop {
                let first_cell = self.transitions.len();
                let waiting = first_cell / self.forward.symbols..self.tree.states();
                if waiting.is_empty() {
                    return Ok(());
                }
                let spent_before = meter.spent();
                let batch = self.next_batch(waiting, meter.threads());
                let rows = batch.len();
                if rows == 1 {
                    self.add_row(StateId::from_index(batch.start), meter)?;
                } else {
                    self.add_rows(batch, meter)?;
                }
                self.fill_missing_transitions(first_cell, meter)?;
                let outcome = self.pay(meter);
                self.steps_per_row = saturating_usize(meter.spent() - spent_before) / rows;
                outcome?;
            },
        )
    }

    /// Just the first of the `waiting` states, unless they are enough for threads.
    #[inline(always)]
    fn next_batch(&self, waiting: Range<usize>, threads: usize) -> Range<usize> {
        let mut rows = 1;
        if threads > 1 && waiting.len() * self.steps_per_row >= tuning::PARALLEL_STEPS {
            rows = threads * tuning::MOST_STEPS_PER_THREAD.div_ceil(self.steps_per_row);
        }
        waiting.start..waiting.end.min(waiting.start + rows)
    }

    #[inline(always)]
    fn add_row(&mut self, state: StateId, meter: &Meter) -> MeteredResult<()> {
        self.tree.make_room(self.forward.symbols, meter)?;
        self.current.clear();
        self.current
            .extend_from_slice(self.tree.representative_set(state));
        let first_cell = self.transitions.len();
        self.transitions
            .resize(first_cell + self.forward.symbols, NO_PREFIX);
        let row = &mut self.transitions[first_cell..];
        let stepped = self.forward.successors(
            &self.current,
            &mut self.scratch,
            #[inline(always)]
            |symbol, successor| row[symbol] = self.tree.sift(successor, &self.suffixes),
        );
        self.unpaid_steps += stepped.steps;
        Ok(())
    }

    /// Adds the rows of the states in `batch`, using all the threads.
    #[inline(never)]
    fn add_rows(&mut self, batch: Range<usize>, meter: &Meter) -> MeteredResult<()> {
        let parts = map_chunks(batch, meter.threads(), |states| {
            vectorized(
                #[inline(always)]
                || self.sift_part(states),
            )
        });
        for mut part in parts {
            self.tree.make_room(part.new_prefixes.len(), meter)?;
            for NewPrefix { cell, set, leaf } in part.new_prefixes {
                part.transitions[cell] = self.tree.sift_from(leaf, &part.sets[set], &self.suffixes);
            }
            self.transitions.append(&mut part.transitions);
            self.unpaid_steps += part.steps;
        }
        Ok(())
    }

    #[inline(always)]
    fn sift_part(&self, states: Range<usize>) -> Part {
        let mut scratch = self.forward.scratch();
        let mut part = Part::default();
        for state in states.map(StateId::from_index) {
            let first_cell = part.transitions.len();
            part.transitions
                .resize(first_cell + self.forward.symbols, NO_PREFIX);
            let stepped = self.forward.successors(
                self.tree.representative_set(state),
                &mut scratch,
                #[inline(always)]
                |symbol, set| self.sift_successor(first_cell + symbol.index(), set, &mut part),
            );
            part.steps += stepped.steps;
        }
        part
    }

    #[inline(always)]
    fn sift_successor(&self, cell: usize, set: &[u64], part: &mut Part) {
        part.steps += cost::INTERN_SET + set.len();
        if let Some(known) = self.tree.prefixes().find(set, hash_slice(set)) {
            part.transitions[cell] = known;
            return;
        }
        let start = part.sets.len();
        part.sets.extend_from_slice(set);
        part.new_prefixes.push(NewPrefix {
            cell,
            set: start..part.sets.len(),
            leaf: self.tree.leaf_of(set, &self.suffixes, &mut part.steps),
        });
    }

    /// Points each symbol that has no successor at the prefix whose set is empty.
    #[inline(always)]
    fn fill_missing_transitions(&mut self, first_cell: usize, meter: &Meter) -> MeteredResult<()> {
        for cell in first_cell..self.transitions.len() {
            if self.transitions[cell] == NO_PREFIX {
                self.transitions[cell] = self.dead_prefix(meter)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn dead_prefix(&mut self, meter: &Meter) -> MeteredResult<PrefixId> {
        if let Some(known) = self.dead_prefix {
            return Ok(known);
        }
        self.tree.make_room(1, meter)?;
        let nothing = self.forward.compact(&vec![0; self.forward.words]);
        let prefix = self.tree.sift(&nothing, &self.suffixes);
        Ok(*self.dead_prefix.insert(prefix))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::automata::Symbol;
    use crate::automata::learn::Suspects;
    use crate::automata::samples::{meter_with_threads, nth_from_end};
    use crate::automata::stepper::Stepper;

    #[test]
    fn threads_learn_what_one_does() -> MeteredResult<()> {
        let nfa = Arc::new(nth_from_end(14));
        let mut guesses = Vec::new();
        for threads in [1, 3] {
            let meter = meter_with_threads(threads);
            let mut learner = Learner::new(&nfa, Arc::new(Stepper::new(&nfa, &meter)?));
            let accepted = Suspects::only(vec![Symbol::new(1); 14]);
            learner.guess(&meter)?;
            learner.correct(&[accepted], &meter)?;
            learner.probe(1 << 40, &meter)?;
            guesses.push(learner.guess(&meter)?.canonical(&meter)?);
        }
        assert_eq!(guesses[0].states(), 1 << 14);
        assert!(guesses[0] == guesses[1]);
        Ok(())
    }
}
