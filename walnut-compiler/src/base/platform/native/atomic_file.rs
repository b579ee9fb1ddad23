//! Files that are replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// Asks for what an ordinary new file gets. A temporary one would be private to its owner.
#[cfg(unix)]
const ORDINARY_MODE: u32 = 0o666;

/// A file under a temporary name. If it is dropped before it takes its place, it is removed.
pub(crate) struct AtomicFile(NamedTempFile);

impl AtomicFile {
    /// The file must start in the `folder` of its final place, since a rename is atomic only within a disk.
    pub fn create_in(folder: &Path) -> io::Result<AtomicFile> {
        #[cfg_attr(not(unix), expect(unused_mut))]
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(ORDINARY_MODE));
        builder
            .tempfile_in(folder)
            .map(AtomicFile)
            .map_err(without_temporary_name)
    }

    pub fn append(&self, bytes: &[u8]) -> io::Result<()> {
        self.0.as_file().write_all(bytes)
    }

    /// Takes its place. After a power cut the file there may be empty.
    pub fn replace(self, place: &Path) -> io::Result<()> {
        match self.0.persist(place) {
            Ok(_) => Ok(()),
            Err(failure) => Err(failure.error),
        }
    }

    /// Takes its place. If a file was there, a power cut leaves that one or this one.
    pub fn replace_durably(self, place: &Path) -> io::Result<()> {
        if !place.exists() {
            return self.replace(place);
        }
        // Running a script again changes few of its files, and a flush can take longer than a
        // proof.
        if have_same_bytes(self.0.path(), place).unwrap_or(false) {
            return Ok(());
        }
        match self.0.as_file().sync_data() {
            Err(error) if !means_no_flushing(&error) => Err(error),
            _ => self.replace(place),
        }
    }
}

/// Replaces a file whole or not at all. A device or a pipe is just written to.
pub fn write_atomically(path: &Path, text: &str) -> io::Result<()> {
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(path, text);
    }
    let file = AtomicFile::create_in(path.parent().unwrap_or(Path::new("")))?;
    file.append(text.as_bytes())?;
    file.replace(path)
}

/// `tempfile` appends the name of its file to an error, which would only confuse.
fn without_temporary_name(error: io::Error) -> io::Error {
    match error.to_string().split_once(" at path ") {
        Some((cause, _)) => io::Error::new(error.kind(), cause),
        None => error,
    }
}

/// How a file system says that it has no way to flush.
fn means_no_flushing(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput
    )
}

fn have_same_bytes(left: &Path, right: &Path) -> io::Result<bool> {
    if fs::metadata(left)?.len() != fs::metadata(right)?.len() {
        return Ok(false);
    }
    let mut left = BufReader::new(File::open(left)?);
    let mut right = File::open(right)?;
    let mut right_block = Vec::new();
    loop {
        let left_block = left.fill_buf()?;
        if left_block.is_empty() {
            return Ok(true);
        }
        right_block.resize(left_block.len(), 0);
        right.read_exact(&mut right_block)?;
        if left_block != right_block {
            return Ok(false);
        }
        left.consume(right_block.len());
    }
}
