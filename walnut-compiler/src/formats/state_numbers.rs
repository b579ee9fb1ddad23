//! Numbers the states of a file in the order of their declarations, so that the first is the start.
//!
//! A file may name its states by any numbers. Generated files use 0, 1, 2, ... in order,
//! and can be huge, so that case needs no table.

use rustc_hash::FxHashMap;
use walnut_automata::automata::StateId;

use crate::base::diagnostic::{Result, Span, fail};

/// What a file calls a state.
pub(super) type StateName = u32;

#[derive(Default)]
pub(super) struct StateNumbers {
    /// The names below this were declared first and in order, so they are their own numbers.
    in_order: u32,
    others: FxHashMap<StateName, StateId>,
}

impl StateNumbers {
    pub fn declare(&mut self, name: StateName, line: Span) -> Result<()> {
        if self.others.is_empty() && name == self.in_order {
            self.in_order += 1;
            return Ok(());
        }
        if self.get(name).is_some() {
            fail!(line => "state {name} is declared twice");
        }
        let declared = self.in_order as usize + self.others.len();
        self.others.insert(name, StateId::from_index(declared));
        Ok(())
    }

    pub fn get(&self, name: StateName) -> Option<StateId> {
        if name < self.in_order {
            Some(StateId::new(name))
        } else {
            self.others.get(&name).copied()
        }
    }
}
