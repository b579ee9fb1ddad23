//! Proves that a guess has the language of a nondeterministic automaton, by inclusion both ways.
//! This is trusted code.
//!
//! A search is cut short only after it has found a counterexample. So one that finds none has
//! visited everything that it has to.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::antichain::Antichain;
use super::total_dfa::TotalDfa;
use crate::automata::bit_set::{self, Block};
use crate::automata::search::{NodeId, Paths, Search};
use crate::automata::stepper::Stepper;
use crate::automata::vectorized::vectorized;
use crate::automata::{Dfa, Nfa, StateId, Symbol, cost, halves};
use crate::base::meter::{Meter, MeteredResult};

/// A search goes on after its first counterexample, since a learner can mend many for the price of
/// one proof. It stops at this many, as most have a cause in common.
const MOST_COUNTEREXAMPLES: usize = 64;

/// Strings on which `guess` and `nfa` differ; none if they are proved equal.
///
/// `stepper` steps `nfa`. It may add states to a set, as long as they add nothing to its language.
pub(crate) fn counterexamples(
    guess: &Dfa,
    nfa: &Nfa,
    stepper: &Stepper,
    meter: &Meter,
) -> MeteredResult<Vec<Vec<Symbol>>> {
    debug_assert_eq!(guess.alphabet.size(), nfa.alphabet.size());
    let missing = missing_from_guess(guess, nfa, meter)?;
    if !missing.is_empty() {
        return Ok(missing);
    }
    vectorized(
        #[inline(always)]
        || surplus_in_guess(guess, stepper, meter),
    )
}

/// Strings that `nfa` accepts and `guess` rejects.
///
/// One accepting run is enough for `nfa` to accept. So it is enough to search the pairs of a state
/// of the guess and a single state of `nfa` that some string leads to.
fn missing_from_guess(guess: &Dfa, nfa: &Nfa, meter: &Meter) -> MeteredResult<Vec<Vec<Symbol>>> {
    let total_guess = TotalDfa::new(guess, meter)?;
    let mut search = Search::without_roots();
    search.make_room(nfa.starts.len(), meter)?;
    for &start in &nfa.starts {
        search.add_root(pair_key(StateId::START, start));
    }
    let mut found = Vec::new();
    let mut node_limit = usize::MAX;
    while let Some(node) = search.next_node() {
        let visited = node.id as usize;
        if visited >= node_limit || found.len() == MOST_COUNTEREXAMPLES {
            break;
        }
        let guess_state = StateId::new(halves::high(node.key));
        let nfa_state = StateId::new(halves::low(node.key));
        if nfa.is_accepting(nfa_state) && !total_guess.accepts(guess_state) {
            found.push(search.string_to(node));
            // Look as far again for more, and a little further in case this one came early.
            node_limit = node_limit.min(2 * visited + guess.states());
        }
        let row = nfa.row(nfa_state);
        meter.spend(cost::VISIT_STATE + cost::joint_search(row.len()))?;
        search.make_room(row.len(), meter)?;
        let guess_targets = total_guess.targets(guess_state);
        for edge in row {
            let pair = pair_key(guess_targets[edge.symbol], edge.target);
            search.reach(pair, node, edge.symbol);
        }
    }
    Ok(found)
}

#[inline(always)]
fn pair_key(guess_state: StateId, nfa_state: StateId) -> u64 {
    halves::join(guess_state.as_u32(), nfa_state.as_u32())
}

/// Strings that `guess` accepts and the automaton of `stepper` rejects.
///
/// To reject, every run must fail, so this searches pairs of a state of the guess and a *set* of
/// states. Where the guess has no transition it accepts nothing more, and the search need not go.
#[inline(always)]
fn surplus_in_guess(
    guess: &Dfa,
    stepper: &Stepper,
    meter: &Meter,
) -> MeteredResult<Vec<Vec<Symbol>>> {
    let mut search = AntichainSearch::new(guess.states(), &stepper.start);
    let mut found = Vec::new();
    let mut node_limit = usize::MAX;
    let mut cells = Vec::new();
    while let Some(Reverse(Waiting { node, state, .. })) = search.waiting.pop() {
        let Some(set) = search.antichains[state].set_of(node) else {
            // A subset has displaced it, and is searched in its stead.
            continue;
        };
        if guess.label(state) != 0 && !bit_set::meet(set, &stepper.accepting) {
            found.push(search.paths.string_to(node));
            if found.len() == MOST_COUNTEREXAMPLES {
                break;
            }
            // Look half as far again for more.
            node_limit = node_limit.min(search.paths.len() + search.paths.len() / 2);
            continue;
        }
        let mut steps = stepper.step_all(set, &mut cells);
        for edge in guess.row(state) {
            let successor = stepper.successor_in(&cells, edge.symbol);
            steps += search.reach(edge.target, successor, node, edge.symbol);
        }
        meter.spend(steps)?;
        if search.paths.len() > node_limit {
            break;
        }
    }
    Ok(found)
}

/// A node that has yet to be searched. The order of the fields sorts these by the size of the set.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    set_size: usize,
    node: NodeId,
    state: StateId,
}

/// A search that follows only minimal sets (De Wulf, Doyen, Henzinger and Raskin).
///
/// Whatever a set rejects, its subsets reject too. So of two nested sets that go with one state of
/// the guess, any counterexample beyond the larger lies beyond the smaller as well, and the larger
/// can be dropped.
struct AntichainSearch {
    /// For each state of the guess, the minimal sets that were reached with it.
    antichains: Vec<Antichain>,
    paths: Paths,
    /// The smallest sets come first, since they are the likeliest to displace others.
    waiting: BinaryHeap<Reverse<Waiting>>,
}

impl AntichainSearch {
    fn new(guess_states: usize, start: &[Block]) -> Self {
        let mut search = AntichainSearch {
            antichains: vec![Antichain::new(start.len()); guess_states],
            paths: Paths::default(),
            waiting: BinaryHeap::new(),
        };
        let root = search.paths.add_root();
        search.keep(StateId::START, start, root);
        search
    }

    /// Queues the pair of `state` and `set`, unless a subset is known. Returns the steps taken.
    #[inline(always)]
    fn reach(&mut self, state: StateId, set: &[Block], parent: NodeId, symbol: Symbol) -> usize {
        let antichain = &self.antichains[state];
        if let Some(index) = antichain.find_subset_of(set) {
            return cost::antichain_offer(index);
        }
        // Each set is compared both ways.
        let comparisons = 2 * antichain.len();
        let node = self.paths.add(parent, symbol);
        self.keep(state, set, node);
        cost::antichain_offer(comparisons)
    }

    #[inline(always)]
    fn keep(&mut self, state: StateId, set: &[Block], node: NodeId) {
        self.antichains[state].insert(set, node);
        self.waiting.push(Reverse(Waiting {
            set_size: bit_set::size(set),
            node,
            state,
        }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::Alphabet;
    use crate::automata::learn::testing::examples;
    use crate::automata::simulation::simulated;
    use crate::automata::testing::{nth_from_end, string};

    #[test]
    fn the_answer_is_proved_and_each_wrong_neighbour_is_refuted() -> MeteredResult<()> {
        let meter = Meter::default();
        for example in examples() {
            let nfa = &example.nfa;
            let plain = Stepper::new(nfa, &meter)?;
            let saturated = Stepper::saturated(nfa, &simulated(nfa, &meter)?, &meter)?;
            let wrong_guesses = example.wrong_guesses();
            for stepper in [&plain, &saturated] {
                assert!(counterexamples(&example.answer, nfa, stepper, &meter)?.is_empty());
                for guess in &wrong_guesses {
                    let strings = counterexamples(guess, nfa, stepper, &meter)?;
                    assert!(
                        !strings.is_empty(),
                        "{guess:?} passes for {:?}",
                        example.answer
                    );
                    assert!(
                        strings
                            .iter()
                            .all(|string| example.is_mistake(guess, string))
                    );
                }
            }
        }
        Ok(())
    }

    #[test]
    fn each_direction_finds_its_counterexample() -> MeteredResult<()> {
        let meter = Meter::default();
        let nfa = nth_from_end(2);
        let stepper = Stepper::new(&nfa, &meter)?;
        let too_little = Dfa::nothing(Alphabet::single(2));
        assert_eq!(
            counterexamples(&too_little, &nfa, &stepper, &meter)?,
            [string([1, 0])]
        );
        let too_much = Dfa::everything(Alphabet::single(2));
        assert_eq!(
            counterexamples(&too_much, &nfa, &stepper, &meter)?,
            [string([])]
        );
        Ok(())
    }
}
