//! Counts and lists the accepted strings that have no padding.
//!
//! An automaton for a set of numbers accepts each number in infinitely many ways: 5 is `101`,
//! `0101`, `00101` and so on. Leaving out the strings that begin with padding (or end with it, if
//! the least significant digit comes first) leaves one string for each number.
//!
//! [`Unpadded`] is that view of an automaton. [`size`] counts its strings, and [`list`] lists them.

mod list;
mod size;
mod unpadded;

pub use size::Size;
pub use unpadded::{End, Padding, Unpadded};
