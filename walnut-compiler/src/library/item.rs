//! What a name stands for.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, SystemName, Track};

use super::Unbuilt;
use crate::formats::{Matrices, Morphism, Transducer};

#[derive(Clone)]
pub(crate) enum Item {
    /// A predicate or a word.
    Automaton(Arc<Automaton>),
    Unbuilt(Arc<Unbuilt>),
    Macro(Arc<str>),
    Morphism(Arc<Morphism>),
    Transducer(Arc<Transducer>),
    Count(Arc<Matrices>),
    /// The last command to define this name failed, so an older file must not stand in for it.
    Failed,
    /// Several items of the macro have this name.
    Ambiguous,
    /// The item was made in a system whose name, given here, has come to mean another.
    Outdated(SystemName),
}

impl Item {
    pub(super) fn tracks(&self) -> &[Track] {
        match self {
            Item::Automaton(automaton) => &automaton.tracks,
            Item::Unbuilt(unbuilt) => &unbuilt.tracks,
            Item::Count(count) => &count.tracks,
            _ => &[],
        }
    }
}

/// What a name after `$` stands for.
pub(crate) enum Callee {
    Built(Arc<Automaton>),
    Unbuilt(Arc<Unbuilt>),
}

impl Callee {
    pub fn arity(&self) -> usize {
        match self {
            Callee::Built(automaton) => automaton.tracks.len(),
            Callee::Unbuilt(unbuilt) => unbuilt.tracks.len(),
        }
    }
}
