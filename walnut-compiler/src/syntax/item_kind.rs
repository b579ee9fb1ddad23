//! The kinds of things that have names. Each kind has its own names, and its own folder.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum ItemKind {
    Automaton,
    Word,
    Macro,
    Morphism,
    Transducer,
    System,
    Count,
}

impl ItemKind {
    /// In the order in which `list` shows them.
    pub const ALL: [ItemKind; 7] = [
        ItemKind::Automaton,
        ItemKind::Word,
        ItemKind::Count,
        ItemKind::Macro,
        ItemKind::Morphism,
        ItemKind::Transducer,
        ItemKind::System,
    ];

    pub fn folder(self) -> &'static str {
        match self {
            ItemKind::Automaton => "Automata Library",
            ItemKind::Word => "Word Automata Library",
            ItemKind::Macro => "Macro Library",
            ItemKind::Morphism => "Morphism Library",
            ItemKind::Transducer => "Transducer Library",
            ItemKind::System => "Custom Bases",
            ItemKind::Count => "Count Library",
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            ItemKind::Automaton => "automaton",
            ItemKind::Word => "word",
            ItemKind::Macro => "macro",
            ItemKind::Morphism => "morphism",
            ItemKind::Transducer => "transducer",
            ItemKind::System => "number system",
            ItemKind::Count => "count",
        }
    }
}
