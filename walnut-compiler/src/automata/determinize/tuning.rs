//! What the race of methods adds to its schedule. These numbers bear on speed alone, never on a
//! result.

use crate::base::schedule::Advantage;

/// The first turn has at least this much fuel for each transition of the automaton, so that an easy
/// problem is solved in one.
pub(super) const FIRST_FUEL_PER_EDGE: u64 = 24;

/// A method needs about this much for each transition just to set itself up. The outsiders are not
/// started on less.
pub(super) const SETUP_FUEL_PER_EDGE: u64 = 8;

/// A turn of this many steps outweighs starting a thread.
pub(super) const PARALLEL_FUEL: u64 = 1 << 21;

/// The last of several outsiders wins only on large problems, and sits out until they share this
/// much.
pub(super) const LAST_OUTSIDER_FUEL: u64 = 1 << 20;

pub(super) const ADVANTAGE: Advantage = Advantage { early: 4, late: 1 };

/// That of a favourite that is polynomial, and so is sure to finish.
pub(super) const POLYNOMIAL_ADVANTAGE: Advantage = Advantage { early: 16, late: 4 };
