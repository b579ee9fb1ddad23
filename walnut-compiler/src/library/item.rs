//! What a name stands for.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, SystemName, Track};

use crate::formats::{Matrices, Morphism, Transducer};

#[derive(Clone)]
pub(crate) enum Item {
    /// A predicate or a word.
    Automaton(Arc<Automaton>),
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
            Item::Count(count) => &count.tracks,
            _ => &[],
        }
    }
}
