//! Tables for an automaton that has left its session without them.

use crate::base::diagnostic::Result;
use crate::logic::{Literal, Log, Operations, Projector, Strategy, Variables, Warnings};
use crate::session::building::tables_if_possible;
use crate::session::{Automaton, Session};

/// The same automaton with tables; `None` if its tracks or its size allow none.
pub fn with_tables(automaton: &Automaton) -> Result<Option<Automaton>> {
    let operations = Operations {
        projector: Projector {
            meter: &automaton.budget.meter(),
            log: &Log::default(),
            strategy: Strategy::default(),
        },
        variables: &Variables::default(),
        warnings: &Warnings::default(),
    };
    let literal = Literal {
        operations,
        library: &Session::default().library,
        text: "",
    };
    let tables = tables_if_possible(&automaton.automaton, literal)?;
    Ok(tables.map(|tables| Automaton {
        tables: Some(tables),
        ..automaton.clone()
    }))
}

/// The time to build its tables grows with this.
pub fn transition_count(automaton: &Automaton) -> usize {
    automaton.automaton.dfa.transitions()
}
