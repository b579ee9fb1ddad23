//! The counterexamples of a search, and how far it goes on after the first.
//!
//! A learner can mend many mistakes for the price of one proof. A search is cut short only after it
//! has found one, so a search that finds none has visited everything that it can reach.

use crate::automata::explore_packed::Expand;
use crate::automata::search::Search;
use crate::automata::{Dfa, Symbol};
use crate::meter::{Meter, MeteredResult};

/// Most mistakes have a cause in common, so a search stops at this many, and one more for so many
/// states of the guess.
const MOST_COUNTEREXAMPLES: usize = 64;
const STATES_PER_COUNTEREXAMPLE: usize = 4;
/// A search of single states is cheap, and after an early mistake looks at this many more for each
/// state of the guess.
const FURTHER_STATES: usize = 4;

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
            most: MOST_COUNTEREXAMPLES + guess.states() / STATES_PER_COUNTEREXAMPLE,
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
        found.further_nodes *= FURTHER_STATES;
        while found.strings.len() < found.most
            && let Some(node) = search.next_hit(found.node_limit, meter)?
        {
            found.add(search.string_to(node), node as usize);
        }
        Ok(found.strings)
    }

    /// The search will look as far again, and a little further in case this one came early.
    pub fn add(&mut self, string: Vec<Symbol>, nodes_visited: usize) {
        self.strings.push(string);
        self.node_limit = self.node_limit.min(2 * nodes_visited + self.further_nodes);
    }

    /// Never while there are none.
    #[inline(always)]
    pub fn are_enough(&self, nodes_visited: usize) -> bool {
        nodes_visited >= self.node_limit || self.strings.len() >= self.most
    }
}
