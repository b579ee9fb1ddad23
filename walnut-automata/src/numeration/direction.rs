//! The two orders in which digits are read. Most constructions are written for msd only, since
//! reversing their result gives the one for lsd.

use crate::automata::{Dfa, End, Nfa, by_subsets};
use crate::meter::{Meter, MeteredResult};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// The most significant digit comes first.
    Msd,
    /// The least significant digit comes first.
    Lsd,
}

impl Direction {
    pub fn opposite(self) -> Direction {
        match self {
            Direction::Msd => Direction::Lsd,
            Direction::Lsd => Direction::Msd,
        }
    }

    /// The end of a string where its most significant digit stands.
    pub(crate) fn padded_end(self) -> End {
        match self {
            Direction::Msd => End::Front,
            Direction::Lsd => End::Back,
        }
    }
}

/// The minimal automaton that accepts the strings of `dfa` read backwards. On the reverse of a
/// deterministic automaton, the subset construction builds only the states of the minimal automaton
/// (Brzozowski), so no other method could do better.
pub fn mirrored(dfa: Dfa, meter: &Meter) -> MeteredResult<Dfa> {
    let reversed = Nfa::from(dfa).reversed(meter)?;
    by_subsets(reversed, meter)
}

/// Turns an msd automaton into the minimal one for `direction`. Reversal undoes itself, so this
/// also turns an automaton for `direction` into the msd one.
pub(super) fn oriented(dfa: Dfa, direction: Direction, meter: &Meter) -> MeteredResult<Dfa> {
    let dfa = dfa.minimized(meter)?;
    match direction {
        Direction::Msd => Ok(dfa),
        Direction::Lsd => mirrored(dfa, meter),
    }
}
