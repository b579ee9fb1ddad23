//! Counts and lists the accepted strings that carry no padding.
//!
//! An automaton that ignores padding accepts each thing in endlessly many lengths. Leaving out the
//! padded strings counts and lists each thing once.

mod list;
mod size;
mod unpadded;

pub use size::Size;
pub use unpadded::{End, Padding, Unpadded};
