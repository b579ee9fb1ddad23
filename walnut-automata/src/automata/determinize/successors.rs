//! Computes the successors of several sets before any of them is looked up.
//!
//! Once the table of sets has outgrown the cache, the subset construction spends most of its time
//! waiting for memory. This module collects the successors of a few sets in [`PendingRows`], with
//! their hashes, and prefetches the parts of the table that their lookups will read.

use std::ops::Range;

use crate::automata::hash::hash_slice;
use crate::automata::intern::SliceTable;
use crate::automata::pending_rows::PendingRows;
use crate::automata::stepper::Stepper;
use crate::automata::stepper::expander::Expander;
use crate::automata::{Label, Symbol, tuning};

/// A transition into a set that has yet to be given its number.
pub(super) struct Unnumbered {
    pub symbol: Symbol,
    pub hash: u32,
    /// Where the set lies in the vector of words that goes with this transition.
    pub place: Range<usize>,
}

#[derive(Default)]
pub(super) struct Successors {
    pending: PendingRows<Unnumbered>,
    /// The sets, end to end.
    words: Vec<u64>,
}

impl Successors {
    /// Steps the first few of the `waiting` sets. Returns the steps taken.
    #[inline(always)]
    pub fn gather(
        &mut self,
        expander: &mut Expander,
        stepper: &Stepper,
        sets: &SliceTable,
        mut waiting: Range<usize>,
    ) -> usize {
        self.pending.clear();
        self.words.clear();
        let mut steps = 0;
        while !waiting.is_empty() && !self.are_enough() {
            let (count, loading_steps) = expander.load(stepper, sets, waiting.clone());
            waiting.start += count;
            steps += loading_steps;
            for index in 0..count {
                let stepped = expander.successors(
                    stepper,
                    index,
                    #[inline(always)]
                    |symbol, set| self.push(symbol, set),
                );
                self.pending.end_state(stepped.label);
                steps += stepped.steps;
            }
        }
        sets.prefetch(self.pending.edges.iter().map(|edge| edge.hash));
        steps
    }

    #[inline(always)]
    fn are_enough(&self) -> bool {
        self.pending.is_full() || self.words.len() >= tuning::MOST_GATHERED_WORDS
    }

    #[inline(always)]
    fn push(&mut self, symbol: Symbol, set: &[u64]) {
        let start = self.words.len();
        self.words.extend_from_slice(set);
        self.pending.edges.push(Unnumbered {
            symbol,
            hash: hash_slice(set),
            place: start..self.words.len(),
        });
    }

    /// The number of transitions in all the rows together.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.pending.edges.len()
    }

    /// The transitions and the label of each set that was stepped.
    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = (&[Unnumbered], Label)> {
        self.pending.rows()
    }

    #[inline(always)]
    pub fn set(&self, edge: &Unnumbered) -> &[u64] {
        &self.words[edge.place.clone()]
    }
}
