//! The automaton whose states are the prefixes that the terms tell apart, after Myhill and Nerode.

use rustc_hash::FxHashMap;
use walnut_automata::automata::{Dfa, Label, Symbol, explore};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::label_of;

use super::classes::Classes;
use super::number::Number;
use super::sample::{Prefix, Sample, Suffix};

/// What it costs to make one level of a prefix.
const STEPS_PER_LEVEL: usize = 8;
const ROOT: usize = 0;

type Row = Vec<(Symbol, usize)>;

/// `None` if the terms run out while there are still new states.
pub(super) fn inferred<N: Number>(sample: &Sample<N>, meter: &Meter) -> MeteredResult<Option<Dfa>> {
    let alphabet = sample.alphabet()?;
    let mut classes = Classes::new();
    state_of(sample.root(meter)?, &mut classes, sample, meter)?;
    let mut rows: Vec<Row> = Vec::new();
    while let Some(prefix) = classes.prefixes.get(rows.len()) {
        meter.grow(
            STEPS_PER_LEVEL * sample.indices.radix() as usize * prefix.levels.len(),
            classes.prefixes.len(),
        )?;
        let Some(mut children) = sample.children(prefix, meter)? else {
            return Ok(None);
        };
        let mut row = Row::new();
        if rows.is_empty() {
            row.push((Symbol::FIRST, ROOT));
            children.remove(&Symbol::FIRST);
        }
        for (symbol, child) in children {
            row.push((symbol, state_of(child, &mut classes, sample, meter)?));
        }
        // With more states than terms, it would only be learning them by heart.
        if classes.prefixes.len() > sample.end {
            return Ok(None);
        }
        rows.push(row);
    }

    let stand_ins = with_early_states_merged(&mut rows, &classes.prefixes, sample);
    let dfa = explore(alphabet, stand_ins[ROOT], meter, |&state, row| {
        row.extend_from_slice(&rows[state]);
        Ok(label(&classes.prefixes[state], sample))
    })?;
    dfa.minimized(meter).map(Some)
}

/// The terms do not show all that an early prefix does, so it is left for later.
fn state_of<N: Number>(
    prefix: Prefix<N>,
    classes: &mut Classes<N>,
    sample: &Sample<N>,
    meter: &Meter,
) -> MeteredResult<usize> {
    if sample.is_early(&prefix) {
        Ok(classes.add_alone(prefix))
    } else {
        classes.state_of(prefix, sample, meter)
    }
}

/// Replaces each early state by a later one that has the same transitions, if there is one. Returns
/// what stands for each state.
fn with_early_states_merged<N: Number>(
    rows: &mut [Row],
    prefixes: &[Prefix<N>],
    sample: &Sample<N>,
) -> Vec<usize> {
    let states = 0..rows.len();
    let mut stand_ins: Vec<usize> = states.clone().collect();
    let (early, late): (Vec<usize>, Vec<usize>) =
        states.partition(|&state| sample.is_early(&prefixes[state]));
    let key = |state: usize, row: &Row| (prefixes[state].kind(), row.clone());
    let by_row: FxHashMap<_, usize> = late
        .iter()
        .rev()
        .map(|&state| (key(state, &rows[state]), state))
        .collect();
    for &state in early.iter().rev() {
        for (_, target) in &mut rows[state] {
            *target = stand_ins[*target];
        }
        // The root leads to itself on padding, and so must what stands for it.
        let is_like_root = |&other: &usize| {
            rows[other].first() == Some(&(Symbol::FIRST, other))
                && key(other, &rows[other][1..].to_vec()) == key(ROOT, &rows[ROOT][1..].to_vec())
        };
        let same = match state {
            ROOT => late.iter().copied().find(is_like_root),
            _ => by_row.get(&key(state, &rows[state])).copied(),
        };
        stand_ins[state] = same.unwrap_or(state);
    }
    stand_ins
}

fn label<N: Number>(prefix: &Prefix<N>, sample: &Sample<N>) -> Label {
    let evidence = sample.evidence(prefix, Suffix::EMPTY).flatten();
    let is_number = !sample.indices.numbers(&prefix.levels[0].indices).is_empty();
    match sample.values {
        Some(_) => Label::from(evidence.is_some()),
        None if is_number => label_of(evidence.map_or(0, narrow)),
        None => 0,
    }
}
