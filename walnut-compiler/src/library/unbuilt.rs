//! A function of the macro that has no automaton, because that would be huge.
//!
//! `h = n>>32` is one instruction, but its automaton has to remember 32 digits. So the library keeps
//! the predicate's text, and a later call has that written out in its place.

use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::numeration::{System, Track};

use super::Pack;

pub(crate) struct Unbuilt {
    /// A predicate with no quantifier, call or macro, so it depends on no other name.
    pub text: String,
    /// The constants that the text may read.
    pub constants: Vec<(String, BigInt)>,
    /// A name for each track.
    pub variables: Vec<String>,
    /// All are numbers in one system, which is the default in the text.
    pub tracks: Vec<Track>,
    /// Whether the other tracks have been proved to determine the last.
    pub is_function: bool,
}

impl Unbuilt {
    pub fn system(&self) -> &Arc<System> {
        self.tracks[0].system().expect("it reads numbers")
    }

    /// Packs all but the tracks.
    pub(super) fn pack(&self, out: &mut Vec<u8>) {
        self.text.pack(out);
        self.constants.pack(out);
        self.variables.pack(out);
        self.is_function.pack(out);
    }

    pub(super) fn unpack(tracks: Vec<Track>, bytes: &mut &[u8]) -> Option<Unbuilt> {
        Some(Unbuilt {
            text: Pack::unpack(bytes)?,
            constants: Pack::unpack(bytes)?,
            variables: Pack::unpack(bytes)?,
            is_function: Pack::unpack(bytes)?,
            tracks,
        })
    }
}
