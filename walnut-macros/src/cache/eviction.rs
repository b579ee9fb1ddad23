//! Keeps the cache within bounds, since an editor adds to it at every keystroke.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::path::Path;
use std::time::SystemTime;

#[derive(Clone, Copy)]
pub struct Capacity {
    files: usize,
    bytes: u64,
}

/// An item has two files, and its tables have at most 64 MB.
pub const CAPACITY: Capacity = Capacity {
    files: 8192,
    bytes: 512 << 20,
};

/// A file's date says when it was last used.
pub fn note_use(path: &Path) {
    if let Ok(file) = File::options().write(true).open(path) {
        let _ = file.set_modified(SystemTime::now());
    }
}

/// Removes the files that were used longest ago, until the rest fit.
pub fn trim(folder: &Path, capacity: Capacity) {
    let listing = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut files: Vec<_> = listing
        .filter_map(|file| Some((file.path(), file.metadata().ok()?)))
        .collect();
    files.sort_by_cached_key(|(_, metadata)| Reverse(metadata.modified().ok()));
    let mut bytes = 0;
    for (newer_files, (path, metadata)) in files.iter().enumerate() {
        bytes += metadata.len();
        if newer_files >= capacity.files || bytes > capacity.bytes {
            let _ = fs::remove_file(path);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn the_files_that_were_used_last_stay() {
        let folder = tempfile::tempdir().unwrap();
        let names = ["a", "b", "c", "d"];
        for (days, name) in (1..).zip(names) {
            let file = File::create(folder.path().join(name)).unwrap();
            file.set_len(10).unwrap();
            let date = SystemTime::UNIX_EPOCH + Duration::from_hours(24 * days);
            file.set_modified(date).unwrap();
        }
        note_use(&folder.path().join("a"));
        let left_within = |files, bytes| {
            trim(folder.path(), Capacity { files, bytes });
            let is_left = |name: &&str| folder.path().join(name).exists();
            names.into_iter().filter(is_left).collect::<String>()
        };
        assert_eq!(left_within(4, 40), "abcd");
        assert_eq!(left_within(3, 40), "acd");
        assert_eq!(left_within(3, 25), "ad");
    }
}
