//! Collects the counterexamples of a search, and decides when it has enough.
//!
//! A proof is expensive, and the learner can correct many mistakes at once. So a search does not
//! stop at its first counterexample. It goes on until it has a batch of them, or has visited about
//! twice as much as it needed for the first.
//!
//! A search is only ever cut short after it has found one. So a search that returns none has
//! visited everything that it can reach, which is what makes it a proof.

use crate::automata::explore_packed::Expand;
use crate::automata::search::Search;
use crate::automata::{Dfa, Symbol, tuning};
use crate::meter::{Meter, MeteredResult};

pub(super) struct Counterexamples {
    pub strings: Vec<Vec<Symbol>>,
    most: usize,
    further_nodes: usize,
    node_limit: usize,
}

impl Counterexamples {
    pub fn new(guess: &Dfa) -> Counterexamples {
        Counterexamples {
            strings: Vec::new(),
            most: tuning::MOST_COUNTEREXAMPLES + guess.states() / tuning::STATES_PER_COUNTEREXAMPLE,
            further_nodes: guess.states(),
            node_limit: usize::MAX,
        }
    }

    /// The strings that lead to the first hits of `search`.
    pub fn of_search(
        mut search: Search<impl Expand>,
        guess: &Dfa,
        meter: &Meter,
    ) -> MeteredResult<Vec<Vec<Symbol>>> {
        let mut found = Counterexamples::new(guess);
        found.further_nodes *= tuning::FURTHER_NODES_PER_STATE;
        while found.strings.len() < found.most
            && let Some(node) = search.next_hit(found.node_limit, meter)?
        {
            found.add(search.string_to(node), node as usize);
        }
        Ok(found.strings)
    }

    /// Records a counterexample. The search may then visit as many nodes again as it needed for the
    /// first, and some more in case that came very early.
    pub fn add(&mut self, string: Vec<Symbol>, nodes_visited: usize) {
        self.strings.push(string);
        self.node_limit = self.node_limit.min(2 * nodes_visited + self.further_nodes);
    }

    /// Whether the search may stop. This is never true before the first counterexample.
    #[inline(always)]
    pub fn are_enough(&self, nodes_visited: usize) -> bool {
        nodes_visited >= self.node_limit || self.strings.len() >= self.most
    }
}
