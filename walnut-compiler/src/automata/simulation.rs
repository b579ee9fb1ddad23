//! The simulation preorder: which states accept no more than which others, step for step.
//!
//! Adding to a set the states that its members simulate keeps its language, and makes more sets equal or nested.

use super::sets::{for_each_member, set_of, vectorized};
use super::stepper::Stepper;
use super::{Nfa, StateId};
use crate::base::meter::{Meter, MeteredResult};

/// For each state, the states that it simulates. `backward` steps `nfa` reversed.
pub(super) fn simulated(
    nfa: &Nfa,
    backward: &Stepper,
    meter: &Meter,
) -> MeteredResult<Vec<Vec<u64>>> {
    let states = nfa.states();
    let words = backward.words;
    meter.reserve(2 * states * words * 8)?;
    meter.spend(states * words)?;
    let reversed = nfa.reversed(meter)?;
    let everything = set_of(0..states as StateId, words);
    let accepting = set_of(nfa.accepting(), words);
    let mut simulators: Vec<Vec<u64>> = nfa
        .labels
        .iter()
        .map(|&label| {
            if label == 0 {
                everything.clone()
            } else {
                accepting.clone()
            }
        })
        .collect();
    let mut changed = vec![true; states];
    let mut cells = Vec::new();
    vectorized(
        #[inline(always)]
        || {
            while changed.contains(&true) {
                for state in (0..states).rev() {
                    if !std::mem::take(&mut changed[state]) {
                        continue;
                    }
                    let sources = reversed.row(state as StateId);
                    meter.spend(
                        backward.step_all(&simulators[state], &mut cells)
                            + sources.len() * (words / 4 + 2),
                    )?;
                    for edge in sources {
                        let mut removed = 0;
                        for (word, &can_follow) in simulators[edge.target as usize]
                            .iter_mut()
                            .zip(&cells[edge.symbol as usize * words..])
                        {
                            removed |= *word & !can_follow;
                            *word &= can_follow;
                        }
                        changed[edge.target as usize] |= removed != 0;
                    }
                }
            }
            Ok(())
        },
    )?;
    let mut simulated = vec![vec![0; words]; states];
    for (state, simulators) in simulators.iter().enumerate() {
        for_each_member(simulators, |simulator| {
            simulated[simulator][state / 64] |= 1 << (state % 64)
        });
    }
    Ok(simulated)
}
