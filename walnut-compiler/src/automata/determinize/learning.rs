//! Determinization by learning: guess, try to prove the guess, and correct it if the proof fails.
//!
//! Each failure adds a state to the guess, which never has more than the minimal automaton, so this
//! ends. Only what a [`Proof`] has passed is returned.

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::method::{Method, MethodName, Problem, Solution};
use crate::automata::Dfa;
use crate::automata::learn::{Learner, Verdict};
use crate::base::meter::{Meter, MeteredResult, Stop};

/// A way to check guesses. Each makes of [`Learning`] a method of its own.
pub(super) trait Proof: Send + Sync + UnwindSafe + RefUnwindSafe {
    const METHOD: MethodName;
    /// What the log says of a result.
    const HOW: &str;
    /// See [`Method::is_polynomial`].
    const IS_POLYNOMIAL: bool;

    /// The guess and any suspects are over the classes of symbols, and a proved automaton is over
    /// the whole alphabet. `last_cost` is the steps that the call before took.
    fn check(
        &mut self,
        guess: Dfa,
        problem: &Problem,
        last_cost: u64,
        meter: &Meter,
    ) -> MeteredResult<Verdict>;

    /// Forgets whatever it has kept from one check to the next.
    fn restart(&mut self) {}
}

pub(super) struct Learning<P> {
    learner: Option<Learner>,
    proof: P,
    /// The steps that the last proof took, even if it was cut short.
    proof_cost: u64,
}

impl<P> Learning<P> {
    pub fn new(proof: P) -> Self {
        Learning {
            learner: None,
            proof,
            proof_cost: 0,
        }
    }
}

impl<P: Proof> Method for Learning<P> {
    fn name(&self) -> MethodName {
        P::METHOD
    }

    fn run(&mut self, problem: &Problem, meter: &Meter) -> MeteredResult<Solution> {
        let begin = || Learner::new(&problem.nfa, problem.forward.clone());
        let learner = self.learner.get_or_insert_with(begin);
        loop {
            learner.probe(self.proof_cost, meter)?;
            let guess = learner.guess(meter)?;
            let spent_before = meter.spent();
            let verdict = self.proof.check(guess, problem, self.proof_cost, meter);
            self.proof_cost = meter.spent() - spent_before;
            let mistakes = match verdict? {
                Verdict::Refuted(mistakes) => mistakes,
                Verdict::Proved(dfa) => {
                    return Ok(Solution {
                        dfa: meter.finish(|| dfa.minimized(meter))?,
                        how: P::HOW.to_string(),
                    });
                }
            };
            let has_learned = meter.finish(|| learner.correct(&mistakes, meter))?;
            if !has_learned {
                // The automaton and the induction describe different predicates, which no input
                // should cause. The method gives up rather than return what is not proved.
                return Err(Stop::TooLarge("its proof by induction does not apply"));
            }
        }
    }

    fn restart(&mut self) {
        self.learner = None;
        self.proof.restart();
        self.proof_cost = 0;
    }

    fn is_polynomial(&self) -> bool {
        P::IS_POLYNOMIAL
    }
}
