//! Where an automaton becomes plain integers, which is how generated code holds its states.

use walnut_automata::automata::{Dfa, StateId};
use walnut_automata::meter::{Meter, MeteredResult};

/// A state in a generated table.
pub(super) type StateNumber = u32;

/// A row for each state, with its next state on each symbol, and an added dead state last.
pub(super) fn full_table(dfa: &Dfa, meter: &Meter) -> MeteredResult<Vec<StateNumber>> {
    let table = dfa.dense(meter)?;
    Ok(table.into_iter().map(StateId::as_u32).collect())
}
