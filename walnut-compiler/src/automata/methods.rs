//! The methods of determinization, each of which can be suspended when its fuel runs out.

use std::sync::Arc;

use super::classes::Classes;
use super::induction::Suspects;
use super::learn::Learner;
use super::simulation::simulated;
use super::stepper::Stepper;
use super::subsets::Subsets;
use super::{Dfa, Induction, Nfa, Symbol, inclusion};
use crate::base::meter::{Meter, MeteredResult, Stop};

/// Simulation is quadratic in the states.
const MOST_SIMULATED_STATES: usize = 12_000;

/// In the order of their hunger for memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum MethodName {
    Subsets,
    /// Brzozowski's: determinize the reverse, and reverse that.
    DoubleReversal,
    Inclusion,
    Induction,
}

/// What all the methods work on.
pub(super) struct Problem {
    pub classes: Classes,
    /// Over the classes.
    pub nfa: Nfa,
    pub forward: Arc<Stepper>,
    pub induction: Option<Induction>,
}

pub(super) struct Runner {
    pub method: MethodName,
    /// It was stopped by a limit at a point from which it cannot go on.
    pub is_broken: bool,
    subsets: Option<Subsets>,
    /// For double reversal: the size of the reversed automaton, once that is known.
    reversed_states: Option<usize>,
    learner: Option<Learner>,
    /// The forward stepper on sets closed under simulation.
    saturated: Option<Stepper>,
    /// The steps that the last proof took.
    proof_cost: u64,
}

fn backward(nfa: &Nfa, meter: &Meter) -> MeteredResult<Stepper> {
    meter.finish(|| Stepper::new(&nfa.reversed(meter)?, None, meter))
}

impl Runner {
    pub fn new(method: MethodName) -> Runner {
        Runner {
            method,
            is_broken: false,
            subsets: None,
            reversed_states: None,
            learner: None,
            saturated: None,
            proof_cost: 0,
        }
    }

    /// The minimal automaton, and how it was found.
    pub fn run(&mut self, problem: &Problem, meter: &Meter) -> MeteredResult<(Dfa, String)> {
        let outcome = match self.method {
            MethodName::Subsets => self.by_subsets(problem, meter),
            MethodName::DoubleReversal => self.by_reversal(problem, meter),
            MethodName::Inclusion | MethodName::Induction => self.by_learning(problem, meter),
        };
        self.is_broken = matches!(outcome, Err(Stop::Memory | Stop::TooLarge(_)));
        outcome.map(|(dfa, how)| {
            (
                dfa,
                format!(
                    "{how}, from {} nondeterministic states",
                    problem.nfa.states()
                ),
            )
        })
    }

    fn by_subsets(&mut self, problem: &Problem, meter: &Meter) -> MeteredResult<(Dfa, String)> {
        let subsets = self
            .subsets
            .get_or_insert_with(|| Subsets::new(problem.forward.clone()));
        let dfa = subsets.run(meter)?;
        Ok((
            meter.finish(|| problem.classes.widen(dfa, meter))?,
            format!("subset construction, {} subsets", subsets.found()),
        ))
    }

    fn by_reversal(&mut self, problem: &Problem, meter: &Meter) -> MeteredResult<(Dfa, String)> {
        loop {
            let subsets = match &mut self.subsets {
                Some(subsets) => subsets,
                none => none.insert(Subsets::new(Arc::new(backward(&problem.nfa, meter)?))),
            };
            let dfa = subsets.run(meter)?;
            if let Some(states) = self.reversed_states.replace(dfa.states()) {
                return Ok((
                    meter.finish(|| problem.classes.widen(dfa, meter))?,
                    format!("double reversal, {states} states reversed"),
                ));
            }
            self.subsets = Some(Subsets::new(Arc::new(backward(&dfa.into(), meter)?)));
        }
    }

    fn by_learning(&mut self, problem: &Problem, meter: &Meter) -> MeteredResult<(Dfa, String)> {
        let induction = problem
            .induction
            .as_ref()
            .filter(|_| self.method == MethodName::Induction);
        loop {
            let learner = self
                .learner
                .get_or_insert_with(|| Learner::new(&problem.nfa, problem.forward.clone()));
            learner.probe(self.proof_cost, meter)?;
            let guess = learner.hypothesis(meter)?;
            let before = meter.spent();
            let outcome = match induction {
                Some(induction) => prove_by_induction(induction, guess, &problem.classes, meter),
                None => self.prove_by_inclusion(problem, guess, meter),
            };
            self.proof_cost = meter.spent() - before;
            let suspects = match outcome? {
                Ok(proved) => {
                    let how = format!(
                        "learned, proved by {}",
                        if induction.is_some() {
                            "induction"
                        } else {
                            "inclusion"
                        }
                    );
                    return Ok((meter.finish(|| proved.minimized(meter))?, how));
                }
                Err(suspects) => suspects,
            };
            if !meter.finish(|| {
                self.learner
                    .as_mut()
                    .map_or(Ok(false), |learner| learner.correct(&suspects, meter))
            })? {
                // The automaton and the induction disagree, which no input should cause. Never guess.
                return Err(Stop::TooLarge("its proof by induction does not apply"));
            }
        }
    }

    fn prove_by_inclusion(
        &mut self,
        problem: &Problem,
        guess: Dfa,
        meter: &Meter,
    ) -> MeteredResult<Result<Dfa, Vec<Suspects>>> {
        let nfa = &problem.nfa;
        let is_worth_simulating = nfa.states() <= MOST_SIMULATED_STATES
            && self.proof_cost > (nfa.states() * nfa.transitions() / 2) as u64;
        if self.saturated.is_none() && is_worth_simulating {
            self.saturated = Some(meter.finish(|| {
                Stepper::new(
                    nfa,
                    Some(&simulated(nfa, &backward(nfa, meter)?, meter)?),
                    meter,
                )
            })?);
        }
        let words = inclusion::counterexamples(
            &guess,
            nfa,
            self.saturated.as_ref().unwrap_or(&problem.forward),
            meter,
        )?;
        Ok(if words.is_empty() {
            Ok(meter.finish(|| problem.classes.widen(guess, meter))?)
        } else {
            Err(words.into_iter().map(|word| vec![word]).collect())
        })
    }
}

fn prove_by_induction(
    induction: &Induction,
    guess: Dfa,
    classes: &Classes,
    meter: &Meter,
) -> MeteredResult<Result<Dfa, Vec<Suspects>>> {
    // The proof is polynomial, and abandoning it would lose it.
    let outcome = meter.finish(|| induction.prove(classes.widen(guess, meter)?, meter))?;
    // On a word with a symbol that no transition reads, the guess is right.
    let narrow = |word: Vec<Symbol>| {
        word.into_iter()
            .map(|symbol| classes.class_of(symbol))
            .collect()
    };
    Ok(outcome.map_err(|groups| {
        groups
            .into_iter()
            .map(|words| words.into_iter().filter_map(narrow).collect())
            .collect()
    }))
}
