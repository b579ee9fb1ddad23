//! The count of an expression such as `c[2*n+1] - 2*c[n] + T[n]`.

use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::automata::Truth;
use walnut_automata::numeration::{System, Track};

use super::Run;
use super::counts::check_countable;
use super::formulas::{first_assignment, index_variables};
use super::report::assignment_text;
use crate::algorithms::count_arithmetic::{composed, identity, linear_combination};
use crate::algorithms::counts;
use crate::base::diagnostic::{At, Diagnostic, Result, Span, fail};
use crate::formats::Matrices;
use crate::logic::{Combination, Lowered, Part, Piecewise, Relation, Summand, Term, Var};
use crate::syntax::Name;

/// A summand, or the part of one that has one of its letters.
struct Piece {
    factor: BigInt,
    /// Where it is not 0, together with the `indices` at which it reads its count.
    graph: Relation,
    indices: Vec<Var>,
    /// Without one it is 1.
    count: Option<Arc<Matrices>>,
    span: Span,
}

pub(super) fn combination(run: &Run, indices: &[Name], span: Span) -> Result<Matrices> {
    let Lowered { tree, free } = run.lowerer().combination(run.text(), span)?;
    let Combination { summands, system } = tree;
    let parameters = index_variables(run, indices, &free, span)?;
    let mut pieces = Vec::new();
    for summand in summands {
        let span = summand.span;
        let of_summand = pieces_of(run, summand).at(span)?;
        warn_if_partial(run, &of_summand, span)?;
        pieces.extend(of_summand);
    }

    let track_of = |&parameter: &Var| {
        let first = pieces.iter().find_map(|piece| piece.graph.track(parameter));
        first
            .cloned()
            .unwrap_or_else(|| Track::Number(system.clone()))
    };
    let tracks: Vec<Track> = parameters.iter().map(track_of).collect();
    let mut parts = Vec::new();
    for piece in &pieces {
        let count = count_of(run, piece, &parameters, &tracks).at(piece.span)?;
        parts.push((piece.factor.clone(), count));
    }
    if parts.is_empty() {
        fail!(span => "this expression has no value anywhere");
    }
    Ok(linear_combination(&parts, run.meter)?)
}

fn pieces_of(run: &Run, summand: Summand) -> Result<Vec<Piece>> {
    let Summand { factor, part, span } = summand;
    let (count, terms) = match part {
        Part::Count(count, terms) => (count, terms),
        Part::Term(term, system) => match run.evaluator.letter_values(&term)? {
            Some(letters) => {
                return pieces_by_letter(run, &factor, (&term, &system), letters, span);
            }
            None if system.has_negatives() => {
                fail!(
                    "in {}, a variable can only stand in an index here",
                    system.name()
                )
            }
            None => (Arc::new(identity(&system, run.meter)?), vec![term]),
        },
    };
    let indices = run.variables.temporaries(terms.len());
    let mut graph = Relation::constant(true);
    let systems = count.tracks.iter().filter_map(Track::system);
    for ((term, &index), system) in terms.into_iter().zip(&indices).zip(systems) {
        let equation = run
            .terms(system, span)
            .equation(&Term::variable(index, span), &term)?;
        let is_index = run.evaluator.evaluate(&equation)?;
        run.operations().check_systems(&graph, &is_index)?;
        graph = graph.and(&is_index, run.meter)?;
    }
    Ok(vec![Piece {
        factor,
        graph,
        indices,
        count: Some(count),
        span,
    }])
}

fn pieces_by_letter(
    run: &Run,
    factor: &BigInt,
    (term, system): (&Piecewise, &Arc<System>),
    letters: Vec<BigInt>,
    span: Span,
) -> Result<Vec<Piece>> {
    let mut pieces = Vec::new();
    for letter in letters {
        let factor = factor * &letter;
        let has_letter = run
            .terms(system, span)
            .equation(&Term::constant(letter, span), term)?;
        pieces.push(Piece {
            factor,
            graph: run.evaluator.evaluate(&has_letter)?,
            indices: Vec::new(),
            count: None,
            span,
        });
    }
    Ok(pieces)
}

fn warn_if_partial(run: &Run, pieces: &[Piece], span: Span) -> Result<()> {
    let mut defined = Relation::constant(false);
    for piece in pieces {
        let domain = run.projector.project(&piece.graph, &piece.indices)?;
        defined = defined.combine(Truth::OR, &domain, run.meter)?;
    }
    if defined.verdict().is_none()
        && let Some(place) = first_assignment(run, &defined.complement(run.meter)?)?
    {
        let message = format!(
            "this has no value at {}, and counts as 0 there",
            assignment_text(&place)
        );
        let hint = "an index has no value where it would be negative, and a partial function has none at some places";
        run.warnings
            .add(Diagnostic::warning(message).at(span).hinting(hint));
    }
    Ok(())
}

/// Without its factor.
fn count_of(run: &Run, piece: &Piece, parameters: &[Var], tracks: &[Track]) -> Result<Matrices> {
    let names = run.variables.names(parameters);
    let columns = || parameters.iter().copied().zip(tracks);
    for ((parameter, track), name) in columns().zip(&names) {
        if let Some(of_piece) = piece
            .graph
            .track(parameter)
            .filter(|&of_piece| of_piece != track)
        {
            fail!("`{name}` is in {of_piece} here, but in {track} before");
        }
    }
    let graph = piece.graph.clone().widened(columns(), run.meter)?;
    let graph = graph.ordered(&[parameters, &piece.indices].concat(), run.meter)?;
    check_countable(&graph)?;
    let graph = graph.automaton();
    Ok(match &piece.count {
        Some(count) => composed(&graph, &names, count, run.meter)?,
        None => counts::count(&graph, &names, names.len(), run.meter)?,
    })
}
