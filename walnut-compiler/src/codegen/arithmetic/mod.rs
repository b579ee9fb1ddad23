//! Compiles a predicate or a function that is plain arithmetic to that arithmetic, with no table.
//!
//! `g = xor(n, n>>1)` takes two instructions, where its automaton takes a lookup for every few
//! digits. The language calculates with unbounded integers, and a difference may be missing. So
//! each value comes with bounds, which follow from the types of the parameters, and with the
//! condition under which it exists. If no machine type holds a value that is needed exactly, the
//! item keeps its tables.
//!
//! - `translation` reads the syntax tree, and solves its equations for the results.
//! - `steps` is the straight-line program that it builds, with the bounds.
//! - `listing` chooses a type for each step, and spells it in Rust or C.

mod listing;
mod steps;
mod translation;

use std::ops::RangeInclusive;

#[cfg(feature = "standalone")]
pub(super) use listing::{Dialect, Listing};
use num_bigint::BigInt;
use steps::{StepId, Steps};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct MachineType {
    pub is_signed: bool,
    pub bits: u32,
}

impl MachineType {
    pub fn range(self) -> RangeInclusive<BigInt> {
        let end = BigInt::from(1) << (self.bits - u32::from(self.is_signed));
        let least = if self.is_signed { -&end } else { BigInt::ZERO };
        least..=end - 1
    }
}

pub(crate) struct Program {
    steps: Steps,
    parameter_types: Vec<MachineType>,
    /// Whether the predicate holds, or whether there are results that fit their types.
    holds: StepId,
    results: Vec<(StepId, MachineType)>,
}
