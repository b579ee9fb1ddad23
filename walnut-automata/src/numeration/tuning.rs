//! The tuning values of the number systems. They affect speed only, never a result.
//!
//! Each comment names the benchmark that defends the value, in the terms that `automata/tuning.rs`
//! explains.

/// How many terms of a sequence are followed to see whether it stays above a bound. Giving up is
/// safe, but keeps a state that could have been merged or dropped.
///
/// At 1, `linear-zeckendorf` takes 1.1 times the steps. It is indifferent from 4 to 96.
pub const MOST_LOOKAHEAD: usize = 24;

/// A numeral of up to this many digits is decoded digit by digit, and a longer one is split in
/// halves. Digit by digit takes quadratic time, and splitting has a fixed cost.
///
/// The recursion needs some base case, and `long-constant` is indifferent to it from 1 up.
pub const FEW_DIGITS: usize = 64;
