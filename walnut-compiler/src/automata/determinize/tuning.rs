//! How the race shares out its fuel. These numbers bear on speed alone, never on a result.
//!
//! The method that is expected to win is the *favourite*, and the others are the *outsiders*.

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

/// The outsiders' fuel is divided by this if the favourite is polynomial, and so is sure to finish.
pub(super) const POLYNOMIAL_ADVANTAGE: u64 = 4;

/// A favourite that needs turns this long has lost its advantage.
const EQUAL_FUEL: u64 = 1 << 24;

/// The favourite's greatest advantage, which bounds the loss if it was the wrong choice.
const MOST_ADVANTAGE: u64 = 4;

/// The fuel of the round after one of `fuel`. It grows by half: geometric growth keeps the rounds
/// few, and a small ratio keeps the last turns of the losers short.
pub(super) fn next_fuel(fuel: u64) -> u64 {
    fuel.saturating_add(fuel / 2 + 1)
}

/// The fuel that the outsiders share while the favourite gets `fuel`. The longer it takes, the less
/// it is trusted.
pub(crate) fn outsiders_fuel(fuel: u64) -> u64 {
    if fuel >= EQUAL_FUEL {
        return fuel;
    }
    let growing_share = fuel * fuel / EQUAL_FUEL;
    let least_share = fuel / MOST_ADVANTAGE;
    growing_share.max(least_share).max(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_outsiders_share_grows_from_a_quarter_to_as_much() {
        let fuels = [0, 1000, 1 << 22, 1 << 23, 1 << 24, u64::MAX];
        let shares = [1, 250, 1 << 20, 1 << 22, 1 << 24, u64::MAX];
        assert_eq!(fuels.map(outsiders_fuel), shares);
    }

    #[test]
    fn fuel_always_grows_and_never_overflows() {
        assert_eq!([0, 100, u64::MAX].map(next_fuel), [1, 151, u64::MAX]);
    }
}
