//! Lowers the syntax tree of a predicate to a [`Formula`].
//!
//! Lowering looks up each word, automaton and system in the library, and each variable in its
//! scope. It checks that terms and statements stand where they should and that calls have the right
//! number of arguments, and it does the arithmetic on constants. Most mistakes in a predicate are
//! found here, before any product is built.

mod application;
mod combination;
mod grouping;
mod scopes;
mod tree;

use std::sync::Arc;

pub(crate) use combination::{Combination, Part, Summand};
use tree::{TreeWalk, as_formula, default_system};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{System, SystemName};

use super::formula::FormulaKind;
use super::{Expression, Formula, Var, Variables, Warnings};
use crate::base::diagnostic::{At, Result, Span};
use crate::library::Library;
use crate::syntax::ast::{Expr, Predicate};
use crate::syntax::{Name, parse_predicate};

#[derive(Clone, Copy)]
pub(crate) struct Lowerer<'a> {
    pub library: &'a Library,
    pub meter: &'a Meter<'a>,
    pub variables: &'a Variables,
    pub warnings: &'a Warnings,
}

pub(crate) struct Lowered<T> {
    pub tree: T,
    /// The free variables, in the order of their names.
    pub free: Vec<Var>,
}

impl Lowerer<'_> {
    /// The tree at `span` of `text`, with its macros expanded.
    pub fn parse(&self, text: &str, span: Span) -> Result<Predicate> {
        let template = |name: &Name| Ok(self.library.template(name, self.meter)?.to_string());
        parse_predicate(text, span, &template)
    }

    /// Parses and lowers the term or formula at `span` of `text`.
    pub fn expression(&self, text: &str, span: Span) -> Result<Lowered<Expression>> {
        self.lower(&self.parse(text, span)?, |walk, root| walk.expression(root))
    }

    /// The same for a linear combination of counts and terms.
    pub fn combination(&self, text: &str, span: Span) -> Result<Lowered<Combination>> {
        self.lower(&self.parse(text, span)?, |walk, root| {
            walk.combination(root)
        })
    }

    pub fn has_count(&self, text: &str, span: Span) -> Result<bool> {
        Ok(combination::has_count(
            &self.parse(text, span)?.root,
            self.library,
        ))
    }

    fn lower<T>(
        &self,
        predicate: &Predicate,
        lower_root: impl FnOnce(&mut TreeWalk, &Expr) -> Result<T>,
    ) -> Result<Lowered<T>> {
        let mut systems = Vec::new();
        for name in &predicate.systems {
            let system = self
                .library
                .system(&SystemName::parse(&name.text), self.meter);
            let system = system.at(name.span)?;
            self.warnings.origins.note_written(&system);
            systems.push(system);
        }
        let mut walk = TreeWalk {
            library: self.library,
            meter: self.meter,
            warnings: self.warnings,
            systems,
            default: None,
            scopes: scopes::Scopes::new(self.variables),
        };
        let tree = lower_root(&mut walk, &predicate.root)?;
        Ok(Lowered {
            tree,
            free: walk.scopes.into_free(),
        })
    }

    /// Parses and lowers the formula at `span` of `text`.
    pub fn formula(&self, text: &str, span: Span) -> Result<Lowered<Formula>> {
        self.parsed_formula(&self.parse(text, span)?)
    }

    /// Lowers a formula that is a tree already.
    pub fn parsed_formula(&self, predicate: &Predicate) -> Result<Lowered<Formula>> {
        self.lower(predicate, |walk, root| as_formula(walk.expression(root)?))
    }
}

/// The system in force at the first atom.
pub(super) fn leading_system(
    mut formula: &Formula,
    library: &Library,
    meter: &Meter,
) -> Result<Arc<System>> {
    loop {
        match &formula.kind {
            FormulaKind::Not(inner)
            | FormulaKind::Reverse(inner)
            | FormulaKind::Quantified(_, _, inner)
            | FormulaKind::Chain(inner, _) => formula = inner,
            FormulaKind::Compare { system, .. } => return Ok(system.clone()),
            FormulaKind::Call(call) => {
                return match call.arguments.first() {
                    Some(Expression::Term(_, system)) => Ok(system.clone()),
                    _ => default_system(library, meter),
                };
            }
        }
    }
}
