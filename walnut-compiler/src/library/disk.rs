//! The folders that are read and written, and what has been seen in them.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;
use std::path::{Path, PathBuf};

use walnut_automata::meter::{Meter, Stop};
use walnut_automata::narrowing::saturating_usize;

use super::Batch;
use super::pending::PendingWrites;
use super::spelling::{Spellings, name_in, side_file};
use crate::base::diagnostic::{Diagnostic, DiagnosticKind, Result};
use crate::base::limits;
use crate::base::platform::files::{self, Stamp, stamp};
use crate::formats::decode;

/// The folder of scripts.
pub(crate) const SCRIPTS: &str = "Command Files";

/// The budgets are looked at after each block.
const BLOCK_BYTES: u64 = 1 << 22;
const BYTES_PER_STEP: usize = 16;

pub(crate) struct Disk {
    /// Where to look, in order.
    roots: Vec<PathBuf>,
    /// Where to write, if anywhere.
    output: Option<PathBuf>,
    /// Every path looked at, and how it was then.
    seen: RefCell<BTreeMap<PathBuf, Option<Stamp>>>,
    /// The folders whose files have been listed.
    listed: RefCell<BTreeSet<PathBuf>>,
    spellings: Spellings,
    pub pending: PendingWrites,
}

pub(crate) fn read_text(path: &Path, meter: &Meter) -> Result<String> {
    let unreadable = |error| Diagnostic::io("read", path, &error);
    let (mut file, length) = files::open(path).map_err(unreadable)?;
    check_length(path, length)?;
    let length = saturating_usize(length);
    meter.reserve(length)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length).map_err(|_| Stop::Memory)?;
    // In blocks, since a device or a pipe has no length to check.
    loop {
        let mut block = (&mut file).take(BLOCK_BYTES);
        let read = block.read_to_end(&mut bytes).map_err(unreadable)?;
        if read == 0 {
            return Ok(decode(bytes));
        }
        meter.spend(read / BYTES_PER_STEP)?;
        check_length(path, bytes.len() as u64)?;
    }
}

fn check_length(path: &Path, bytes: u64) -> Result<()> {
    if bytes > limits::FILE_BYTES {
        let gigabytes = limits::FILE_BYTES >> 30;
        let message = format!(
            "{} is larger than the limit of {gigabytes} GB",
            path.display()
        );
        return Err(Diagnostic::error(message).of_kind(DiagnosticKind::File));
    }
    Ok(())
}

impl Disk {
    pub fn new(roots: Vec<PathBuf>, output: Option<PathBuf>) -> Self {
        Disk {
            roots,
            output,
            seen: RefCell::default(),
            listed: RefCell::default(),
            spellings: Spellings::default(),
            pending: PendingWrites::default(),
        }
    }

    /// Every lookup passes through here, so this is where it waits for a file being written.
    pub fn exists(&self, path: &Path) -> bool {
        self.pending.wait_for(path);
        let stamp = stamp(path);
        self.seen
            .borrow_mut()
            .entry(path.to_path_buf())
            .or_insert(stamp);
        stamp.is_some()
    }

    /// The first root's copy of a relative path.
    pub fn find(&self, relative: &Path) -> Option<PathBuf> {
        let mut paths = self.roots.iter().map(|root| root.join(relative));
        paths.find(|path| self.exists(path))
    }

    /// Like [`Disk::find`], but a file whose name differs in case does not count, and a side file
    /// does.
    pub fn find_as_spelt(&self, relative: &Path) -> Option<PathBuf> {
        for root in &self.roots {
            let path = root.join(relative);
            if self.exists(&path) && !self.spellings.is_taken_by_another(&path) {
                return Some(path);
            }
            let side = side_file(&path);
            if self.exists(&side) {
                return Some(side);
            }
        }
        None
    }

    /// The names of the `.txt` files in a folder of every root.
    pub fn list(&self, folder: &str) -> impl Iterator<Item = String> {
        self.pending.wait_for_all();
        let folders = self.roots.iter().map(move |root| root.join(folder));
        self.listed.borrow_mut().extend(folders.clone());
        let listed = folders.flat_map(|folder| files::names_in(&folder));
        listed.filter_map(|file| {
            let stem = file.strip_suffix(".txt")?;
            Some(name_in(stem).to_string())
        })
    }

    /// The paths looked at and the folders listed so far, whether or not they exist.
    pub fn paths_seen(&self) -> Vec<PathBuf> {
        let (seen, listed) = (self.seen.borrow(), self.listed.borrow());
        seen.keys().chain(listed.iter()).cloned().collect()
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

    pub fn is_writable(&self) -> bool {
        self.output.is_some()
    }

    /// `None` if nothing is to be written.
    pub fn batch(&self) -> Option<Batch> {
        Some(Batch::new(self.output.clone()?, self.spellings.clone()))
    }

    /// Writes the files that `stage` makes, all or none, after those of the commands before.
    /// Returns the notes of [`Batch::commit`].
    pub fn write(&self, stage: impl FnOnce(&mut Batch) -> Result<()>) -> Result<Vec<Diagnostic>> {
        let Some(mut batch) = self.batch() else {
            return Ok(Vec::new());
        };
        self.pending.wait_for_all();
        stage(&mut batch)?;
        let notes = batch.commit()?;
        // From now on an edit counts as a change, but this write does not.
        for path in batch.library_files() {
            self.seen.borrow_mut().insert(path.clone(), stamp(path));
        }
        Ok(notes)
    }
}
