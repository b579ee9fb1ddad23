//! The interactive prompt: line editing, history and completion.

use std::ops::ControlFlow;
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{
    CompletionType, Config, Context, Editor, Helper, highlight::Highlighter, hint::Hinter,
    validate::Validator,
};
use walnut_compiler::Session;
use walnut_compiler::internal::{Effect, Script};

use crate::output::{Output, Status};
use crate::plain_lines::PlainLines;

/// Front ends wait for exactly this text.
const PROMPT: &str = "[Walnut]$ ";
const CONTINUATION: &str = "      ... ";

#[derive(Default)]
struct Names {
    commands: Vec<&'static str>,
    names: Vec<String>,
    is_inside_command: bool,
}

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        position: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = line[..position].trim_end_matches(|character: char| {
            character.is_ascii_alphanumeric() || character == '_'
        });
        let before = before.strip_suffix(['$', '#']).unwrap_or(before);
        let statement = before.rsplit(';').next().unwrap_or_default().trim();
        let wants_command =
            (statement.is_empty() && !self.is_inside_command) || statement == "help";
        let all: Vec<&str> = if wants_command {
            self.commands.clone()
        } else {
            self.names.iter().map(String::as_str).collect()
        };
        let mut matching: Vec<String> = all
            .into_iter()
            .filter(|name| name.starts_with(&line[before.len()..position]))
            .map(String::from)
            .collect();
        matching.sort();
        matching.dedup();
        Ok((before.len(), matching))
    }
}

impl Hinter for Names {
    type Hint = String;
}
impl Highlighter for Names {}
impl Validator for Names {}
impl Helper for Names {}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .filter(|folder| folder.is_absolute());
    Some(
        state
            .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?
            .join("walnut/history"),
    )
}

/// Where the lines come from.
enum Input {
    Edited(Box<Editor<Names, FileHistory>>),
    /// For a program that drives a terminal: no escape sequences, and the one prompt after every line.
    Plain(PlainLines),
}

impl Input {
    fn edited() -> Input {
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .max_history_size(2000)
            .map(|config| config.build());
        let Ok(mut editor) = config.and_then(Editor::with_config) else {
            return Input::Plain(PlainLines::new());
        };
        if let Some(file) = history_file() {
            let _ = editor.load_history(&file);
        }
        Input::Edited(Box::new(editor))
    }

    fn line(
        &mut self,
        session: &Session,
        script: &Script,
        output: &mut Output,
    ) -> rustyline::Result<String> {
        let editor = match self {
            Input::Edited(editor) => editor,
            Input::Plain(lines) => {
                output.print(PROMPT);
                return lines.read_line()?.ok_or(ReadlineError::Eof);
            }
        };
        let (commands, names) = session.completions();
        editor.set_helper(Some(Names {
            commands,
            names,
            is_inside_command: script.is_inside_command(),
        }));
        editor.readline(if script.is_inside_command() {
            CONTINUATION
        } else {
            PROMPT
        })
    }

    /// A history that cannot be saved is no reason to stop.
    fn remember(&mut self, entry: &str) {
        if let (Input::Edited(editor), Some(file)) = (self, history_file()) {
            let _ = editor.add_history_entry(entry.trim());
            let _ = file.parent().map(std::fs::create_dir_all);
            let _ = editor.append_history(&file);
        }
    }
}

/// Whether the line asks for help or to leave, as someone does who does not know about `;` yet.
fn needs_no_terminator(line: &str) -> bool {
    let keyword = line.split_whitespace().next().unwrap_or_default();
    ["help", "exit", "quit"].contains(&keyword) && !line.contains([';', ':', '#'])
}

pub fn run(session: &mut Session, output: &mut Output, is_driven: bool) {
    let is_plain = is_driven || std::env::var("TERM").is_ok_and(|terminal| terminal == "dumb");
    if is_plain {
        output.make_plain();
    }
    let mut input = if is_plain {
        Input::Plain(PlainLines::new())
    } else {
        Input::edited()
    };
    output.print(&format!(
        "Walnut for Rust {}. `help;` lists the commands, and `exit;` ends.\n",
        env!("CARGO_PKG_VERSION")
    ));
    let mut script = Script::new("<prompt>");
    let mut entry = String::new();
    let mut has_exited = false;
    while !has_exited && !output.is_closed {
        let flow = match input.line(session, &script, output) {
            Ok(mut line) => {
                if !script.is_inside_command() && needs_no_terminator(&line) {
                    line = format!("{};", line.trim_end());
                }
                entry.extend([&line, "\n"]);
                session.monitor().set_cancelled(false);
                session.refresh();
                output.working(|output| {
                    script.feed(session, &line, &mut |report| {
                        has_exited |= report.details.effect == Effect::Exit;
                        output.show(report)
                    })
                })
            }
            Err(ReadlineError::Interrupted) => ControlFlow::Break(()),
            Err(ReadlineError::Eof) => break,
            Err(error) => {
                return output.fail(
                    Status::Failed,
                    format_args!("cannot read the terminal: {error}"),
                );
            }
        };
        session.monitor().set_cancelled(false);
        if flow.is_break() {
            script = Script::new("<prompt>");
        }
        if !script.is_inside_command() {
            input.remember(&std::mem::take(&mut entry));
        }
    }
    // At a prompt each failure has been seen and dealt with.
    output.status = if output.is_closed {
        Status::Failed
    } else {
        Status::Success
    };
}
