//! Looks for strings that a guess wrongly accepts, by reading them from right to left.
//!
//! A guess accepts too much exactly if its reverse accepts more than the reversed automaton. The
//! reversed automaton may have few reachable sets where the original has very many, so this is a
//! second chance for a proof by inclusion that is stuck. Its sets tend to be large, which suits the
//! [`CongruenceSearch`].
//!
//! The reversed guess has to be determinized first. If that gives too many states, this search
//! gives up and leaves the proof to the forward one.

use std::sync::Arc;

use super::double_reversal::on_reverse_of;
use super::method::Problem;
use super::subsets::SubsetConstruction;
use crate::automata::learn::inclusion::CongruenceSearch;
use crate::automata::{Dfa, Nfa, Symbol, tuning};
use crate::meter::{Meter, MeteredResult};

pub(super) enum BackwardSearch {
    NotBegun(Arc<Dfa>),
    Reversing(Box<SubsetConstruction>),
    Searching(Box<CongruenceSearch>),
    GivenUp,
}

impl BackwardSearch {
    pub fn new(guess: Arc<Dfa>) -> Self {
        BackwardSearch::NotBegun(guess)
    }

    pub fn has_given_up(&self) -> bool {
        matches!(self, BackwardSearch::GivenUp)
    }

    /// Returns the counterexamples, or `None` if the search has given up. An empty list proves the
    /// inclusion. If the fuel runs out, the next call resumes the work.
    pub fn run(
        &mut self,
        problem: &Problem,
        meter: &Meter,
    ) -> MeteredResult<Option<Vec<Vec<Symbol>>>> {
        loop {
            *self = match self {
                BackwardSearch::NotBegun(guess) => {
                    let construction = on_reverse_of(&Nfa::from(Dfa::clone(guess)), meter)?;
                    BackwardSearch::Reversing(Box::new(construction))
                }
                BackwardSearch::Reversing(construction)
                    if construction.sets() > tuning::MOST_REVERSED_STATES =>
                {
                    BackwardSearch::GivenUp
                }
                BackwardSearch::Reversing(construction) => match construction.run(meter)? {
                    reversed if reversed.states() > tuning::MOST_REVERSED_STATES => {
                        BackwardSearch::GivenUp
                    }
                    reversed => {
                        let stepper = problem.backward(meter)?;
                        let search =
                            CongruenceSearch::new(reversed, stepper, &problem.forward, meter)?;
                        BackwardSearch::Searching(Box::new(search))
                    }
                },
                BackwardSearch::Searching(search) => {
                    let mut counterexamples = search.run(meter)?;
                    for string in &mut counterexamples {
                        string.reverse();
                    }
                    return Ok(Some(counterexamples));
                }
                BackwardSearch::GivenUp => return Ok(None),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::by_subsets;
    use crate::automata::samples::{nth_from_end, string};
    use crate::testing::dfa;

    #[test]
    fn it_proves_the_answer_and_spells_a_counterexample_forwards() -> MeteredResult<()> {
        let meter = Meter::default();
        let problem = Problem::new(nth_from_end(2), &meter)?;
        let check = |guess: Dfa| BackwardSearch::new(Arc::new(guess)).run(&problem, &meter);
        assert_eq!(check(by_subsets(nth_from_end(2), &meter)?)?, Some(vec![]));
        let only_01 = dfa(&[2], &[(0, &[(0, 1)]), (0, &[(1, 2)]), (1, &[])]);
        assert_eq!(check(only_01)?, Some(vec![string([0, 1])]));
        Ok(())
    }
}
