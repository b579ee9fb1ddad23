//! Whether a predicate is the graph of a function, and its values if it is.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_traits::Signed;
use walnut_automata::automata::{Dfa, Truth};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Automaton, Track, mirrored, padding_of, zero_symbol};

use super::listing::{Tuple, Value, first_tuple};
use super::tuning;
use crate::base::diagnostic::{Diagnostic, Result, abridged, fail};
use crate::formats::tracks_text;
use crate::logic::{Adder, Projector, Relation, Var, Variables};
use crate::syntax::ast::Comparison;

/// Arguments at which the last track has more than one value.
pub(crate) struct Ambiguity {
    pub arguments: Tuple,
    pub smaller: Value,
    pub larger: Value,
}

/// Finds arguments with two values. `None` is a proof that the other tracks determine the last, if
/// that is a number.
pub(crate) fn ambiguity(graph: &Automaton, meter: &Meter) -> MeteredResult<Option<Ambiguity>> {
    let last = graph.tracks.len() - 1;
    let Some(system) = graph.tracks[last].system() else {
        return Ok(None);
    };
    let pairs = Relation::on_numbers(graph, (0..=narrow::<Var>(last)).collect(), meter)?;
    let less = system.less(meter)?;
    let less = Relation::in_system(
        system,
        &[narrow::<Var>(last), narrow::<Var>(last) + 1],
        less,
    );
    // The size of the product depends on the direction of reading. From one end, two values may
    // have to agree at once, while from the other every pair of carries occurs. So the two
    // directions take turns, with fuel that doubles.
    let from_other_end = || {
        let turned = |relation: &Relation| {
            mirrored(Dfa::clone(&relation.dfa), meter).map(|dfa| relation.with_dfa(dfa))
        };
        turned(&with_two_values(&turned(&pairs)?, &turned(&less)?, meter)?)
    };
    let mut fuel = tuning::FIRST_FUEL_PER_TRANSITION * (graph.dfa.transitions() as u64 + 1);
    let has_both = loop {
        if let Some(found) = meter.attempt(fuel, || with_two_values(&pairs, &less, meter))? {
            break found;
        }
        if let Some(found) = meter.attempt(fuel, from_other_end)? {
            break found;
        }
        fuel = fuel.saturating_mul(2);
    };
    let Some(tuple) = first_tuple(&has_both.automaton(), meter)? else {
        return Ok(None);
    };
    Ok(Some(Ambiguity {
        arguments: tuple[..last].to_vec(),
        smaller: tuple[last].clone(),
        larger: tuple[last + 1].clone(),
    }))
}

/// Two tuples of `graph` that differ only in their last number, as texts. `None` is a proof that
/// there are none, and is remembered.
pub(crate) fn two_values(graph: &Automaton, meter: &Meter) -> Result<Option<[String; 2]>> {
    if graph.is_proved_function() {
        return Ok(None);
    }
    // The proof compares strings of one length. That suffices if any two can be padded to one, or if
    // a track that has no padding fixes their length.
    if padding_of(&graph.tracks).is_none() && zero_symbol(&graph.tracks).is_some() {
        let message = format!(
            "an automaton on the tracks {} cannot be used as a function",
            tracks_text(&graph.tracks)
        );
        let hint =
            "they must all be numbers in one direction, or else the value could depend on padding";
        return Err(Diagnostic::error(message).hinting(hint));
    }
    let Some(Ambiguity {
        arguments,
        smaller,
        larger,
    }) = ambiguity(graph, meter)?
    else {
        graph.note_proved_function();
        return Ok(None);
    };
    Ok(Some([smaller, larger].map(|value| {
        let entries = arguments.iter().chain([&value]);
        let texts: Vec<String> = entries.map(|entry| abridged(&entry.to_string())).collect();
        texts.join(", ")
    })))
}

/// Fails with two values unless `graph`, which a predicate calls `name`, has at most one of its last
/// track for any others.
pub(crate) fn prove_function(graph: &Automaton, name: &str, meter: &Meter) -> Result<()> {
    meter
        .watch()
        .set_activity(format!("the proof that {name} is a function"));
    let Some([first, second]) = two_values(graph, meter)? else {
        return Ok(());
    };
    let message = format!("{name} is no function: both {name}({first}) and {name}({second}) hold");
    let others = if graph.tracks.len() == 1 { "" } else { "..., " };
    Err(Diagnostic::error(message)
        .hinting(format!("to pick one, write `min{{v: {name}({others}v)}}`")))
}

/// The first tuple that `graph` accepts with the `known` numbers, of which there may be one for each
/// track.
pub(crate) fn completed(
    graph: &Automaton,
    known: &[Option<&BigInt>],
    meter: &Meter,
) -> Result<Option<Vec<BigInt>>> {
    if let Some(verdict) = graph.verdict() {
        return Ok(verdict.then(Vec::new));
    }
    let variables: Vec<Var> = (0..narrow::<Var>(graph.tracks.len())).collect();
    let mut tuples = Relation::on_numbers(graph, variables.clone(), meter)?;
    for ((&variable, track), number) in variables.iter().zip(&graph.tracks).zip(known) {
        let Some(system) = track.system().filter(|system| system.has_codec()) else {
            fail!("the track {track} is not known to spell integers");
        };
        let Some(number) = number else {
            continue;
        };
        let Some(digits) = system.encode(number, meter)? else {
            if number.is_negative() {
                return Ok(None);
            }
            fail!("{number} has too many digits in {track}");
        };
        let is_number = Relation::in_system(system, &[variable], system.spelling(&digits, meter)?);
        tuples = tuples.and(&is_number, meter)?;
    }
    let first = first_tuple(&tuples.ordered(&variables, meter)?.automaton(), meter)?;
    let number = |value| match value {
        Value::Number(number) => Ok(number),
        Value::Digits(_) => fail!("a value has too many digits"),
    };
    first
        .map(|tuple| tuple.into_iter().map(number).collect())
        .transpose()
}

/// The arguments of `pairs`, with two of their values. `less` is on its last variable and a new
/// one.
fn with_two_values(pairs: &Relation, less: &Relation, meter: &Meter) -> MeteredResult<Relation> {
    let mut has_larger = pairs.clone();
    has_larger.variables.pop();
    has_larger.variables.push(less.variables[1]);
    pairs.and(&has_larger, meter)?.and(less, meter)
}

/// Why a function does not map its arguments' ranges into that of its result.
pub(crate) enum Gap {
    /// The function has no value at these arguments.
    Undefined(Tuple),
    /// The arguments, followed by a value that is out of range.
    OutOfRange(Tuple),
}

/// Finds the first gap. `ranges` has a range for each track, all of which are numbers. `None` is a
/// proof that there is no gap.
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
