//! What a proof says of a guess.

use crate::automata::{Dfa, Symbol};

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The automaton that is proved to be the answer.
    Proved(Dfa),
    /// The mistakes that were found: one or more.
    Refuted(Vec<Suspects>),
}

/// One mistake: strings, on at least one of which the guess is wrong.
#[derive(Debug, PartialEq, Eq)]
pub struct Suspects {
    pub strings: Vec<Vec<Symbol>>,
}

impl Suspects {
    pub fn only(string: Vec<Symbol>) -> Suspects {
        Suspects {
            strings: vec![string],
        }
    }
}
