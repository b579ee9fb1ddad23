//! How often the terms use each transition of a guess. One that few use may stand for a state that they do not show.

use walnut_automata::automata::{Dfa, StateId, Symbol};

pub(super) struct Uses<'a> {
    guess: &'a Dfa,
    /// For each transition of each state.
    counts: Vec<Vec<usize>>,
}

impl<'a> Uses<'a> {
    pub fn new(guess: &'a Dfa) -> Self {
        let counts = guess
            .state_ids()
            .map(|state| vec![0; guess.row(state).len()]);
        Uses {
            guess,
            counts: counts.collect(),
        }
    }

    /// Does nothing if there is no such transition.
    pub fn add(&mut self, state: StateId, symbol: Symbol, times: usize) {
        if state != StateId::NONE
            && let Ok(place) = self
                .guess
                .row(state)
                .binary_search_by_key(&symbol, |edge| edge.symbol)
        {
            self.counts[state][place] += times;
        }
    }

    /// The loop on padding is left out, since it is no guess.
    pub fn fewest(&self) -> usize {
        self.counts
            .iter()
            .flatten()
            .skip(1)
            .copied()
            .min()
            .unwrap_or(0)
    }
}
