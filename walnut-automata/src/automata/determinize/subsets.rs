//! The subset construction (Rabin and Scott), in which each reachable set of states becomes one
//! state.
//!
//! Take the automaton for "the last symbol but one is 1". State 0 loops on both symbols and also
//! goes to 1 on `1`, state 1 goes to 2 on both, and state 2 accepts. The construction finds:
//!
//! ```text
//! set         on 0      on 1
//! {0}         {0}       {0,1}
//! {0,1}       {0,2}     {0,1,2}
//! {0,2}       {0}       {0,1}       accepts
//! {0,1,2}     {0,2}     {0,1,2}     accepts
//! ```
//!
//! Sets are numbered as they are found, and are expanded in that order. So the table of sets is
//! also the queue: the sets that have no row yet are *waiting*.
//!
//! There are three loops, which give the same result. A small table is looked up as each successor
//! is computed. A table that has outgrown the cache is looked up in groups (see [`Successors`]).
//! And when many sets are waiting, the threads share them.

use std::ops::Range;
use std::sync::Arc;

use super::absorption::Absorption;
use super::method::Outlook;
use super::successors::{Successors, Unnumbered};
use crate::automata::intern::SliceTable;
use crate::automata::row_batch::RowBatch;
use crate::automata::stepper::Stepper;
use crate::automata::stepper::expander::Expander;
use crate::automata::stepper::sliced::LANES;
use crate::automata::{Alphabet, Dfa, StateId, cost, tuning};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;
use crate::parallel::map_chunks;
use crate::vectorized::vectorized;

pub(super) struct SubsetConstruction {
    stepper: Arc<Stepper>,
    /// The sets found so far, in compact form. Set `k` is state `k` of `dfa`, or is waiting if
    /// `dfa` has no such state yet.
    sets: SliceTable,
    /// The number of sets, once the construction has ended and freed them.
    released_sets: usize,
    dfa: Dfa,
    expander: Expander,
    successors: Successors,
    /// The steps taken so far, from which the cost of the waiting sets is estimated.
    steps: usize,
    /// The progress when the queue first became short.
    closing_since: Option<Progress>,
}

#[derive(Clone, Copy)]
struct Progress {
    expanded: usize,
    waiting: usize,
}

impl SubsetConstruction {
    pub fn new(stepper: Arc<Stepper>) -> Self {
        let mut sets = SliceTable::new();
        sets.intern(&stepper.compact(&stepper.start));
        SubsetConstruction {
            sets,
            released_sets: 0,
            dfa: Dfa::under_construction(Alphabet::single(narrow::<u32>(stepper.symbols))),
            expander: Expander::new(&stepper),
            successors: Successors::default(),
            steps: 0,
            closing_since: None,
            stepper,
        }
    }

    /// From now on, each set that is found is reduced by `absorption`.
    pub fn absorb(&mut self, absorption: Absorption) {
        self.expander.absorption = Some(Arc::new(absorption));
    }

    /// The sets found so far.
    pub fn sets(&self) -> usize {
        self.sets.len() + self.released_sets
    }

    /// Finishes the construction and returns the minimal automaton. If the fuel runs out, the next
    /// call resumes the work. After it has returned an automaton, it must not be called again.
    pub fn run(&mut self, meter: &Meter) -> MeteredResult<Dfa> {
        let dfa = self.run_unminimized(meter)?;
        meter.finish(|| dfa.minimized(meter))
    }

    /// As [`SubsetConstruction::run`], with a state for each set, canonically numbered.
    pub fn run_unminimized(&mut self, meter: &Meter) -> MeteredResult<Dfa> {
        vectorized(
            #[inline(always)]
            || self.expand_all(meter),
        )?;
        self.released_sets = std::mem::replace(&mut self.sets, SliceTable::new()).len();
        let nothing = Dfa::nothing(Alphabet::no_tracks());
        Ok(std::mem::replace(&mut self.dfa, nothing))
    }

    pub fn bytes(&self) -> usize {
        self.sets.bytes() + self.dfa.bytes()
    }

    pub fn steps(&self) -> u64 {
        self.steps as u64
    }

    pub fn outlook(&self) -> Outlook {
        let now = self.progress();
        let is_closing = self.closing_since.is_some_and(|since| {
            let growth = now.waiting / since.waiting.max(1);
            let is_steady = since.waiting >= tuning::LEAST_STEADY_QUEUE
                && growth * growth <= tuning::STEADY_QUEUE_FACTOR * now.expanded / since.expanded;
            is_steady || now.expanded < tuning::CLOSING_PATIENCE * since.expanded
        });
        let reasonable_sets = tuning::REASONABLE_SETS_PER_STATE * self.stepper.states();
        if is_closing {
            Outlook::Promising
        } else if self.sets() > reasonable_sets.max(tuning::LEAST_FADING_SETS) {
            Outlook::Fading
        } else {
            Outlook::Open
        }
    }

    fn progress(&self) -> Progress {
        Progress {
            expanded: self.dfa.states(),
            waiting: self.sets() - self.dfa.states(),
        }
    }

    fn note_if_closing(&mut self) {
        let now = self.progress();
        if now.expanded > tuning::LEAST_CLOSING_SETS
            && now.waiting * tuning::CLOSING_RATIO < now.expanded
        {
            self.closing_since.get_or_insert(now);
        }
    }

    #[inline(always)]
    fn expand_all(&mut self, meter: &Meter) -> MeteredResult<()> {
        while self.dfa.states() < self.sets.len() {
            let stored_before = self.sets.total_length();
            let edges_before = self.dfa.transitions();
            let mut steps = match self.next_batch(meter.threads()) {
                Some(batch) => self.expand_batch(batch, meter)?,
                None if self.sets.is_large() => self.expand_overlapped(meter)?,
                None => self.expand_some(meter)?,
            };
            steps += cost::INTERN_SET * (self.dfa.transitions() - edges_before);
            steps += cost::store_sets(self.sets.total_length() - stored_before);
            self.steps += steps;
            self.note_if_closing();
            // Fuel runs out only here, between whole rows, so the work can be resumed.
            meter.grow(steps, self.sets.len())?;
        }
        Ok(())
    }

    /// The sets for threads to step next, if enough are waiting.
    #[inline(always)]
    fn next_batch(&self, threads: usize) -> Option<Range<usize>> {
        let done = self.dfa.states();
        let waiting = self.sets.len() - done;
        if threads <= 1 || waiting <= 1 {
            return None;
        }
        let steps_per_set = self.steps / done.max(1) + 1;
        if waiting * steps_per_set < tuning::PARALLEL_STEPS {
            return None;
        }
        let enough = (threads * tuning::MOST_STEPS_PER_THREAD).div_ceil(steps_per_set);
        Some(done..done + waiting.min(enough.max(threads * LANES)))
    }

    /// Adds the rows of the first few waiting sets. Returns the steps taken to step them.
    #[inline(always)]
    fn expand_some(&mut self, meter: &Meter) -> MeteredResult<usize> {
        let waiting = self.dfa.states()..self.sets.len();
        let (count, mut steps) = self.expander.load(&self.stepper, &self.sets, waiting);
        for index in 0..count {
            self.sets.make_room(self.stepper.symbols, meter)?;
            let stepped = self.expander.successors(
                &self.stepper,
                index,
                #[inline(always)]
                |symbol, successor| {
                    let target = StateId::new(self.sets.intern(successor));
                    self.dfa.push_edge(symbol, target);
                },
            );
            self.dfa.end_state(stepped.label)?;
            steps += stepped.steps;
        }
        Ok(steps)
    }

    /// Like [`Self::expand_some`], for a table so large that it pays to overlap the cache misses of
    /// many lookups.
    #[inline(always)]
    fn expand_overlapped(&mut self, meter: &Meter) -> MeteredResult<usize> {
        let Self {
            sets,
            successors,
            dfa,
            ..
        } = self;
        let waiting = dfa.states()..sets.len();
        let steps = successors.gather(&mut self.expander, &self.stepper, sets, waiting);
        sets.make_room(successors.len(), meter)?;
        for (row, label) in successors.rows() {
            for successor in row {
                let target = sets.intern_hashed(successors.set(successor), successor.hash);
                dfa.push_edge(successor.symbol, StateId::new(target));
            }
            dfa.end_state(label)?;
        }
        Ok(steps)
    }

    /// Adds the rows of `batch`, on all the threads. Returns the steps taken.
    #[inline(always)]
    fn expand_batch(&mut self, batch: Range<usize>, meter: &Meter) -> MeteredResult<usize> {
        let parts = map_chunks(batch, meter.threads(), |states| {
            vectorized(
                #[inline(always)]
                || self.expand_part(states),
            )
        });
        let sets = &mut self.sets;
        let mut steps = 0;
        for part in parts {
            steps += part.steps;
            part.rows.append_to(
                &mut self.dfa,
                #[inline(always)]
                |targets, numbers| {
                    sets.make_room(targets.len(), meter)?;
                    sets.prefetch(targets.iter().map(|target| target.hash));
                    for target in targets {
                        let set = &part.new_sets[target.place.clone()];
                        numbers.push(sets.intern_hashed(set, target.hash));
                    }
                    Ok(())
                },
            )?;
        }
        Ok(steps)
    }

    #[inline(always)]
    fn expand_part(&self, mut states: Range<usize>) -> Part {
        let mut expander = Expander::new(&self.stepper);
        expander.absorption.clone_from(&self.expander.absorption);
        let mut successors = Successors::default();
        let mut part = Part {
            rows: RowBatch::new(),
            new_sets: Vec::new(),
            steps: 0,
        };
        while !states.is_empty() {
            part.steps +=
                successors.gather(&mut expander, &self.stepper, &self.sets, states.clone());
            for (row, label) in successors.rows() {
                for successor in row {
                    part.add_edge(successor, successors.set(successor), &self.sets);
                }
                part.rows.end_state(label);
                states.start += 1;
            }
        }
        part
    }
}

/// What one thread made of its share of a batch.
struct Part {
    /// The sets of its open targets are in `new_sets`.
    rows: RowBatch<Unnumbered>,
    new_sets: Vec<u64>,
    steps: usize,
}

impl Part {
    #[inline(always)]
    fn add_edge(&mut self, successor: &Unnumbered, set: &[u64], known: &SliceTable) {
        if let Some(target) = known.find(set, successor.hash) {
            return self.rows.push_edge(successor.symbol, StateId::new(target));
        }
        let start = self.new_sets.len();
        self.new_sets.extend_from_slice(set);
        let target = Unnumbered {
            place: start..self.new_sets.len(),
            ..*successor
        };
        self.rows.push_open_edge(successor.symbol, target);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::Nfa;
    use crate::automata::samples::{meter_with_threads, nth_from_end};
    use crate::testing::dfa;

    fn construction(nfa: &Nfa) -> SubsetConstruction {
        SubsetConstruction::new(Arc::new(Stepper::new(nfa, &Meter::default()).unwrap()))
    }

    #[test]
    fn a_set_has_the_greatest_label_of_its_members() {
        let rows = dfa(&[2], &[(0, &[(0, 1), (0, 2), (1, 2)]), (7, &[]), (3, &[])]);
        let expected = dfa(&[2], &[(0, &[(0, 1), (1, 2)]), (7, &[]), (3, &[])]);
        assert_eq!(
            construction(&rows.into()).run(&Meter::default()),
            Ok(expected)
        );
    }

    #[test]
    fn suspending_loses_no_work() {
        let straight = Meter::default();
        let expected = construction(&nth_from_end(6)).run(&straight).unwrap();
        assert_eq!(expected.states(), 64);
        let meter = Meter::default();
        let mut suspended = construction(&nth_from_end(6));
        assert_eq!(meter.attempt(100, || suspended.run(&meter)), Ok(None));
        assert_eq!(suspended.run(&meter), Ok(expected));
        assert_eq!(meter.spent(), straight.spent());
    }

    #[test]
    fn threads_number_the_sets_as_one_does() {
        let [alone, shared] = [1, 3].map(|threads| {
            let mut construction = construction(&nth_from_end(15));
            construction
                .expand_all(&meter_with_threads(threads))
                .unwrap();
            construction.dfa
        });
        assert_eq!(alone.states(), 1 << 15);
        assert!(alone == shared);
    }
}
