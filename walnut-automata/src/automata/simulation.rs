//! Computes the simulation preorder of a nondeterministic automaton. This is trusted code.
//!
//! A state `q` *simulates* a state `p` if
//!
//! - `q` is accepting whenever `p` is, and
//! - `q` can *match* each transition of `p`: it has a transition on the same symbol, into a state
//!   that simulates the target.
//!
//! Then `q` accepts every string that `p` accepts, so a set that contains `q` has the same language
//! with or without `p`. The subset construction and the antichain search both use that to tell
//! fewer sets apart. Language inclusion itself would serve better, but it is PSPACE-complete,
//! whereas simulation takes polynomial time.
//!
//! # The algorithm
//!
//! The preorder is the greatest relation with those two properties. Each state has a list of
//! *candidates* that may simulate it. When the list of a state shrinks, the change is *propagated*
//! to its predecessors, which lose the candidates that can no longer match. This goes on until
//! nothing changes.
//!
//! For example, let `f` be the only accepting state, with the transitions `p -a-> f`, `q -a-> f`
//! and `q -b-> f`. The list of `f` is `{f}`. Propagating it along `a` gives both `p` and `q` the
//! list `{p, q}`, and propagating it along `b` cuts the list of `q` to `{q}`. So `q` simulates `p`,
//! but `p` does not simulate `q`.
//!
//! The textbook algorithm starts from all pairs of states, which is too many for 100,000 states.
//! Here a state gets its first list from a successor, and the shortest lists are propagated first.
//! So most lists are short from the start.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::bit_set::{self, BitWord};
use super::{Edge, Nfa, StateId, Symbol, cost, tuning};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

/// States share a list until they need different ones.
type List = Arc<[StateId]>;

pub(super) struct Simulation {
    reversed: Nfa,
    is_accepting: Vec<bool>,
    /// For each state, those that may simulate it. `None` until it is seen to accept some string.
    candidates: Vec<Option<List>>,
    /// The states whose lists have changed since they were last propagated, with short lists first.
    queue: BinaryHeap<Reverse<(usize, StateId)>>,
    has_changed: Vec<bool>,
    times_propagated: Vec<u8>,
    /// Working space: for each symbol, the states that can match a transition on it.
    matching: Vec<MatchingStates>,
    /// The total length of the lists.
    pairs: usize,
}

/// One set of states, held both as bits for lookups and as a list for iteration.
#[derive(Clone)]
struct MatchingStates {
    is_wanted: bool,
    bits: Vec<BitWord>,
    list: Vec<StateId>,
}

impl Simulation {
    pub fn new(nfa: &Nfa, meter: &Meter) -> MeteredResult<Simulation> {
        let states = nfa.states();
        let symbols = nfa.alphabet.size() as usize;
        let words = bit_set::words_for(states);
        meter.reserve_each(symbols.saturating_mul(words), size_of::<BitWord>())?;
        let none_matching = MatchingStates {
            is_wanted: false,
            bits: vec![0; words],
            list: Vec::new(),
        };
        let mut simulation = Simulation {
            reversed: meter.finish(|| nfa.reversed(meter))?,
            is_accepting: nfa
                .state_ids()
                .map(|state| nfa.is_accepting(state))
                .collect(),
            candidates: vec![None; states],
            queue: BinaryHeap::new(),
            has_changed: vec![false; states],
            times_propagated: vec![0; states],
            matching: vec![none_matching; symbols],
            pairs: 0,
        };
        let accepting: List = nfa.accepting().collect();
        for &state in accepting.iter() {
            simulation.set_candidates(state, accepting.clone());
        }
        Ok(simulation)
    }

    /// Refines the lists until every candidate can match every transition. If the fuel runs out,
    /// the next call resumes the work.
    pub fn run(&mut self, meter: &Meter) -> MeteredResult<()> {
        while let Some(Reverse((_, target))) = self.queue.pop() {
            if std::mem::take(&mut self.has_changed[target]) {
                let steps = self.propagate(target);
                meter.spend(cost::scattered(steps))?;
            }
        }
        Ok(())
    }

    /// The number of pairs in the preorder, once [`Simulation::run`] has finished.
    pub fn pairs(&self) -> usize {
        self.pairs
    }

    /// The states that simulate `state`, once [`Simulation::run`] has finished. The list is empty
    /// for a state that accepts nothing.
    pub fn simulators(&self, state: StateId) -> &[StateId] {
        debug_assert!(self.queue.is_empty());
        self.candidates[state].as_deref().unwrap_or_default()
    }

    /// A copy of `nfa` that enters, together with each state, all the states that it simulates.
    /// Returns `None` if that adds no transition, or makes more than `most_transitions`.
    pub fn saturate(&self, nfa: &Nfa, most_transitions: usize) -> Option<Nfa> {
        if self.pairs > most_transitions {
            return None;
        }
        let mut below: Vec<Vec<StateId>> = nfa.state_ids().map(|state| vec![state]).collect();
        for state in nfa.state_ids() {
            for &simulator in self
                .simulators(state)
                .iter()
                .filter(|&&other| other != state)
            {
                below[simulator].push(state);
            }
        }
        let transitions: usize = nfa.edges.iter().map(|edge| below[edge.target].len()).sum();
        if transitions == nfa.transitions() || transitions > most_transitions.min(u32::MAX as usize)
        {
            return None;
        }
        let mut saturated = Nfa {
            alphabet: nfa.alphabet.clone(),
            labels: nfa.labels.clone(),
            starts: nfa
                .starts
                .iter()
                .flat_map(|&start| below[start].clone())
                .collect(),
            offsets: vec![0],
            edges: Vec::with_capacity(transitions),
        };
        for state in nfa.state_ids() {
            for &Edge { symbol, target } in nfa.row(state) {
                let edges = below[target].iter().map(|&target| Edge { symbol, target });
                saturated.edges.extend(edges);
            }
            saturated.offsets.push(narrow::<u32>(saturated.edges.len()));
        }
        Some(saturated)
    }

    fn set_candidates(&mut self, state: StateId, list: List) {
        let doublings = self.times_propagated[state].min(tuning::MOST_DOUBLINGS);
        let priority = list.len().saturating_mul(1 << doublings);
        self.queue.push(Reverse((priority, state)));
        self.has_changed[state] = true;
        self.pairs += list.len();
        self.pairs -= self.candidates[state]
            .replace(list)
            .map_or(0, |old| old.len());
    }

    /// Propagates the list of `target` to its predecessors. Returns the steps taken.
    fn propagate(&mut self, target: StateId) -> usize {
        self.times_propagated[target] = self.times_propagated[target].saturating_add(1);
        let mut incoming = self.reversed.row(target).to_vec();
        incoming.sort_unstable();
        for edge in &incoming {
            self.matching[edge.symbol].is_wanted = true;
        }
        let mut steps = cost::sort_choices(incoming.len()) + self.find_matching(target);
        for edges in incoming.chunk_by(|first, second| first.symbol == second.symbol) {
            let symbol = edges[0].symbol;
            let first_list: List = self.matching[symbol].list.as_slice().into();
            for edge in edges {
                steps += self.restrict(edge.target, symbol, &first_list);
            }
            let matching = &mut self.matching[symbol];
            matching.is_wanted = false;
            for state in matching.list.drain(..) {
                bit_set::remove(&mut matching.bits, state.index());
            }
        }
        steps
    }

    /// For each symbol wanted, finds the states that move on it to a candidate of `target`.
    fn find_matching(&mut self, target: StateId) -> usize {
        let mut steps = 0;
        for &candidate in self.candidates[target].as_deref().unwrap_or_default() {
            let incoming = self.reversed.row(candidate);
            steps += incoming.len() + 1;
            for edge in incoming {
                let matching = &mut self.matching[edge.symbol];
                if matching.is_wanted && !bit_set::contains(&matching.bits, edge.target.index()) {
                    bit_set::insert(&mut matching.bits, edge.target.index());
                    matching.list.push(edge.target);
                }
            }
        }
        steps
    }

    /// Removes the candidates of `source` that cannot match its transition on `symbol`. The states
    /// that can match it are `matching_list`. Returns the steps taken.
    fn restrict(&mut self, source: StateId, symbol: Symbol, matching_list: &List) -> usize {
        let Some(old) = &self.candidates[source] else {
            self.set_candidates(source, matching_list.clone());
            return cost::VISIT_STATE;
        };
        // An accepting state starts with the long list of all accepting states. It is cheaper to
        // filter the matching states than to read that list.
        let is_all_accepting = self.is_accepting[source] && old.len() == self.reversed.starts.len();
        let matching = &self.matching[symbol].bits;
        let can_match = |state: &StateId| bit_set::contains(matching, state.index());
        let (read, kept): (usize, Vec<StateId>) = if is_all_accepting {
            let accepts = |state: &StateId| self.is_accepting[*state];
            (
                matching_list.len(),
                matching_list.iter().copied().filter(accepts).collect(),
            )
        } else if old.iter().all(can_match) {
            return cost::light_pass(old.len()) + 1;
        } else {
            (old.len(), old.iter().copied().filter(can_match).collect())
        };
        if kept.len() < old.len() {
            self.set_candidates(source, kept.into());
        }
        cost::VISIT_STATE + read
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::automata::samples::random_nfa;
    use crate::testing::{dfa, seeds};

    fn simulators(nfa: &Nfa) -> Vec<Vec<usize>> {
        let meter = Meter::default();
        let mut simulation = Simulation::new(nfa, &meter).unwrap();
        while meter.attempt(5, || simulation.run(&meter)) == Ok(None) {}
        let sorted = |state| {
            let mut list: Vec<_> = simulation
                .simulators(state)
                .iter()
                .map(|simulator| simulator.index())
                .collect();
            list.sort_unstable();
            list
        };
        nfa.state_ids().map(sorted).collect()
    }

    #[test]
    fn a_state_simulates_those_whose_moves_it_can_answer() {
        // The states accept 0 and 1, only 0, only 1, the empty string, and nothing.
        let nfa = Nfa::from(dfa(
            &[2],
            &[
                (0, &[(0, 3), (1, 3)]),
                (0, &[(0, 3)]),
                (0, &[(1, 3)]),
                (1, &[]),
                (0, &[]),
            ],
        ));
        let expected: [&[usize]; 5] = [&[0], &[0, 1], &[0, 2], &[3], &[]];
        assert_eq!(simulators(&nfa), expected);
    }

    #[test]
    fn a_simulator_accepts_where_its_state_does_and_answers_every_move() {
        let mut proper_pairs = 0;
        for seed in seeds(200) {
            let nfa = random_nfa(&mut Rng::with_seed(seed), 2, 6);
            let simulators = simulators(&nfa);
            for state in nfa.state_ids() {
                for simulator in simulators[state].iter().copied().map(StateId::from_index) {
                    proper_pairs += usize::from(simulator != state);
                    assert!(nfa.is_accepting(simulator) || !nfa.is_accepting(state));
                    for edge in nfa.row(state) {
                        let wanted = &simulators[edge.target];
                        let mut matching = nfa
                            .row(simulator)
                            .iter()
                            .filter(|reply| reply.symbol == edge.symbol);
                        assert!(
                            wanted.is_empty()
                                || matching.any(|reply| wanted.contains(&reply.target.index()))
                        );
                    }
                }
            }
        }
        assert!(proper_pairs > 200, "{proper_pairs}");
    }
}
