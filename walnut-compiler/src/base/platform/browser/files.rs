//! The host's files, in the terms of `native/files.rs` and `native/atomic_file.rs`.

use std::io::{self, Cursor, ErrorKind, Read};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::host;

/// The length of a file.
pub(crate) type Stamp = u64;

pub(crate) fn stamp(path: &Path) -> Option<Stamp> {
    host()?.length(path)
}

pub(crate) fn open(path: &Path) -> io::Result<(impl Read, u64)> {
    let bytes = host().and_then(|host| host.read(path));
    let bytes = bytes.ok_or(ErrorKind::NotFound)?;
    let length = bytes.len() as u64;
    Ok((Cursor::new(bytes), length))
}

pub(crate) fn names_in(folder: &Path) -> Vec<String> {
    host().map_or(Vec::new(), |host| host.list(folder))
}

pub(crate) fn create_dir_all(_: &Path) -> io::Result<()> {
    Ok(())
}

pub(crate) fn remove_file(path: impl AsRef<Path>) -> io::Result<()> {
    host().ok_or(ErrorKind::NotFound)?.remove(path.as_ref());
    Ok(())
}

fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    host().ok_or(ErrorKind::Unsupported)?.write(path, bytes);
    Ok(())
}

pub fn write_atomically(path: &Path, text: &str) -> io::Result<()> {
    write(path, text.as_bytes())
}

/// Bytes that the host gets all at once.
pub(crate) struct AtomicFile(Mutex<Vec<u8>>);

impl AtomicFile {
    pub fn create_in(_: &Path) -> io::Result<AtomicFile> {
        Ok(AtomicFile(Mutex::default()))
    }

    pub fn append(&self, bytes: &[u8]) -> io::Result<()> {
        let mut content = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        content.try_reserve(bytes.len())?;
        content.extend_from_slice(bytes);
        Ok(())
    }

    pub fn replace(self, place: &Path) -> io::Result<()> {
        let bytes = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        write(place, &bytes)
    }

    pub fn replace_durably(self, place: &Path) -> io::Result<()> {
        self.replace(place)
    }
}
