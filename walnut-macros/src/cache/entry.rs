//! The bytes of one cache entry, and the checks that it must pass to be believed.
//!
//! ```text
//! entry   = checksum, [key, [file, ...], outcome, changes]
//! file    = [path, state]
//! outcome = [[warning, ...], [pointer error, ...], verdict, signed, signed default, [size, ...],
//!            tables, arithmetic]
//! ```
//!
//! A record depends only on its key, and on the files that were read or looked for. The entry holds
//! the whole key and the state of each file. Its checksum catches a write that was cut short or
//! mixed with another.

use std::ffi::OsString;
use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::framing::{join, split, split_exactly};
use crate::outcome::{Outcome, Record};

// The states of a path without contents to hash. None has the length of a hash.
const MISSING: &[u8] = &[];
const UNREADABLE: &[u8] = &[0];
const NOT_A_FILE: &[u8] = &[1];

pub fn file_name(key: &str) -> String {
    format!("{:016x}", hash(key.as_bytes()))
}

/// `None` for a record that must not be kept: a failure, or one that depends on a file which has
/// changed since its computation `started`.
pub fn encode(record: &Record, key: &str, started: SystemTime) -> Option<Vec<u8>> {
    let outcome = encode_outcome(&record.outcome)?;
    let mut files = Vec::new();
    for path in &record.paths {
        files.push(encode_file(path, started)?);
    }
    let body = join(&[key.as_bytes(), &join(&files), &outcome, &record.changes]);
    let mut entry = hash(&body).to_le_bytes().to_vec();
    entry.extend_from_slice(&body);
    Some(entry)
}

/// `None` if the entry is damaged, belongs to another key, or is out of date.
pub fn decode(entry: &[u8], key: &str) -> Option<Record> {
    let (checksum, body) = entry.split_first_chunk()?;
    if u64::from_le_bytes(*checksum) != hash(body) {
        return None;
    }
    let [stored_key, stored_files, outcome, changes] = split_exactly(body)?;
    if stored_key != key.as_bytes() {
        return None;
    }
    let mut paths = Vec::new();
    for file in split(stored_files)? {
        paths.push(decode_unchanged_file(file)?);
    }
    Some(Record {
        outcome: decode_outcome(outcome)?,
        paths,
        changes: changes.to_vec(),
    })
}

fn encode_file(path: &Path, started: SystemTime) -> Option<Vec<u8>> {
    // The state is taken before the time is checked, so that no change can slip in between.
    let state = state_of(path);
    if has_changed_since(path, started) {
        return None;
    }
    Some(join(&[path.to_str()?.as_bytes(), &state]))
}

fn decode_unchanged_file(file: &[u8]) -> Option<PathBuf> {
    let [path, stored_state] = split_exactly(file)?;
    let path = PathBuf::from(str::from_utf8(path).ok()?);
    if state_of(&path) != stored_state {
        return None;
    }
    Some(path)
}

fn encode_outcome(outcome: &Outcome) -> Option<Vec<u8>> {
    if !outcome.errors.is_empty() {
        return None;
    }
    let warnings = join(&outcome.warnings);
    let pointer_errors = join(&outcome.pointer_errors);
    let verdict = encode_flags(outcome.verdict.as_slice());
    let signed = encode_flags(&outcome.signed);
    let sizes: Vec<String> = outcome.sizes.iter().map(usize::to_string).collect();
    Some(join(&[
        &warnings,
        &pointer_errors,
        &verdict,
        &signed,
        &encode_flags(&[outcome.has_signed_default]),
        &join(&sizes),
        &outcome.tables,
        outcome.arithmetic.as_bytes(),
    ]))
}

fn decode_outcome(outcome: &[u8]) -> Option<Outcome> {
    let [
        warnings,
        pointer_errors,
        verdict,
        signed,
        signed_default,
        sizes,
        tables,
        arithmetic,
    ] = split_exactly(outcome)?;
    let sizes = decode_texts(sizes)?;
    Some(Outcome {
        errors: Vec::new(),
        warnings: decode_texts(warnings)?,
        pointer_errors: decode_texts(pointer_errors)?,
        verdict: decode_flags(verdict).first().copied(),
        signed: decode_flags(signed),
        has_signed_default: decode_flags(signed_default) == [true],
        sizes: sizes
            .iter()
            .map(|size| size.parse().ok())
            .collect::<Option<_>>()?,
        tables: tables.to_vec(),
        arithmetic: String::from_utf8(arithmetic.to_vec()).ok()?,
    })
}

fn decode_texts(bytes: &[u8]) -> Option<Vec<String>> {
    let texts = split(bytes)?.into_iter().map(String::from_utf8_lossy);
    Some(texts.map(String::from).collect())
}

fn encode_flags(flags: &[bool]) -> Vec<u8> {
    flags.iter().map(|&flag| u8::from(flag)).collect()
}

fn decode_flags(bytes: &[u8]) -> Vec<bool> {
    bytes.iter().map(|&byte| byte != 0).collect()
}

/// The hash of a file's contents or of the names in a folder, or why there is none.
fn state_of(path: &Path) -> Vec<u8> {
    if path.is_file() {
        match fs::read(path) {
            Ok(contents) => hash(&contents).to_le_bytes().to_vec(),
            Err(_) => UNREADABLE.to_vec(),
        }
    } else if let Ok(listing) = fs::read_dir(path) {
        let names = listing.flatten().map(|file| file.file_name());
        let mut names: Vec<_> = names.map(OsString::into_encoded_bytes).collect();
        names.sort();
        [NOT_A_FILE, &hash(&join(&names)).to_le_bytes()].concat()
    } else if path.exists() {
        NOT_A_FILE.to_vec()
    } else {
        MISSING.to_vec()
    }
}

/// A date in the future does not count, or such a file would never be cached.
fn has_changed_since(path: &Path, started: SystemTime) -> bool {
    let modified = path.metadata().and_then(|metadata| metadata.modified());
    modified.is_ok_and(|time| started <= time && time < SystemTime::now())
}

fn hash(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entry() -> Vec<u8> {
        let outcome = Outcome {
            errors: Vec::new(),
            warnings: vec!["careful".to_string()],
            pointer_errors: vec![String::new(), "narrow".to_string()],
            verdict: Some(false),
            signed: vec![true, false],
            has_signed_default: true,
            sizes: vec![8, 2],
            tables: vec![1, 2, 3],
            arithmetic: "(true,)".to_string(),
        };
        let record = Record {
            outcome,
            changes: vec![4, 5],
            paths: vec!["no such file".into()],
        };
        encode(&record, "key", SystemTime::now()).unwrap()
    }

    #[test]
    fn an_entry_is_read_back_under_its_own_key_only() {
        let record = decode(&entry(), "key").unwrap();
        assert_eq!(record.paths, [Path::new("no such file")]);
        assert_eq!(record.changes, [4, 5]);
        let outcome = &record.outcome;
        assert_eq!(outcome.warnings, ["careful"]);
        assert_eq!(outcome.pointer_errors, ["", "narrow"]);
        assert_eq!(outcome.verdict, Some(false));
        assert_eq!(outcome.signed, [true, false]);
        assert!(outcome.has_signed_default);
        assert_eq!(outcome.sizes, [8, 2]);
        assert_eq!(outcome.tables, [1, 2, 3]);
        assert!(decode(&entry(), "other key").is_none());
    }

    #[test]
    fn no_damaged_entry_is_believed() {
        let entry = entry();
        for position in 0..entry.len() {
            let mut flipped = entry.clone();
            flipped[position] ^= 1;
            assert!(decode(&flipped, "key").is_none());
            assert!(decode(&entry[..position], "key").is_none());
        }
    }
}
