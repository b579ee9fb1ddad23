//! A complete view of a deterministic automaton, with a transition on every symbol.
//!
//! A [`Dfa`] leaves out the transitions that reject. The proofs must also follow the strings on
//! which a guess has no transition, and an explicit sink lets them do so without a special case.

use crate::automata::{Dfa, StateId};
use crate::meter::{Meter, MeteredResult};

/// A [`Dfa`] with one more state, the *sink*. Missing transitions lead there; it rejects, and every
/// symbol leads back to it.
pub(super) struct TotalDfa<'a> {
    dfa: &'a Dfa,
    symbols: usize,
    table: Vec<StateId>,
}

impl<'a> TotalDfa<'a> {
    pub fn new(dfa: &'a Dfa, meter: &Meter) -> MeteredResult<Self> {
        Ok(TotalDfa {
            dfa,
            symbols: dfa.alphabet.size() as usize,
            table: dfa.dense(meter)?,
        })
    }

    #[inline(always)]
    pub fn sink(&self) -> StateId {
        StateId::from_index(self.dfa.states())
    }

    #[inline(always)]
    pub fn accepts(&self, state: StateId) -> bool {
        state != self.sink() && self.dfa.label(state) != 0
    }

    /// The target of `state` on each symbol.
    #[inline(always)]
    pub fn targets(&self, state: StateId) -> &[StateId] {
        &self.table[state.index() * self.symbols..][..self.symbols]
    }
}
