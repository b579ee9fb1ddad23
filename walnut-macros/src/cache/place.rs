//! Finds the folder of the cache, in the target folder of the build that is running.
//!
//! The path at which this crate was built is not enough. Someone may have copied the target folder
//! since, and then that path belongs to another project.

use std::env;
use std::path::{Path, PathBuf};

/// Such as `target/debug/build/walnut-macros-0123/out`.
const BUILT_AT: &str = env!("OUT_DIR");
/// Of that path, so many components lie inside the target folder.
const INNER_COMPONENTS: usize = 4;
const CACHE: &str = "walnut-cache";

pub(super) struct Place {
    pub folder: PathBuf,
    pub is_writable: bool,
}

impl Place {
    pub fn of_this_build() -> Place {
        // The macro runs inside rustc, whose arguments say where the dependencies are.
        let arguments = env::args_os().filter_map(|argument| argument.into_string().ok());
        let dependencies =
            arguments.filter_map(|argument| Some(argument.strip_prefix("dependency=")?.into()));
        // An editor gives no such arguments, but it gives Cargo's variables.
        let variables = ["CARGO_TARGET_DIR", "CARGO_MANIFEST_DIR"].map(env::var_os);
        let hints = dependencies.chain(variables.into_iter().flatten().map(PathBuf::from));
        Place::near(Path::new(BUILT_AT), hints)
    }

    /// The copy of `built_at` in the first target folder that lies around one of the `hints`. If
    /// there is none, `built_at` is only read.
    fn near(built_at: &Path, mut hints: impl Iterator<Item = PathBuf>) -> Place {
        let target = built_at.ancestors().nth(INNER_COMPONENTS);
        let inner = target.and_then(|target| built_at.strip_prefix(target).ok());
        let copy = hints.find_map(|hint| {
            let around = hint.ancestors();
            let targets = around.flat_map(|folder| [folder.to_path_buf(), folder.join("target")]);
            let mut copies = targets.filter_map(|target| Some(target.join(inner?)));
            copies.find(|copy| copy.is_dir())
        });
        Place {
            is_writable: copy.is_some(),
            folder: copy.as_deref().unwrap_or(built_at).join(CACHE),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copied_target_folder_has_its_own_cache() {
        let root = tempfile::tempdir().unwrap();
        let inner = "target/debug/build/walnut-macros-0123/out";
        let [old, new] = ["old", "new"].map(|project| root.path().join(project).join(inner));
        for folder in [&old, &new] {
            std::fs::create_dir_all(folder).unwrap();
        }
        let near = |hint: &str| Place::near(&old, [root.path().join(hint)].into_iter());
        for hint in ["new/target/debug/deps", "new/member"] {
            assert_eq!(near(hint).folder, new.join(CACHE));
            assert!(near(hint).is_writable);
        }
        assert!(!near("elsewhere").is_writable);
    }
}
