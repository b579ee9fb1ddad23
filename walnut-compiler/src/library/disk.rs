//! The folders that are read and written. Files are replaced whole or not at all.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tempfile::NamedTempFile;

use super::spelling::{Spellings, name_in, side_file};
use crate::automata::{Meter, map_chunks};
use crate::diagnostic::{Diagnostic, Result, Severity, fail};
use crate::formats::decode;
use crate::limits;

pub(crate) const RESULT: &str = "Result";

type Stamp = (u64, Option<SystemTime>);

pub(crate) struct Disk {
    /// Where to look, in order.
    roots: Vec<PathBuf>,
    /// Where to write, if anywhere.
    output: Option<PathBuf>,
    /// Every path looked at, and how it was then.
    seen: RefCell<BTreeMap<PathBuf, Option<Stamp>>>,
    spellings: Spellings,
}

fn stamp(path: &Path) -> Option<Stamp> {
    match fs::metadata(path) {
        Ok(metadata) => Some((metadata.len(), metadata.modified().ok())),
        Err(error)
            if matches!(
                error.kind(),
                io::ErrorKind::NotFound
                    | io::ErrorKind::NotADirectory
                    | io::ErrorKind::InvalidFilename
                    | io::ErrorKind::InvalidInput
            ) =>
        {
            None
        }
        // Reading it will say what is wrong; skipping it would put a built-in in its place.
        Err(_) => Some((0, None)),
    }
}

fn is_in_library(path: &Path) -> bool {
    path.parent().is_some_and(|folder| !folder.ends_with(RESULT))
}

fn failed(action: &str, path: &Path, error: &io::Error) -> Diagnostic {
    // `tempfile` appends the name of its temporary file, which would only confuse.
    let cause = error.to_string();
    Diagnostic::error(format!(
        "cannot {action} {}: {}",
        path.display(),
        cause.split(" at path ").next().unwrap_or_default()
    ))
}

pub(crate) fn read_text(path: &Path, meter: &Meter) -> Result<String> {
    let unreadable = |error| failed("read", path, &error);
    let mut file = fs::File::open(path).map_err(unreadable)?;
    let (length, mut bytes) = (file.metadata().map_err(unreadable)?.len(), Vec::new());
    if length <= limits::FILE_BYTES {
        meter.reserve(length as usize)?;
        bytes.try_reserve_exact(length as usize).map_err(|_| crate::automata::Stop::Memory)?;
    }
    // In blocks, since a device or a pipe has no length to check.
    while length.max(bytes.len() as u64) <= limits::FILE_BYTES {
        match (&mut file).take(1 << 22).read_to_end(&mut bytes).map_err(unreadable)? {
            0 => return Ok(decode(bytes)),
            read => meter.spend(read / 16)?,
        }
    }
    fail!("{} is larger than the limit of {} GB", path.display(), limits::FILE_BYTES >> 30)
}

impl Disk {
    pub fn new(roots: Vec<PathBuf>, output: Option<PathBuf>) -> Self {
        Disk { roots, output, seen: RefCell::default(), spellings: Spellings::default() }
    }

    pub fn exists(&self, path: &Path) -> bool {
        let stamp = stamp(path);
        self.seen.borrow_mut().entry(path.to_path_buf()).or_insert(stamp);
        stamp.is_some()
    }

    /// The first root's copy of a relative path.
    pub fn find(&self, relative: &Path) -> Option<PathBuf> {
        self.roots.iter().map(|root| root.join(relative)).find(|path| self.exists(path))
    }

    /// Like [`Disk::find`], but a file whose name differs in case does not count, and a side file does.
    pub fn find_as_spelt(&self, relative: &Path) -> Option<PathBuf> {
        self.roots.iter().find_map(|root| {
            let path = root.join(relative);
            if self.exists(&path) && !self.spellings.is_taken_by_another(&path) {
                return Some(path);
            }
            Some(side_file(&path)).filter(|side| self.exists(side))
        })
    }

    /// The names of the `.txt` files in a folder of every root.
    pub fn list(&self, folder: &str) -> impl Iterator<Item = String> {
        let entries =
            self.roots.iter().flat_map(move |root| fs::read_dir(root.join(folder)).into_iter().flatten().flatten());
        entries.filter_map(|entry| Some(name_in(entry.file_name().to_str()?.strip_suffix(".txt")?).to_string()))
    }

    /// The paths looked at so far, whether or not they exist.
    pub fn paths_seen(&self) -> Vec<PathBuf> {
        self.seen.borrow().keys().cloned().collect()
    }

    /// Whether any path looked at has changed; if so, they are all forgotten.
    pub fn has_changed(&self) -> bool {
        self.spellings.forget();
        let mut seen = self.seen.borrow_mut();
        let changed = seen.iter().any(|(path, then)| stamp(path) != *then);
        if changed {
            seen.clear();
        }
        changed
    }

    /// `None` if nothing is to be written.
    pub fn batch(&self) -> Option<Batch> {
        Some(Batch {
            root: self.output.clone()?,
            spellings: self.spellings.clone(),
            staged: Vec::new(),
            obsolete: Vec::new(),
            committed: Vec::new(),
        })
    }

    /// Notes the files of a batch as they are now, so that a later edit counts as a change.
    pub fn note_written(&self, batch: &Batch) {
        self.seen
            .borrow_mut()
            .extend(batch.committed.iter().filter(|path| is_in_library(path)).map(|path| (path.clone(), stamp(path))));
    }
}

/// The files of one command. All are written under temporary names before any takes its place.
pub(crate) struct Batch {
    root: PathBuf,
    spellings: Spellings,
    committed: Vec<PathBuf>,
    staged: Vec<(NamedTempFile, PathBuf)>,
    obsolete: Vec<PathBuf>,
}

impl Batch {
    /// `name` is made of a checked name and a suffix of ours, so it cannot leave the folder.
    fn path(&self, folder: &str, name: &str) -> PathBuf {
        self.root.join(folder).join(name)
    }

    /// Where a file of this name would be written now.
    pub fn place(&self, folder: &str, name: &str) -> PathBuf {
        self.spellings.place_for(&self.path(folder, name))
    }

    pub fn create(&mut self, folder: &str, name: &str) -> Result<()> {
        let (path, folder) = (self.path(folder, name), self.root.join(folder));
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let file = builder
            .tempfile_in(&folder)
            .or_else(|_| fs::create_dir_all(&folder).and_then(|()| builder.tempfile_in(&folder)));
        self.staged.push((file.map_err(|error| failed("write", &path, &error))?, path));
        Ok(())
    }

    /// Appends `blocks` to each of the last `files` files created.
    pub fn append(&mut self, files: usize, blocks: &[impl AsRef<[u8]> + Sync], threads: usize) -> Result<()> {
        let staged = &self.staged[self.staged.len() - files..];
        let threads =
            if blocks.iter().map(|block| block.as_ref().len()).sum::<usize>() < 1 << 19 { 1 } else { threads };
        let write = |(file, path): &(NamedTempFile, PathBuf)| {
            blocks
                .iter()
                .try_for_each(|block| file.as_file().write_all(block.as_ref()))
                .map_err(|error| failed("write", path, &error))
        };
        map_chunks(0..files, threads, |part| staged[part].iter().try_for_each(write)).into_iter().collect()
    }

    pub fn write(&mut self, folder: &str, name: &str, text: &str) -> Result<()> {
        self.create(folder, name)?;
        self.append(1, &[text], 1)
    }

    /// Removes a file that would otherwise describe an older definition.
    pub fn remove(&mut self, folder: &str, name: &str) {
        self.obsolete.push(self.path(folder, name));
    }

    /// Puts the files in place, in the order of their creation. Returns a note for each definition in a side file.
    pub fn commit(&mut self) -> Result<Vec<Diagnostic>> {
        let mut notes = Vec::new();
        for (file, path) in self.staged.drain(..) {
            let place = self.spellings.place_for(&path);
            file.persist(&place).map_err(|error| failed("write", &place, &error.error))?;
            if is_in_library(&path) && place == path {
                // An older side file would come back to life if this one were deleted.
                let _ = fs::remove_file(side_file(&path));
            } else if is_in_library(&path) {
                notes.push(side_file_note(&path, &place));
            }
            self.committed.push(place);
        }
        for path in self.obsolete.drain(..) {
            let _ = fs::remove_file(self.spellings.place_for(&path));
        }
        Ok(notes)
    }
}

fn side_file_note(wanted: &Path, side: &Path) -> Diagnostic {
    let message = format!(
        "saved as {}, because this disk ignores case and {} is taken by another spelling",
        side.display(),
        wanted.file_name().unwrap_or_default().display()
    );
    Diagnostic::new(Severity::Note, message).hinting("later runs find it there, but Walnut does not")
}
