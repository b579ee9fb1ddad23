//! Finite automata over tuples of small integers. Nothing here knows of numbers or logic.

mod alphabet;
mod builder;
mod classes;
mod determinize;
mod dfa;
mod enumerate;
mod explore;
mod inclusion;
mod induction;
mod intern;
mod learn;
mod methods;
mod minimize;
mod nfa;
mod probe;
mod product;
mod search;
mod sets;
mod simulation;
mod stepper;
mod subsets;
mod suffixes;
#[cfg(test)]
mod tests;

pub(crate) use alphabet::{Alphabet, Symbol};
pub(crate) use builder::{Fragment, NfaBuilder};
pub(crate) use determinize::{Determinizer, determinize, outsiders_fuel};
pub(crate) use dfa::{Dfa, Edge, Label, NONE, StateId};
pub(crate) use enumerate::{End, Size, Unpadded};
pub(crate) use explore::{explore, explore_packed};
pub(crate) use induction::Induction;
pub(crate) use methods::MethodName;
pub(crate) use nfa::Nfa;
pub(crate) use product::{Product, Truth};
