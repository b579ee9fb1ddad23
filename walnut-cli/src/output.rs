//! Prints reports, and keeps the exit status.

use std::fmt::Display;
use std::io::{self, IsTerminal, Read, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use walnut_compiler::internal::{Effect, Monitor};
use walnut_compiler::{Report, Severity};

use crate::progress::Progress;
use crate::terminal::with_escapes;

/// The exit status. A later one outranks an earlier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    Failed = 1,
    BadUsage = 2,
    OverBudget = 3,
    Interrupted = 130,
}

static WAITING: AtomicBool = AtomicBool::new(false);

/// Whether the process is waiting for a script's next line, where no command would notice a cancellation.
pub fn is_waiting() -> bool {
    WAITING.load(Relaxed)
}

/// A reader that says when it blocks.
pub struct Waiting<R>(pub R);

impl<R: Read> Read for Waiting<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        WAITING.store(true, Relaxed);
        let read = self.0.read(buffer);
        WAITING.store(false, Relaxed);
        read
    }
}

pub struct Output {
    json: bool,
    pub status: Status,
    /// Nobody reads standard output any more.
    pub is_closed: bool,
    /// Only diagnostics are shown.
    pub is_quiet: bool,
    /// Whether standard output and standard error take colour.
    colours: [bool; 2],
    progress: Option<Progress>,
}

fn painted(text: &str, colour: AnsiColor, takes_colour: bool) -> String {
    let style = if takes_colour {
        colour.on_default().bold()
    } else {
        Style::new()
    };
    format!("{style}{text}{style:#}")
}

impl Output {
    pub fn new(json: bool, monitor: Monitor) -> Output {
        let colours = [
            AutoStream::choice(&io::stdout()),
            AutoStream::choice(&io::stderr()),
        ]
        .map(|choice| choice != ColorChoice::Never);
        let progress = io::stderr().is_terminal().then(|| Progress::start(monitor));
        Output {
            json,
            status: Status::Success,
            is_closed: false,
            is_quiet: false,
            colours,
            progress,
        }
    }

    /// For a front end that reads a terminal as plain text.
    pub fn make_plain(&mut self) {
        self.colours = [false; 2];
        self.progress = None;
    }

    /// Shows the progress line while `work` runs.
    pub fn working<T>(&mut self, work: impl FnOnce(&mut Output) -> T) -> T {
        self.progress
            .iter()
            .for_each(|progress| progress.reset(true));
        let result = work(self);
        self.progress
            .iter()
            .for_each(|progress| progress.reset(false));
        result
    }

    pub fn print(&mut self, text: &str) {
        if self.is_closed {
            return;
        }
        let mut stdout = with_escapes(io::stdout().lock());
        if let Err(error) = stdout
            .write_all(text.as_bytes())
            .and_then(|()| stdout.flush())
        {
            // The script stops here, so the status must not claim that all of it has run.
            self.is_closed = true;
            self.fail(
                Status::Failed,
                format_args!("stopped, because standard output cannot be written: {error}"),
            );
        }
    }

    fn complain(&self, word: &str, colour: AnsiColor, message: impl Display) {
        let _ = with_escapes(io::stderr()).write_all(
            format!("{}: {message}\n", painted(word, colour, self.colours[1])).as_bytes(),
        );
    }

    pub fn fail(&mut self, status: Status, message: impl Display) {
        self.status = self.status.max(status);
        self.complain("error", AnsiColor::Red, message);
    }

    /// Breaks if there is no use in going on.
    pub fn show(&mut self, report: Report) -> ControlFlow<()> {
        self.progress
            .iter()
            .for_each(|progress| progress.reset(true));
        for diagnostic in report.diagnostics() {
            match diagnostic.severity() {
                Severity::Note => self.complain("note", AnsiColor::Cyan, diagnostic),
                Severity::Warning => self.complain("warning", AnsiColor::Yellow, diagnostic),
                Severity::OverBudget => self.fail(Status::OverBudget, diagnostic),
                Severity::Cancelled => self.fail(Status::Interrupted, diagnostic),
                _ => self.fail(Status::Failed, diagnostic),
            }
        }
        match (report.verdict(), report.output()) {
            _ if self.is_quiet => {}
            _ if self.json => self.print(&crate::json::line(&report)),
            _ if report.details.effect == Effect::Clear && io::stdout().is_terminal() => {
                self.print("\x1b[2J\x1b[H")
            }
            (Some(true), text) if self.colours[0] => self.print(&text.replacen(
                "TRUE\n",
                &(painted("TRUE", AnsiColor::Green, true) + "\n"),
                1,
            )),
            (Some(false), text) if self.colours[0] => self.print(&text.replacen(
                "FALSE\n",
                &(painted("FALSE", AnsiColor::Red, true) + "\n"),
                1,
            )),
            (_, text) => self.print(text),
        }
        if self.is_closed {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
