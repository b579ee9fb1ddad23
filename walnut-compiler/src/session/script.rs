//! Feeds text to a session as it arrives, and delivers the reports in order.

use std::io::{self, BufRead, Read};
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;

use walnut_automata::platform::with_threads;

use super::Session;
use super::background_writer::{BackgroundWriter, Unwritten};
use super::execution::Executed;
use crate::base::diagnostic::{Diagnostic, Severity, megabytes};
use crate::base::limits;
use crate::commands::{Effect, Report, Sink};
use crate::formats::{decode, is_wide};
use crate::syntax::command::parse_command;
use crate::syntax::{ItemKind, Piece, Splitter, Statement};

/// A line may hold several commands, but an endless one must not fill the memory.
const MOST_LINE_BYTES: usize = 8 * limits::COMMAND_BYTES;

/// A script that is read a line at a time.
pub struct Script(Splitter);

impl Script {
    pub fn new(name: &str) -> Script {
        Script(Splitter::new(name))
    }

    pub fn is_inside_command(&self) -> bool {
        self.0.is_inside_command()
    }

    /// Runs the commands that these lines complete. Breaks after `exit` or a cancelled command.
    pub fn feed(&mut self, session: &mut Session, lines: &str, sink: Sink) -> ControlFlow<()> {
        for line in lines.strip_suffix('\n').unwrap_or(lines).split('\n') {
            for piece in self.0.feed(line) {
                session.run_piece(piece, sink)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Runs the last command, if its terminator is missing.
    pub fn finish(&mut self, session: &mut Session, sink: Sink) -> ControlFlow<()> {
        match self.0.finish() {
            Some(piece) => session.run_piece(piece, sink),
            None => ControlFlow::Continue(()),
        }
    }

    /// Runs what comes from `input`, answering each command before it waits for the next.
    pub fn stream(
        mut self,
        session: &mut Session,
        mut input: impl BufRead,
        sink: Sink,
    ) -> io::Result<()> {
        // In UTF-16 the byte of a line break can be half of another character.
        let reads_all_at_once = is_wide(input.fill_buf()?);
        loop {
            let mut bytes = Vec::new();
            let mut limited = (&mut input).take(MOST_LINE_BYTES as u64);
            if reads_all_at_once {
                limited.read_to_end(&mut bytes)?;
            } else {
                limited.read_until(b'\n', &mut bytes)?;
            }
            if limited.limit() == 0 {
                let limit = megabytes(MOST_LINE_BYTES as u64);
                let message = format!("a line is longer than {limit}");
                return Err(io::Error::other(message));
            }
            if bytes.is_empty() {
                let _ = self.finish(session, sink);
                return Ok(());
            }
            if self.feed(session, &decode(bytes), sink).is_break() {
                return Ok(());
            }
        }
    }
}

impl Session {
    pub(crate) fn run_script(&mut self, name: &str, text: &str, sink: Sink) -> ControlFlow<()> {
        let mut script = Script::new(name);
        script.feed(self, text, sink)?;
        script.finish(self, sink)
    }

    /// Runs `work`, which runs scripts, with their files written and their reports delivered on a
    /// second thread.
    pub(super) fn with_background_writer<T>(
        &mut self,
        sink: Sink,
        work: impl FnOnce(&mut Session, Sink) -> T,
    ) -> T {
        if self.budget().threads == 1 || !self.library.disk.is_writable() {
            return work(self, sink);
        }
        // If no thread can be had, `work` delivers its own reports, so both need the sink.
        let sink = Mutex::new(sink);
        let deliver = |report| match sink.lock() {
            Ok(mut sink) => sink(report),
            Err(_) => ControlFlow::Break(()),
        };
        let (writer, writer_loop) = BackgroundWriter::new();
        with_threads(|threads| {
            if threads
                .spawn(|| writer_loop.run(&mut { deliver }))
                .is_some()
            {
                self.writer = Some(writer);
            }
            // The loop ends when the writer is dropped, which a panic must not prevent.
            let result = catch_unwind(AssertUnwindSafe(|| work(self, &mut { deliver })));
            self.writer = None;
            result.unwrap_or_else(|panic| resume_unwind(panic))
        })
    }

    fn run_piece(&mut self, piece: Piece, sink: Sink) -> ControlFlow<()> {
        let statement = match piece {
            Piece::Statement(statement) => statement,
            Piece::Skipped(diagnostic, definitions) => {
                self.mark_failed(&definitions);
                return self.deliver(diagnostic.of_syntax().into(), None, sink);
            }
        };
        let executed = self.run_statement(&statement, sink)?;
        let is_error = |diagnostic: &Diagnostic| diagnostic.severity() == Severity::Error;
        let is_name = |word: &str| {
            ItemKind::ALL
                .iter()
                .any(|&kind| self.library.has(kind, word))
        };
        if executed.report.diagnostics.iter().any(is_error)
            && let Some(commands) = statement.commands_run_together(&is_name)
        {
            return self.run_apart(&commands, sink);
        }
        self.deliver(executed.report, executed.unwritten, sink)
    }

    /// Each of the `commands` that lacks its terminator fails, and the last one runs.
    fn run_apart(&mut self, commands: &[Statement], sink: Sink) -> ControlFlow<()> {
        let (last, unterminated) = commands.split_last().expect("there are several");
        for statement in unterminated {
            let mut parsed = parse_command(&statement.source.text, statement.span);
            parsed.request = parsed
                .request
                .and(Err(statement.missing_terminator().of_syntax()));
            let executed = self.execute(statement, parsed);
            self.deliver(executed.report, None, sink)?;
        }
        let executed = self.run_statement(last, sink)?;
        self.deliver(executed.report, executed.unwritten, sink)
    }

    /// `sink` gets the reports of a script that it loads, but not its own.
    fn run_statement(&mut self, statement: &Statement, sink: Sink) -> ControlFlow<(), Executed> {
        if let Some(announce) = self.settings.announce {
            let mut report = Report::default();
            report.subject.statement = Some(statement.clone());
            announce(&report);
        }
        let parsed = parse_command(&statement.source.text, statement.span);
        let mut executed = self.execute(statement, parsed);
        if let Some(script) = &executed.script {
            match self.load(&script.text, sink) {
                Ok(flow) => flow?,
                Err(error) => {
                    let error = statement.place(error.at(script.span));
                    executed.report.diagnostics.push(error);
                }
            }
        }
        ControlFlow::Continue(executed)
    }

    fn deliver(&self, report: Report, unwritten: Option<Unwritten>, sink: Sink) -> ControlFlow<()> {
        let is_cancellation =
            |diagnostic: &Diagnostic| diagnostic.severity() == Severity::Cancelled;
        let ends_script =
            report.details.effect == Effect::Exit || report.diagnostics.iter().any(is_cancellation);
        debug_assert!(unwritten.is_none() || self.writer.is_some());
        match &self.writer {
            Some(writer) => writer.deliver(report, unwritten)?,
            None => sink(report)?,
        }
        if ends_script {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
