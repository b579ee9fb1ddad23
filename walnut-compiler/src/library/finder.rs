//! Finds the files that a script names: other scripts, and terms.

use std::path::{Path, PathBuf};

use super::{Disk, SCRIPTS};
use crate::base::diagnostic::{Diagnostic, DiagnosticKind, Result, abridged, nearest};

#[derive(Clone, Copy)]
pub(crate) struct Finder<'a> {
    pub disk: &'a Disk,
    /// Without one no file is read.
    pub current_folder: Option<&'a Path>,
    /// The folder of the script that is running.
    pub beside: Option<&'a Path>,
}

impl Finder<'_> {
    /// Its `.txt` may be left out. An error calls it a `noun`.
    pub fn find(&self, noun: &str, name: &Path) -> Result<PathBuf> {
        let Some(current_folder) = self.current_folder else {
            let error =
                Diagnostic::error("this session reads no files").of_kind(DiagnosticKind::File);
            return Err(error.hinting(format!("set `Options::home` to let it load {noun}s")));
        };
        let found = self.look_for(name, current_folder);
        let found =
            found.or_else(|| self.look_for(&name.with_added_extension("txt"), current_folder));
        found.ok_or_else(|| self.missing(noun, &name.to_string_lossy()))
    }

    /// In `Command Files/`, beside the script that names it, in the current folder, then in the
    /// home.
    fn look_for(&self, name: &Path, current_folder: &Path) -> Option<PathBuf> {
        if let Some(path) = self.disk.find(&Path::new(SCRIPTS).join(name)) {
            return Some(path);
        }
        let folders = self.beside.into_iter().chain([current_folder]);
        let mut paths = folders.map(|folder| folder.join(name));
        paths
            .find(|path| self.disk.exists(path))
            .or_else(|| self.disk.find(name))
    }

    fn missing(&self, noun: &str, name: &str) -> Diagnostic {
        let files: Vec<String> = self.disk.list(SCRIPTS).map(|file| file + ".txt").collect();
        let near = nearest(name, files.iter().map(String::as_str));
        let message = format!(
            "there is no {noun} {}, here or in {SCRIPTS}/",
            abridged(name)
        );
        let error = Diagnostic::error(message)
            .of_kind(DiagnosticKind::File)
            .for_lack_of(SCRIPTS, name);
        error.with_hint(near.map(|near| format!("did you mean `{near}`?")))
    }
}
