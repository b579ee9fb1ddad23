//! Fingerprints the sources, so that the macro's cache never serves the results of another
//! compiler. Also sets `cfg(browser)`, for WebAssembly without an operating system.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs, io};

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
    hash_tree(Path::new("src"), &mut hasher)?;
    println!("cargo::rerun-if-changed=src");
    println!(
        "cargo::rustc-env=WALNUT_FINGERPRINT={:016x}",
        hasher.finish()
    );

    println!("cargo::rustc-check-cfg=cfg(browser)");
    let has = |variable, value| env::var(variable).is_ok_and(|own| own == value);
    if has("CARGO_CFG_TARGET_FAMILY", "wasm") && has("CARGO_CFG_TARGET_OS", "unknown") {
        println!("cargo::rustc-cfg=browser");
    }
    Ok(())
}
