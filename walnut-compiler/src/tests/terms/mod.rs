//! Functions, binders, choices, bits and constants.

mod examples;
mod mistakes;
mod properties;
mod random;
mod underflow;

pub(crate) use random::{Comparison, SYSTEMS, definitions};
