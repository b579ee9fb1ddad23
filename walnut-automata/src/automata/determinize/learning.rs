//! Determinization by learning: guess the answer, try to prove it, and correct it if the proof
//! fails.
//!
//! This is the outer loop of Angluin's algorithm. The [`Learner`] proposes an automaton. A
//! [`Proof`] either confirms it or returns strings on which it is wrong, from which the learner
//! finds at least one new state. A guess never has more states than the minimal complete automaton,
//! so the loop ends.
//!
//! The learner's work depends on the size of the answer, and not on the number of reachable sets.
//! That is why it can win where the subset construction explodes. Only an automaton that has passed
//! its proof is returned.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::method::{Evidence, Method, MethodName, Outlook, Problem, Solution};
use crate::automata::learn::{Learner, Verdict};
use crate::automata::{Dfa, tuning};
use crate::meter::{Meter, MeteredResult, Stop};

/// A way to check guesses. [`Learning`] with each kind of proof is a separate method in the race.
pub(super) trait Proof: Send + Sync + UnwindSafe + RefUnwindSafe {
    const METHOD: MethodName;
    /// What the log says of a result.
    const HOW: &str;

    /// Proves or refutes `guess`. The guess and any counterexamples are over the classes of
    /// symbols, but a proved automaton is over the whole alphabet. If the fuel runs out, this is
    /// called again with the same guess.
    fn check(
        &mut self,
        guess: &Arc<Dfa>,
        problem: &Problem,
        meter: &Meter,
    ) -> MeteredResult<Verdict>;

    /// Whether it is expected to beat the other methods before it has begun.
    fn is_promising(&self) -> bool {
        false
    }

    /// Forgets whatever it has kept from one check to the next.
    fn restart(&mut self) {}
}

pub(super) struct Learning<P> {
    learner: Option<Learner>,
    proof: P,
    /// The guess whose proof is under way.
    guess: Option<Arc<Dfa>>,
    /// The steps of that proof so far, or else of the last one.
    proof_cost: u64,
    growth: Growth,
}

/// How the guess has grown with the work.
#[derive(Default)]
struct Growth {
    steps: u64,
    states: usize,
    /// The steps and the states at the last *jump*, which is when the guess had grown by a fixed
    /// fraction since the jump before.
    steps_at_last_jump: u64,
    states_at_last_jump: usize,
}

impl Growth {
    fn record(&mut self, more_steps: u64, states: usize) {
        self.steps += more_steps;
        self.states = states;
        if states > self.states_at_last_jump + self.states_at_last_jump / tuning::GUESS_JUMP_DIVISOR
        {
            self.steps_at_last_jump = self.steps;
            self.states_at_last_jump = states;
        }
    }

    /// Whether the guess has hardly grown while the work doubled, and so is nearly the answer.
    fn has_levelled_off(&self) -> bool {
        self.steps > tuning::LEAST_STEPS_TO_LEVEL_OFF.max(2 * self.steps_at_last_jump)
    }
}

impl<P: Proof> Learning<P> {
    pub fn new(proof: P) -> Self {
        Learning {
            learner: None,
            proof,
            guess: None,
            proof_cost: 0,
            growth: Growth::default(),
        }
    }

    fn learn(&mut self, problem: &Problem, meter: &Meter) -> MeteredResult<Solution> {
        let turn_start = meter.spent();
        let begin = || Learner::new(&problem.nfa, problem.forward.clone());
        let learner = self.learner.get_or_insert_with(begin);
        loop {
            let guess = match &self.guess {
                Some(guess) => guess,
                None => {
                    learner.probe(self.proof_cost, meter)?;
                    let guess = Arc::new(learner.guess(meter)?);
                    self.proof_cost = 0;
                    self.guess.insert(guess)
                }
            };
            let spent_before = meter.spent();
            let verdict = self.proof.check(guess, problem, meter);
            self.proof_cost += meter.spent() - spent_before;
            let mistakes = match verdict? {
                Verdict::Refuted(mistakes) => mistakes,
                Verdict::Proved(dfa) => {
                    return Ok(Solution {
                        dfa: meter.finish(|| dfa.minimized(meter))?,
                        how: P::HOW.to_string(),
                    });
                }
            };
            self.guess = None;
            let mut strings = mistakes.iter().flat_map(|suspects| &suspects.strings);
            if strings.any(|string| string.len() > tuning::LONGEST_COUNTEREXAMPLE) {
                return Err(Stop::TooLarge("its strings are too long to learn from"));
            }
            // Stopping a correction early wastes the proof that led to it. So it may overrun the
            // turn, by as many steps as all the learning before it. If that is not enough, a later
            // proof finds the remaining mistakes again.
            let overrun = self.growth.steps + meter.spent() - turn_start;
            let correct = || meter.attempt(overrun, || learner.correct(&mistakes, meter));
            if meter.finish(correct)? == Some(false) {
                // The automaton and the induction describe different predicates, which no input
                // should cause. The method gives up rather than return what is not proved.
                return Err(Stop::TooLarge("its proof by induction does not apply"));
            }
        }
    }
}

impl<P: Proof> Method for Learning<P> {
    fn name(&self) -> MethodName {
        P::METHOD
    }

    fn run(&mut self, problem: &Problem, meter: &Meter) -> MeteredResult<Solution> {
        let spent_before = meter.spent();
        let outcome = self.learn(problem, meter);
        let states = self.learner.as_ref().map_or(0, Learner::states);
        self.growth.record(meter.spent() - spent_before, states);
        outcome
    }

    fn restart(&mut self) {
        self.learner = None;
        self.proof.restart();
        self.guess = None;
        self.proof_cost = 0;
        self.growth = Growth::default();
    }

    fn bytes(&self) -> usize {
        self.learner.as_ref().map_or(0, Learner::bytes)
    }

    fn least_states(&self) -> usize {
        self.growth.states
    }

    fn outlook(&self, evidence: Evidence) -> Outlook {
        let is_far_behind =
            evidence.least_states > tuning::MANY_STATES_TO_LEARN.max(2 * self.growth.states);
        if is_far_behind {
            Outlook::Doubtful
        } else if self.growth.has_levelled_off() {
            Outlook::Promising
        } else if self.growth.states > tuning::MANY_STATES_TO_LEARN {
            Outlook::Doubtful
        } else if self.proof.is_promising() {
            Outlook::Promising
        } else {
            Outlook::Open
        }
    }
}
