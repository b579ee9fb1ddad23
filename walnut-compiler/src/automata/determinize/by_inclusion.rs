//! Checks a learner's guesses by inclusion, which applies to any automaton.
//!
//! Simulation can shorten that proof greatly but is itself costly, so it is worked out only once a
//! proof has cost about as much.

use super::learning::Proof;
use super::method::{MethodName, Problem};
use crate::automata::learn::{Suspects, Verdict, inclusion};
use crate::automata::simulation::simulated;
use crate::automata::stepper::Stepper;
use crate::automata::{Dfa, Nfa, cost};
use crate::base::meter::{Meter, MeteredResult};

/// Simulation takes memory quadratic in the states, so it is never tried on more.
const MOST_SIMULATED_STATES: usize = 12_000;

#[derive(Default)]
pub(super) struct ByInclusion {
    /// The forward stepper on sets that are closed under simulation.
    saturated: Option<Stepper>,
}

impl Proof for ByInclusion {
    const METHOD: MethodName = MethodName::Inclusion;
    const HOW: &str = "learned, proved by inclusion";
    const IS_POLYNOMIAL: bool = false;

    fn check(
        &mut self,
        guess: Dfa,
        problem: &Problem,
        last_cost: u64,
        meter: &Meter,
    ) -> MeteredResult<Verdict> {
        let nfa = &problem.nfa;
        if self.saturated.is_none() && is_worth_simulating(nfa, last_cost) {
            let saturate = || Stepper::saturated(nfa, &simulated(nfa, meter)?, meter);
            self.saturated = Some(meter.finish(saturate)?);
        }
        let stepper = self.saturated.as_ref().unwrap_or(&problem.forward);
        let counterexamples = inclusion::counterexamples(&guess, nfa, stepper, meter)?;
        if counterexamples.is_empty() {
            return Ok(Verdict::Proved(problem.widen(guess, meter)?));
        }
        let mistakes = counterexamples.into_iter().map(Suspects::only);
        Ok(Verdict::Refuted(mistakes.collect()))
    }

    fn restart(&mut self) {
        self.saturated = None;
    }
}

fn is_worth_simulating(nfa: &Nfa, proof_cost: u64) -> bool {
    nfa.states() <= MOST_SIMULATED_STATES
        && proof_cost > cost::simulation(nfa.states(), nfa.transitions()) as u64
}
