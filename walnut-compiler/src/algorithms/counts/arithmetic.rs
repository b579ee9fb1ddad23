//! New counts from old ones: at other indices, and in linear combinations.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::automata::StateId;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Automaton, System};

use super::counts::{self, STEPS_PER_TRANSITION, plus, settled, zero_matrices};
use crate::formats::Matrices;
use crate::logic::Relation;

/// `count` at the indices that `graph` gives on its last tracks, as a function of its first ones,
/// which have these `names`. It is 0 where there are no such indices.
pub(crate) fn composed(
    graph: &Automaton,
    names: &[String],
    count: &Matrices,
    meter: &Meter,
) -> MeteredResult<Matrices> {
    let dfa = graph.on_numbers(meter)?;
    let (parameters, indices): (Vec<usize>, Vec<usize>) =
        (0..graph.tracks.len()).partition(|&track| track < names.len());
    let (alphabet, parameters_of) = dfa.alphabet().select(&parameters);
    let (_, indices_of) = dfa.alphabet().select(&indices);

    // A coordinate for each state of the graph and each coordinate of the count.
    let rank = dfa.states() * count.rank();
    let first_of = |state: StateId| state.index() * count.rank();
    let mut result = Matrices {
        variables: names.to_vec(),
        tracks: graph.tracks[..names.len()].to_vec(),
        initial: count.initial.clone(),
        matrices: zero_matrices(rank, alphabet.size() as usize, meter)?,
        terminal: Vec::new(),
    };
    result.initial.resize(rank, BigInt::ZERO);
    for state in dfa.state_ids() {
        let mut entries = BTreeMap::new();
        for edge in dfa.row(state) {
            let symbol = parameters_of.apply(edge.symbol);
            for (row, row_entries) in count.matrices[indices_of.apply(edge.symbol)]
                .iter()
                .enumerate()
            {
                meter.spend(STEPS_PER_TRANSITION * (1 + row_entries.len()))?;
                for (column, entry) in row_entries {
                    let column = narrow::<u32>(first_of(edge.target)) + column;
                    let place = (symbol, first_of(state) + row, column);
                    *entries.entry(place).or_insert(BigInt::ZERO) += entry;
                }
            }
        }
        for ((symbol, row, column), entry) in entries {
            if entry != BigInt::ZERO {
                result.matrices[symbol][row].push((column, entry));
            }
        }
        let terminal = count.terminal.iter();
        result
            .terminal
            .extend(terminal.map(|entry| entry * dfa.label(state)));
    }
    settled(&result, meter)
}

/// The sum of each count times its factor. There must be at least one count, and all must have the
/// same tracks.
pub(crate) fn linear_combination(
    parts: &[(BigInt, Matrices)],
    meter: &Meter,
) -> MeteredResult<Matrices> {
    let (_, first) = &parts[0];
    let mut sum = Matrices {
        initial: Vec::new(),
        matrices: vec![Vec::new(); first.matrices.len()],
        terminal: Vec::new(),
        ..first.clone()
    };
    for (factor, count) in parts {
        sum = settled(&plus(&sum, factor, count), meter)?;
    }
    Ok(sum)
}

/// The count whose value at `n` is `n`, in a system without negative numbers.
pub(crate) fn identity(system: &Arc<System>, meter: &Meter) -> MeteredResult<Matrices> {
    let (number, smaller) = (0, 1);
    let less = Relation::in_system(system, &[smaller, number], system.less(meter)?);
    let less = less.only_valid(meter)?.ordered(&[number, smaller], meter)?;
    counts::count(&less.automaton(), &["n".to_string()], 1, meter)
}
