//! What a command has done, for its certificate to establish.

use std::sync::Arc;

use walnut_automata::numeration::Automaton;

use crate::commands::Report;
use crate::formats::Matrices;
use crate::syntax::command::{Command, Definition};

/// While its steps are made, the library is as it was before the command.
pub(crate) struct Outcome<'a> {
    pub command: &'a Command,
    pub definitions: &'a [Definition],
    /// The predicate or word that the command has defined.
    pub automaton: Option<Arc<Automaton>>,
    /// The count that it has defined.
    pub count: Option<Arc<Matrices>>,
    /// Whether a name that it has defined had a meaning before.
    pub redefines: bool,
    pub report: &'a Report,
}

impl Outcome<'_> {
    pub(super) fn name(&self) -> Option<&str> {
        let first = self.definitions.first();
        first.map(|definition| definition.name.as_str())
    }

    /// For a command that always defines an automaton.
    pub(super) fn result(&self) -> (&str, &Arc<Automaton>) {
        let result = self.name().zip(self.automaton.as_ref());
        result.expect("the command defines an automaton")
    }
}
