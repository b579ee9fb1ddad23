//! A buffer for the transitions of a few states, before their targets are given numbers.
//!
//! Numbering a target is a lookup in a hash table. In a large table nearly every lookup misses the
//! cache, and the processor waits for each miss in turn. So a construction first collects a few
//! hundred transitions here, then prefetches the memory for all of them, and only then looks them
//! up. The misses overlap, and the numbers are the same as without the buffer.

use super::{Label, tuning};

/// `Transition` holds a symbol, and whatever identifies a target that has no number yet.
pub(super) struct PendingRows<Transition> {
    /// The transitions of all the rows, end to end. A row is written by appending to this.
    pub edges: Vec<Transition>,
    /// For each row, where it ends in `edges` and the label of its state.
    row_ends: Vec<(usize, Label)>,
}

impl<Transition> Default for PendingRows<Transition> {
    fn default() -> Self {
        PendingRows {
            edges: Vec::new(),
            row_ends: Vec::new(),
        }
    }
}

impl<Transition> PendingRows<Transition> {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.edges.clear();
        self.row_ends.clear();
    }

    /// Adds a state, whose row is the transitions appended since the state before.
    #[inline(always)]
    pub fn end_state(&mut self, label: Label) {
        self.row_ends.push((self.edges.len(), label));
    }

    #[inline(always)]
    pub fn states(&self) -> usize {
        self.row_ends.len()
    }

    /// Whether it is time to look the targets up. States count too, since rows may be empty.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.edges.len().max(self.states()) >= tuning::OVERLAPPED_LOOKUPS
    }

    /// The transitions and the label of each state, in order.
    #[inline(always)]
    pub fn rows(&self) -> impl Iterator<Item = (&[Transition], Label)> {
        let mut start = 0;
        self.row_ends.iter().map(move |&(end, label)| {
            let start = std::mem::replace(&mut start, end);
            (&self.edges[start..end], label)
        })
    }
}
