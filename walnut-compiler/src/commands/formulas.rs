//! What the commands that take a formula share.

use std::sync::Arc;

use walnut_automata::numeration::Automaton;

use super::Run;
use super::report::Assignment;
use super::underflow::warn_of_underflow;
use crate::algorithms::listing::first_tuple;
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::logic::{Formula, Lowered, Relation, Var, Variables};
use crate::syntax::Name;

/// An automaton with the names of its arguments.
pub(crate) struct Evaluated {
    pub automaton: Arc<Automaton>,
    pub arguments: Vec<String>,
    pub formula: Formula,
}

/// The automaton of a predicate, with its tracks in the given order or else in that of their names.
pub(crate) fn evaluate(run: &Run, order: Option<&[Name]>, predicate: Span) -> Result<Evaluated> {
    let Lowered {
        tree: formula,
        free,
    } = super::counts::lowered(run, predicate)?;
    let outcome = match order {
        Some(names) => {
            let variables = parameters(names, &free, run.variables, predicate)?;
            run.evaluator.outcome_on(&formula, &variables)?
        }
        None => {
            let mut outcome = run.evaluator.outcome(&formula)?;
            outcome.relation = outcome.relation.ordered(&free, run.meter)?;
            outcome
        }
    };
    warn_of_underflow(run, &formula, &free);
    Ok(Evaluated {
        automaton: run.evaluator.predicate(&outcome),
        arguments: run.variables.names(&outcome.relation.variables),
        formula,
    })
}

/// The variables among `free` that `names` stand for.
pub(super) fn variables_named(
    names: &[Name],
    free: &[Var],
    variables: &Variables,
) -> Result<Vec<Var>> {
    Name::check_distinct(names)?;
    let free_names = variables.names(free);
    let mut named = Vec::new();
    for name in names {
        let Some(position) = free_names.iter().position(|free| *free == name.text) else {
            let message = format!("`{}` is not a free variable of the predicate", name.text);
            let hint = if free.is_empty() {
                "it has none".to_string()
            } else {
                format!("those are {}", free_names.join(", "))
            };
            return Err(Diagnostic::error(message).at(name.span).hinting(hint));
        };
        named.push(free[position]);
    }
    Ok(named)
}

/// Like [`variables_named`], but every free variable of the text at `span` must be named.
pub(crate) fn parameters(
    names: &[Name],
    free: &[Var],
    variables: &Variables,
    span: Span,
) -> Result<Vec<Var>> {
    let named = variables_named(names, free, variables)?;
    let Some(&missing) = free.iter().find(|variable| !named.contains(variable)) else {
        return Ok(named);
    };
    let name = variables.name(missing).unwrap_or_default();
    let message = format!("the free variable `{name}` is missing from the parameters");
    let hint = format!("add it to them, or quantify it with `E{name}` or `A{name}`");
    Err(Diagnostic::error(message).at(span).hinting(hint))
}

/// The smallest values that a relation accepts.
pub(super) fn first_assignment(run: &Run, relation: &Relation) -> Result<Option<Assignment>> {
    let Some(values) = first_tuple(&relation.automaton(), run.meter)? else {
        return Ok(None);
    };
    let names = run.variables.names(&relation.variables);
    Ok(Some(names.into_iter().zip(values).collect()))
}

/// An index need not occur in the expression.
pub(super) fn index_variables(
    run: &Run,
    indices: &[Name],
    free: &[Var],
    span: Span,
) -> Result<Vec<Var>> {
    let free_names = run.variables.names(free);
    let mut known = free.to_vec();
    for index in indices {
        if !free_names.contains(&index.text) {
            known.push(run.variables.named(&index.text));
        }
    }
    parameters(indices, &known, run.variables, span)
}
