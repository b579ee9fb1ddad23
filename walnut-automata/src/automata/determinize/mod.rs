//! Turns a nondeterministic automaton into the minimal deterministic one.
//!
//! No method is best everywhere and none can be predicted, so they [`race`]. Each implements
//! [`method::Method`] in a file of its own. To add one, write that file, give it a [`MethodName`],
//! and enter it in `race::line_up`.

mod backward_search;
mod by_inclusion;
mod by_induction;
mod by_subsets;
mod classes;
mod double_reversal;
mod learning;
mod method;
mod race;
mod shares;
mod subsets;
mod successors;

pub use method::MethodName;
pub use race::{Determinizer, by_subsets, determinize};
pub use shares::FIRST_FUEL;
