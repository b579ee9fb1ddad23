//! The rows that one thread builds during a parallel exploration.
//!
//! States must get the same numbers on any number of threads, and a lock on the table of states
//! would be slow. So while the threads run they only read that table. A transition into a state
//! that is not yet in it is left *open*. Afterwards one thread appends the batches in order and
//! numbers the open targets, exactly as a sequential search would have.

use super::{Alphabet, Dfa, Label, StateId, Symbol, tuning};
use crate::meter::MeteredResult;
use crate::narrowing::narrow;

/// `Target` is whatever identifies a state that has no number.
pub(super) struct RowBatch<Target> {
    rows: Dfa,
    /// The places of the edges whose targets have no number yet, and those targets.
    open: Vec<usize>,
    open_targets: Vec<Target>,
}

impl<Target> RowBatch<Target> {
    pub fn new() -> Self {
        RowBatch {
            rows: Dfa::under_construction(Alphabet::no_tracks()),
            open: Vec::new(),
            open_targets: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn push_edge(&mut self, symbol: Symbol, target: StateId) {
        self.rows.push_edge(symbol, target);
    }

    #[inline(always)]
    pub fn push_open_edge(&mut self, symbol: Symbol, target: Target) {
        self.open.push(self.rows.transitions());
        self.open_targets.push(target);
        self.push_edge(symbol, StateId::NONE);
    }

    /// A batch that is too large is refused when it is appended.
    #[inline(always)]
    pub fn end_state(&mut self, label: Label) {
        self.rows.labels.push(label);
        self.rows
            .offsets
            .push(narrow::<u32>(self.rows.transitions()));
    }

    /// Adds the states to `dfa`. `number_all` is given the open targets, a few at a time, and
    /// appends a number for each.
    #[inline(always)]
    pub fn append_to(
        mut self,
        dfa: &mut Dfa,
        mut number_all: impl FnMut(&[Target], &mut Vec<u32>) -> MeteredResult<()>,
    ) -> MeteredResult<()> {
        let mut numbers = Vec::new();
        let places = self.open.chunks(tuning::OVERLAPPED_LOOKUPS);
        for (places, targets) in places.zip(self.open_targets.chunks(tuning::OVERLAPPED_LOOKUPS)) {
            number_all(targets, &mut numbers)?;
            for (&place, number) in places.iter().zip(numbers.drain(..)) {
                self.rows.edges[place].target = StateId::new(number);
            }
        }
        dfa.append(&self.rows)
    }
}
