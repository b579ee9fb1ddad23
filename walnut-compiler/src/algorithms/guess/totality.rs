//! The proof that a guess has exactly one value for each index.

use walnut_automata::automata::Truth;
use walnut_automata::meter::MeteredResult;
use walnut_automata::numeration::Automaton;

use crate::algorithms::functions::ambiguity;
use crate::logic::{Adder, Projector, Relation, Variables};
use crate::syntax::ast::Comparison;

/// `graph` if it is a function. Before the index `first` there are no terms, so if it fails only
/// there, it gets the value 0 there.
pub(super) fn as_function(
    graph: Automaton,
    first: usize,
    projector: Projector,
) -> MeteredResult<Option<Automaton>> {
    if is_function(&graph, projector)? {
        return Ok(Some(graph));
    }
    if first == 0 {
        return Ok(None);
    }
    let meter = projector.meter;
    let variables = &Variables::default();
    let inputs = variables.temporaries(2);
    let adder = |track: usize| Adder {
        system: graph.tracks[track]
            .system()
            .expect("its tracks are numbers"),
        projector,
        variables,
    };
    let is_early = adder(0).compare_constant(inputs[0], Comparison::Less, &first.into())?;
    let is_zero = adder(1).constant(inputs[1], &0.into())?;
    let late = Relation::of(&graph, inputs).combine(Truth::AND_NOT, &is_early, meter)?;
    let completed = late.combine(Truth::OR, &is_early.and(&is_zero, meter)?, meter)?;
    let completed = completed.automaton();
    Ok(is_function(&completed, projector)?.then_some(completed))
}

fn is_function(graph: &Automaton, projector: Projector) -> MeteredResult<bool> {
    let meter = projector.meter;
    if ambiguity(graph, meter)?.is_some() {
        return Ok(false);
    }
    let pairs = Relation::positional(graph);
    let has_value = projector.project(&pairs, &pairs.variables[1..])?;
    Ok(has_value.complement(meter)?.dfa.is_empty())
}
