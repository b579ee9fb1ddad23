//! Proves that a guess accepts the same language as a nondeterministic automaton. This is trusted
//! code.
//!
//! Equality is two inclusions:
//!
//! 1. The guess accepts everything that the automaton accepts. This takes polynomial time: see
//!    [`missing`].
//! 2. The automaton accepts everything that the guess accepts. This is PSPACE-complete in general,
//!    because a string is rejected only if *all* its runs fail.
//!
//! There are two searches for the second inclusion, [`antichains`] and [`congruence`], and either
//! is a complete proof. Both walk through the subset construction in step with the guess, and use
//! the guess to skip most of the sets.
//!
//! A search is cut short only after it has found a counterexample. So one that finds none has
//! visited everything that it has to.

mod antichains;
mod congruence;
mod dominance;
mod missing;
mod subset_index;
#[cfg(test)]
mod tests;

pub(in crate::automata) use antichains::AntichainSearch;
pub(in crate::automata) use congruence::CongruenceSearch;
pub(in crate::automata) use dominance::Dominance;
pub(in crate::automata) use missing::missing_from_guess;
