//! The definitions whose files another thread has yet to write.
//!
//! The disk waits here before it looks at such a file, so no command needs to know of them.

use std::path::Path;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::batch::RESULT;
use crate::syntax::command::Definition;

#[derive(Default)]
pub(crate) struct PendingWrites(Arc<Shared>);

#[derive(Default)]
struct Shared {
    files: Mutex<Vec<Files>>,
    changed: Condvar,
}

/// The files of one definition. They are in its folder or in `Result/`, and start with its name.
#[derive(Clone, PartialEq, Eq)]
struct Files {
    folder: &'static str,
    /// In lower case, since some disks ignore that.
    name: String,
}

impl Files {
    fn may_include(&self, path: &Path) -> bool {
        let (Some(folder), Some(file)) = (path.parent(), path.file_name()) else {
            return false;
        };
        let is_in_folder = folder.ends_with(self.folder) || folder.ends_with(RESULT);
        is_in_folder
            && file
                .to_string_lossy()
                .to_lowercase()
                .starts_with(&self.name)
    }
}

/// The write counts as pending until this is dropped.
pub(crate) struct PendingWrite {
    shared: Arc<Shared>,
    files: Files,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Vec<Files>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl PendingWrites {
    /// The result must go to another thread before this one reads the disk again.
    pub fn begin(&self, definition: &Definition) -> PendingWrite {
        let files = Files {
            folder: definition.kind.folder(),
            name: definition.name.to_lowercase(),
        };
        self.0.lock().push(files.clone());
        PendingWrite {
            shared: self.0.clone(),
            files,
        }
    }

    pub(super) fn wait_for(&self, path: &Path) {
        self.wait_for_those(|files| files.may_include(path));
    }

    pub(super) fn wait_for_all(&self) {
        self.wait_for_those(|_| true);
    }

    fn wait_for_those(&self, matters: impl Fn(&Files) -> bool) {
        let is_pending = |pending: &mut Vec<Files>| pending.iter().any(&matters);
        drop(self.0.changed.wait_while(self.0.lock(), is_pending));
    }
}

impl Drop for PendingWrite {
    fn drop(&mut self) {
        let mut pending = self.shared.lock();
        if let Some(position) = pending.iter().position(|files| *files == self.files) {
            pending.swap_remove(position);
        }
        self.shared.changed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;
    use std::sync::atomic::Ordering::SeqCst;

    use walnut_automata::platform::with_threads;

    use super::*;
    use crate::syntax::ItemKind;

    #[test]
    fn a_reader_waits_for_its_own_file_only() {
        let writes = PendingWrites::default();
        let pending = writes.begin(&Definition {
            kind: ItemKind::Automaton,
            name: "Same".to_string(),
        });
        writes.wait_for(Path::new("home/Automata Library/other.txt"));
        writes.wait_for(Path::new("home/Word Automata Library/Same.txt"));
        let is_written = AtomicBool::new(false);
        with_threads(|threads| {
            threads.spawn(|| {
                is_written.store(true, SeqCst);
                drop(pending);
            });
            writes.wait_for(Path::new("home/Automata Library/same.txt"));
            assert!(is_written.load(SeqCst));
        });
    }
}
