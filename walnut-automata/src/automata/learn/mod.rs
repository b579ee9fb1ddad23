//! Learns the minimal automaton of a language, and proves that the result is right.
//!
//! In Angluin's model of learning, a *learner* may ask a *teacher* two kinds of question. A
//! *membership query* asks whether one string is in the language. An *equivalence query* asks
//! whether a guessed automaton is right, and gets a counterexample if it is not. A polynomial
//! number of queries is enough to find the minimal automaton.
//!
//! We use this to determinize without visiting every reachable set of states. The nondeterministic
//! automaton answers the membership queries, and a proof answers the equivalence queries.
//!
//! | Part | Modules | Trusted? |
//! |---|---|---|
//! | Guessing from a nondeterministic automaton | [`learner`], with [`tree`], [`suffixes`] and [`probe`] | No |
//! | Guessing from any membership test | [`query_learner`] | No |
//! | Proving a guess | [`induction`], [`inclusion`] | Yes |
//!
//! A fault in a learner can waste time but cannot give a wrong result, since only a proved guess is
//! used. `docs/proofs.md` gives the arguments, with a worked example.

mod candidates;
mod counterexamples;
pub(super) mod inclusion;
mod induction;
mod learner;
mod probe;
mod query_learner;
#[cfg(test)]
mod samples;
mod suffix_strings;
mod suffixes;
mod total_dfa;
mod tree;
mod verdict;

pub use induction::Induction;
pub(super) use learner::Learner;
pub use query_learner::QueryLearner;
pub(super) use verdict::{Suspects, Verdict};
