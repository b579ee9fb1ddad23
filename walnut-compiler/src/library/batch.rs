//! Writes the files of one command. Each is replaced whole or not at all.

use std::fs;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::disk::failed;
use super::spelling::{Spellings, side_file};
use crate::base::diagnostic::{Diagnostic, Result, Severity};
use crate::base::parallel::map_chunks;

pub(crate) const RESULT: &str = "Result";

fn is_in_library(path: &Path) -> bool {
    path.parent()
        .is_some_and(|folder| !folder.ends_with(RESULT))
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
    pub(super) fn new(root: PathBuf, spellings: Spellings) -> Batch {
        Batch {
            root,
            spellings,
            committed: Vec::new(),
            staged: Vec::new(),
            obsolete: Vec::new(),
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

    pub fn create(&mut self, folder: &str, name: &str) -> Result<()> {
        let path = self.path(folder, name);
        let folder = self.root.join(folder);
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let file = builder
            .tempfile_in(&folder)
            .or_else(|_| fs::create_dir_all(&folder).and_then(|()| builder.tempfile_in(&folder)));
        self.staged
            .push((file.map_err(|error| failed("write", &path, &error))?, path));
        Ok(())
    }

    /// Appends `blocks` to each of the last `files` files created.
    pub fn append(
        &mut self,
        files: usize,
        blocks: &[impl AsRef<[u8]> + Sync],
        threads: usize,
    ) -> Result<()> {
        let staged = &self.staged[self.staged.len() - files..];
        let threads = if blocks
            .iter()
            .map(|block| block.as_ref().len())
            .sum::<usize>()
            < 1 << 19
        {
            1
        } else {
            threads
        };
        let write = |(file, path): &(NamedTempFile, PathBuf)| {
            blocks
                .iter()
                .try_for_each(|block| file.as_file().write_all(block.as_ref()))
                .map_err(|error| failed("write", path, &error))
        };
        map_chunks(0..files, threads, |part| {
            staged[part].iter().try_for_each(write)
        })
        .into_iter()
        .collect()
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
            let replaced = if is_in_library(&path) {
                replace_durably(file, &place)
            } else {
                replace(file, &place)
            };
            replaced.map_err(|error| failed("write", &place, &error))?;
            if is_in_library(&path) && place == path {
                // An older side file would come back to life if this one were deleted.
                let _ = fs::remove_file(side_file(&path));
            } else if is_in_library(&path) {
                notes.push(side_file_note(&path, &place));
            }
            self.committed.push(place);
        }
        for path in self.obsolete.drain(..) {
            if fs::remove_file(self.spellings.place_for(&path)).is_ok() {
                // Another spelling may take its place now.
                self.spellings.forget();
            }
        }
        Ok(notes)
    }
}

fn replace(file: NamedTempFile, place: &Path) -> io::Result<()> {
    file.persist(place).map(drop).map_err(|error| error.error)
}

/// Like [`replace`], but a power cut leaves the old file or the new one, where there is an old one to lose.
fn replace_durably(file: NamedTempFile, place: &Path) -> io::Result<()> {
    if !place.exists() {
        return replace(file, place);
    }
    // Running a script again changes few of its files, and a flush can take longer than a proof.
    if have_same_bytes(file.path(), place).unwrap_or(false) {
        return Ok(());
    }
    match file.as_file().sync_data() {
        Err(error)
            if !matches!(
                error.kind(),
                io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput
            ) =>
        {
            Err(error)
        }
        _ => replace(file, place),
    }
}

fn have_same_bytes(left: &Path, right: &Path) -> io::Result<bool> {
    if fs::metadata(left)?.len() != fs::metadata(right)?.len() {
        return Ok(false);
    }
    let mut left = BufReader::new(fs::File::open(left)?);
    let mut right = fs::File::open(right)?;
    let mut other = Vec::new();
    loop {
        let block = left.fill_buf()?;
        other.resize(block.len(), 0);
        right.read_exact(&mut other)?;
        if block.is_empty() || block != other {
            return Ok(block.is_empty());
        }
        left.consume(other.len());
    }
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
