//! Rows that a thread builds on its own, to be appended to an automaton afterwards.
//!
//! Threads only read the table that numbers the states. A target that is not in it is left open,
//! and is numbered when the batches are appended in order, as one thread would have numbered it.

use super::intern::OVERLAPPED_LOOKUPS;
use super::{Alphabet, Dfa, Label, StateId, Symbol};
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
        let places = self.open.chunks(OVERLAPPED_LOOKUPS);
        for (places, targets) in places.zip(self.open_targets.chunks(OVERLAPPED_LOOKUPS)) {
            number_all(targets, &mut numbers)?;
            for (&place, number) in places.iter().zip(numbers.drain(..)) {
                self.rows.edges[place].target = StateId::new(number);
            }
        }
        dfa.append(&self.rows)
    }
}
