//! Keeps the results of each job under the target folder, so that an unchanged call of the macro
//! costs almost nothing.
//!
//! The cache only saves time. An entry that does not match is computed again, and a failure to
//! write one is ignored.

mod entry;
mod framing;
mod place;

use std::fs::{self, DirEntry};
use std::path::Path;
use std::time::SystemTime;

use crate::evaluate;
use crate::job::Job;
use crate::outcome::Results;
use place::Place;

/// Differs between any two versions of the sources; see `build.rs`.
const FINGERPRINT: &str = env!("WALNUT_FINGERPRINT");
/// An editor makes an entry at every keystroke, so beyond this many the oldest are removed.
const MOST_ENTRIES: usize = 1024;
/// Many are removed at once, so that it is seldom needed.
const ENTRIES_REMOVED: usize = MOST_ENTRIES / 2;

pub fn evaluate(job: &Job) -> Results {
    evaluate_in(&Place::of_this_build(), job)
}

fn evaluate_in(place: &Place, job: &Job) -> Results {
    let folder = &place.folder;
    let key = format!("{FINGERPRINT} {} {job:?}", env!("CARGO_PKG_VERSION"));
    let path = folder.join(entry::file_name(&key));
    if let Ok(bytes) = fs::read(&path)
        && let Some(results) = entry::decode(&bytes, &key)
    {
        return results;
    }
    let started = SystemTime::now();
    let results = evaluate::evaluate(job);
    if place.is_writable
        && let Some(bytes) = entry::encode(&results, &key, started)
    {
        let _ = fs::create_dir(folder);
        let _ = fs::write(path, bytes);
        remove_oldest_if_full(folder);
    }
    results
}

fn remove_oldest_if_full(folder: &Path) {
    let Ok(listing) = fs::read_dir(folder) else {
        return;
    };
    let mut files: Vec<DirEntry> = listing.flatten().collect();
    if files.len() <= MOST_ENTRIES {
        return;
    }
    files.sort_by_cached_key(time_of_writing);
    for file in &files[..ENTRIES_REMOVED] {
        let _ = fs::remove_file(file.path());
    }
}

fn time_of_writing(file: &DirEntry) -> Option<SystemTime> {
    file.metadata().ok()?.modified().ok()
}

#[cfg(test)]
mod tests {
    use walnut_compiler::internal::Subject;

    use super::*;
    use crate::input::Settings;
    use crate::job::Request;

    /// Asks about the word `T`, which a file in `home` may replace.
    fn job_in(home: &Path) -> Job {
        let settings = Settings {
            crate_folder: home.into(),
            home: Some(home.into()),
            timeout: None,
            max_memory: 1 << 30,
        };
        let requests = vec![Request::Tables {
            text: "T[0]=0".into(),
            subject: Subject::Predicate(None),
            name: None,
        }];
        Job { settings, requests }
    }

    fn verdict(cache: &Path, job: &Job) -> Option<bool> {
        let place = Place {
            folder: cache.into(),
            is_writable: true,
        };
        evaluate_in(&place, job).outcomes[0].verdict
    }

    #[test]
    fn a_file_that_appears_changes_or_goes_is_noticed() {
        let home = tempfile::tempdir().unwrap();
        let job = job_in(home.path());
        let cache = home.path().join("cache");
        let library = home.path().join("Word Automata Library");
        fs::create_dir(&library).unwrap();
        let word = library.join("T.txt");

        assert_eq!(verdict(&cache, &job), Some(true));
        for (letter, expected) in [(1, false), (0, true), (2, false)] {
            fs::write(&word, format!("msd_2\n0 {letter}\n* -> 0")).unwrap();
            assert_eq!(verdict(&cache, &job), Some(expected), "computed");
            assert_eq!(verdict(&cache, &job), Some(expected), "cached");
        }
        fs::remove_file(word).unwrap();
        assert_eq!(verdict(&cache, &job), Some(true));
    }

    #[test]
    fn an_unwritable_cache_is_no_obstacle() {
        let home = tempfile::tempdir().unwrap();
        let file = home.path().join("file");
        fs::write(&file, "").unwrap();
        let job = job_in(home.path());
        assert_eq!(verdict(&file.join("cache"), &job), Some(true));
    }
}
