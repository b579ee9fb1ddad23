//! The line editor, with a history that outlasts the run.
//!
//! A history that cannot be read or saved is no reason to stop, so those errors are ignored.

use std::path::PathBuf;
use std::{env, fs};

use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::completion::Completions;

/// Enough for many sessions, while the file stays quick to read at each start.
const MOST_HISTORY_ENTRIES: usize = 2000;

pub struct LineEditor {
    editor: Editor<Completions, FileHistory>,
    history_file: Option<PathBuf>,
}

impl LineEditor {
    pub fn new() -> rustyline::Result<LineEditor> {
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .max_history_size(MOST_HISTORY_ENTRIES)?
            .build();
        let mut editor = Editor::with_config(config)?;
        let history_file = state_folder().map(|folder| folder.join("walnut/history"));
        if let Some(file) = &history_file {
            let _ = editor.load_history(file);
        }
        Ok(LineEditor {
            editor,
            history_file,
        })
    }

    pub fn read_line(
        &mut self,
        prompt: &str,
        completions: Completions,
    ) -> rustyline::Result<String> {
        self.editor.set_helper(Some(completions));
        self.editor.readline(prompt)
    }

    /// Saves the entry at once, so that it survives a run that is killed.
    pub fn remember(&mut self, entry: &str) {
        let _ = self.editor.add_history_entry(entry.trim());
        let Some(file) = &self.history_file else {
            return;
        };
        if let Some(folder) = file.parent() {
            let _ = fs::create_dir_all(folder);
        }
        let _ = self.editor.append_history(file);
    }
}

/// Where the XDG specification puts such things as histories. It says to ignore a relative path.
fn state_folder() -> Option<PathBuf> {
    match env::var_os("XDG_STATE_HOME").map(PathBuf::from) {
        Some(folder) if folder.is_absolute() => Some(folder),
        _ => Some(env::home_dir()?.join(".local/state")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_can_be_recalled_without_a_history_file() {
        let mut line_editor = LineEditor {
            editor: Editor::new().unwrap(),
            history_file: None,
        };
        line_editor.remember("list;\n");
        let entries: Vec<&String> = line_editor.editor.history().iter().collect();
        assert_eq!(entries, ["list;"]);
    }
}
