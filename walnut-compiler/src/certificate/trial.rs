//! Evaluates the formulas of a certificate here: literally, to see what they would cost Walnut, or
//! by the planner, for their results.

use std::sync::Arc;

use walnut_automata::meter::Stop;
use walnut_automata::numeration::{Automaton, Track};

use super::Certifier;
use super::files::unplaced;
use super::tree::Predicate;
use crate::base::diagnostic::{Diagnostic, Result, abridged};
use crate::certificate::tuning::{CHEAP_STEPS, EXPENSIVE_STEPS, PLANNED_STEPS};
use crate::commands::Run;
use crate::logic::{Evaluator, Lowered, Strategy};

impl Certifier<'_> {
    pub fn is_cheap(&self, predicate: &Predicate) -> Result<bool> {
        let automaton = trial(self.run, predicate, Strategy::Literal, CHEAP_STEPS)?;
        Ok(automaton.is_some())
    }

    /// The first of the `choices` that is cheap, or else roughly the cheapest.
    pub fn cheapest<'c>(&self, choices: &'c [Predicate]) -> Result<&'c Predicate> {
        let mut fuel = CHEAP_STEPS;
        while fuel <= 2 * EXPENSIVE_STEPS {
            for choice in choices {
                if trial(self.run, choice, Strategy::Literal, fuel)?.is_some() {
                    return Ok(choice);
                }
            }
            fuel *= 4;
        }
        Ok(&choices[0])
    }

    /// The automaton of a predicate, however much work that takes.
    pub fn evaluated(&self, predicate: &Predicate) -> Result<Arc<Automaton>> {
        let automaton = trial(self.run, predicate, Strategy::default(), u64::MAX)?;
        Ok(automaton.ok_or(Stop::Memory)?)
    }

    /// The automaton of the step called `name`. If it is expensive, that is noted.
    pub fn rehearse(&mut self, name: &str, predicate: &Predicate) -> Result<Arc<Automaton>> {
        if let Some(automaton) = trial(self.run, predicate, Strategy::Literal, EXPENSIVE_STEPS)? {
            return Ok(automaton);
        }
        self.comment("This may be expensive.");
        let remark = format!("{name}, which is {}", abridged(&predicate.to_string()));
        self.certificate.remarks.expensive.push(remark);
        self.evaluated(predicate)
    }

    /// The words and predicates that a formula names, each with its name, once for each use.
    pub fn automata_in<'p>(
        &self,
        predicate: &'p Predicate,
    ) -> Result<Vec<(&'p str, Arc<Automaton>)>> {
        let mut automata = Vec::new();
        for letter in predicate.formula.letters() {
            automata.push((&*letter.name, self.run.word(&unplaced(&letter.name))?));
        }
        for call in predicate.formula.calls() {
            automata.push((&*call.name, self.run.predicate(&unplaced(&call.name))?));
        }
        Ok(automata)
    }

    /// Whether all of a predicate speaks of the numbers of one system, whatever their digits. Only
    /// then are the laws of logic and arithmetic sure to apply.
    pub fn is_about_numbers(&self, predicate: &Predicate) -> Result<bool> {
        let (library, meter) = (self.run.library, self.run.meter);
        let system = library.system(&predicate.system, meter)?;
        let formula = &predicate.formula;
        if !system.is_understood() || formula.systems().next().is_some() || formula.has_reversal() {
            return Ok(false);
        }
        let number = Track::Number(system);
        for (_, automaton) in self.automata_in(predicate)? {
            let reads_numbers = automaton.tracks.iter().all(|track| *track == number)
                && automaton.ignores_padding()
                && (automaton.is_word || automaton.loose_tracks(meter)?.is_empty());
            if !reads_numbers {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// `None` if the planner does not find the automaton with moderate work.
pub(super) fn planned(run: &Run, predicate: &Predicate) -> Result<Option<Arc<Automaton>>> {
    trial(run, predicate, Strategy::default(), PLANNED_STEPS)
}

/// Whether the planner finds the sentence true with moderate work.
pub(super) fn is_true(run: &Run, sentence: &Predicate) -> Result<bool> {
    let automaton = planned(run, sentence)?;
    Ok(automaton.is_some_and(|automaton| automaton.verdict() == Some(true)))
}

/// The automaton, with its tracks in the order of their names. `None` if it needs more than
/// `fuel`, or too much memory.
fn trial(
    run: &Run,
    predicate: &Predicate,
    strategy: Strategy,
    fuel: u64,
) -> Result<Option<Arc<Automaton>>> {
    let mut evaluator: Evaluator = run.evaluator;
    evaluator.literal.operations.projector.strategy = strategy;
    let evaluate = || -> Result<Arc<Automaton>> {
        let syntax = predicate.to_syntax(run.statement.span);
        let Lowered { tree, free } = run.lowerer().parsed_formula(&syntax)?;
        let relation = evaluator.evaluate(&tree)?.ordered(&free, run.meter)?;
        Ok(Arc::new(relation.automaton()))
    };
    let attempt = run
        .meter
        .attempt(fuel, || match run.projector.log.ignoring(evaluate) {
            Err(error) if let Some(stop) = error.stop() => Err(stop),
            outcome => Ok(outcome),
        });
    match attempt {
        Ok(Some(Ok(automaton))) => Ok(Some(automaton)),
        // Its hint would be about a formula that the user has never seen.
        Ok(Some(Err(error))) => Err(Diagnostic::error(error.message())),
        Ok(None) | Err(Stop::Memory | Stop::TooLarge(_)) => Ok(None),
        Err(stop) => Err(stop.into()),
    }
}
