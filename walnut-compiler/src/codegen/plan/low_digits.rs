//! Finds out whether an automaton in a base depends only on the lowest digits of its input.
//!
//! If it does, a query can skip the others. For example, `n % 2^24 < 5` depends on 24 bits, so a
//! query reads three bytes of `n` and not eight.
//!
//! The test depends on the direction of reading. An automaton that reads the lowest digit first
//! must be in a sink after a bounded number of steps, so its other states must form no cycle. An
//! automaton that reads the lowest digit last must be *definite*: after any `k` digits, its state
//! must not depend on the state before them.

use rustc_hash::FxHashMap;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

use crate::codegen::codec::Codec;
use crate::codegen::full_table::StateNumber;
use crate::codegen::machine::Machine;

/// With more digits than this, a 64-bit integer would be read whole anyway.
const MOST_DIGITS: usize = 64;
/// What it costs to compare one transition of a state with those of others.
const STEPS_PER_CELL: usize = 4;

/// The number of low digits that determine the label, or `None` if the high digits may matter.
pub(super) fn digits_that_matter(machine: &Machine, meter: &Meter) -> MeteredResult<Option<usize>> {
    if !machine.codecs.iter().all(Codec::is_base) {
        Ok(None)
    } else if machine.reads_lsd {
        meter.spend(machine.next.len())?;
        Ok(longest_path_to_a_sink(machine))
    } else {
        digits_to_forget(machine, meter)
    }
}

/// The least `k` such that the state after any `k` digits does not depend on the state before them,
/// if there is a small one.
fn digits_to_forget(machine: &Machine, meter: &Meter) -> MeteredResult<Option<usize>> {
    // Two states are in one class if every string of `digits` digits leads them to one state.
    let mut classes: Vec<StateNumber> = (0..narrow::<StateNumber>(machine.states())).collect();
    let mut class_count = machine.states();
    for digits in 0..MOST_DIGITS {
        if class_count == 1 {
            return Ok(Some(digits));
        }
        meter.spend(STEPS_PER_CELL * machine.next.len())?;
        let mut numbers = FxHashMap::default();
        let class_of = |state: usize| {
            let row = machine
                .columns()
                .map(|column| classes[column[state] as usize]);
            let unused = narrow::<StateNumber>(numbers.len());
            *numbers.entry(row.collect::<Vec<_>>()).or_insert(unused)
        };
        classes = (0..machine.states()).map(class_of).collect();
        if numbers.len() == class_count {
            break;
        }
        class_count = numbers.len();
    }
    Ok(None)
}

/// The most steps that the machine can take before it is in a sink, or `None` if the other states
/// have a cycle.
fn longest_path_to_a_sink(machine: &Machine) -> Option<usize> {
    let is_sink = |state: usize| state >= machine.non_sinks;
    let targets = |state: usize| {
        let row = machine.columns().map(move |column| column[state] as usize);
        row.filter(|&next| !is_sink(next))
    };
    let mut in_degrees = vec![0usize; machine.non_sinks];
    for next in (0..machine.non_sinks).flat_map(targets) {
        in_degrees[next] += 1;
    }
    // This is a topological sort by layers. A layer has the states whose incoming transitions all
    // come from earlier layers.
    let mut layer: Vec<usize> = (0..machine.non_sinks)
        .filter(|&state| in_degrees[state] == 0)
        .collect();
    let mut layers = 0;
    while !layer.is_empty() {
        layers += 1;
        for next in std::mem::take(&mut layer).into_iter().flat_map(targets) {
            in_degrees[next] -= 1;
            if in_degrees[next] == 0 {
                layer.push(next);
            }
        }
    }
    in_degrees
        .iter()
        .all(|&degree| degree == 0)
        .then_some(layers)
}
