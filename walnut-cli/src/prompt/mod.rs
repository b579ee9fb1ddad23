//! The interactive prompt: reads a line, and runs the commands that it completes.
//!
//! A person gets a line editor. A front end such as a notebook gets plain lines, since it reads the
//! terminal as text and would trip over the editor's escape sequences.

mod completion;
mod editor;
mod plain_lines;

use std::ops::ControlFlow;

use rustyline::error::ReadlineError;
use walnut_compiler::internal::{Effect, Script};
use walnut_compiler::{Report, Session};

use crate::output::Output;
use crate::status::Status;
use completion::Completions;
use editor::LineEditor;
use plain_lines::PlainLines;

/// Front ends wait for exactly this text.
const PROMPT: &str = "[Walnut]$ ";
const CONTINUATION_PROMPT: &str = "      ... ";
/// What diagnostics give as the file.
const SCRIPT_NAME: &str = "<prompt>";
const GREETING: &str = concat!(
    "Walnut for Rust ",
    env!("CARGO_PKG_VERSION"),
    ". `help;` lists the commands, and `exit;` ends.\n"
);

/// Who is at the terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Typist {
    Person,
    FrontEnd,
}

pub fn run(typist: Typist, session: &mut Session, output: &mut Output) {
    let input = if typist == Typist::FrontEnd || is_terminal_dumb() {
        output.make_plain();
        Input::Plain(PlainLines::new())
    } else {
        Input::edited_if_possible()
    };
    output.print(GREETING);
    let mut prompt = Prompt {
        session,
        output,
        input,
        script: Script::new(SCRIPT_NAME),
        history_entry: String::new(),
        has_exited: false,
    };
    if let Err(error) = prompt.run_until_exit() {
        let message = format!("cannot read the terminal: {error}");
        output.fail(Status::Failed, message);
    } else if output.is_closed() {
        output.status = Status::Failed;
    } else {
        // At a prompt each failure has been seen and dealt with.
        output.status = Status::Success;
    }
}

fn is_terminal_dumb() -> bool {
    std::env::var("TERM").is_ok_and(|terminal| terminal == "dumb")
}

/// Where the lines come from.
enum Input {
    Edited(Box<LineEditor>),
    Plain(PlainLines),
}

impl Input {
    fn edited_if_possible() -> Input {
        match LineEditor::new() {
            Ok(editor) => Input::Edited(Box::new(editor)),
            Err(_) => Input::Plain(PlainLines::new()),
        }
    }
}

struct Prompt<'a> {
    session: &'a mut Session,
    output: &'a mut Output,
    input: Input,
    /// Holds the text of a command until its last line has come.
    script: Script,
    /// The lines since the last entry. A command of several lines is recalled as one.
    history_entry: String,
    has_exited: bool,
}

impl Prompt<'_> {
    fn run_until_exit(&mut self) -> rustyline::Result<()> {
        while !self.has_exited && !self.output.is_closed() {
            let flow = match self.read_line() {
                Ok(line) => self.run_line(line),
                Err(ReadlineError::Interrupted) => ControlFlow::Break(()),
                Err(ReadlineError::Eof) => break,
                Err(error) => return Err(error),
            };
            // Otherwise the next Ctrl-C would count as a second one, and end the process.
            self.session.monitor().resume();
            if flow.is_break() {
                self.drop_unfinished_command();
            }
            if !self.script.is_inside_command() {
                self.finish_history_entry();
            }
        }
        Ok(())
    }

    fn read_line(&mut self) -> rustyline::Result<String> {
        match &mut self.input {
            Input::Edited(editor) => {
                let prompt = if self.script.is_inside_command() {
                    CONTINUATION_PROMPT
                } else {
                    PROMPT
                };
                editor.read_line(prompt, Completions::new(self.session, &self.script))
            }
            Input::Plain(lines) => {
                // A front end waits for the same prompt after every line, even inside a command.
                self.output.print(PROMPT);
                lines.read_line()?.ok_or(ReadlineError::Eof)
            }
        }
    }

    /// Breaks after `exit` or a cancelled command, or if the output is closed.
    fn run_line(&mut self, mut line: String) -> ControlFlow<()> {
        if !self.script.is_inside_command() && needs_no_terminator(&line) {
            line = format!("{};", line.trim_end());
        }
        self.history_entry.push_str(&line);
        self.history_entry.push('\n');
        // A Ctrl-C from before the line was entered is not meant for its commands.
        self.session.monitor().resume();
        self.session.refresh();
        self.output.with_progress(|output| {
            let mut show = |report: Report| {
                self.has_exited |= report.details.effect == Effect::Exit;
                output.show(report)
            };
            self.script.feed(self.session, &line, &mut show)
        })
    }

    fn drop_unfinished_command(&mut self) {
        self.script = Script::new(SCRIPT_NAME);
    }

    fn finish_history_entry(&mut self) {
        if let Input::Edited(editor) = &mut self.input {
            editor.remember(&self.history_entry);
        }
        self.history_entry.clear();
    }
}

/// Whether the line asks for help or to leave, as someone does who does not know about `;` yet.
fn needs_no_terminator(line: &str) -> bool {
    let keyword = line.split_whitespace().next().unwrap_or_default();
    let has_terminator_or_comment = line.contains([';', ':', '#']);
    matches!(keyword, "help" | "exit" | "quit") && !has_terminator_or_comment
}
