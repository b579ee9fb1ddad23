//! Keeps names apart on disks that ignore case, as those of macOS and Windows do.
//!
//! There `p.txt` also opens as `P.txt`. So a file counts only under its real spelling, and a name
//! whose place another spelling has taken is kept in a *side file*, such as `P~86023fcf.txt`. No
//! name has a `~` in it.

use std::collections::HashSet;
use std::fs;
use std::hash::Hasher;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use walnut_automata::narrowing::low_half;

const SIDE_MARK: char = '~';

/// Where `path` is kept if another spelling has its place. Stored homes depend on these names.
pub(super) fn side_file(path: &Path) -> PathBuf {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    let mut hasher = fnv::FnvHasher::default();
    hasher.write(stem.as_bytes());
    path.with_file_name(format!(
        "{stem}{SIDE_MARK}{:08x}.{extension}",
        low_half(hasher.finish())
    ))
}

/// The name that a file with this stem holds, whether or not it is a side file.
pub(super) fn name_in(stem: &str) -> &str {
    let Some((name, _)) = stem.split_once(SIDE_MARK) else {
        return stem;
    };
    let is_side_file =
        side_file(Path::new(&format!("{name}.txt"))) == Path::new(&format!("{stem}.txt"));
    if is_side_file { name } else { stem }
}

/// The files seen in listings, without their extensions' case. It saves listing a large folder for
/// each file in it.
#[derive(Clone, Default)]
pub(super) struct Spellings(Arc<Mutex<HashSet<PathBuf>>>);

impl Spellings {
    /// Whether `path` opens a file that is spelt differently.
    pub fn is_taken_by_another(&self, path: &Path) -> bool {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            return false;
        };
        let may_ignore_case = path.exists()
            && folder
                .join(with_case_swapped(&name.to_string_lossy()))
                .exists();
        if !may_ignore_case {
            return false;
        }
        let mut listed = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !listed.contains(path) {
            let Ok(entries) = fs::read_dir(folder) else {
                return false;
            };
            listed.extend(
                entries
                    .flatten()
                    .map(|entry| with_lowercase_extension(&entry.path())),
            );
        }
        !listed.contains(path)
    }

    /// The file that may be replaced to write `path`.
    pub fn place_for(&self, path: &Path) -> PathBuf {
        if self.is_taken_by_another(path) {
            side_file(path)
        } else {
            path.to_path_buf()
        }
    }

    /// Call when files may have been renamed.
    pub fn forget(&self) {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clear();
    }
}

fn with_case_swapped(name: &str) -> String {
    let swap = |letter: char| match letter.is_ascii_lowercase() {
        true => letter.to_ascii_uppercase(),
        false => letter.to_ascii_lowercase(),
    };
    name.chars().map(swap).collect()
}

/// `T.TXT` holds `T` as well as `T.txt` does.
fn with_lowercase_extension(path: &Path) -> PathBuf {
    path.with_extension(path.extension().unwrap_or_default().to_ascii_lowercase())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn side_files_keep_their_names() {
        assert_eq!(
            side_file(Path::new("Result/P.txt")),
            Path::new("Result/P~86023fcf.txt")
        );
        assert_eq!(
            ["P~86023fcf", "p~86023fcf", "P~1", "P"].map(name_in),
            ["P", "p~86023fcf", "P~1", "P"]
        );
    }
}
