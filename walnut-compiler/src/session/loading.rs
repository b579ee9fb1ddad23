//! Finds and runs scripts in files.

use std::ops::ControlFlow;
use std::path::Path;

use walnut_automata::meter::Meter;

use super::Session;
use crate::base::diagnostic::{Result, fail};
use crate::base::limits;
use crate::commands::Sink;
use crate::library::{Finder, read_text};

impl Session {
    pub(super) fn load(&mut self, name: &str, sink: Sink) -> Result<ControlFlow<()>> {
        let path = self.finder().find("script", Path::new(name))?;
        self.load_file(&path, sink)
    }

    pub(super) fn finder(&self) -> Finder<'_> {
        Finder {
            disk: &self.library.disk,
            current_folder: self.settings.current_folder.as_deref(),
            beside: self.loading.last().and_then(|script| script.parent()),
        }
    }

    pub(super) fn load_file(&mut self, path: &Path, sink: Sink) -> Result<ControlFlow<()>> {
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
        let flow = self.run_script(&path.display().to_string(), &text, sink);
        self.loading.pop();
        Ok(flow)
    }
}
