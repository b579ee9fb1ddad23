//! What a referee reads, and what it has said so far.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use walnut_automata::automata::Dfa;
use walnut_automata::numeration::Direction;

use super::printer::Names;
use super::syntax::{Formula, PredicateId, SystemId};
use crate::syntax::ItemKind;
use crate::syntax::command::Definition;

#[derive(Default)]
pub(super) struct Statement {
    /// Its definitions and theorems, each with its comment.
    pub items: Vec<String>,
    pub theorems: Vec<String>,
    /// The results of the script that it does not have.
    pub unchecked: Vec<String>,
    pub known: Vec<Known>,
    /// The predicates that it shows to be functions.
    pub functions: Vec<PredicateId>,
    /// Those that the script has saved, by their names.
    pub sentences: FxHashMap<String, (Formula, Names)>,
    /// For a name whose result Lean has no definition of, the command that made it.
    pub untranslated: FxHashMap<(ItemKind, String), Origin>,
}

pub(super) struct Origin {
    pub command: String,
    /// Whether a use of its table must be named as unchecked. A command that was refused has been named already.
    pub needs_remark: bool,
}

/// A word or a predicate of the script that the statement has.
pub(super) struct Known {
    pub kind: ItemKind,
    pub name: String,
    pub dfa: Arc<Dfa>,
    pub systems: Vec<SystemId>,
    /// Those of its tracks. One table accepts other numbers in msd than in lsd.
    pub directions: Vec<Option<Direction>>,
    /// Its place among the words, or the predicates.
    pub symbol: usize,
}

/// The lengths of the lists of a [`Statement`] at some time.
pub(super) struct Checkpoint {
    items: usize,
    theorems: usize,
    unchecked: usize,
    known: usize,
    functions: usize,
}

impl Statement {
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            items: self.items.len(),
            theorems: self.theorems.len(),
            unchecked: self.unchecked.len(),
            known: self.known.len(),
            functions: self.functions.len(),
        }
    }

    /// Forgets what names have meant, once the command that began at `start` has defined them again.
    ///
    /// The automaton does not tell the two meanings apart: all true sentences have the same one.
    pub fn forget_earlier(&mut self, definitions: &[Definition], start: &Checkpoint) {
        let mut of_command = self.known.split_off(start.known);
        let is_other = |known: &Known| {
            let has_name = |new: &Definition| (known.kind, &known.name) == (new.kind, &new.name);
            !definitions.iter().any(has_name)
        };
        // A sentence is known only where it is called, so that is the earlier one.
        of_command.retain(|known| is_other(known) || !known.systems.is_empty());
        self.known.retain(is_other);
        self.known.append(&mut of_command);
    }

    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        self.items.truncate(checkpoint.items);
        self.theorems.truncate(checkpoint.theorems);
        self.unchecked.truncate(checkpoint.unchecked);
        self.known.truncate(checkpoint.known);
        self.functions.truncate(checkpoint.functions);
    }
}
