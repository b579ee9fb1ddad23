//! Proves that an automaton in a base depends only on a few of the lowest digits.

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

/// How many of the lowest digits settle the label, if few do.
pub(super) fn digits_that_matter(machine: &Machine, meter: &Meter) -> MeteredResult<Option<usize>> {
    if !machine.codecs.iter().all(Codec::is_base) {
        Ok(None)
    } else if machine.reads_lsd {
        meter.spend(machine.next.len())?;
        Ok(longest_way_to_a_sink(machine))
    } else {
        digits_to_forget(machine, meter)
    }
}

/// After so many digits, the state no longer depends on the one before them.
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

/// `None` if some way goes round in a cycle.
fn longest_way_to_a_sink(machine: &Machine) -> Option<usize> {
    let is_sink = |state: usize| state >= machine.non_sinks;
    let targets = |state: usize| {
        let row = machine.columns().map(move |column| column[state] as usize);
        row.filter(|&next| !is_sink(next))
    };
    let mut ways_in = vec![0usize; machine.non_sinks];
    for next in (0..machine.non_sinks).flat_map(targets) {
        ways_in[next] += 1;
    }
    // Each layer has the states whose ways in all come from earlier layers.
    let mut layer: Vec<usize> = (0..machine.non_sinks)
        .filter(|&state| ways_in[state] == 0)
        .collect();
    let mut layers = 0;
    while !layer.is_empty() {
        layers += 1;
        for next in std::mem::take(&mut layer).into_iter().flat_map(targets) {
            ways_in[next] -= 1;
            if ways_in[next] == 0 {
                layer.push(next);
            }
        }
    }
    ways_in.iter().all(|&ways| ways == 0).then_some(layers)
}
