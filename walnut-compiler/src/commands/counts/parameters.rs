//! Puts relations and counts on a list of parameters, which gives their tracks one order.

use walnut_automata::numeration::Track;

use super::check_countable;
use crate::algorithms::counts::arithmetic::{composed, zero};
use crate::base::diagnostic::{Result, fail};
use crate::commands::Run;
use crate::formats::Matrices;
use crate::logic::{Relation, Var};

/// A variable of a count, with its track.
pub(super) type Parameter = (Var, Track);

/// `count` at the `indices`, where the `graph` holds. That determines its `temporaries`.
pub(super) fn read(
    run: &Run,
    (count, indices): (&Matrices, &[Var]),
    (graph, temporaries): (&Relation, &[Var]),
    parameters: &[Parameter],
) -> Result<Matrices> {
    // The count is 0 on invalid digits anyway. To forbid them again would multiply its rank.
    let is_free = |variable: &Var| indices.contains(variable) && !graph.has(*variable);
    let mut checked = parameters.to_vec();
    checked.retain(|(variable, _)| !is_free(variable));
    let graph = on_columns(run, graph, &checked, temporaries)?;
    let mut graph = Relation::on_numbers(&graph.automaton(), graph.variables.clone(), run.meter)?;
    for (variable, track) in parameters.iter().filter(|(variable, _)| is_free(variable)) {
        graph = graph.wherever(&Relation::any_digits(*variable, track)?, run.meter)?;
    }
    let order = parameters
        .iter()
        .map(|parameter| parameter.0)
        .chain(temporaries.iter().copied());
    let graph = graph.ordered(&Vec::from_iter(order), run.meter)?;
    check_countable(&graph)?;
    let indices: Vec<usize> = indices
        .iter()
        .filter_map(|&index| graph.position(index))
        .collect();
    if indices.len() < count.tracks.len() {
        // An index has no value anywhere, and so has lost its track.
        return nothing(run, parameters);
    }
    let names = names_of(run, parameters);
    Ok(composed(
        (&graph.dfa, &graph.tracks),
        &names,
        &indices,
        count,
        run.meter,
    )?)
}

pub(super) fn names_of(run: &Run, parameters: &[Parameter]) -> Vec<String> {
    run.variables.names(&Vec::from_iter(
        parameters.iter().map(|parameter| parameter.0),
    ))
}

pub(super) fn nothing(run: &Run, parameters: &[Parameter]) -> Result<Matrices> {
    let tracks: Vec<Track> = parameters
        .iter()
        .map(|parameter| parameter.1.clone())
        .collect();
    Ok(zero(&names_of(run, parameters), &tracks, run.meter)?)
}

/// `relation` with a track for each of the `parameters` in turn, and then for the `others`.
pub(super) fn on_columns(
    run: &Run,
    relation: &Relation,
    parameters: &[Parameter],
    others: &[Var],
) -> Result<Relation> {
    let columns = parameters
        .iter()
        .map(|(variable, track)| (*variable, track));
    let order: Vec<Var> = columns
        .clone()
        .map(|column| column.0)
        .chain(others.iter().copied())
        .collect();
    let relation = relation
        .clone()
        .widened(columns, run.meter)?
        .ordered(&order, run.meter)?;
    check_countable(&relation)?;
    Ok(relation)
}

pub(super) fn check_tracks(run: &Run, used: &[Parameter], parameters: &[Parameter]) -> Result<()> {
    for (variable, here) in used {
        if let Some((_, before)) = parameters
            .iter()
            .find(|other| other.0 == *variable && other.1 != *here)
        {
            let name = run.variables.name(*variable).unwrap_or_default();
            fail!("`{name}` is in {here} here, but in {before} before");
        }
    }
    Ok(())
}
