//! The proofs that a predicate is the function that it is compiled as.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, padding_of};

use super::plain_arithmetic::PlainArithmetic;
use super::signature::{Variable, names_of};
use crate::algorithms::functions::{Ambiguity, Gap, ambiguity};
use crate::algorithms::listing::Tuple;
use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::commands::{Run, assignment_text};
use crate::logic::{Projector, Relation, Variables};

/// Proves that a predicate determines its last so many tracks, and returns a graph for each of
/// those `results`, with the parameters and that one result. `names` are those of all the tracks.
pub(super) fn graphs_of_results(
    graph: &Arc<Automaton>,
    names: &[String],
    results: usize,
    projector: Projector,
) -> Result<Vec<Arc<Automaton>>> {
    if graph.is_word {
        fail!("a word has its letter as its result, and no other");
    }
    let meter = projector.meter;
    if results == 1 {
        check_function(graph, names, meter)?;
        return Ok(vec![graph.clone()]);
    }
    // Only then does a projection repair the padding.
    if padding_of(&graph.tracks).is_none() {
        fail!("several results need every variable to be a number, all in one direction");
    }
    let parameters = names.len() - results;
    let tracks = Variables::default().temporaries(names.len());
    let whole = Relation::on_numbers(graph, tracks.clone(), meter)?;
    let mut graphs = Vec::new();
    // A tuple is unique exactly if each of its entries is.
    for result in parameters..names.len() {
        let mut others = tracks[parameters..].to_vec();
        others.remove(result - parameters);
        let own = projector.project(&whole, &others)?.automaton();
        let own_names = [&names[..parameters], &names[result..=result]].concat();
        check_function(&own, &own_names, meter)?;
        graphs.push(Arc::new(own));
    }
    Ok(graphs)
}

/// That it has at most one value of its last track.
fn check_function(graph: &Automaton, names: &[String], meter: &Meter) -> Result<()> {
    meter
        .watch()
        .set_activity("the proof that it is a function".to_string());
    refuse_ambiguity(ambiguity(graph, meter)?, names)
}

/// Proves that a predicate without an automaton determines its last so many variables.
pub(super) fn check_plain_function(
    run: &Run,
    plain: &PlainArithmetic,
    results: usize,
) -> Result<()> {
    let names = &plain.unbuilt.variables;
    let parameters = names.len() - results;
    for result in parameters..names.len() {
        let own_names = [&names[..parameters], &names[result..=result]].concat();
        refuse_ambiguity(plain.ambiguity(run, result)?, &own_names)?;
    }
    Ok(())
}

/// `names` are those of the arguments, and then that of the result.
fn refuse_ambiguity(ambiguity: Option<Ambiguity>, names: &[String]) -> Result<()> {
    let Some(Ambiguity {
        arguments,
        smaller,
        larger,
    }) = ambiguity
    else {
        return Ok(());
    };
    let name = &names[arguments.len()];
    let place = at(names, arguments);
    let message = format!(
        "this is not a function: {place}it holds for both {name} = {smaller} and {name} = {larger}"
    );
    let hint = format!("add a condition that picks one, such as that no smaller {name} will do");
    Err(Diagnostic::error(message).hinting(hint))
}

/// Checks that a function has a value for all arguments of their types, and that each value fits
/// the type of the result. `first_gap` looks for a fault, given the ranges of the `variables`.
pub(super) fn check_total(
    variables: &[Variable],
    pointer_bits: u32,
    first_gap: impl FnOnce(&[RangeInclusive<BigInt>]) -> Result<Option<Gap>>,
) -> Result<()> {
    let ranges: Vec<_> = variables
        .iter()
        .map(|variable| variable.machine_type(pointer_bits).range())
        .collect();
    let names = names_of(variables);
    let result = &variables[variables.len() - 1];
    let (name, type_name) = (&result.name, result.type_name());
    let (message, hint) = match first_gap(&ranges)? {
        None => return Ok(()),
        Some(Gap::Undefined(arguments)) => (
            format!("{}there is no such {name}", at(&names, arguments)),
            format!("return `Option<{type_name}>`, or give it a value there"),
        ),
        Some(Gap::OutOfRange(mut arguments)) => {
            let value = arguments.pop().expect("the value comes last");
            (
                format!(
                    "{}the result {name} = {value} does not fit `{type_name}`",
                    at(&names, arguments)
                ),
                format!("return `Option<{type_name}>`, or a type that holds it"),
            )
        }
    };
    Err(Diagnostic::error(message).hinting(hint))
}

/// `at n = 6 `, or nothing if there are no arguments.
fn at(names: &[String], arguments: Tuple) -> String {
    if arguments.is_empty() {
        return String::new();
    }
    let assignment: Vec<_> = names.iter().cloned().zip(arguments).collect();
    format!("at {} ", assignment_text(&assignment))
}
