//! The commands that gave each name its meaning, for the head of a standalone file.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::syntax::ItemKind;
use crate::syntax::command::Definition;

/// A reader can take in no more. Of a longer chain of definitions, the last ones are kept.
const MOST_COMMANDS: usize = 30;
/// A longer command is cut short.
const MOST_BYTES: usize = 2_000;

/// Commands, each under the number that says when it ran.
type Commands = BTreeMap<u64, Arc<str>>;

#[derive(Default)]
pub(crate) struct Origins {
    /// The command that defined a name, and those that it rests on. A file has none.
    by_name: RefCell<BTreeMap<ItemKind, FxHashMap<String, Commands>>>,
    /// The origins of all that the running command has used.
    in_use: RefCell<Commands>,
    recorded: Cell<u64>,
}

impl Origins {
    pub fn begin_command(&self) {
        self.in_use.take();
    }

    /// The commands behind all that the running command has used, the earliest first.
    pub fn in_use(&self) -> Vec<Arc<str>> {
        self.in_use.borrow().values().cloned().collect()
    }

    /// Notes that the running command, which has this `text`, has made its `definitions`.
    pub fn record(&self, definitions: &[Definition], text: &str) {
        if definitions.is_empty() {
            return;
        }
        let kept = &text[..text.floor_char_boundary(MOST_BYTES)];
        let ending = if kept.len() < text.len() { "..." } else { ";" };
        self.recorded.update(|count| count + 1);
        self.add_use(self.recorded.get(), [kept, ending].concat().into());
        for Definition { kind, name } in definitions {
            let mut by_name = self.by_name.borrow_mut();
            let of_kind = by_name.entry(*kind).or_default();
            of_kind.insert(name.clone(), self.in_use.borrow().clone());
        }
    }

    pub(super) fn note_use(&self, kind: ItemKind, name: &str) {
        let by_name = self.by_name.borrow();
        let commands = by_name.get(&kind).and_then(|of_kind| of_kind.get(name));
        for (&number, command) in commands.into_iter().flatten() {
            self.add_use(number, command.clone());
        }
    }

    fn add_use(&self, number: u64, command: Arc<str>) {
        let mut in_use = self.in_use.borrow_mut();
        in_use.insert(number, command);
        if in_use.len() > MOST_COMMANDS {
            in_use.pop_first();
        }
    }

    pub(super) fn forget(&self, kind: ItemKind, name: &str) {
        if let Some(of_kind) = self.by_name.borrow_mut().get_mut(&kind) {
            of_kind.remove(name);
        }
    }

    pub(super) fn forget_all(&self) {
        self.by_name.take();
    }
}
