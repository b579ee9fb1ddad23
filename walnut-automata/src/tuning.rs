//! The tuning values of the meter and the schedule. They affect speed only, never a result.
//!
//! Each comment names the benchmark that defends the value, in the terms that `automata/tuning.rs`
//! explains.

/// The meter polls the clock, the memory and the flag for cancellation after this many steps, which
/// is well under a millisecond.
///
/// A poll asks the operating system, so at 256 `everyday-rs` takes over 3 times as long. A value 16
/// times as large gains nothing there, and a limit would be noticed later.
pub const STEPS_BETWEEN_POLLS: u64 = 1 << 16;

/// An allocation of at least this many bytes is checked against the budget before it is made. A
/// smaller one is left to the next poll.
///
/// Checking them all makes `everyday-t` about 1.4 times as slow. A value 16 times as large gains
/// nothing there, and lets a command overshoot its budget by more.
pub const LARGE_ALLOCATION: usize = 1 << 20;

/// Once a round has this much fuel, the favourite's advantage has fallen all the way to its late
/// value.
///
/// At 16 times this, a wrong favourite keeps its lead too long, and `toeplitz` takes 3 times the
/// steps. At a sixteenth, `och3` takes 1.1 times the steps, although `pisotlargepower` gains.
pub const DISTRUSTED_FUEL: u64 = 1 << 24;

/// Each round is longer than the one before by its length divided by this.
///
/// With fast growth the losers' last turns are long: if rounds grow fourfold, `everyday-rs` takes
/// 1.2 times the steps. With growth by an eighth, `phrase-recurrence` takes 1.1 times the steps.
/// Other scripts gain as much in each case, so the choice is not critical.
pub const ROUND_GROWTH_DIVISOR: u64 = 2;

/// Branch and bound may split this many times, before the search for an integer point turns to
/// reducing the lattice.
///
/// With 0, `linear-facts` takes 1.1 times the steps. With 64, its `div1e9_64` takes ten times as many.
pub const MOST_BRANCHINGS: usize = 8;
