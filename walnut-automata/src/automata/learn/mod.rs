//! Learns the minimal automaton of a nondeterministic one without visiting its subsets, and proves
//! the result. `docs/proofs.md` has the argument in full.
//!
//! The [`learner`] only guesses, and a fault in it can cost time but not truth. The proofs, by
//! [`induction`] and by [`inclusion`], are trusted: what they pass is taken as the answer.

mod by_questions;
mod candidates;
mod counterexamples;
pub(super) mod inclusion;
mod induction;
mod learner;
mod probe;
#[cfg(test)]
mod samples;
mod suffix_strings;
mod suffixes;
mod total_dfa;
mod tree;
mod verdict;

pub use by_questions::Questioner;
pub use induction::Induction;
pub(super) use learner::Learner;
pub(super) use verdict::{Suspects, Verdict};
