//! The simulation preorder: which states accept no more than which others, step for step.
//!
//! A state `p` *simulates* `q` if `p` accepts whenever `q` does, and can answer each transition of
//! `q` with one on the same symbol, into a state that simulates its target. Then `p` accepts every
//! string that `q` does. So adding to a set the states that its members simulate keeps its
//! language, and it makes more sets equal or nested.

use super::bit_set::{self, Block};
use super::stepper::Stepper;
use super::vectorized::vectorized;
use super::{Nfa, StateId, cost};
use crate::base::meter::{Meter, MeteredResult};

/// For each state, the states that it simulates, itself among them.
pub(super) fn simulated(nfa: &Nfa, meter: &Meter) -> MeteredResult<Vec<Vec<Block>>> {
    let backward = Stepper::backward(nfa, meter)?;
    let blocks = nfa.states() * backward.blocks;
    // The relation and its inverse.
    meter.reserve(2 * blocks * size_of::<Block>())?;
    meter.spend(blocks)?;
    let reversed = nfa.reversed(meter)?;
    let mut simulators = allowed_by_acceptance(nfa, backward.blocks);
    vectorized(
        #[inline(always)]
        || refine(&mut simulators, &reversed, &backward, meter),
    )?;
    Ok(inverse(&simulators, backward.blocks))
}

/// For each state, those that might simulate it if transitions are ignored.
fn allowed_by_acceptance(nfa: &Nfa, blocks: usize) -> Vec<Vec<Block>> {
    let states = nfa.state_ids();
    let everything = bit_set::from_states(states.clone(), blocks);
    let accepting = bit_set::from_states(nfa.accepting(), blocks);
    let allowed = |state| {
        if nfa.is_accepting(state) {
            accepting.clone()
        } else {
            everything.clone()
        }
    };
    states.map(allowed).collect()
}

/// Strikes out simulators that cannot answer some transition, until all that remain can answer
/// every one. What remains is then a simulation by definition.
#[inline(always)]
fn refine(
    simulators: &mut [Vec<Block>],
    reversed: &Nfa,
    backward: &Stepper,
    meter: &Meter,
) -> MeteredResult<()> {
    // The states whose simulators changed since the transitions into them were last checked.
    let mut changed = vec![true; simulators.len()];
    let mut cells = Vec::new();
    while changed.contains(&true) {
        for target in (0..simulators.len()).rev() {
            if !changed[target] {
                continue;
            }
            changed[target] = false;
            // For each symbol, the states that can move on it to a simulator of `target`.
            let stepping = backward.step_all(&simulators[target], &mut cells);
            let incoming = reversed.row(StateId::from_index(target));
            meter.spend(stepping + cost::intersections(incoming.len(), backward.blocks))?;
            for edge in incoming {
                let source = edge.target.index();
                let can_answer = backward.successor_in(&cells, edge.symbol);
                changed[source] |= bit_set::intersect(&mut simulators[source], can_answer);
            }
        }
    }
    Ok(())
}

fn inverse(relation: &[Vec<Block>], blocks: usize) -> Vec<Vec<Block>> {
    let mut inverse = vec![vec![0; blocks]; relation.len()];
    for (state, related) in relation.iter().enumerate() {
        bit_set::for_each_member(related, |other| bit_set::insert(&mut inverse[other], state));
    }
    inverse
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::automata::testing::{dfa, members, nfa_accepts, random_nfa, strings};
    use crate::tests::seeds;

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
        let simulated = simulated(&nfa, &Meter::default()).unwrap();
        let found: Vec<_> = simulated.iter().map(|set| members(set)).collect();
        let expected: [&[usize]; 5] = [&[0, 1, 2, 4], &[1, 4], &[2, 4], &[3, 4], &[4]];
        assert_eq!(found, expected);
    }

    #[test]
    fn the_simulated_states_add_nothing_to_a_language() {
        let strings = strings(2, 5);
        for seed in seeds(30) {
            let mut nfa = random_nfa(&mut Rng::with_seed(seed), 2, 6);
            let simulated = simulated(&nfa, &Meter::default()).unwrap();
            for (state, implied) in nfa.state_ids().zip(&simulated) {
                nfa.starts = vec![state];
                let mut saturated = nfa.clone();
                saturated.starts = members(implied)
                    .into_iter()
                    .map(StateId::from_index)
                    .collect();
                for string in &strings {
                    assert_eq!(nfa_accepts(&saturated, string), nfa_accepts(&nfa, string));
                }
            }
        }
    }
}
