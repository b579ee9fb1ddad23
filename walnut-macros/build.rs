//! Fingerprints the sources, so that the cache never serves the results of another compiler, or
//! tables for another runtime.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

/// In a checkout the other crates lie beside this one. From a registry they do not, but there they
/// never change, and this crate's version pins theirs.
const SOURCES: [&str; 4] = [
    "src",
    "../walnut-automata/src",
    "../walnut-compiler/src",
    "../walnut-runtime/src",
];

fn hash_tree(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if path.is_file() {
        return fs::read(path).map(|bytes| bytes.hash(hasher));
    }
    let mut entries = fs::read_dir(path)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    entries
        .iter()
        .try_for_each(|entry| hash_tree(entry, hasher))
}

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for folder in SOURCES
        .map(Path::new)
        .into_iter()
        .filter(|folder| folder.is_dir())
    {
        hash_tree(folder, &mut hasher)?;
        println!("cargo::rerun-if-changed={}", folder.display());
    }
    let fingerprint = hasher.finish();
    println!("cargo::rustc-env=WALNUT_FINGERPRINT={fingerprint:016x}");
    Ok(())
}
