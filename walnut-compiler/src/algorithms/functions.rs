//! Whether a predicate is the graph of a function.

use std::ops::RangeInclusive;

use num_bigint::BigInt;

use super::listing::{Tuple, Value, first_tuple};
use crate::automata::Truth;
use crate::base::meter::{Meter, MeteredResult};
use crate::logic::{Adder, Projector, Relation, Var, Variables};
use crate::numeration::{Automaton, Track};
use crate::syntax::ast::Comparison;

/// Arguments at which the last track has more than one value.
pub(crate) struct Ambiguity {
    pub arguments: Tuple,
    pub smaller: Value,
    pub larger: Value,
}

/// `None` is a proof that the other tracks determine the last, if that is a number.
pub(crate) fn ambiguity(graph: &Automaton, meter: &Meter) -> MeteredResult<Option<Ambiguity>> {
    let last = graph.tracks.len() - 1;
    let Some(system) = graph.tracks[last].system() else {
        return Ok(None);
    };
    let smaller = last as Var;
    let larger = smaller + 1;
    let has_smaller = Relation::on_numbers(graph, (0..=smaller).collect(), meter)?;
    let mut has_larger = has_smaller.clone();
    has_larger.variables[last] = larger;
    let less = Relation::in_system(system, &[smaller, larger], system.less(meter)?);
    let has_both = has_smaller.and(&has_larger, meter)?.and(&less, meter)?;
    let Some(tuple) = first_tuple(&has_both.automaton(), meter)? else {
        return Ok(None);
    };
    Ok(Some(Ambiguity {
        arguments: tuple[..last].to_vec(),
        smaller: tuple[last].clone(),
        larger: tuple[last + 1].clone(),
    }))
}

/// Why a function does not map its arguments' ranges into that of its result.
pub(crate) enum Gap {
    /// It has no value at these arguments.
    Undefined(Tuple),
    /// These arguments, and last their value.
    OutOfRange(Tuple),
}

/// `ranges` has one for each track, all of which are numbers. `None` is a proof that there is no
/// gap.
pub(crate) fn first_gap(
    graph: &Automaton,
    ranges: &[RangeInclusive<BigInt>],
    projector: Projector,
) -> MeteredResult<Option<Gap>> {
    let meter = projector.meter;
    let variables = &Variables::default();
    let inputs = variables.temporaries(graph.tracks.len());
    let mut in_range = Vec::new();
    let systems = graph.tracks.iter().filter_map(Track::system);
    for ((system, &input), range) in systems.zip(&inputs).zip(ranges) {
        let adder = Adder {
            system,
            projector,
            variables,
        };
        let mut bounded = adder.compare_constant(input, Comparison::AtMost, range.end())?;
        if system.has_negatives() {
            let from_least = adder.compare_constant(input, Comparison::AtLeast, range.start())?;
            bounded = bounded.and(&from_least, meter)?;
        }
        in_range.push(bounded);
    }
    let (result_fits, arguments_fit) = in_range.split_last().expect("a function has a result");
    let first_within_ranges = |mut faults: Relation| {
        for fits in arguments_fit {
            faults = faults.and(fits, meter)?;
        }
        match faults.verdict() {
            Some(has_fault) => Ok(has_fault.then(Tuple::new)),
            None => first_tuple(&faults.ordered(&inputs, meter)?.automaton(), meter),
        }
    };

    let pairs = Relation::on_numbers(graph, inputs.clone(), meter)?;
    let has_value = projector.project(&pairs, &result_fits.variables)?;
    if let Some(arguments) = first_within_ranges(has_value.complement(meter)?)? {
        return Ok(Some(Gap::Undefined(arguments)));
    }
    let overflows = pairs.combine(Truth::AND_NOT, result_fits, meter)?;
    Ok(first_within_ranges(overflows)?.map(Gap::OutOfRange))
}
