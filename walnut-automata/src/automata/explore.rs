//! Builds the reachable part of an automaton that is given by a successor function.
//!
//! Most constructions have states with a natural meaning, such as a carry or a pair of remainders.
//! With [`explore()`], a construction only says where such a state goes on each symbol, using any
//! type that can be hashed. The breadth-first search here gives the states their numbers and writes
//! the tables. The head of [the parent module](super) has an example.
//!
//! `explore_packed` is a faster, parallel version for states that fit a `u64`.

use std::hash::Hash;

use super::intern::ValueTable;
use super::{Alphabet, Dfa, Label, StateId, Symbol, cost, tuning};
use crate::meter::{Meter, MeteredResult};

/// Explores breadth first from `start`. `expand` lists the transitions of a state in the order of
/// their symbols, and returns its label.
pub fn explore<State: Eq + Hash>(
    alphabet: Alphabet,
    start: State,
    meter: &Meter,
    mut expand: impl FnMut(&State, &mut Vec<(Symbol, State)>) -> MeteredResult<Label>,
) -> MeteredResult<Dfa> {
    let mut states = ValueTable::new();
    states.intern(start);
    let mut dfa = Dfa::under_construction(alphabet);
    let mut row = Vec::new();
    // The targets of the last edges of `dfa`. They are numbered many at a time, so that the cache
    // misses of their lookups overlap.
    let mut targets = Vec::new();
    while let Some(state) = states.values().get(dfa.states()) {
        let label = expand(state, &mut row)?;
        meter.grow(cost::explore_state(row.len()), states.values().len())?;
        for (symbol, target) in row.drain(..) {
            dfa.push_edge(symbol, StateId::NONE);
            targets.push(target);
        }
        dfa.end_state(label)?;
        if targets.len() < tuning::OVERLAPPED_LOOKUPS && dfa.states() < states.values().len() {
            continue;
        }
        states.make_room(targets.len(), meter)?;
        if states.is_large() {
            states.prefetch(targets.iter());
        }
        let first_open = dfa.transitions() - targets.len();
        for (edge, target) in dfa.edges[first_open..].iter_mut().zip(targets.drain(..)) {
            edge.target = StateId::new(states.intern(target));
        }
    }
    Ok(dfa)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::dfa;

    #[test]
    fn states_are_numbered_as_they_are_reached() {
        let powers_of_three = explore(Alphabet::single(1), 1, &Meter::default(), |&power, row| {
            row.push((Symbol::FIRST, power * 3 % 13));
            Ok(power)
        });
        let expected = dfa(&[1], &[(1, &[(0, 1)]), (3, &[(0, 2)]), (9, &[(0, 0)])]);
        assert_eq!(powers_of_three, Ok(expected));
    }
}
