//! The parts of one evaluation, put together for a command.

use std::sync::Arc;

use num_bigint::BigInt;

use super::*;
use crate::automata::{Dfa, Nfa};
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::base::meter::{Meter, MeteredResult};
use crate::library::Library;
use crate::numeration::{Automaton, System, Track};

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub library: &'a Library,
    pub meter: &'a Meter,
    pub variables: &'a Variables,
    pub warnings: &'a Warnings,
    pub projector: Projector<'a>,
    pub evaluator: Evaluator<'a>,
}

impl Context<'_> {
    pub fn variable(&self, name: &str) -> Var {
        if name.is_empty() {
            self.variables.temporary()
        } else {
            self.variables.named(name)
        }
    }
    pub fn name(&self, variable: Var) -> String {
        self.variables.names(&[variable]).concat()
    }
    pub fn warn(&self, warning: Diagnostic) {
        self.warnings.add(warning);
    }
    fn lowerer(&self) -> Lowerer<'_> {
        Lowerer {
            library: self.library,
            meter: self.meter,
            variables: self.variables,
            warnings: self.warnings,
        }
    }
    pub fn read(&self, span: Span) -> Result<(Expression, Vec<Var>)> {
        let Lowered { tree, free } = self
            .lowerer()
            .expression(self.evaluator.literal.text, span)?;
        Ok((tree, free))
    }
    pub fn read_formula(&self, span: Span) -> Result<(Formula, Vec<Var>)> {
        let Lowered { tree, free } = self.lowerer().formula(self.evaluator.literal.text, span)?;
        Ok((tree, free))
    }
    pub fn evaluate_checked(&self, formula: &Formula) -> Result<(Relation, bool)> {
        let Outcome {
            relation,
            is_known_valid,
        } = self.evaluator.outcome(formula)?;
        Ok((relation, is_known_valid))
    }
    pub fn evaluate_on(&self, formula: &Formula, variables: &[Var]) -> Result<(Relation, bool)> {
        let Outcome {
            relation,
            is_known_valid,
        } = self.evaluator.outcome_on(formula, variables)?;
        Ok((relation, is_known_valid))
    }
    pub fn project(&self, relation: &Relation, forgotten: &[Var]) -> MeteredResult<Relation> {
        self.projector.project(relation, forgotten)
    }
    pub fn determinize(&self, tracks: &[Track], nfa: Nfa) -> MeteredResult<Dfa> {
        self.projector.determinize(tracks, nfa)
    }
    pub fn reversed(&self, automaton: &Automaton) -> Result<Automaton> {
        reversed(automaton, self.library, self.projector)
    }
    pub fn constant(
        &self,
        system: &Arc<System>,
        variable: Var,
        value: &BigInt,
    ) -> MeteredResult<Relation> {
        Adder {
            system,
            projector: self.projector,
            variables: self.variables,
        }
        .constant(variable, value)
    }
    pub fn equation(&self, system: &Arc<System>, terms: &[(Var, i64)]) -> Result<Relation> {
        linear_equation(system, terms, self.projector, self.variables)
    }
}
