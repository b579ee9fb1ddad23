//! What the user should hear of the files read.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::base::diagnostic::Diagnostic;
use crate::syntax::ItemKind;

/// A thing is read once, but each command that uses it gets its warnings.
#[derive(Default)]
pub(crate) struct FileWarnings {
    pending: RefCell<Vec<Diagnostic>>,
    by_origin: RefCell<FxHashMap<(ItemKind, String), Vec<Diagnostic>>>,
}

impl FileWarnings {
    pub fn add(&self, warning: Diagnostic) {
        self.pending.borrow_mut().push(warning);
    }

    /// The warnings of the command that has just run. Some may be repeats.
    pub fn take(&self) -> Vec<Diagnostic> {
        self.pending.take()
    }

    /// Runs `read`, and keeps the warnings that it adds for [`FileWarnings::repeat`].
    pub(super) fn recording<T>(&self, kind: ItemKind, name: &str, read: impl FnOnce() -> T) -> T {
        let before = self.pending.borrow().len();
        let result = read();
        self.forget(kind, name);
        if let added @ [_, ..] = &self.pending.borrow()[before..] {
            self.by_origin
                .borrow_mut()
                .insert((kind, name.to_string()), added.to_vec());
        }
        result
    }

    pub(super) fn repeat(&self, kind: ItemKind, name: &impl ToString) {
        let by_origin = self.by_origin.borrow();
        if !by_origin.is_empty()
            && let Some(warnings) = by_origin.get(&(kind, name.to_string()))
        {
            self.pending.borrow_mut().extend_from_slice(warnings);
        }
    }

    pub(super) fn forget(&self, kind: ItemKind, name: &str) {
        self.by_origin
            .borrow_mut()
            .remove(&(kind, name.to_string()));
    }

    /// Runs `read`, and drops the warnings that it adds.
    pub(super) fn ignoring<T>(&self, read: impl FnOnce() -> T) -> T {
        let before = self.pending.borrow().len();
        let result = read();
        self.pending.borrow_mut().truncate(before);
        result
    }
}
