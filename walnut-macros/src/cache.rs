//! Keeps the results of a macro call under the target folder, so that an unchanged one costs almost nothing.
//!
//! An entry holds its whole job, the compiler's fingerprint, a hash of each file that was read or looked for, and a
//! checksum. Whatever does not match is computed again, and a failure to write is ignored.

use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use walnut_compiler::internal::{BUILD_FOLDER, FINGERPRINT};

use crate::evaluate::{self, Job, Outcome, Results};

/// An editor makes an entry at every keystroke, so the oldest go.
const MOST_ENTRIES: usize = 1024;

pub fn evaluate(job: &Job) -> Results {
    evaluate_in(&Path::new(BUILD_FOLDER).join("walnut-cache"), job)
}

fn evaluate_in(folder: &Path, job: &Job) -> Results {
    let key = format!("{FINGERPRINT} {} {job:?}", env!("CARGO_PKG_VERSION"));
    let entry = folder.join(format!("{:016x}", u64::from_le_bytes(hash(key.as_bytes()))));
    fs::read(&entry)
        .ok()
        .and_then(|bytes| decode(&bytes, &key, job))
        .unwrap_or_else(|| {
            let started = SystemTime::now();
            let results = evaluate::evaluate(job);
            if let Some(bytes) = encode(&results, &key, started) {
                let _ = fs::create_dir(folder);
                let _ = fs::write(entry, bytes);
                prune(folder);
            }
            results
        })
}

fn hash(bytes: &[u8]) -> [u8; 8] {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish().to_le_bytes()
}

/// Empty if there is no such file.
fn file_hash(path: &Path) -> Vec<u8> {
    if path.is_file() {
        fs::read(path).map_or(vec![0], |bytes| hash(&bytes).to_vec())
    } else {
        vec![1; usize::from(path.exists())]
    }
}

/// Byte strings, each after its length.
fn joined<T: AsRef<[u8]>>(parts: impl IntoIterator<Item = T>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for part in parts {
        bytes.extend_from_slice(&(part.as_ref().len() as u64).to_le_bytes());
        bytes.extend_from_slice(part.as_ref());
    }
    bytes
}

fn split(mut bytes: &[u8]) -> Option<Vec<&[u8]>> {
    let mut parts = Vec::new();
    while let Some((length, rest)) = bytes.split_first_chunk() {
        let (part, rest) =
            rest.split_at_checked(usize::try_from(u64::from_le_bytes(*length)).ok()?)?;
        parts.push(part);
        bytes = rest;
    }
    Some(parts)
}

/// `None` for results that must not be kept: failures, and those of a file that changed while they were computed.
fn encode(results: &Results, key: &str, started: SystemTime) -> Option<Vec<u8>> {
    let file = |path: &PathBuf| {
        let hash = file_hash(path);
        let modified = path.metadata().and_then(|metadata| metadata.modified());
        (!modified.is_ok_and(|time| (started..SystemTime::now()).contains(&time)))
            .then_some(joined([path.to_str()?.as_bytes(), &hash]))
    };
    let outcome = |outcome: &Outcome| {
        let flags = |flags: &[bool]| {
            flags
                .iter()
                .map(|&flag| u8::from(flag))
                .collect::<Vec<u8>>()
        };
        outcome.errors.is_empty().then(|| {
            joined([
                &joined(&outcome.warnings),
                &flags(outcome.verdict.as_slice()),
                &flags(&outcome.signed),
                &outcome.tables,
            ])
        })
    };
    let (files, outcomes): (Option<Vec<_>>, Option<Vec<_>>) = (
        results.paths.iter().map(file).collect(),
        results.outcomes.iter().map(outcome).collect(),
    );
    let body = joined([key.as_bytes(), &joined(files?), &joined(outcomes?)]);
    Some([&hash(&body)[..], &body].concat())
}

fn decode(bytes: &[u8], key: &str, job: &Job) -> Option<Results> {
    let (_, body) = bytes
        .split_first_chunk()
        .filter(|(checksum, body)| **checksum == hash(body))?;
    let [stored_key, files, outcomes] = split(body)?[..] else {
        return None;
    };
    let path = |file: &[u8]| {
        let [path, hash] = split(file)?[..] else {
            return None;
        };
        Some(PathBuf::from(str::from_utf8(path).ok()?)).filter(|path| file_hash(path) == hash)
    };
    let outcome = |outcome: &[u8]| {
        let [warnings, verdict, signed, tables] = split(outcome)?[..] else {
            return None;
        };
        let warnings = split(warnings)?
            .into_iter()
            .map(|warning| String::from_utf8_lossy(warning).into_owned())
            .collect();
        let verdict = verdict.first().map(|&flag| flag != 0);
        let signed = signed.iter().map(|&flag| flag != 0).collect();
        Some(Outcome {
            errors: Vec::new(),
            warnings,
            verdict,
            signed,
            tables: tables.to_vec(),
        })
    };
    let paths = split(files)?.into_iter().map(path).collect::<Option<_>>()?;
    let outcomes = split(outcomes)?
        .into_iter()
        .map(outcome)
        .collect::<Option<_>>()?;
    (stored_key == key.as_bytes()).then(|| Results {
        folder: job.folder.clone(),
        outcomes,
        paths,
    })
}

fn prune(folder: &Path) {
    let mut entries: Vec<_> = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .collect();
    if entries.len() > MOST_ENTRIES {
        entries.sort_by_cached_key(|entry| {
            entry
                .metadata()
                .and_then(|metadata| metadata.modified())
                .ok()
        });
        entries[..MOST_ENTRIES / 2]
            .iter()
            .for_each(|entry| drop(fs::remove_file(entry.path())));
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use walnut_compiler::internal::Subject;

    use super::*;
    use crate::evaluate::Request;

    /// A home whose word `T` may be replaced, and a job that asks about it.
    fn setting() -> (tempfile::TempDir, Job) {
        let home = tempfile::tempdir().unwrap();
        fs::create_dir(home.path().join("Word Automata Library")).unwrap();
        let requests = vec![Request::Tables("T[0]=0".into(), Subject::Predicate(None))];
        let job = Job {
            folder: home.path().into(),
            home: Some(home.path().into()),
            timeout: Duration::from_secs(60),
            max_memory: 1 << 30,
            requests,
        };
        (home, job)
    }

    fn verdict(cache: &Path, job: &Job) -> Option<bool> {
        evaluate_in(cache, job).outcomes[0].verdict
    }

    #[test]
    fn a_file_that_appears_changes_or_goes_is_noticed() {
        let (home, job) = setting();
        let cache = home.path().join("cache");
        let word = home.path().join("Word Automata Library/T.txt");
        assert_eq!(verdict(&cache, &job), Some(true));
        for (letter, expected) in [(1, false), (0, true), (2, false)] {
            fs::write(&word, format!("msd_2\n0 {letter}\n* -> 0")).unwrap();
            assert_eq!(
                [verdict(&cache, &job), verdict(&cache, &job)],
                [Some(expected); 2]
            );
        }
        fs::remove_file(word).unwrap();
        assert_eq!(verdict(&cache, &job), Some(true));
    }

    #[test]
    fn no_damaged_entry_is_believed() {
        let (_home, job) = setting();
        let entry = encode(&evaluate::evaluate(&job), "key", SystemTime::now()).unwrap();
        assert_eq!(
            decode(&entry, "key", &job).unwrap().outcomes[0].verdict,
            Some(true)
        );
        assert!(decode(&entry, "other key", &job).is_none());
        for position in 0..entry.len() {
            let mut damaged = entry.clone();
            damaged[position] ^= 1;
            assert!(
                decode(&damaged, "key", &job).is_none()
                    && decode(&entry[..position], "key", &job).is_none()
            );
        }
    }

    #[test]
    fn an_unwritable_cache_is_no_obstacle() {
        let (home, job) = setting();
        fs::write(home.path().join("file"), "").unwrap();
        assert_eq!(verdict(&home.path().join("file/cache"), &job), Some(true));
    }
}
