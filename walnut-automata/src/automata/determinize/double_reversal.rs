//! Brzozowski's method: reverse and determinize, and then reverse and determinize again.
//!
//! If a deterministic automaton has no unreachable states, then the subset construction on its
//! reverse gives a minimal automaton. So the second construction builds exactly the states of the
//! answer, and cannot explode unless the answer does. All the risk is in the first, and the method
//! wins when the reversed language is easy.
//!
//! For example, "the 20th symbol from the end is 1" needs a million states, but its reverse, "the
//! 20th symbol is 1", needs 21. Sets of those 21 states are small and quick to step, however large
//! the original automaton was.

use std::sync::Arc;

use super::method::{Evidence, Method, MethodName, Outlook, Problem, Solution};
use super::subsets::SubsetConstruction;
use crate::automata::stepper::Stepper;
use crate::automata::{Nfa, tuning};
use crate::meter::{Meter, MeteredResult};

#[derive(Default)]
pub(super) enum DoubleReversal {
    #[default]
    NotBegun,
    FirstReversal(SubsetConstruction),
    SecondReversal {
        construction: SubsetConstruction,
        /// The size of the result of the first, for the log.
        reversed_states: usize,
    },
}

impl Method for DoubleReversal {
    fn name(&self) -> MethodName {
        MethodName::DoubleReversal
    }

    fn run(&mut self, problem: &Problem, meter: &Meter) -> MeteredResult<Solution> {
        loop {
            match self {
                DoubleReversal::NotBegun => {
                    let construction = SubsetConstruction::new(problem.backward(meter)?);
                    *self = DoubleReversal::FirstReversal(construction);
                }
                DoubleReversal::FirstReversal(construction) => {
                    let reversed = Nfa::from(construction.run(meter)?);
                    *self = DoubleReversal::SecondReversal {
                        construction: on_reverse_of(&reversed, meter)?,
                        reversed_states: reversed.states(),
                    };
                }
                DoubleReversal::SecondReversal {
                    construction,
                    reversed_states,
                } => {
                    let dfa = construction.run_unminimized(meter)?;
                    return Ok(Solution {
                        dfa: problem.widen(dfa, meter)?,
                        how: format!("double reversal, {reversed_states} states reversed"),
                    });
                }
            }
        }
    }

    fn restart(&mut self) {
        *self = DoubleReversal::NotBegun;
    }

    fn bytes(&self) -> usize {
        match self {
            DoubleReversal::NotBegun => 0,
            DoubleReversal::FirstReversal(construction)
            | DoubleReversal::SecondReversal { construction, .. } => construction.bytes(),
        }
    }

    fn least_states(&self) -> usize {
        match self {
            DoubleReversal::SecondReversal { construction, .. } => construction.sets(),
            _ => 0,
        }
    }

    fn outlook(&self, _: Evidence) -> Outlook {
        match self {
            DoubleReversal::NotBegun => Outlook::Open,
            DoubleReversal::FirstReversal(construction) => match construction.outlook() {
                Outlook::Fading if construction.sets() > tuning::MANY_REVERSED_SETS => {
                    Outlook::Doubtful
                }
                outlook => outlook,
            },
            DoubleReversal::SecondReversal { .. } => Outlook::Promising,
        }
    }
}

pub(super) fn on_reverse_of(nfa: &Nfa, meter: &Meter) -> MeteredResult<SubsetConstruction> {
    let stepper = Stepper::backward(nfa, meter)?;
    Ok(SubsetConstruction::new(Arc::new(stepper)))
}
