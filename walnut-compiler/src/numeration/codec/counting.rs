//! The codec of any system in which the `n`-th valid string spells `n`.
//!
//! The value of a string is the number of valid strings of its length that come before it. Those
//! are paths in the automaton of valid strings, so counting paths needs no weights at all.

use num_bigint::BigUint;

use super::cost::steps_per_pass;
use super::places::digits_from_the_top;
use crate::automata::{Dfa, StateId, Symbol};
use crate::base::meter::{Meter, MeteredResult};

/// A system that needs more digits than this for each bit grows too slowly to be worth encoding.
const MOST_DIGITS_PER_BIT: u64 = 16;
/// Added to the bits of a value, so that the smallest values are allowed some digits too.
const SPARE_BITS: u64 = 4;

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

/// The string at position `value` among the `valid` ones; `None` if it would be too long.
pub(super) fn encode(
    valid: &Dfa,
    value: &BigUint,
    meter: &Meter,
) -> MeteredResult<Option<Vec<u32>>> {
    let higher = |paths: &PathCounts| longer_paths(valid, paths, meter);

    // A place is needed if the strings that fit below it are too few to reach the value.
    let most_digits = MOST_DIGITS_PER_BIT * (value.bits() + SPARE_BITS);
    let mut length = 0;
    let is_needed = |paths: &PathCounts| {
        length += 1;
        paths[StateId::START] <= *value && length <= most_digits
    };

    // Each digit that is passed over skips all the strings that go on with it.
    let mut to_skip = value.clone();
    let mut state = StateId::START;
    let digit_at = |paths: &PathCounts| {
        for edge in valid.row(state) {
            let continuations = &paths[edge.target];
            if to_skip < *continuations {
                state = edge.target;
                return edge.symbol.as_u32();
            }
            to_skip -= continuations;
        }
        // The strings ran out, so the digits will be thrown away.
        state = StateId::NONE;
        0
    };

    let digits = digits_from_the_top(empty_paths(valid), higher, is_needed, digit_at)?;
    Ok((state != StateId::NONE).then_some(digits))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::{Alphabet, Label, explore};

    /// The binary strings with at most one 1, so that `n` has `n` digits.
    fn unary() -> Dfa {
        let alphabet = Alphabet::single(2);
        let strings = explore(alphabet, 0, &Meter::default(), |&ones, row| {
            row.push((Symbol::new(0), ones));
            if ones == 0 {
                row.push((Symbol::new(1), 1));
            }
            Ok(Label::from(true))
        });
        strings.unwrap()
    }

    #[test]
    fn a_value_is_a_position() {
        let meter = &Meter::default();
        let three = BigUint::from(3u32);
        let encoded = encode(&unary(), &three, meter).unwrap();
        assert_eq!(encoded, Some(vec![1, 0, 0]));
        assert_eq!(decode(&unary(), &[0, 1, 0, 0], meter).unwrap(), Some(three));
        assert_eq!(decode(&unary(), &[1, 1], meter).unwrap(), None);
    }

    #[test]
    fn a_slow_system_gives_up_on_large_values() {
        let encoded = encode(&unary(), &BigUint::from(1000u32), &Meter::default());
        assert_eq!(encoded.unwrap(), None);
    }
}
