//! Lowers the syntax tree of a predicate to a [`Formula`].
//!
//! Lowering looks up each word, automaton and system in the library, and each variable in its
//! scope. It checks that terms and statements stand where they should and that calls have the right
//! number of arguments, and it does the arithmetic on constants. Most mistakes in a predicate are
//! found here, before any product is built.

mod application;
mod calls;
mod combination;
mod grouping;
mod reals;
mod scopes;
mod tree;
mod unbuilt;
mod values;

use std::sync::Arc;

#[cfg(feature = "certificates")]
pub(crate) use calls::{in_systems, with_systems_of};
pub(crate) use combination::{Combination, Counter, Part, Summand};
use reals::check_variables;
pub(crate) use reals::{Real, RealExpression, RealKind};
use tree::{TreeWalk, default_system};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, System, SystemName};

use super::formula::FormulaKind;
use super::{Argument, Formula, Piecewise, Var, Variables, Warnings};
use crate::base::diagnostic::{At, Result, Span};
use crate::library::Library;
use crate::syntax::ast::{Expr, ExprKind, Predicate};
use crate::syntax::{Constants, Name, parse_predicate, parse_real};

#[derive(Clone, Copy)]
pub(crate) struct Lowerer<'a> {
    pub library: &'a Library,
    pub meter: &'a Meter<'a>,
    pub variables: &'a Variables,
    pub warnings: &'a Warnings,
    pub presets: Presets<'a>,
    /// Fails unless the other tracks of an automaton, which has this name, determine its last.
    pub prove_function: fn(&Automaton, &str, &Meter) -> Result<()>,
    pub counter: &'a dyn Counter,
}

/// What a front end has settled for the predicates that it passes on.
#[derive(Clone, Copy)]
pub(crate) struct Presets<'a> {
    pub constants: &'a Constants,
    /// The system where a predicate names none, if that is not `msd_2`.
    pub default_system: Option<&'a str>,
}

pub(crate) enum Expression {
    Formula(Formula),
    /// A term, with the system of its value.
    Term(Piecewise, Arc<System>),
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
        parse_predicate(text, span, &template, self.presets.constants)
    }

    /// Parses and lowers the term or formula at `span` of `text`.
    pub fn expression(&self, text: &str, span: Span) -> Result<Lowered<Expression>> {
        self.lower(&self.parse(text, span)?, |walk, root| walk.expression(root))
    }

    /// The same for a table, in which a difference may be negative.
    pub fn table_entry(&self, text: &str, span: Span) -> Result<Lowered<Expression>> {
        self.lower(&self.parse(text, span)?, |walk, root| {
            walk.with_integers(true, |walk| walk.expression(root))
        })
    }

    /// Whether the text is a term without free variables.
    pub fn is_closed_term(&self, text: &str, span: Span) -> bool {
        let is_closed_term = |walk: &mut TreeWalk, root: &Expr| {
            Ok(walk.is_term(root)? && root.free_variables().is_empty())
        };
        let parsed = self.parse(text, span);
        parsed.is_ok_and(|parsed| {
            self.lower(&parsed, is_closed_term)
                .is_ok_and(|lowered| lowered.tree)
        })
    }

    /// Parses and lowers a linear combination of counts and terms.
    pub fn combination(&self, text: &str, span: Span) -> Result<Lowered<Combination>> {
        self.lower(&self.parse(text, span)?, |walk, root| {
            walk.whole_combination(root)
        })
    }

    /// If the text is the remainder of a count and no more, that count and the modulus.
    #[cfg(feature = "certificates")]
    pub fn remainder_of_count(
        &self,
        text: &str,
        span: Span,
    ) -> Result<Option<(Combination, num_bigint::BigInt)>> {
        let whole = |walk: &mut TreeWalk, root: &Expr| match &root.kind {
            ExprKind::Chain(first, links) => {
                let found = walk.counted_dividend(first, links)?;
                let whole = found.filter(|dividend| dividend.links == links.len());
                Ok(whole.map(|dividend| (dividend.count, dividend.modulus)))
            }
            _ => Ok(None),
        };
        Ok(self.lower(&self.parse(text, span)?, whole)?.tree)
    }

    /// Whether the text is a term that is calculated from a count.
    pub fn is_counted(&self, text: &str, span: Span) -> Result<bool> {
        let is_counted = |walk: &mut TreeWalk, root: &Expr| Ok(walk.is_counted(root));
        Ok(self.lower(&self.parse(text, span)?, is_counted)?.tree)
    }

    /// Whether the text has a count anywhere.
    pub fn has_count(&self, text: &str, span: Span) -> Result<bool> {
        Ok(combination::has_count(
            &self.parse(text, span)?.root,
            self.library,
        ))
    }

    /// Whether the text has an irrational number anywhere.
    pub fn has_irrational(&self, text: &str, span: Span) -> Result<bool> {
        let predicate = self.parse(text, span)?;
        let mut parts = predicate.root.parts();
        Ok(parts.any(|part| matches!(part.kind, ExprKind::Irrational(..))))
    }

    /// Lowers a real expression in the free variables of a predicate, and in the system that is in force at its start.
    pub fn over_tuples(
        &self,
        text: &str,
        span: Span,
        predicate: Option<Span>,
    ) -> Result<Lowered<(RealExpression, Option<Formula>)>> {
        let template = |name: &Name| Ok(self.library.template(name, self.meter)?.to_string());
        let expression = parse_real(text, span, &template, self.presets.constants)?;
        let Some(predicate) = predicate else {
            return self.lower(&expression, |walk, root| {
                walk.default = walk.first_system(root)?.or(walk.default.take());
                Ok((walk.real_expression(&[root], span)?, None))
            });
        };
        self.lower(&self.parse(text, predicate)?, |walk, root| {
            let formula = walk.formula(root)?;
            check_variables(&expression.root, root)?;
            walk.default = Some(leading_system(&formula, self.library, self.meter)?);
            walk.systems = self.systems_of(&expression)?;
            walk.has_counts = combination::has_count(&expression.root, self.library);
            let expression = walk.real_expression(&[&expression.root], span)?;
            Ok((expression, Some(formula)))
        })
    }

    /// The system in force where no `?system` names another.
    #[cfg(feature = "certificates")]
    pub fn default_system(&self) -> Result<Arc<System>> {
        match self.preset_system()? {
            Some(system) => Ok(system),
            None => default_system(self.library, self.meter),
        }
    }

    /// The default system that the presets name, if any.
    fn preset_system(&self) -> Result<Option<Arc<System>>> {
        let name = self.presets.default_system.map(SystemName::parse);
        let system = name.map(|name| self.library.system(&name, self.meter));
        system.transpose()
    }

    /// Those that the `predicate` names, in order.
    pub fn systems_of(&self, predicate: &Predicate) -> Result<Vec<Arc<System>>> {
        let mut systems = Vec::new();
        for name in &predicate.systems {
            let system = self
                .library
                .system(&SystemName::parse(&name.text), self.meter);
            let system = system.at(name.span)?;
            self.warnings.origins.note_written(&system);
            systems.push(system);
        }
        Ok(systems)
    }

    fn lower<T>(
        &self,
        predicate: &Predicate,
        lower_root: impl FnOnce(&mut TreeWalk, &Expr) -> Result<T>,
    ) -> Result<Lowered<T>> {
        let systems = self.systems_of(predicate)?;
        let mut walk = TreeWalk {
            lowerer: *self,
            systems,
            default: self.preset_system()?,
            scopes: scopes::Scopes::new(self.variables),
            over_integers: false,
            has_counts: combination::has_count(&predicate.root, self.library),
            bit_graphs: Vec::new(),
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
        self.lower(predicate, |walk, root| walk.formula(root))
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
                    Some(Argument::Term(_, system)) => Ok(system.clone()),
                    _ => default_system(library, meter),
                };
            }
        }
    }
}
