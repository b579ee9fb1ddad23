//! What a formula would say if a difference could be negative.
//!
//! `x-1` has no value at 0, so every atom with it is false there. A programmer rarely means that.
//! Whether it matters is found by giving one atom its other reading, and comparing the answers.

use std::sync::Arc;

use walnut_automata::numeration::System;

use super::TermBuilder;
use crate::base::diagnostic::{Result, Span};
use crate::logic::formula::{FormulaKind, Piece, TermKind};
use crate::logic::{Argument, Formula, Term};
use crate::syntax::ast::{Arithmetic, Comparison, Connective};

/// The subtractions in one atom that have no value where they would be negative.
pub(crate) struct Subtractions<'f> {
    pub atom: &'f Formula,
    /// Covers them all.
    pub span: Span,
    pub system: &'f Arc<System>,
}

/// One entry for each atom of `formula` that has such a subtraction.
pub(crate) fn subtractions(formula: &Formula) -> Vec<Subtractions<'_>> {
    let mut found = Vec::new();
    formula.visit(&mut |piece| {
        let Piece::Formula(atom) = piece else {
            return;
        };
        if !matches!(
            atom.kind,
            FormulaKind::Compare { .. } | FormulaKind::Call(_)
        ) {
            return;
        }
        let mut places = Vec::new();
        atom.visit(&mut |piece| places.extend(subtractions_at(piece)));
        if let Some(&(first, system)) = places.first() {
            let span = places.iter().fold(first, |span, place| span.to(place.0));
            found.push(Subtractions { atom, span, system });
        }
    });
    found
}

/// Those among the operators of `piece` itself.
fn subtractions_at(piece: Piece<'_>) -> Vec<(Span, &Arc<System>)> {
    match piece {
        Piece::Term(
            term @ Term {
                kind: TermKind::Chain(first, steps),
                ..
            },
        ) if term.has_numbers() => steps
            .iter()
            .filter(|step| step.operator == Arithmetic::Subtract && !step.system.has_negatives())
            .map(|step| (first.span.to(step.operand.span), &step.system))
            .collect(),
        _ => Vec::new(),
    }
}

impl TermBuilder<'_> {
    /// `formula`, with another reading of its `atom`. A comparison is made over the integers. An
    /// automaton has no answer for a missing argument, so there the atom is true in place of false.
    pub fn with_negative_differences(&self, formula: &Formula, atom: &Formula) -> Result<Formula> {
        let mut alternatives = vec![match &atom.kind {
            FormulaKind::Compare {
                left,
                comparison,
                right,
                system,
            } if left.has_numbers() || right.has_numbers() => {
                TermBuilder { system, ..*self }.compare_over_integers(left, *comparison, right)?
            }
            _ => self.copy(atom)?,
        }];
        let mut arguments = Vec::new();
        atom.visit(&mut |piece| {
            if let Piece::Application(application) = piece {
                arguments.extend(application.arguments.iter());
            }
        });
        for argument in arguments {
            let Argument::Term(term, system) = argument else {
                continue;
            };
            let mut subtracts = false;
            term.visit(&mut |piece| subtracts |= !subtractions_at(piece).is_empty());
            if subtracts {
                let has_value =
                    Formula::compare(self.repeat(term)?, Comparison::Equal, term.clone(), system);
                alternatives.push(has_value.negated());
            }
        }
        self.replaced(
            formula,
            atom,
            &Formula::joined(Connective::Or, alternatives),
        )
    }
}
