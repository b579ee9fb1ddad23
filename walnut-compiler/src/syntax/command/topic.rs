//! What `help` can be asked about.

use crate::syntax::Name;

pub(crate) enum Topic {
    Everything,
    Group(Group),
    Command(Name),
    Prefix(Name),
}

/// Groups of commands, which have Walnut's names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    Automata,
    WordsAndMorphisms,
    Session,
    Prefixes,
}

impl Group {
    pub const ALL: [Group; 4] = [
        Group::Automata,
        Group::WordsAndMorphisms,
        Group::Session,
        Group::Prefixes,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Group::Automata => "Automata",
            Group::WordsAndMorphisms => "Morphisms And Word Automata",
            Group::Session => "Walnut",
            Group::Prefixes => "Metacommands",
        }
    }
}
