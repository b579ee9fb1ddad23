//! Rows that a thread builds on its own, to be appended to an automaton afterwards.
//!
//! Threads only read the table that numbers the states. A target that is not in it is left open,
//! and is numbered when the batches are appended in order, as one thread would have numbered it.

use super::{Dfa, Edge, Label, StateId, Symbol};
use crate::base::meter::MeteredResult;

struct RowEnd {
    edges: usize,
    label: Label,
}

/// `Target` is whatever identifies a state that has no number.
pub(super) struct RowBatch<Target> {
    edges: Vec<Edge>,
    row_ends: Vec<RowEnd>,
    /// The places of the edges whose targets have no number yet, and those targets.
    open: Vec<usize>,
    open_targets: Vec<Target>,
}

impl<Target> RowBatch<Target> {
    pub fn new() -> Self {
        RowBatch {
            edges: Vec::new(),
            row_ends: Vec::new(),
            open: Vec::new(),
            open_targets: Vec::new(),
        }
    }

    pub fn open_targets(&self) -> &[Target] {
        &self.open_targets
    }

    #[inline(always)]
    pub fn push_edge(&mut self, symbol: Symbol, target: StateId) {
        self.edges.push(Edge { symbol, target });
    }

    #[inline(always)]
    pub fn push_open_edge(&mut self, symbol: Symbol, target: Target) {
        self.open.push(self.edges.len());
        self.open_targets.push(target);
        self.push_edge(symbol, StateId::NONE);
    }

    #[inline(always)]
    pub fn end_state(&mut self, label: Label) {
        let edges = self.edges.len();
        self.row_ends.push(RowEnd { edges, label });
    }

    /// Has `number_all` append a number for each open target, and adds the states to `dfa`.
    #[inline]
    pub fn append_to(
        mut self,
        dfa: &mut Dfa,
        number_all: impl FnOnce(&[Target], &mut Vec<StateId>),
    ) -> MeteredResult<()> {
        let mut numbers = Vec::with_capacity(self.open.len());
        number_all(&self.open_targets, &mut numbers);
        for (index, number) in self.open.into_iter().zip(numbers) {
            self.edges[index].target = number;
        }
        let mut start = 0;
        for end in self.row_ends {
            dfa.edges.extend_from_slice(&self.edges[start..end.edges]);
            dfa.end_state(end.label)?;
            start = end.edges;
        }
        Ok(())
    }
}
