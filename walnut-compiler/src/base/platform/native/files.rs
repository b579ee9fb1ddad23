//! Files on a disk.

use std::fs;
pub(crate) use std::fs::{create_dir_all, remove_file};
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::time::SystemTime;

/// Enough of a file's metadata to notice an edit.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Stamp {
    bytes: u64,
    modified: Option<SystemTime>,
}

/// `None` if there is no such file.
pub(crate) fn stamp(path: &Path) -> Option<Stamp> {
    match fs::metadata(path) {
        Ok(metadata) => Some(Stamp {
            bytes: metadata.len(),
            modified: metadata.modified().ok(),
        }),
        Err(error) => match error.kind() {
            ErrorKind::NotFound
            | ErrorKind::NotADirectory
            | ErrorKind::InvalidFilename
            | ErrorKind::InvalidInput => None,
            // Reading it will say what is wrong; skipping it would put a built-in in its place.
            _ => Some(Stamp::default()),
        },
    }
}

/// A file to read, and its length if it has one.
pub(crate) fn open(path: &Path) -> io::Result<(impl Read, u64)> {
    let file = fs::File::open(path)?;
    let length = file.metadata()?.len();
    Ok((file, length))
}

/// The names in a folder, as far as they can be read.
pub(crate) fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .collect()
}
