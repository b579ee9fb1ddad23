//! Proves that a guess has the language of a nondeterministic automaton, by inclusion both ways.
//! This is trusted code.
//!
//! That nothing is [`missing`] from the guess is easy to see. That it has no surplus is hard, and
//! has two proofs, of which either will do: by [`antichains`], and by [`congruence`].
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
