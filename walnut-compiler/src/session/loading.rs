//! Finds and runs scripts in files.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::Session;
use crate::base::diagnostic::{Diagnostic, Result, abridged, fail, nearest};
use crate::base::limits;
use crate::base::meter::Meter;
use crate::commands::Sink;
use crate::library::{SCRIPTS, read_text};

impl Session {
    pub(super) fn load(&mut self, name: &str, sink: Sink) -> Result<ControlFlow<()>> {
        let path = self.find_script(Path::new(name))?;
        self.run_file(&path, sink)
    }

    /// Where a script is. Its `.txt` may be left out.
    #[doc(hidden)]
    pub fn find_script(&self, name: &Path) -> Result<PathBuf> {
        let Some(current_folder) = &self.current_folder else {
            let error = Diagnostic::error("this session reads no files");
            return Err(error.hinting("set `Options::home` to let it load scripts"));
        };
        let found = self.look_for(name, current_folder);
        let found =
            found.or_else(|| self.look_for(&name.with_added_extension("txt"), current_folder));
        found.ok_or_else(|| self.missing_script(&name.to_string_lossy()))
    }

    /// In `Command Files/`, beside the script that loads it, in the current folder, then in the
    /// home.
    fn look_for(&self, name: &Path, current_folder: &Path) -> Option<PathBuf> {
        let disk = &self.library.disk;
        if let Some(path) = disk.find(&Path::new(SCRIPTS).join(name)) {
            return Some(path);
        }
        let beside = self.loading.last().and_then(|script| script.parent());
        let mut paths = beside
            .into_iter()
            .chain([current_folder])
            .map(|folder| folder.join(name));
        paths
            .find(|path| disk.exists(path))
            .or_else(|| disk.find(name))
    }

    fn missing_script(&self, name: &str) -> Diagnostic {
        let scripts: Vec<String> = self
            .library
            .disk
            .list(SCRIPTS)
            .map(|script| script + ".txt")
            .collect();
        let near = nearest(name, scripts.iter().map(String::as_str));
        let message = format!(
            "there is no script {}, here or in {SCRIPTS}/",
            abridged(name)
        );
        Diagnostic::error(message).with_hint(near.map(|near| format!("did you mean `{near}`?")))
    }

    #[doc(hidden)]
    pub fn run_file(&mut self, path: &Path, sink: Sink) -> Result<ControlFlow<()>> {
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_path_buf());
        if self.loading.contains(&identity) {
            fail!("{} loads itself", path.display());
        }
        if self.loading.len() == limits::LOAD_DEPTH {
            fail!(
                "scripts load one another more than {} deep",
                limits::LOAD_DEPTH
            );
        }
        let text = read_text(path, &Meter::new(self.budget()))?;
        self.loading.push(identity);
        let flow = self.run_text(&path.display().to_string(), &text, sink);
        self.loading.pop();
        Ok(flow)
    }
}
