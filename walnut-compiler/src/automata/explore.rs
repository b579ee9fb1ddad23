//! Builds the reachable part of an automaton that is given by a successor function.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::intern::KeyTable;
use super::{Alphabet, Dfa, Edge, Label, NONE, StateId, Symbol};
use crate::base::meter::{Meter, MeteredResult};
use crate::base::parallel::map_chunks;

/// Explores from `start`. `expand` lists a state's transitions in the order of their symbols and returns its label.
pub(crate) fn explore<State: Clone + Eq + Hash>(
    alphabet: Alphabet,
    start: State,
    meter: &Meter,
    mut expand: impl FnMut(&State, &mut Vec<(Symbol, State)>) -> MeteredResult<Label>,
) -> MeteredResult<Dfa> {
    let mut numbers = FxHashMap::default();
    numbers.insert(start.clone(), 0);
    let mut pending = std::collections::VecDeque::from([start]);
    let mut dfa = Dfa::under_construction(alphabet);
    let mut row = Vec::new();
    while let Some(state) = pending.pop_front() {
        let label = expand(&state, &mut row)?;
        meter.grow(4 + 8 * row.len(), numbers.len())?;
        if numbers.len() + row.len() > numbers.capacity() {
            meter.reserve(numbers.capacity() * 2 * (size_of::<State>() + 8))?;
        }
        for (symbol, target) in row.drain(..) {
            let fresh = numbers.len() as StateId;
            let number = *numbers.entry(target).or_insert_with_key(|target| {
                pending.push_back(target.clone());
                fresh
            });
            dfa.push_edge(symbol, number);
        }
        dfa.end_state(label)?;
    }
    Ok(dfa)
}

/// A batch of this many transitions outweighs starting a thread.
const PARALLEL_EDGES: usize = 1 << 16;

/// The fast form of [`explore`], for states that pack into a `u64`; all are below `bound`, if one is given.
///
/// With `until_accepting` it returns as soon as a state accepts, and only `is_empty` may be asked of the result.
pub(crate) fn explore_packed(
    alphabet: Alphabet,
    (start, bound): (u64, Option<usize>),
    until_accepting: bool,
    meter: &Meter,
    expand: impl Fn(u64, &mut Vec<(Symbol, u64)>) -> Label + Sync,
) -> MeteredResult<Dfa> {
    let mut table = bound.map_or_else(KeyTable::hashed, KeyTable::direct);
    table.intern(start);
    let mut dfa = Dfa::under_construction(alphabet);
    let mut row = Vec::new();
    while dfa.states() < table.keys.len() {
        let done = dfa.states();
        let known = dfa.transitions();
        let waiting = table.keys.len() - done;
        let degree = known / done.max(1) + 1;
        if meter.threads() > 1
            && !until_accepting
            && waiting > 1
            && waiting * degree >= PARALLEL_EDGES
        {
            let batch = waiting.min((meter.threads() * PARALLEL_EDGES).div_ceil(degree).max(2));
            expand_batch(&mut dfa, &mut table, batch, meter, &expand)?;
        } else {
            row.clear();
            let label = expand(table.keys[done], &mut row);
            if until_accepting && label != 0 {
                return Ok(Dfa::everything(Alphabet::no_tracks()));
            }
            table.make_room(row.len(), meter)?;
            dfa.edges.extend(row.iter().map(|&(symbol, key)| Edge {
                symbol,
                target: table.intern(key),
            }));
            dfa.end_state(label)?;
        }
        meter.grow(
            2 * (dfa.transitions() - known) + 4 * (dfa.states() - done),
            table.keys.len(),
        )?;
    }
    Ok(dfa)
}

/// Threads expand states and look their successors up; new ones are then numbered in order, as one thread would.
fn expand_batch(
    dfa: &mut Dfa,
    table: &mut KeyTable,
    batch: usize,
    meter: &Meter,
    expand: &(impl Fn(u64, &mut Vec<(Symbol, u64)>) -> Label + Sync),
) -> MeteredResult<()> {
    let known = &*table;
    let parts = map_chunks(
        dfa.states()..dfa.states() + batch,
        meter.threads(),
        |states| {
            let mut row = Vec::new();
            let mut edges = Vec::new();
            let mut unknown = Vec::new();
            let mut ends = Vec::new();
            for state in states {
                row.clear();
                let label = expand(known.keys[state], &mut row);
                for &(symbol, key) in &row {
                    let target = known.find(key);
                    if target == NONE {
                        unknown.push((edges.len(), key));
                    }
                    edges.push(Edge { symbol, target });
                }
                ends.push((edges.len(), label));
            }
            (edges, unknown, ends)
        },
    );
    for (mut edges, unknown, ends) in parts {
        table.make_room(unknown.len(), meter)?;
        unknown
            .into_iter()
            .for_each(|(index, key)| edges[index].target = table.intern(key));
        dfa.push_states(&edges, &ends)?;
    }
    Ok(())
}
