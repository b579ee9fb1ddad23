//! Decodes a string in any system in which the `n`-th valid string spells `n`.
//!
//! The value of a string is the number of valid strings of its length that come before it. In the
//! Fibonacci system, `101` comes after `000`, `001`, `010` and `100`, so it spells 4. Valid strings
//! are paths in an automaton, and paths can be counted without knowing any weights.

use num_bigint::BigUint;

use super::cost::steps_per_pass;
use crate::automata::{Dfa, StateId, Symbol};
use crate::meter::{Meter, MeteredResult};

/// For each state, the number of strings of one length that are accepted from it.
type PathCounts = Vec<BigUint>;

/// The counts for length zero.
fn empty_paths(valid: &Dfa) -> PathCounts {
    valid.labels().iter().map(|&label| label.into()).collect()
}

/// The counts for one more digit.
fn longer_paths(valid: &Dfa, shorter: &PathCounts, meter: &Meter) -> MeteredResult<PathCounts> {
    meter.spend(valid.transitions() * steps_per_pass(shorter[StateId::START].bits()))?;
    let mut longer = Vec::with_capacity(valid.states());
    for state in valid.state_ids() {
        let row = valid.row(state);
        longer.push(row.iter().map(|edge| &shorter[edge.target]).sum());
    }
    Ok(longer)
}

/// The position of `digits` among the `valid` strings; `None` if no valid string starts so.
pub(super) fn decode(valid: &Dfa, digits: &[u32], meter: &Meter) -> MeteredResult<Option<BigUint>> {
    let mut states_before = Vec::with_capacity(digits.len());
    let mut state = StateId::START;
    for &digit in digits {
        states_before.push(state);
        state = valid.next(state, Symbol::new(digit));
    }
    if state == StateId::NONE {
        return Ok(None);
    }
    // An earlier string agrees up to some place, has a smaller digit there, and goes on in any way.
    let mut paths = empty_paths(valid);
    let mut earlier_strings = BigUint::ZERO;
    for (&state, &digit) in states_before.iter().zip(digits).rev() {
        for edge in valid.row(state) {
            if edge.symbol.as_u32() < digit {
                earlier_strings += &paths[edge.target];
            }
        }
        paths = longer_paths(valid, &paths, meter)?;
    }
    Ok(Some(earlier_strings))
}
