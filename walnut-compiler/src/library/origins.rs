//! The commands and files that gave each name its meaning, so that a result can say what it rests
//! on.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::syntax::ItemKind;
use crate::syntax::command::Definition;

/// A reader can take in no more commands, or files. Of a longer chain the last ones are kept.
const MOST_LISTED: usize = 30;
/// A longer command is cut short.
const MOST_BYTES: usize = 2_000;

/// What a result rests on.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// Definitions, each under a number that says when it ran.
    pub commands: BTreeMap<u64, Arc<str>>,
    /// Paths in a home.
    pub files: BTreeSet<Arc<str>>,
}

impl Origin {
    fn include(&mut self, other: &Origin) {
        self.commands.extend(other.commands.clone());
        self.files.extend(other.files.iter().cloned());
        while self.commands.len() > MOST_LISTED {
            self.commands.pop_first();
        }
        while self.files.len() > MOST_LISTED {
            self.files.pop_first();
        }
    }
}

#[derive(Default)]
pub(crate) struct Origins {
    by_name: RefCell<BTreeMap<ItemKind, FxHashMap<String, Origin>>>,
    /// The origin of all that the running command has used.
    in_use: RefCell<Origin>,
    commands_recorded: Cell<u64>,
}

impl Origins {
    pub fn begin_command(&self) {
        self.in_use.take();
    }

    /// The origin of all that the running command has used.
    pub fn in_use(&self) -> Origin {
        self.in_use.borrow().clone()
    }

    /// Notes that the running command, which has this `text`, has made its `definitions`.
    pub fn record_command(&self, definitions: &[Definition], text: &str) {
        if definitions.is_empty() {
            return;
        }
        let kept = &text[..text.floor_char_boundary(MOST_BYTES)];
        let ending = if kept.len() < text.len() { "..." } else { ";" };
        self.commands_recorded.update(|count| count + 1);
        let command = (self.commands_recorded.get(), [kept, ending].concat().into());
        self.in_use.borrow_mut().include(&Origin {
            commands: [command].into(),
            ..Origin::default()
        });
        for Definition { kind, name } in definitions {
            self.set(*kind, name, self.in_use());
        }
    }

    /// Notes that the running command has read the name from its file.
    pub(super) fn record_file(&self, kind: ItemKind, name: &str) {
        let origin = Origin {
            files: [format!("{}/{name}.txt", kind.folder()).into()].into(),
            ..Origin::default()
        };
        self.in_use.borrow_mut().include(&origin);
        self.set(kind, name, origin);
    }

    fn set(&self, kind: ItemKind, name: &str, origin: Origin) {
        let mut by_name = self.by_name.borrow_mut();
        by_name.entry(kind).or_default().insert(name.into(), origin);
    }

    pub(super) fn note_use(&self, kind: ItemKind, name: &str) {
        let by_name = self.by_name.borrow();
        if let Some(origin) = by_name.get(&kind).and_then(|of_kind| of_kind.get(name)) {
            self.in_use.borrow_mut().include(origin);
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
