//! Writes the files of one command. Each is replaced whole or not at all.

use std::path::{Path, PathBuf};

use super::spelling::{Spellings, side_file};
use crate::base::diagnostic::{Diagnostic, Result, Severity};
use crate::base::platform::{AtomicFile, files};

/// The folder of logs, pictures and copies, all of which can be made again.
pub(crate) const RESULT: &str = "Result";

/// The files of one command. All are written under temporary names before any takes its place.
pub(crate) struct Batch {
    root: PathBuf,
    spellings: Spellings,
    staged: Vec<Staged>,
    obsolete: Vec<PathBuf>,
    committed: Vec<PathBuf>,
}

struct Staged {
    file: AtomicFile,
    path: PathBuf,
}

impl Staged {
    fn append(&self, blocks: &[impl AsRef<[u8]>]) -> Result<()> {
        for block in blocks {
            self.file
                .append(block.as_ref())
                .map_err(|error| Diagnostic::io("write", &self.path, &error))?;
        }
        Ok(())
    }
}

impl Batch {
    pub(super) fn new(root: PathBuf, spellings: Spellings) -> Batch {
        Batch {
            root,
            spellings,
            staged: Vec::new(),
            obsolete: Vec::new(),
            committed: Vec::new(),
        }
    }

    /// The definitions that it has put in place.
    pub(super) fn library_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.committed.iter().filter(|path| is_in_library(path))
    }

    /// `name` is made of a checked name and a suffix of ours, so it cannot leave the folder.
    fn path(&self, folder: &str, name: &str) -> PathBuf {
        self.root.join(folder).join(name)
    }

    /// Where a file of this name would be written now.
    pub fn place(&self, folder: &str, name: &str) -> PathBuf {
        self.spellings.place_for(&self.path(folder, name))
    }

    /// Starts an empty file, and its folder if that is missing.
    pub fn create(&mut self, folder: &str, name: &str) -> Result<()> {
        let path = self.path(folder, name);
        let folder = self.root.join(folder);
        let file = AtomicFile::create_in(&folder).or_else(|_| {
            files::create_dir_all(&folder)?;
            AtomicFile::create_in(&folder)
        });
        let file = file.map_err(|error| Diagnostic::io("write", &path, &error))?;
        self.staged.push(Staged { file, path });
        Ok(())
    }

    /// Appends `blocks` to each of the last `files` files created.
    pub fn append(&mut self, files: usize, blocks: &[impl AsRef<[u8]>]) -> Result<()> {
        let staged = &self.staged[self.staged.len() - files..];
        staged.iter().try_for_each(|file| file.append(blocks))
    }

    pub fn write(&mut self, folder: &str, name: &str, text: &str) -> Result<()> {
        self.create(folder, name)?;
        self.append(1, &[text])
    }

    /// Removes a file that would otherwise describe an older definition.
    pub fn remove(&mut self, folder: &str, name: &str) {
        self.obsolete.push(self.path(folder, name));
    }

    /// Puts the files in place, in the order of their creation. Returns a note for each definition
    /// in a side file.
    pub fn commit(&mut self) -> Result<Vec<Diagnostic>> {
        let mut notes = Vec::new();
        for Staged { file, path } in self.staged.drain(..) {
            let place = self.spellings.place_for(&path);
            let unwritable = |error| Diagnostic::io("write", &place, &error);
            if is_in_library(&path) {
                file.replace_durably(&place).map_err(unwritable)?;
                if place == path {
                    // An older side file would come back to life if this one were deleted.
                    let _ = files::remove_file(side_file(&path));
                } else {
                    notes.push(side_file_note(&path, &place));
                }
            } else {
                file.replace(&place).map_err(unwritable)?;
            }
            self.committed.push(place);
        }
        for path in self.obsolete.drain(..) {
            if files::remove_file(self.spellings.place_for(&path)).is_ok() {
                // Another spelling may take its place now.
                self.spellings.forget();
            }
        }
        Ok(notes)
    }
}

fn is_in_library(path: &Path) -> bool {
    path.parent()
        .is_some_and(|folder| !folder.ends_with(RESULT))
}

fn side_file_note(wanted: &Path, side: &Path) -> Diagnostic {
    let message = format!(
        "saved as {}, because this disk ignores case and {} is taken by another spelling",
        side.display(),
        wanted.file_name().unwrap_or_default().display()
    );
    Diagnostic::new(Severity::Note, message)
        .hinting("later runs find it there, but Walnut does not")
}
