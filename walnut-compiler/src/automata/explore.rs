//! Builds the reachable part of an automaton that is given by a successor function.
//!
//! A construction then says only what its states are and how they move, in any type that suits it.

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Alphabet, Dfa, Label, StateId, Symbol, cost};
use crate::base::meter::{Meter, MeteredResult};

/// About what the hash map takes for an entry beyond its key.
const BYTES_BESIDE_KEY: usize = 8;

/// Explores breadth first from `start`. `expand` lists the transitions of a state in the order of
/// their symbols, and returns its label.
pub(crate) fn explore<State: Clone + Eq + Hash>(
    alphabet: Alphabet,
    start: State,
    meter: &Meter,
    mut expand: impl FnMut(&State, &mut Vec<(Symbol, State)>) -> MeteredResult<Label>,
) -> MeteredResult<Dfa> {
    let mut numbers = FxHashMap::default();
    numbers.insert(start.clone(), StateId::START);
    let mut pending = VecDeque::from([start]);
    let mut dfa = Dfa::under_construction(alphabet);
    let mut row = Vec::new();
    while let Some(state) = pending.pop_front() {
        let label = expand(&state, &mut row)?;
        meter.grow(cost::explore_state(row.len()), numbers.len())?;
        if numbers.len() + row.len() > numbers.capacity() {
            let doubled = 2 * numbers.capacity();
            meter.reserve(doubled * (size_of::<State>() + BYTES_BESIDE_KEY))?;
        }
        for (symbol, target) in row.drain(..) {
            let next_number = StateId::from_index(numbers.len());
            let number = *numbers.entry(target).or_insert_with_key(|target| {
                pending.push_back(target.clone());
                next_number
            });
            dfa.push_edge(symbol, number);
        }
        dfa.end_state(label)?;
    }
    Ok(dfa)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::dfa;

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
