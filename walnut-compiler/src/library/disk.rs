//! The folders that are read and written, and what has been seen in them.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::Batch;
use super::spelling::{Spellings, name_in, side_file};
use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::base::limits;
use crate::base::meter::Meter;
use crate::formats::decode;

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

pub(crate) fn read_text(path: &Path, meter: &Meter) -> Result<String> {
    let unreadable = |error| Diagnostic::io("read", path, &error);
    let mut file = fs::File::open(path).map_err(unreadable)?;
    let length = file.metadata().map_err(unreadable)?.len();
    let mut bytes = Vec::new();
    if length <= limits::FILE_BYTES {
        meter.reserve(length as usize)?;
        bytes
            .try_reserve_exact(length as usize)
            .map_err(|_| crate::base::meter::Stop::Memory)?;
    }
    // In blocks, since a device or a pipe has no length to check.
    while length.max(bytes.len() as u64) <= limits::FILE_BYTES {
        match (&mut file)
            .take(1 << 22)
            .read_to_end(&mut bytes)
            .map_err(unreadable)?
        {
            0 => return Ok(decode(bytes)),
            read => meter.spend(read / 16)?,
        }
    }
    fail!(
        "{} is larger than the limit of {} GB",
        path.display(),
        limits::FILE_BYTES >> 30
    )
}

impl Disk {
    pub fn new(roots: Vec<PathBuf>, output: Option<PathBuf>) -> Self {
        Disk {
            roots,
            output,
            seen: RefCell::default(),
            spellings: Spellings::default(),
        }
    }

    pub fn exists(&self, path: &Path) -> bool {
        let stamp = stamp(path);
        self.seen
            .borrow_mut()
            .entry(path.to_path_buf())
            .or_insert(stamp);
        stamp.is_some()
    }

    /// The first root's copy of a relative path.
    pub fn find(&self, relative: &Path) -> Option<PathBuf> {
        self.roots
            .iter()
            .map(|root| root.join(relative))
            .find(|path| self.exists(path))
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
        let entries = self.roots.iter().flat_map(move |root| {
            fs::read_dir(root.join(folder))
                .into_iter()
                .flatten()
                .flatten()
        });
        entries.filter_map(|entry| {
            Some(name_in(entry.file_name().to_str()?.strip_suffix(".txt")?).to_string())
        })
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
        Some(Batch::new(self.output.clone()?, self.spellings.clone()))
    }

    /// Notes the files of a batch as they are now, so that a later edit counts as a change.
    pub fn note_written(&self, batch: &Batch) {
        self.seen.borrow_mut().extend(
            batch
                .library_files()
                .map(|path| (path.clone(), stamp(path))),
        );
    }
}
