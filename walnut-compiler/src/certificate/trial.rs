//! Evaluates the text of a certificate: literally, to see what it would cost Walnut, or by the
//! planner, for its result.

use std::sync::Arc;

use walnut_automata::meter::Stop;
use walnut_automata::numeration::Automaton;

use super::Certifier;
use crate::base::diagnostic::{Diagnostic, Result, Span, abridged, fail};
use crate::logic::{Evaluator, Lowered, Strategy};
use crate::syntax::ast::{Expr, ExprKind, Predicate};

/// Walnut does this many literal steps in a second or two, so nothing need be made easier.
const CHEAP_STEPS: u64 = 20_000_000;
/// Beyond this many it may need a minute.
const EXPENSIVE_STEPS: u64 = 200_000_000;
/// A lemma that the planner cannot find in so many steps would be too large for Walnut.
const PLANNED_STEPS: u64 = 1_000_000_000;

impl Certifier<'_> {
    pub(super) fn parse(&self, text: &str) -> Result<Predicate> {
        self.run.lowerer().parse(text, Span::new(0, text.len()))
    }

    pub(super) fn is_cheap(&self, text: &str) -> Result<bool> {
        Ok(self.trial(text, Strategy::Literal, CHEAP_STEPS)?.is_some())
    }

    /// The first of `texts` that is cheap, or else the cheapest.
    pub(super) fn cheapest<'t>(&self, texts: &'t [String]) -> Result<&'t String> {
        let mut fuel = CHEAP_STEPS;
        while fuel <= 2 * EXPENSIVE_STEPS {
            for text in texts {
                if self.trial(text, Strategy::Literal, fuel)?.is_some() {
                    return Ok(text);
                }
            }
            fuel *= 4;
        }
        Ok(&texts[0])
    }

    pub(super) fn planned(&self, text: &str) -> Result<Option<Arc<Automaton>>> {
        self.trial(text, Strategy::default(), PLANNED_STEPS)
    }

    pub(super) fn is_true(&self, sentence: &str) -> Result<bool> {
        let automaton = self.planned(sentence)?;
        Ok(automaton.is_some_and(|own| own.verdict() == Some(true)))
    }

    /// The automaton of a line of the certificate, called `name`. If it is expensive, that is
    /// noted.
    pub(super) fn rehearse(&mut self, name: &str, text: &str) -> Result<Arc<Automaton>> {
        if self.parse(text)?.root.parts().any(has_unused_variable) {
            fail!("Walnut would refuse a quantifier of an unused variable");
        }
        if let Some(automaton) = self.trial(text, Strategy::Literal, EXPENSIVE_STEPS)? {
            return Ok(automaton);
        }
        self.certificate.comment("This may be expensive.");
        self.certificate
            .expensive
            .push(format!("{name}, which is {}", abridged(text)));
        let automaton = self.trial(text, Strategy::default(), u64::MAX)?;
        Ok(automaton.ok_or(Stop::Memory)?)
    }

    /// Its tracks are in the order of their names. `None` if it needs more than `fuel`, or too much
    /// memory.
    fn trial(&self, text: &str, strategy: Strategy, fuel: u64) -> Result<Option<Arc<Automaton>>> {
        let run = self.run;
        let mut evaluator: Evaluator = run.evaluator;
        evaluator.literal.text = text;
        evaluator.literal.operations.projector.strategy = strategy;
        let evaluate = || -> Result<Arc<Automaton>> {
            let Lowered { tree, free } = run.lowerer().formula(text, Span::new(0, text.len()))?;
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
            // Its place is in a text that the user has never seen.
            Ok(Some(Err(error))) => Err(Diagnostic::error(error.message())),
            Ok(None) | Err(Stop::Memory | Stop::TooLarge(_)) => Ok(None),
            Err(stop) => Err(stop.into()),
        }
    }
}

fn has_unused_variable(expr: &Expr) -> bool {
    let ExprKind::Quantified(_, names, body) = &expr.kind else {
        return false;
    };
    let free = body.free_variables();
    names.iter().any(|name| !free.contains(name.text.as_str()))
}
