//! Checks a learner's guesses by language inclusion in both directions, which works for any
//! automaton.
//!
//! That the guess accepts enough is quick to check. That it does not accept too much is the hard
//! direction, and this module schedules the searches for it (see
//! [`inclusion`](crate::automata::learn::inclusion)). They start cheaply and escalate:
//!
//! 1. The antichain search runs alone. This is enough to refute most early guesses.
//! 2. If it has used up a whole turn, the simulation preorder is computed between its turns. The
//!    search then starts again, and can skip far more sets. The preorder is kept for later guesses.
//! 3. If one guess takes very long, a [`BackwardSearch`] runs too, and whichever ends first
//!    decides.

use std::sync::Arc;

use super::backward_search::BackwardSearch;
use super::learning::Proof;
use super::method::{MethodName, Problem};
use crate::automata::learn::inclusion::{AntichainSearch, Dominance, missing_from_guess};
use crate::automata::learn::{Suspects, Verdict};
use crate::automata::{Dfa, Symbol, tuning};
use crate::meter::{Meter, MeteredResult};

#[derive(Default)]
pub(super) struct ByInclusion {
    dominance: Option<Arc<Dominance>>,
    has_simulated: bool,
    /// The steps of all its searches so far.
    steps: u64,
    check: Option<Check>,
}

/// The searches on one guess, which is already known to accept everything that the automaton does.
struct Check {
    forward: AntichainSearch,
    forward_steps: u64,
    backward: BackwardSearch,
}

type Counterexamples = Vec<Vec<Symbol>>;

impl Proof for ByInclusion {
    const METHOD: MethodName = MethodName::Inclusion;
    const HOW: &str = "learned, proved by inclusion";

    fn check(
        &mut self,
        guess: &Arc<Dfa>,
        problem: &Problem,
        meter: &Meter,
    ) -> MeteredResult<Verdict> {
        let mut counterexamples = Vec::new();
        if self.check.is_none() {
            counterexamples = missing_from_guess(guess, &problem.nfa, meter)?;
        }
        if counterexamples.is_empty() {
            counterexamples = self.wrongly_accepted(guess, problem, meter)?;
        }
        self.check = None;
        if counterexamples.is_empty() {
            return Ok(Verdict::Proved(problem.widen(Dfa::clone(guess), meter)?));
        }
        let mistakes = counterexamples.into_iter().map(Suspects::only);
        Ok(Verdict::Refuted(mistakes.collect()))
    }

    fn restart(&mut self) {
        *self = ByInclusion::default();
    }
}

impl ByInclusion {
    /// Strings that the guess accepts and the automaton does not.
    fn wrongly_accepted(
        &mut self,
        guess: &Arc<Dfa>,
        problem: &Problem,
        meter: &Meter,
    ) -> MeteredResult<Counterexamples> {
        let turn = tuning::INCLUSION_TURN_PER_EDGE * (problem.nfa.transitions() as u64 + 1);
        loop {
            if self.steps >= turn && !self.has_simulated {
                self.simulate(tuning::SIMULATION_ADVANTAGE * turn, problem, meter)?;
            }
            let dominance = match &self.dominance {
                Some(dominance) => dominance,
                None => self
                    .dominance
                    .insert(Arc::new(Dominance::new(&problem.nfa, None, meter)?)),
            };
            let check = self.check.get_or_insert_with(|| Check {
                forward: AntichainSearch::new(guess.clone(), dominance.clone()),
                forward_steps: 0,
                backward: BackwardSearch::new(guess.clone()),
            });
            let before = meter.spent();
            let outcome = check.take_turn(turn, problem, meter);
            self.steps += meter.spent() - before;
            if let Some(counterexamples) = outcome? {
                return Ok(counterexamples);
            }
        }
    }

    /// Works on the simulation preorder for one turn. If that completes it, the search restarts
    /// with it, unless the search has already found a counterexample.
    fn simulate(&mut self, fuel: u64, problem: &Problem, meter: &Meter) -> MeteredResult<()> {
        let Some(simulation) = meter.attempt(fuel, || problem.simulation(meter))? else {
            return Ok(());
        };
        if simulation.pairs() <= tuning::MOST_SIMULATED_PAIRS {
            let dominance = Dominance::new(&problem.nfa, Some(simulation), meter)?;
            self.dominance = Some(Arc::new(dominance));
            self.check.take_if(|check| !check.forward.has_found_some());
        }
        self.has_simulated = true;
        Ok(())
    }
}

impl Check {
    fn take_turn(
        &mut self,
        turn: u64,
        problem: &Problem,
        meter: &Meter,
    ) -> MeteredResult<Option<Counterexamples>> {
        let Check {
            forward,
            backward,
            forward_steps,
        } = self;
        if *forward_steps < tuning::STEPS_BEFORE_BACKWARD_SEARCH || backward.has_given_up() {
            let before = meter.spent();
            let outcome = meter.attempt(turn, || forward.run(meter));
            *forward_steps += meter.spent() - before;
            return outcome;
        }
        let mut forward_turn =
            |meter: &Meter| meter.attempt(tuning::LONG_INCLUSION_TURN, || forward.run(meter));
        let mut backward_turn = |fuel, meter: &Meter| {
            let outcome = meter.attempt(fuel, || backward.run(problem, meter));
            outcome.map(Option::flatten)
        };
        if meter.threads() > 1 {
            return meter.side_by_side(forward_turn, |meter| {
                backward_turn(tuning::LONG_INCLUSION_TURN, meter)
            });
        }
        match forward_turn(meter)? {
            None => backward_turn(
                tuning::LONG_INCLUSION_TURN / tuning::FORWARD_ADVANTAGE,
                meter,
            ),
            found => Ok(found),
        }
    }
}
