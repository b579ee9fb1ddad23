//! Searches for strings that the guess accepts and the automaton rejects, up to congruence. This is
//! trusted code.
//!
//! The search visits the same pairs `(r, M)` as [`antichains`](super::antichains), but can skip
//! more of them. Each visited pair *claims* that the set `M` accepts every string that the guess
//! accepts from `r`. If the claim is true, then a set that contains `M` already accepts all of
//! those strings. So adding states whose languages lie within that of `r` does not change its
//! language, and the enlarged set is more likely to contain a visited one.
//!
//! For example, suppose that `(r, {1})` and `(s, {2, 3})` have been visited, and that `r` accepts
//! all that state 3 does. The pair `(s, {1, 2})` is not subsumed by either. But the first claim
//! lets us add 3, and `{1, 2, 3}` contains `{2, 3}`, so the pair is skipped.
//!
//! Claims are used before they are proved. That is sound by induction on the length of a string,
//! because a pair's claim for one length rests only on claims for shorter lengths. This is Bonchi
//! and Pous's bisimulation up to congruence.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crate::automata::bit_set::{self, BitWord};
use crate::automata::learn::counterexamples::Counterexamples;
use crate::automata::search::{NodeId, Paths};
use crate::automata::stepper::Stepper;
use crate::automata::{Dfa, StateId, Symbol, cost};
use crate::meter::{Meter, MeteredResult};
use crate::vectorized::vectorized;

/// A pair that has yet to be searched. The order of the fields puts the smallest sets first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    size: usize,
    node: NodeId,
    state: StateId,
    set: Vec<BitWord>,
}

pub(in crate::automata) struct CongruenceSearch {
    guess: Dfa,
    stepper: Arc<Stepper>,
    /// For each state of the guess, the states of the automaton that accept no more than it.
    within: Vec<Vec<BitWord>>,
    /// For each state of the guess, the minimal sets that have been visited with it.
    searched: Vec<Vec<Vec<BitWord>>>,
    waiting: BinaryHeap<Reverse<Waiting>>,
    paths: Paths,
    found: Counterexamples,
    visited: usize,
    unpaid_steps: usize,
}

impl CongruenceSearch {
    /// `stepper` is for the automaton, and `backward` for its reverse. The setup cannot be resumed,
    /// so it ignores the fuel.
    pub fn new(
        guess: Dfa,
        stepper: Arc<Stepper>,
        backward: &Stepper,
        meter: &Meter,
    ) -> MeteredResult<Self> {
        let mut paths = Paths::default();
        let start = Waiting {
            size: 0,
            node: paths.add_root(),
            state: StateId::START,
            set: stepper.start.clone(),
        };
        Ok(CongruenceSearch {
            within: meter.finish(|| states_within(&guess, backward, meter))?,
            searched: vec![Vec::new(); guess.states()],
            waiting: BinaryHeap::from([Reverse(start)]),
            paths,
            found: Counterexamples::new(&guess),
            visited: 0,
            unpaid_steps: 0,
            guess,
            stepper,
        })
    }

    /// Returns the counterexamples. An empty list proves the inclusion. If the fuel runs out, the
    /// next call resumes the work.
    pub fn run(&mut self, meter: &Meter) -> MeteredResult<Vec<Vec<Symbol>>> {
        let mut cells = Vec::new();
        vectorized(
            #[inline(always)]
            || {
                while !self.found.are_enough(self.visited)
                    && let Some(Reverse(pair)) = self.waiting.pop()
                {
                    self.visit(pair, &mut cells);
                    meter.spend(std::mem::take(&mut self.unpaid_steps))?;
                }
                Ok(std::mem::take(&mut self.found.strings))
            },
        )
    }

    #[inline(always)]
    fn visit(&mut self, pair: Waiting, cells: &mut Vec<BitWord>) {
        let Waiting {
            node,
            state,
            mut set,
            ..
        } = pair;
        if self.saturate_until_subsumed(state, &mut set) {
            return;
        }
        self.visited += 1;
        // The set that the string really reaches is part of this one, so it rejects too.
        if self.guess.label(state) != 0 && !bit_set::meet(&set, &self.stepper.accepting) {
            return self.found.add(self.paths.string_to(node), self.visited);
        }
        self.unpaid_steps += self.stepper.step_all(&set, cells);
        self.searched[state].retain(|other| !bit_set::is_subset(&set, other));
        self.searched[state].push(set);
        for index in 0..self.guess.row(state).len() {
            let edge = self.guess.row(state)[index];
            let set = self.stepper.successor_in(cells, edge.symbol).to_vec();
            if !self.contains_searched_set(edge.target, &set) {
                self.waiting.push(Reverse(Waiting {
                    size: bit_set::size(&set),
                    node: self.paths.add(node, edge.symbol),
                    state: edge.target,
                    set,
                }));
            }
        }
    }

    /// Adds to `set` all the states that the claims allow. Returns whether it then contains a set
    /// that has been visited with `state`.
    #[inline(always)]
    fn saturate_until_subsumed(&mut self, state: StateId, set: &mut [BitWord]) -> bool {
        let mut unused: Vec<StateId> = self.guess.state_ids().collect();
        loop {
            if self.contains_searched_set(state, set) {
                return true;
            }
            let mut has_grown = false;
            unused.retain(
                #[inline(always)]
                |&other| {
                    self.unpaid_steps += cost::compare_sets(1, set.len());
                    if bit_set::is_subset(&self.within[other], set) {
                        return false;
                    }
                    let applies = self.contains_searched_set(other, set);
                    if applies {
                        bit_set::add_all(set, &self.within[other]);
                        has_grown = true;
                    }
                    !applies
                },
            );
            if !has_grown {
                return false;
            }
        }
    }

    #[inline(always)]
    fn contains_searched_set(&mut self, state: StateId, set: &[BitWord]) -> bool {
        let searched = &self.searched[state];
        self.unpaid_steps += cost::compare_sets(searched.len() + 1, set.len());
        searched.iter().any(
            #[inline(always)]
            |other| bit_set::is_subset(other, set),
        )
    }
}

/// For each state `r` of the guess, the states of the automaton whose languages lie within its own.
///
/// The others *exceed* it. A state exceeds `r` if it accepts and `r` does not, or if some symbol
/// takes it to a state that exceeds the successor of `r`. All are taken to exceed a missing one.
fn states_within(
    guess: &Dfa,
    backward: &Stepper,
    meter: &Meter,
) -> MeteredResult<Vec<Vec<BitWord>>> {
    let sink = guess.states();
    let symbols = backward.symbols;
    meter.reserve_each(
        sink.saturating_mul(backward.words),
        2 * size_of::<BitWord>(),
    )?;
    let mut incoming = vec![Vec::new(); sink + 1];
    for (cell, target) in guess
        .dense(meter)?
        .into_iter()
        .enumerate()
        .take(sink * symbols)
    {
        incoming[target].push((cell / symbols, Symbol::from_index(cell % symbols)));
    }
    let everything = bit_set::from_states(StateId::first(backward.states()), backward.words);
    let nothing = vec![0; backward.words];
    // The reverse starts in the accepting states.
    let on_empty_string = |state| {
        if guess.label(state) == 0 {
            &backward.start
        } else {
            &nothing
        }
    };
    let mut exceeding: Vec<Vec<BitWord>> = guess
        .state_ids()
        .map(|state| on_empty_string(state).clone())
        .collect();
    exceeding.push(everything.clone());

    // For each state, the part of `exceeding` that has been propagated to its predecessors.
    let mut propagated = vec![nothing.clone(); sink + 1];
    let mut cells = Vec::new();
    while exceeding != propagated {
        for target in (0..=sink).rev() {
            let mut added = exceeding[target].clone();
            bit_set::remove_all(&mut added, &propagated[target]);
            bit_set::add_all(&mut propagated[target], &added);
            let stepping = backward.step_all(&added, &mut cells);
            meter.spend(stepping + cost::intersections(incoming[target].len(), added.len()))?;
            for &(source, symbol) in &incoming[target] {
                bit_set::add_all(
                    &mut exceeding[source],
                    backward.successor_in(&cells, symbol),
                );
            }
        }
    }
    let others = |exceeding: &Vec<BitWord>| {
        let mut within = everything.clone();
        bit_set::remove_all(&mut within, exceeding);
        within
    };
    Ok(exceeding[..sink].iter().map(others).collect())
}
