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
mod product;
mod row_batch;
mod search;
mod simulation;
mod square;
mod stepper;
#[cfg(test)]
pub(crate) mod testing;
mod trim;
mod vectorized;

pub(crate) use alphabet::Alphabet;
pub(crate) use builder::{Fragment, NfaBuilder, Repetition};
pub(crate) use determinize::{Determinizer, FIRST_FUEL, MethodName, by_subsets, determinize};
pub(crate) use dfa::{Conflict, Dfa, Edge, Label};
pub(crate) use enumerate::{End, Padding, Size, Unpadded};
pub(crate) use explore::explore;
pub(crate) use ids::{StateId, Symbol};
#[cfg(test)]
pub(crate) use learn::wrong_neighbours;
pub(crate) use learn::{Induction, Questioner};
pub(crate) use nfa::Nfa;
pub(crate) use product::{Product, Truth, tuples_of};
