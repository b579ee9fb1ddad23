//! Suffixes that are stored as strings, and are tested by running the automaton on them.
//!
//! The learner normally stores a suffix as the set of states from which it is accepted. Computing
//! that set takes a pass over the whole automaton for each symbol. If the automaton is huge and
//! each prefix reaches only a few states, it is much cheaper to run those few states forwards on
//! the string.

use std::sync::Arc;

use crate::automata::stepper::compact;
use crate::automata::{Nfa, StateId, Symbol, bit_set, cost};

/// Identifies a suffix by its range in [`SuffixStrings`], which holds all their symbols end to end.
#[derive(Clone, Copy)]
pub(super) struct StringId {
    start: usize,
    end: usize,
}

pub(super) struct SuffixStrings {
    nfa: Arc<Nfa>,
    symbols: Vec<Symbol>,
}

impl SuffixStrings {
    pub fn new(nfa: Arc<Nfa>) -> Self {
        SuffixStrings {
            nfa,
            symbols: Vec::new(),
        }
    }

    pub fn add(&mut self, suffix: &[Symbol]) -> StringId {
        let start = self.symbols.len();
        self.symbols.extend_from_slice(suffix);
        StringId {
            start,
            end: self.symbols.len(),
        }
    }

    pub fn get(&self, suffix: StringId) -> &[Symbol] {
        &self.symbols[suffix.start..suffix.end]
    }

    /// Whether `suffix` is accepted from a compact set. Adds the steps taken to `steps`.
    pub fn accepts(&self, set: &[u64], suffix: &[Symbol], steps: &mut usize) -> bool {
        let mut states = Vec::new();
        let words = bit_set::words_for(self.nfa.states());
        compact::for_each_member(set, words, |state| states.push(StateId::from_index(state)));
        let mut next = Vec::new();
        for &symbol in suffix {
            for &state in &states {
                let row = self.nfa.row(state);
                *steps += cost::VISIT_STATE + cost::light_pass(row.len());
                let edges = row.iter().filter(|edge| edge.symbol == symbol);
                next.extend(edges.map(|edge| edge.target));
            }
            next.sort_unstable();
            next.dedup();
            std::mem::swap(&mut states, &mut next);
            next.clear();
        }
        states.iter().any(|&state| self.nfa.is_accepting(state))
    }
}
