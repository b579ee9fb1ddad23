//! The number by which a file tells the system it was made in from another of the same name.
//!
//! Users' files store this number, so nothing here may ever change: not the hash, not the order
//! or width of what is hashed, and not the canonical numbering of states on which it relies.

use std::hash::Hasher;

use fnv::FnvHasher;

use super::system::System;
use crate::automata::Dfa;
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

/// Hashing goes a byte at a time, so a transition costs more than the one step of a look-up.
const STEPS_PER_TRANSITION: usize = 4;

impl System {
    /// A hash of the digits, the valid strings and the adder.
    pub fn fingerprint(&self, meter: &Meter) -> MeteredResult<u64> {
        let mut hasher = FnvHasher::default();
        for &digit in self.digits() {
            hash_number(&mut hasher, digit.cast_unsigned());
        }
        for dfa in [self.numbers(), self.adder(meter)?] {
            meter.spend(STEPS_PER_TRANSITION * dfa.transitions())?;
            hash_automaton(&mut hasher, &dfa);
        }
        Ok(hasher.finish())
    }
}

fn hash_automaton(hasher: &mut FnvHasher, dfa: &Dfa) {
    for state in dfa.state_ids() {
        let row = dfa.row(state);
        hash_number(hasher, dfa.label(state));
        hash_number(hasher, narrow::<u32>(row.len()));
        for edge in row {
            hash_number(hasher, edge.symbol.as_u32());
            hash_number(hasher, edge.target.as_u32());
        }
    }
}

/// The order of the bytes is spelt out, so that every machine gets the same hash.
fn hash_number(hasher: &mut FnvHasher, number: u32) {
    hasher.write(&number.to_le_bytes());
}
