//! What a certificate consists of.

use std::sync::Arc;

use walnut_automata::numeration::Automaton;

use super::tree::Predicate;
use crate::formats::{Morphism, Transducer};

pub(super) enum Step {
    /// A command of the user's script. The steps that follow are about it.
    Heading(String),
    /// An explanation for the reader, on which nothing rests.
    Comment(String),
    /// The checker reads this from a file.
    Given { name: String, given: Given },
    /// The checker computes this predicate, and knows it by `name` from then on.
    Definition { name: String, predicate: Predicate },
    /// The checker must find this sentence true.
    Sentence { name: String, predicate: Predicate },
    /// A command of Walnut's that has no formula in it, such as `reverse A B`.
    Command(String),
}

pub(super) enum Given {
    /// A predicate or word that the script has read, or that is taken on trust.
    Automaton(Arc<Automaton>),
    /// An automaton of which nothing is assumed, with what it is claimed to be.
    Claim(Arc<Automaton>, String),
    /// The valid digits of a number system, its adder, or the like.
    SystemPart(Automaton),
    Morphism(Arc<Morphism>),
    Transducer(Arc<Transducer>),
}

/// What the reader of a certificate must know, beyond the truth of its sentences.
#[derive(Default)]
pub(super) struct Remarks {
    /// The files that the script reads, and so does not prove.
    pub given: Vec<String>,
    /// The results that are taken on trust.
    pub unchecked: Vec<String>,
    /// The steps on which the checker may take long.
    pub expensive: Vec<String>,
}
