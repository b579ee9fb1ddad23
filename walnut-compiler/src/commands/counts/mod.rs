//! `count`, `equal`, and the word of a count. The other files of the folder put counts into expressions and
//! predicates.

mod expression;
mod parameters;
mod sentences;
mod terms;

use std::sync::Arc;

use expression::Expression;
pub(super) use sentences::lowered;
pub(crate) use terms::attempt;
pub(super) use terms::synchronized;
use walnut_automata::numeration::{Automaton, Track, alphabet_of, padding_of};

use super::Run;
use super::formulas::{first_assignment, index_variables, variables_named};
use super::report::assignment_text;
use super::saving::save_text;
use super::underflow::warn_of_underflow;
use crate::algorithms::counts::{self, words};
use crate::algorithms::listing::decoded;
use crate::base::diagnostic::{At, Diagnostic, Result, Severity, Span, abridged, fail};
use crate::formats::{Matrices, Notes, tracks_text};
use crate::library::Item;
use crate::logic::{Combination, Lowered, Relation, Strategy, Var};
use crate::syntax::Name;

/// How many values of the other free variables the predicate accepts with those of the
/// `parameters`.
pub(crate) fn solutions(run: &Run, parameters: &[Name], predicate: Span) -> Result<Matrices> {
    let Lowered {
        tree: formula,
        free,
    } = run.lowerer().formula(run.text(), predicate)?;
    let parameters = variables_named(parameters, &free, run.variables)?;
    let mut counted = free;
    counted.retain(|variable| !parameters.contains(variable));
    let variables = [&parameters[..], &counted].concat();
    let relation = run.evaluator.outcome_on(&formula, &variables)?.relation;
    warn_of_underflow(run, &formula, &variables);
    if variables.is_empty() {
        fail!(predicate => "there is nothing to count: this has no free variable");
    }
    check_countable(&relation).at(predicate)?;
    check_finite(run, &relation, &counted).at(predicate)?;

    let names = run.variables.names(&variables);
    Ok(counts::count(
        &relation.automaton(),
        &names,
        parameters.len(),
        run.meter,
    )?)
}

/// The expression at `span`, and its `indices` with their tracks.
fn expression(run: &Run, indices: &[Name], span: Span) -> Result<(Expression, Vec<(Var, Track)>)> {
    let Lowered { tree, free } = run.lowerer().combination(run.text(), span)?;
    let Combination {
        summands, system, ..
    } = tree;
    let variables = index_variables(run, indices, &free, span)?;
    let expression = Expression::of(run, &summands)?;
    if expression.is_empty() {
        fail!(span => "this expression has no value anywhere");
    }
    expression.warn_if_partial(run, &Relation::constant(true))?;
    let used = expression.parameters();
    let with_track = |variable: Var| {
        let first_use = used.iter().find(|used| used.0 == variable).cloned();
        first_use.unwrap_or_else(|| (variable, Track::Number(system.clone())))
    };
    Ok((expression, variables.into_iter().map(with_track).collect()))
}

pub(crate) fn combination(run: &Run, indices: &[Name], span: Span) -> Result<Matrices> {
    let (expression, parameters) = expression(run, indices, span)?;
    expression.least_to_keep(run, &parameters)
}

/// The count of the least rank that is `count` on the tuples of the `region`, and 0 elsewhere. It has only its own variables.
pub(super) fn restricted(run: &Run, count: &Combination, region: &Relation) -> Result<Matrices> {
    let expression = Expression::of(run, &count.summands)?;
    let own = expression.parameters();
    parameters::check_tracks(run, &own, &parameters_of(region)).at(count.span)?;
    let indices = Vec::from_iter(own.iter().map(|parameter| parameter.0));
    let others = Vec::from_iter(
        region
            .variables
            .iter()
            .copied()
            .filter(|variable| !indices.contains(variable)),
    );
    let region = run.projector.project(region, &others)?;
    let within = parameters::read(
        run,
        (&expression.least(run, &own)?, &indices),
        (&region, &[]),
        &own,
    )?;
    Ok(counts::minimized(&within, run.meter)?)
}

/// The part of the `region` where all the `counts` have values, and each as matrices on its tracks.
pub(super) fn pointwise(
    run: &Run,
    counts: &[Combination],
    mut region: Relation,
) -> Result<(Relation, Vec<Matrices>)> {
    check_countable(&region)?;
    let parameters = parameters_of(&region);
    let mut matrices = Vec::new();
    for count in counts {
        let expression = Expression::of(run, &count.summands)?;
        parameters::check_tracks(run, &expression.parameters(), &parameters)?;
        region = parameters::on_columns(
            run,
            &region.and(&expression.domain(run)?, run.meter)?,
            &parameters,
            &[],
        )?;
        matrices.push(expression.unreduced(run, &parameters)?);
    }
    Ok((region, matrices))
}

pub(super) fn parameters_of(relation: &Relation) -> Vec<(Var, Track)> {
    relation
        .columns()
        .map(|(variable, track)| (variable, track.clone()))
        .collect()
}

/// Saves and reports the result of a command that makes a count. Without parameters it is a number, and is
/// only reported.
pub(super) fn keep(count: Matrices, run: &mut Run) -> Result<()> {
    if count.tracks.is_empty() {
        let value = counts::value(&count, &[], run.meter)?.to_string();
        run.report.say(format!("{} = {value}", run.name()));
        run.report.details.values = vec![vec![value]];
        return Ok(());
    }
    let count = Arc::new(count);
    let text = count.to_text() + &Notes::for_tracks(&count.tracks, run.meter)?.to_text();
    save_text(run, &text, Item::Count(count.clone()))?;
    let arguments = count.variables.join(", ");
    run.report.say(format!(
        "{}({arguments}): rank {}",
        run.name(),
        count.rank()
    ));
    if count.is_reducible {
        let message = "this rank may not be the least: a lower one would need far longer numbers";
        run.warnings.add(Diagnostic::new(Severity::Note, message));
    }
    run.report.details.rank = Some(count.rank());
    run.report.details.arguments = count.variables.clone();
    Ok(())
}

fn check_countable(relation: &Relation) -> Result<()> {
    if !relation.tracks.is_empty() && padding_of(&relation.tracks).is_none() {
        fail!("counting needs every variable to be a number, all in one direction");
    }
    Ok(())
}

fn check_finite(run: &Run, relation: &Relation, counted: &[Var]) -> Result<()> {
    if counted.is_empty() {
        return Ok(());
    }
    let infinite = run.evaluator.literal.infinitely_many(relation, counted)?;
    let Some(place) = first_assignment(run, &infinite)? else {
        return Ok(());
    };
    let message = match place.is_empty() {
        true => "this count is infinite".to_string(),
        false => format!("this count is infinite at {}", assignment_text(&place)),
    };
    let counted = run.variables.names(counted).join(", ");
    let hint = format!("bound {counted}, or count only first occurrences");
    Err(Diagnostic::error(message).hinting(hint))
}

pub(super) fn equal(run: &mut Run, left_name: &Name, right_name: &Name) -> Result<()> {
    let left = run.library.count(left_name, run.meter)?;
    let right = run.library.count(right_name, run.meter)?;
    if families(&left) != families(&right)
        || alphabet_of(&left.tracks) != alphabet_of(&right.tracks)
    {
        fail!(right_name.span => "{} is a function of {}, but {} is one of {}",
            left_name.text, tracks_text(&left.tracks), right_name.text, tracks_text(&right.tracks));
    }
    let Some(difference) = counts::difference(&left, &right, run.meter)? else {
        run.report.state_verdict(true, None);
        return Ok(());
    };
    let values = decoded(&left.tracks, &difference.input, run.meter)?;
    let counterexample = left.variables.iter().cloned().zip(values).collect();
    run.report.state_verdict(false, Some(counterexample));
    run.report.say(format_args!(
        "there {} is {} and {} is {}",
        left_name.text, difference.left, right_name.text, difference.right
    ));
    Ok(())
}

/// The systems of its tracks, without their directions.
fn families(count: &Matrices) -> Vec<&str> {
    let systems = count.tracks.iter().filter_map(Track::system);
    systems
        .map(|system| system.name().family.as_str())
        .collect()
}

pub(super) fn word(run: &Run, name: &Name) -> Result<Automaton> {
    let count = run.library.count(name, run.meter)?;
    let hint = format!("`values {} 50;` shows how it grows", name.text);
    bounded_word(run, &count, name.span).map_err(|error| match error.stop() {
        None => error.hinting_at_prompt(hint),
        Some(_) => error,
    })
}

/// The word of an expression that is calculated from a count.
pub(super) fn expression_word(run: &Run, indices: &[Name], span: Span) -> Result<Automaton> {
    let (expression, parameters) = expression(run, indices, span)?;
    bounded_word(run, &expression.unreduced(run, &parameters)?, span)
}

/// The word of the count that the text at `span` stands for.
fn bounded_word(run: &Run, count: &Matrices, span: Span) -> Result<Automaton> {
    let must_be_exact = run.projector.strategy == Strategy::Literal;
    words::bounded_word(count, must_be_exact, run.meter)?.map_err(|most| {
        let text = abridged(&run.text()[span.range()]);
        let message = format!(
            "{text} seems to take infinitely many values: it is no word of up to {most} states"
        );
        Diagnostic::error(message).at(span)
    })
}
