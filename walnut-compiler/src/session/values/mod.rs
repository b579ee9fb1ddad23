//! What the Python package does with automata and counts that have left their session. It may
//! change in any release.

mod connectives;
mod function;
mod members;
mod naming;
mod stored;
mod tables;

use std::sync::Arc;

pub use connectives::{complement, intersection, union};
pub use function::value_at;
pub use members::Members;
pub use naming::{define, predicate};
pub use stored::{Stored, StoredSystem};
pub use tables::{transition_count, with_tables};
use walnut_automata::numeration;

use super::Automaton;
use crate::base::diagnostic::{Result, counted, fail};
use crate::base::query_budget::QueryBudget;

impl Automaton {
    /// One without names, warnings or tables.
    fn bare(automaton: impl Into<Arc<numeration::Automaton>>, budget: &QueryBudget) -> Automaton {
        Automaton {
            arguments: Vec::new(),
            automaton: automaton.into(),
            warnings: Vec::new(),
            tables: None,
            budget: budget.clone(),
        }
    }

    fn arity(&self) -> usize {
        self.automaton.tracks.len()
    }
}

/// The same automaton with a name for each argument, or for none.
pub fn with_arguments(automaton: &Automaton, arguments: Vec<String>) -> Result<Automaton> {
    let arity = automaton.arity();
    let is_repeated = |index: usize| arguments[..index].contains(&arguments[index]);
    if !arguments.is_empty() && (arguments.len() != arity || (0..arity).any(is_repeated)) {
        fail!("this automaton needs {}", counted(arity, "distinct name"));
    }
    Ok(Automaton {
        arguments,
        ..automaton.clone()
    })
}
