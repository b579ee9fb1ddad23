//! Proves that a guess has the language of a nondeterministic automaton, by inclusion both ways.
//!
//! One way is plain reachability. The other is an antichain search (De Wulf, Doyen, Henzinger and Raskin): of two
//! sets reached with the same state of the guess only the smaller can reject more, so the larger is dropped.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::search::{Search, path};
use super::sets::{is_subset, meet, size, vectorized};
use super::stepper::Stepper;
use super::{Dfa, Nfa, StateId, Symbol};
use crate::base::meter::{Meter, MeteredResult};

const MOST_COUNTEREXAMPLES: usize = 64;

/// Words on which `guess` and `nfa` differ; none if they are proved equal. `stepper` steps `nfa`.
pub(super) fn counterexamples(
    guess: &Dfa,
    nfa: &Nfa,
    stepper: &Stepper,
    meter: &Meter,
) -> MeteredResult<Vec<Vec<Symbol>>> {
    let missing = missing_from_guess(guess, nfa, meter)?;
    if !missing.is_empty() {
        return Ok(missing);
    }
    vectorized(
        #[inline(always)]
        || surplus_in_guess(guess, stepper, meter),
    )
}

fn missing_from_guess(guess: &Dfa, nfa: &Nfa, meter: &Meter) -> MeteredResult<Vec<Vec<Symbol>>> {
    let table = guess.dense(meter)?;
    let width = guess.alphabet.size() as usize;
    let mut search = Search::new();
    let mut found = Vec::new();
    let mut node = 0;
    let mut give_up = usize::MAX;
    search.nodes.make_room(nfa.starts.len(), meter)?;
    for &start in &nfa.starts {
        search.reach(start.into(), search.nodes.keys().len(), 0);
    }
    while node < search.nodes.keys().len().min(give_up) && found.len() < MOST_COUNTEREXAMPLES {
        let guessed = (search.nodes.keys()[node] >> 32) as usize;
        let state = search.nodes.keys()[node] as StateId;
        if nfa.labels[state as usize] != 0
            && guess.labels.get(guessed).is_none_or(|&label| label == 0)
        {
            found.push(search.path(node));
            give_up = give_up.min(2 * node + guess.states());
        }
        meter.spend(3 * nfa.row(state).len() + 4)?;
        search.nodes.make_room(nfa.row(state).len(), meter)?;
        for edge in nfa.row(state) {
            let next = table[guessed * width + edge.symbol as usize];
            search.reach(
                u64::from(next) << 32 | u64::from(edge.target),
                node,
                edge.symbol,
            );
        }
        node += 1;
    }
    Ok(found)
}

/// The minimal sets reached with one state of the guess, end to end, with their nodes.
#[derive(Clone, Default)]
struct Antichain {
    sets: Vec<u64>,
    nodes: Vec<u32>,
}

#[inline(always)]
fn surplus_in_guess(
    guess: &Dfa,
    stepper: &Stepper,
    meter: &Meter,
) -> MeteredResult<Vec<Vec<Symbol>>> {
    let words = stepper.words;
    let mut antichains = vec![Antichain::default(); guess.states()];
    antichains[0] = Antichain {
        sets: stepper.start.clone(),
        nodes: vec![0],
    };
    let mut parents = vec![(0, 0)];
    let mut found = Vec::new();
    let mut cells = Vec::new();
    let mut smallest_first = BinaryHeap::from([Reverse((0, 0u32, 0 as StateId))]);
    let mut give_up = usize::MAX;
    while let Some(Reverse((_, node, state))) = smallest_first.pop() {
        let antichain = &antichains[state as usize];
        let Some(position) = antichain.nodes.iter().position(|&kept| kept == node) else {
            continue;
        };
        let set = &antichain.sets[position * words..][..words];
        if guess.label(state) != 0 && !meet(set, &stepper.accepting) {
            found.push(path(&parents, node as usize));
            give_up = give_up.min(parents.len() + parents.len() / 2);
            if found.len() == MOST_COUNTEREXAMPLES {
                break;
            }
            continue;
        }
        let mut steps = stepper.step_all(set, &mut cells);
        for edge in guess.row(state) {
            let next = &cells[edge.symbol as usize * words..][..words];
            let Antichain { sets, nodes } = &mut antichains[edge.target as usize];
            let covering = sets
                .chunks_exact(words)
                .position(|kept| is_subset(kept, next));
            steps += 4 + covering.unwrap_or(2 * nodes.len());
            if covering.is_some() {
                continue;
            }
            for position in (0..nodes.len()).rev() {
                if is_subset(next, &sets[position * words..][..words]) {
                    nodes.swap_remove(position);
                    sets.copy_within(nodes.len() * words.., position * words);
                    sets.truncate(nodes.len() * words);
                }
            }
            sets.extend_from_slice(next);
            nodes.push(parents.len() as u32);
            smallest_first.push(Reverse((size(next), parents.len() as u32, edge.target)));
            parents.push((node, edge.symbol));
        }
        meter.spend(steps)?;
        if parents.len() > give_up {
            break;
        }
    }
    Ok(found)
}
