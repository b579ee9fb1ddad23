//! The literal evaluator: one operation on automata for each operator, in the order written.
//!
//! This folder defines what a formula means, and uses nothing of the planner. This file has the
//! connectives and quantifiers, and `atom` has the comparisons and calls.
//!
//! As in Walnut, the operators act on strings of digits, some of which may be no valid number. An
//! example is `11` in Fibonacci numeration. `~` and every connective but `&` drop the invalid
//! strings from their result. `&`, `E`, and a connective with a closed operand keep them. So the
//! laws of logic are sure to hold only for regular formulas, and lowering warns of what makes a
//! formula irregular.

mod arithmetic;
mod atom;
mod infinity;
mod letters;
mod operations;
mod reversal;

pub(crate) use arithmetic::Adder;
use atom::{Atoms, EvaluateArgument};
pub(super) use letters::Letters;
use num_bigint::BigInt;
pub(crate) use operations::Operations;
use operations::truth_table;
pub(crate) use reversal::{reversed, reversed_word};
use walnut_automata::platform::Stopwatch;

use super::formula::FormulaKind;
use super::{Formula, Relation, Term, Var};
use crate::base::diagnostic::{At, Result, Span, abridged};
use crate::library::Library;
use crate::syntax::ast::{Connective, Quantifier};

#[derive(Clone, Copy)]
pub(crate) struct Literal<'a> {
    pub operations: Operations<'a>,
    /// Where a reversal finds the other direction of each system.
    pub library: &'a Library,
    /// The text that the spans of the formula refer to.
    pub text: &'a str,
}

/// What a connective makes of one operand, when the other is known to be true or false.
pub(super) enum Shortcut {
    Same,
    Negated,
    /// The result is true or false. As in Walnut, it has none of the operand's tracks.
    Constant(bool),
}

impl Shortcut {
    pub fn after(left: bool, connective: Connective) -> Shortcut {
        Shortcut::of(|right| truth_table(connective).of(left, right))
    }

    pub fn before(connective: Connective, right: bool) -> Shortcut {
        Shortcut::of(|left| truth_table(connective).of(left, right))
    }

    fn of(outcome: impl Fn(bool) -> bool) -> Shortcut {
        match (outcome(false), outcome(true)) {
            (false, true) => Shortcut::Same,
            (true, false) => Shortcut::Negated,
            (verdict, _) => Shortcut::Constant(verdict),
        }
    }
}

impl Literal<'_> {
    pub fn evaluate(&self, formula: &Formula) -> Result<Relation> {
        let span = formula.span;
        match &formula.kind {
            FormulaKind::Compare { .. } | FormulaKind::Call(_) => {
                self.atom(formula, &|argument| self.evaluate(argument))
            }
            FormulaKind::Not(operand) => self.negation(&self.evaluate(operand)?, span),
            FormulaKind::Reverse(operand) => self.reversal(&self.evaluate(operand)?, span),
            FormulaKind::Quantified(quantifier, variables, body) => {
                self.quantified(*quantifier, variables, &self.evaluate(body)?, span)
            }
            FormulaKind::Chain(first, links) => {
                let mut left = self.evaluate(first)?;
                for (connective, operand) in links {
                    let right = self.evaluate(operand)?;
                    left = self.connected(left, *connective, right, first.span.to(operand.span))?;
                }
                Ok(left)
            }
        }
    }

    /// A comparison or a call.
    pub(super) fn atom(
        &self,
        atom: &Formula,
        evaluate_argument: EvaluateArgument,
    ) -> Result<Relation> {
        let atoms = Atoms {
            operations: self.operations,
            evaluate_argument,
        };
        self.step(atom.span, || atoms.evaluate(atom))
    }

    pub(super) fn negation(&self, operand: &Relation, span: Span) -> Result<Relation> {
        self.step(span, || Ok(operand.complement(self.operations.meter())?))
    }

    pub(super) fn reversal(&self, operand: &Relation, span: Span) -> Result<Relation> {
        let projector = self.operations.projector;
        self.step(span, || {
            reversal::reversed_relation(operand, self.library, projector)
        })
    }

    pub(super) fn quantified(
        &self,
        quantifier: Quantifier,
        variables: &[Var],
        body: &Relation,
        span: Span,
    ) -> Result<Relation> {
        match quantifier {
            Quantifier::Exists => {
                self.step(span, || Ok(self.operations.exists(body, variables)?))
            }
            Quantifier::All => {
                let counterexamples = self.negation(body, span)?;
                let refutable =
                    self.quantified(Quantifier::Exists, variables, &counterexamples, span)?;
                self.negation(&refutable, span)
            }
            Quantifier::Infinitely => self.step(span, || self.infinitely_many(body, variables)),
        }
    }

    pub fn infinitely_many(&self, body: &Relation, variables: &[Var]) -> Result<Relation> {
        infinity::infinitely_many(body, variables, self.operations)
    }

    pub(super) fn connected(
        &self,
        left: Relation,
        connective: Connective,
        right: Relation,
        span: Span,
    ) -> Result<Relation> {
        let (shortcut, other) = match (left.verdict(), right.verdict()) {
            (Some(left), _) => (Shortcut::after(left, connective), right),
            (_, Some(right)) => (Shortcut::before(connective, right), left),
            _ => return self.step(span, || self.operations.connect(&left, connective, &right)),
        };
        match shortcut {
            Shortcut::Same => Ok(other),
            Shortcut::Negated => self.negation(&other, span),
            Shortcut::Constant(verdict) => Ok(Relation::constant(verdict)),
        }
    }

    /// The values that a term of letters and constants may take; `None` for any other term.
    pub(super) fn letter_values(
        &self,
        term: &Term,
        evaluate_argument: EvaluateArgument,
    ) -> Result<Option<Vec<BigInt>>> {
        let atoms = Atoms {
            operations: self.operations,
            evaluate_argument,
        };
        atoms.letter_values(term)
    }

    /// Runs and logs one operation, and points its warnings and errors at `span`.
    fn step(&self, span: Span, operation: impl FnOnce() -> Result<Relation>) -> Result<Relation> {
        let text = abridged(&self.text[span.range()]);
        self.operations.meter().watch().set_activity(text.clone());
        let stopwatch = Stopwatch::start();
        let relation = self
            .operations
            .warnings
            .placing_at(span, operation)
            .at(span)?;
        let log = self.operations.projector.log;
        log.step(&text, relation.dfa.states(), stopwatch.elapsed());
        Ok(relation)
    }
}
