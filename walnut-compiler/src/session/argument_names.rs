//! The names that this session's definitions gave their arguments. Library files do not hold them.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::Automaton;

use super::Session;
use crate::library::Item;
use crate::syntax::ItemKind;
use crate::syntax::command::Definition;

#[derive(Default)]
pub(super) struct ArgumentNames(FxHashMap<String, Named>);

struct Named {
    predicate: Arc<Automaton>,
    arguments: Vec<String>,
}

impl ArgumentNames {
    /// The arguments of `name`, unless its file has been edited to hold another `predicate`.
    pub fn of(&self, name: &str, predicate: &Automaton) -> Option<&[String]> {
        let named = self.0.get(name)?;
        (named.predicate.dfa == predicate.dfa).then_some(&named.arguments)
    }
}

impl Session {
    /// Notes the `arguments` of a definition that has just succeeded. It may have given none.
    pub(super) fn note_arguments(&mut self, definition: &Definition, arguments: &[String]) {
        let Definition { kind, name } = definition;
        if *kind != ItemKind::Automaton {
            return;
        }
        self.argument_names.0.remove(name);
        if !arguments.is_empty()
            && let Ok(Item::Automaton(predicate)) = self.library.get(*kind, name, &Meter::default())
            && predicate.tracks.len() == arguments.len()
        {
            let named = Named {
                predicate,
                arguments: arguments.to_vec(),
            };
            self.argument_names.0.insert(name.clone(), named);
        }
    }
}
