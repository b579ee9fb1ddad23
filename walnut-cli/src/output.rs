//! Prints reports, and keeps the exit status that they add up to.
//!
//! Answers go to standard output and diagnostics to standard error, so that answers can be piped.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;

use anstyle::AnsiColor;
use walnut_compiler::Monitor;
use walnut_compiler::internal::Effect;
use walnut_compiler::{Diagnostic, Report, Severity};

use crate::json;
use crate::progress::Progress;
use crate::status::Status;
use crate::terminal::{self, CLEAR_SCREEN, Colouring};

/// How answers are printed.
#[derive(Clone, Copy)]
pub enum Format {
    Text,
    Json,
}

pub struct Output {
    pub status: Status,
    /// Only diagnostics are shown.
    pub is_quiet: bool,
    is_closed: bool,
    format: Format,
    stdout_colouring: Colouring,
    stderr_colouring: Colouring,
    /// Present if standard error is a terminal.
    progress: Option<Progress>,
    /// The messages of the warnings that have been shown in full.
    explained: HashSet<String>,
}

impl Output {
    pub fn new(format: Format, monitor: Monitor) -> Output {
        Output {
            status: Status::Success,
            is_quiet: false,
            is_closed: false,
            format,
            stdout_colouring: Colouring::of(&io::stdout()),
            stderr_colouring: Colouring::of(&io::stderr()),
            progress: io::stderr().is_terminal().then(|| Progress::start(monitor)),
            explained: HashSet::new(),
        }
    }

    /// Whether nobody reads standard output any more.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Turns off colour and the progress line, for a reader that takes a terminal for plain text.
    pub fn make_plain(&mut self) {
        self.stdout_colouring = Colouring::Plain;
        self.stderr_colouring = Colouring::Plain;
        self.progress = None;
    }

    /// Shows the progress line while `work` runs.
    pub fn with_progress<T>(&mut self, work: impl FnOnce(&mut Output) -> T) -> T {
        if let Some(progress) = &self.progress {
            progress.restart();
        }
        let result = work(self);
        if let Some(progress) = &self.progress {
            progress.stop();
        }
        result
    }

    /// Breaks if there is no use in going on.
    pub fn show(&mut self, report: Report) -> ControlFlow<()> {
        // The progress line makes room for the report, and the next command is timed from now.
        if let Some(progress) = &self.progress {
            progress.restart();
        }
        for diagnostic in report.diagnostics() {
            self.show_diagnostic(diagnostic);
        }
        if !self.is_quiet {
            match self.format {
                Format::Text => self.show_answer(&report),
                Format::Json => self.print(&json::line(&report)),
            }
        }
        if self.is_closed {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    pub fn print(&mut self, text: &str) {
        if self.is_closed {
            return;
        }
        if let Err(error) = terminal::write_stdout(text) {
            // The script stops here, so the status must not claim that all of it has run.
            self.is_closed = true;
            let message = format!("stopped, because standard output cannot be written: {error}");
            self.fail(Status::Failed, message);
        }
    }

    /// Prints an error, and raises the exit status to at least `status`.
    pub fn fail(&mut self, status: Status, message: impl Display) {
        self.status = self.status.max(status);
        self.print_labelled("error", AnsiColor::Red, message);
    }

    fn show_diagnostic(&mut self, diagnostic: &Diagnostic) {
        match diagnostic.severity() {
            Severity::Note => self.print_labelled("note", AnsiColor::Cyan, diagnostic),
            Severity::Warning => self.show_warning(diagnostic),
            Severity::OverBudget => self.fail(Status::OverBudget, diagnostic),
            Severity::Cancelled => self.fail(Status::Interrupted, diagnostic),
            _ => self.fail(Status::Failed, diagnostic),
        }
    }

    /// A repeat is shortened to its message and its place.
    fn show_warning(&mut self, warning: &Diagnostic) {
        let message = warning.message();
        let is_repeat = !self.explained.insert(message.to_string());
        let text = match warning.location() {
            Some((file, line, column)) if is_repeat => {
                format!("{message}\n --> {file}:{line}:{column}")
            }
            _ => warning.to_string(),
        };
        self.print_labelled("warning", AnsiColor::Yellow, text);
    }

    fn show_answer(&mut self, report: &Report) {
        if report.details.effect == Effect::Clear && io::stdout().is_terminal() {
            self.print(CLEAR_SCREEN);
            return;
        }
        let text = report.output();
        match report.verdict() {
            Some(true) => self.print_with_verdict(text, "TRUE", AnsiColor::Green),
            Some(false) => self.print_with_verdict(text, "FALSE", AnsiColor::Red),
            None => self.print(text),
        }
    }

    /// Prints `text`, with the first `verdict` that ends a line in `colour`.
    fn print_with_verdict(&mut self, text: &str, verdict: &str, colour: AnsiColor) {
        if self.stdout_colouring == Colouring::Plain {
            self.print(text);
            return;
        }
        let plain_line = format!("{verdict}\n");
        let painted_line = self.stdout_colouring.paint(verdict, colour) + "\n";
        self.print(&text.replacen(&plain_line, &painted_line, 1));
    }

    fn print_labelled(&self, label: &str, colour: AnsiColor, message: impl Display) {
        let label = self.stderr_colouring.paint(label, colour);
        terminal::write_stderr(&format!("{label}: {message}\n"));
    }
}
