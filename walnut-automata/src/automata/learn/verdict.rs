//! The outcome of trying to prove a guess.
//!
//! A proof by inclusion finds strings on which the guess is certainly wrong. A proof by induction
//! only finds that the answers for `n` and `n + 1` do not fit together. So a mistake is reported as
//! a group of [`Suspects`], and the learner works out which of them is the counterexample.

use crate::automata::{Dfa, Symbol};

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// The automaton that is proved to be the answer.
    Proved(Dfa),
    /// The mistakes that were found: one or more.
    Refuted(Vec<Suspects>),
}

/// One mistake: strings, on at least one of which the guess is wrong.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Suspects {
    pub strings: Vec<Vec<Symbol>>,
}

impl Suspects {
    pub fn only(string: Vec<Symbol>) -> Suspects {
        Suspects {
            strings: vec![string],
        }
    }
}
