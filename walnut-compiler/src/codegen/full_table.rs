//! Converts an automaton to a complete transition table of plain integers.
//!
//! The compiler's automata leave out the transitions that lead to rejection. Generated code should
//! not have to test for a missing one, so here they all lead to an added dead state.

use walnut_automata::automata::{Dfa, StateId};
use walnut_automata::meter::{Meter, MeteredResult};

/// A state in a generated table.
pub(super) type StateNumber = u32;

/// Returns a row for each state, with  its next state on each symbol, and an added dead state last.
pub(super) fn full_table(dfa: &Dfa, meter: &Meter) -> MeteredResult<Vec<StateNumber>> {
    let table = dfa.dense(meter)?;
    Ok(table.into_iter().map(StateId::as_u32).collect())
}
