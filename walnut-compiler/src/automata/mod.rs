//! Finite automata over tuples of small integers. Nothing here knows of numbers or logic.

mod alphabet;
mod builder;
mod canonical;
mod classes;
mod cost;
mod determinize;
mod dfa;
mod enumerate;
mod explore;
mod explore_packed;
mod halves;
mod hash;
mod inclusion;
mod incoming;
mod induction;
mod intern;
mod learn;
mod methods;
mod minimize;
mod nfa;
mod padding;
mod probe;
mod product;
mod row_batch;
mod search;
mod sets;
mod simulation;
mod stepper;
mod subsets;
mod suffixes;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod trim;

pub(crate) use alphabet::{Alphabet, Symbol};
pub(crate) use builder::{Fragment, NfaBuilder};
pub(crate) use determinize::{Determinizer, determinize, outsiders_fuel};
pub(crate) use dfa::{Dfa, Edge, Label, NONE, StateId};
pub(crate) use enumerate::{End, Size, Unpadded};
pub(crate) use explore::explore;
pub(crate) use induction::Induction;
pub(crate) use methods::MethodName;
pub(crate) use nfa::Nfa;
pub(crate) use product::{Product, Truth};
