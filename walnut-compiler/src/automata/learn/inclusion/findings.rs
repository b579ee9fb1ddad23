//! The counterexamples of a search, and how far it goes on after the first.

use crate::automata::{Dfa, Symbol};

/// A learner can mend many mistakes for the price of one proof. Most have a cause in common, so a
/// search stops at this many, or at one for so many states of a large guess.
const MOST_COUNTEREXAMPLES: usize = 64;
const STATES_PER_COUNTEREXAMPLE: usize = 4;

pub(super) struct Findings {
    pub strings: Vec<Vec<Symbol>>,
    guess_states: usize,
    node_limit: usize,
}

impl Findings {
    pub fn new(guess: &Dfa) -> Findings {
        Findings {
            strings: Vec::new(),
            guess_states: guess.states(),
            node_limit: usize::MAX,
        }
    }

    /// The search will look as far again, and a little further in case this one came early.
    pub fn add(&mut self, string: Vec<Symbol>, nodes_visited: usize) {
        self.strings.push(string);
        self.node_limit = self.node_limit.min(2 * nodes_visited + self.guess_states);
    }

    /// Never while there are none.
    #[inline(always)]
    pub fn are_enough(&self, nodes_visited: usize) -> bool {
        let most = MOST_COUNTEREXAMPLES.max(self.guess_states / STATES_PER_COUNTEREXAMPLE);
        nodes_visited >= self.node_limit || self.strings.len() >= most
    }
}
