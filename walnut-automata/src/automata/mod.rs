//! Finite automata over tuples of small integers. Nothing here knows of numbers or logic.
//!
//! [`Dfa`] and [`Nfa`] are flat tables, and each algorithm on them has a file or folder named for
//! it. [`determinize`](mod@determinize) races several methods, two of which [`learn`] their result.

mod alphabet;
mod bit_set;
mod builder;
mod canonical;
mod cost;
mod determinize;
mod dfa;
mod enumerate;
mod explore;
mod explore_packed;
mod halves;
mod hash;
mod ids;
mod incoming;
mod intern;
mod learn;
mod minimize;
mod nfa;
mod padding;
mod pending_rows;
mod product;
mod row_batch;
#[cfg(test)]
mod samples;
mod search;
mod simulation;
mod square;
mod stepper;
mod trim;
mod vectorized;

pub use alphabet::Alphabet;
pub use builder::{Fragment, NfaBuilder, Repetition};
pub use determinize::{Determinizer, FIRST_FUEL, MethodName, by_subsets, determinize};
pub use dfa::{Conflict, Dfa, Edge, Label};
pub use enumerate::{End, Padding, Size, Unpadded};
pub use explore::explore;
pub use ids::{StateId, Symbol};
pub use learn::{Induction, Questioner};
pub use nfa::Nfa;
pub use product::{Product, Truth, tuples_of};
