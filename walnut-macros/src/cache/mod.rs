//! Keeps the result of each item under the target folder, so that an edit reruns only the items
//! that it can affect.
//!
//! Which names an item looks up is known only once it has run. So there are two kinds of file. An
//! *index* is found by the item's key, and lists the lookups of its last few runs. An *entry* is
//! found by the key together with the scope's answers to such lookups.
//!
//! The cache only saves time. An entry that does not match is computed again, and a failure to
//! write one is ignored.

mod entry;
mod eviction;
mod framing;
mod place;
#[cfg(test)]
mod tests;

use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

use walnut_compiler::internal::Scope;

use crate::outcome::Record;
use place::Place;

/// Differs between any two versions of the sources; see `build.rs`.
const FINGERPRINT: &str = env!("WALNUT_FINGERPRINT");
/// One text nearly always looks up the same names. It differs if a macro or a system does.
const MOST_LOOKUPS_IN_INDEX: usize = 16;

pub struct Cache {
    place: Place,
    has_grown: bool,
}

impl Cache {
    pub fn of_this_build() -> Cache {
        Cache::at(Place::of_this_build())
    }

    fn at(place: Place) -> Cache {
        Cache {
            place,
            has_grown: false,
        }
    }

    /// The record of an item that has this `key`, and to which `scope` and the files say the same
    /// as they did when it ran.
    pub fn find(&self, key: &str, scope: &Scope) -> Option<Record> {
        let index_path = self.path(&index_key(key));
        let index = fs::read(&index_path).ok()?;
        framing::split(&index)?.into_iter().find_map(|lookups| {
            let entry_key = entry_key(key, scope, lookups)?;
            let entry_path = self.path(&entry_key);
            let record = entry::decode(&fs::read(&entry_path).ok()?, &entry_key)?;
            if self.place.is_writable {
                eviction::note_use(&index_path);
                eviction::note_use(&entry_path);
            }
            Some(record)
        })
    }

    /// Keeps the record of an item that `started` then, and made these `lookups` in `scope`.
    pub fn keep(
        &mut self,
        key: &str,
        scope: &Scope,
        lookups: &[u8],
        record: &Record,
        started: SystemTime,
    ) {
        if self.place.is_writable
            && let Some(entry_key) = entry_key(key, scope, lookups)
            && let Some(entry) = entry::encode(record, &entry_key, started)
        {
            let _ = fs::create_dir(&self.place.folder);
            let _ = fs::write(self.path(&entry_key), entry);
            self.add_to_index(key, lookups);
            self.has_grown = true;
        }
    }

    fn add_to_index(&self, key: &str, lookups: &[u8]) {
        let path = self.path(&index_key(key));
        let old_index = fs::read(&path).unwrap_or_default();
        let mut index = framing::split(&old_index).unwrap_or_default();
        index.retain(|old| *old != lookups);
        index.insert(0, lookups);
        index.truncate(MOST_LOOKUPS_IN_INDEX);
        let _ = fs::write(path, framing::join(&index));
    }

    fn path(&self, key: &str) -> PathBuf {
        self.place.folder.join(entry::file_name(key))
    }
}

impl Drop for Cache {
    fn drop(&mut self) {
        if self.has_grown {
            eviction::trim(&self.place.folder, eviction::CAPACITY);
        }
    }
}

fn index_key(key: &str) -> String {
    format!("{FINGERPRINT} {} {key}", env!("CARGO_PKG_VERSION"))
}

fn entry_key(key: &str, scope: &Scope, lookups: &[u8]) -> Option<String> {
    let answers = scope.answers(lookups)?;
    Some(format!("{answers:016x} {}", index_key(key)))
}
