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

/// A transition whose target has no number yet.
struct OpenEdge<Target> {
    index: usize,
    target: Target,
}

/// `Target` is whatever identifies a state that has no number.
pub(super) struct RowBatch<Target> {
    edges: Vec<Edge>,
    row_ends: Vec<RowEnd>,
    open: Vec<OpenEdge<Target>>,
}

impl<Target> RowBatch<Target> {
    pub fn new() -> Self {
        RowBatch {
            edges: Vec::new(),
            row_ends: Vec::new(),
            open: Vec::new(),
        }
    }

    pub fn open_edges(&self) -> usize {
        self.open.len()
    }

    #[inline(always)]
    pub fn push_edge(&mut self, symbol: Symbol, target: StateId) {
        self.edges.push(Edge { symbol, target });
    }

    #[inline(always)]
    pub fn push_open_edge(&mut self, symbol: Symbol, target: Target) {
        let index = self.edges.len();
        self.open.push(OpenEdge { index, target });
        self.push_edge(symbol, StateId::NONE);
    }

    #[inline(always)]
    pub fn end_state(&mut self, label: Label) {
        let edges = self.edges.len();
        self.row_ends.push(RowEnd { edges, label });
    }

    /// Asks `number` for each open target in turn, and adds the states to `dfa`.
    #[inline]
    pub fn append_to(
        mut self,
        dfa: &mut Dfa,
        mut number: impl FnMut(Target) -> StateId,
    ) -> MeteredResult<()> {
        for open in self.open {
            self.edges[open.index].target = number(open.target);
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
