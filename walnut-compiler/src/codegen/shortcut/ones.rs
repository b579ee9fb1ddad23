//! Proves that only the number of ones matters on a track in base 2, as for the Thue-Morse word.
//!
//! Exchanging neighbouring digits turns a string into any other of that length with as many ones.
//! So it is enough to check that `01` and `10` on the track always lead to the same state. If
//! moreover `k` ones in a row act as `k` zeros do, the number of ones matters only modulo `k`. For
//! Thue-Morse, `k` is 2.

use walnut_automata::automata::Symbol;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_runtime::internal::Summary;

use super::Digest;
use crate::codegen::full_table::StateNumber;
use crate::codegen::machine::Machine;

/// No integer of a query has this many ones, so a count modulo this is the count itself.
const TOO_MANY_ONES: usize = u128::BITS as usize + 1;

pub(super) fn digest(
    machine: &Machine,
    track: usize,
    meter: &Meter,
) -> MeteredResult<Option<Digest>> {
    let codec = &machine.codecs[track];
    let is_binary = codec.is_base() && codec.radix == 2 && !codec.is_signed;
    if !is_binary || !ones_can_move(machine, track, meter)? {
        return Ok(None);
    }
    Ok(Some(Digest {
        summary: Summary::Ones,
        modulus: cycle_of_ones(machine, track, meter)?,
    }))
}

/// Whether `01` and `10` on the track lead to the same state, from any state and whatever digits
/// the other tracks have.
fn ones_can_move(machine: &Machine, track: usize, meter: &Meter) -> MeteredResult<bool> {
    let alphabet = &machine.alphabet;
    let with_zero = || {
        alphabet
            .symbols()
            .filter(|&symbol| alphabet.digit(symbol, track) == 0)
    };
    let with_one = |symbol: Symbol| Symbol::new(symbol.as_u32() + alphabet.stride(track));
    for first in with_zero() {
        for second in with_zero() {
            meter.spend(2 * machine.states())?;
            let one_first = after_both(machine, with_one(first), second);
            if !one_first.eq(after_both(machine, first, with_one(second))) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The state that the two symbols lead to, from each state in turn.
fn after_both(
    machine: &Machine,
    first: Symbol,
    second: Symbol,
) -> impl Iterator<Item = StateNumber> {
    let second = machine.column(second);
    machine
        .column(first)
        .iter()
        .map(|&state| second[state as usize])
}

/// The least `k` for which `k` ones act as `k` zeros from every state, or else [`TOO_MANY_ONES`].
/// The other tracks are given zeros here. That loses nothing, since the ones can be moved into the
/// padding.
fn cycle_of_ones(machine: &Machine, track: usize, meter: &Meter) -> MeteredResult<usize> {
    let columns =
        [0, machine.alphabet.stride(track)].map(|symbol| machine.column(Symbol::new(symbol)));
    let mut after = columns.map(<[StateNumber]>::to_vec);
    for ones in 1..TOO_MANY_ONES {
        if after[0] == after[1] {
            return Ok(ones);
        }
        meter.spend(2 * machine.states())?;
        for (states, column) in after.iter_mut().zip(columns) {
            for state in states {
                *state = column[*state as usize];
            }
        }
    }
    Ok(TOO_MANY_ONES)
}
