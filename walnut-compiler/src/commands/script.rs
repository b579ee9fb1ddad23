//! Feeds text to a session as it arrives.

use std::io::{self, BufRead, Read};
use std::ops::ControlFlow;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::scribe::Scribe;
use super::{Effect, Report, Session};
use crate::base::diagnostic::{Diagnostic, Result, Severity, fail};
use crate::base::limits;
use crate::base::meter::Meter;
use crate::formats::{decode, is_wide};
use crate::library::read_text;
use crate::syntax::{Piece, Splitter};

/// Receives each report, and says whether to go on.
pub type Sink<'a> = &'a mut (dyn FnMut(Report) -> ControlFlow<()> + Send);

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
        let lines = lines.strip_suffix('\n').unwrap_or(lines).split('\n');
        lines.into_iter().try_for_each(|line| {
            self.0
                .feed(line)
                .into_iter()
                .try_for_each(|piece| session.run_piece(piece, sink))
        })
    }

    /// Runs the last command, if its terminator is missing.
    pub fn finish(&mut self, session: &mut Session, sink: Sink) -> ControlFlow<()> {
        self.0.finish().map_or(ControlFlow::Continue(()), |piece| {
            session.run_piece(piece, sink)
        })
    }

    /// Runs what comes from `input`, answering each command before it waits for the next.
    pub fn stream(
        mut self,
        session: &mut Session,
        mut input: impl BufRead,
        sink: Sink,
    ) -> io::Result<()> {
        let is_wide = is_wide(input.fill_buf()?);
        loop {
            let mut bytes = Vec::new();
            let mut limited = (&mut input).take(8 * limits::COMMAND_BYTES as u64);
            if is_wide {
                limited.read_to_end(&mut bytes)
            } else {
                limited.read_until(b'\n', &mut bytes)
            }?;
            if limited.limit() == 0 {
                return Err(io::Error::other(format!(
                    "a line is longer than {} MB",
                    limits::COMMAND_BYTES >> 17
                )));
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
    #[doc(hidden)]
    pub fn run_text(&mut self, name: &str, text: &str, sink: Sink) -> ControlFlow<()> {
        let mut script = Script::new(name);
        script.feed(self, text, sink)?;
        script.finish(self, sink)
    }

    /// Where a script is: beside the one that loads it, in `Command Files/`, in the home, or in the current folder.
    #[doc(hidden)]
    pub fn find_script(&self, name: &Path) -> Result<PathBuf> {
        let Some(current_folder) = &self.current_folder else {
            let error = Diagnostic::error("this session reads no files");
            return Err(error.hinting("set `Options::home` to let it load scripts"));
        };
        let disk = &self.library.disk;
        let look = |name: &Path| {
            let beside = || {
                self.loading
                    .last()
                    .and_then(|script| script.parent())
                    .map(|folder| folder.join(name))
                    .filter(|path| disk.exists(path))
            };
            let here = || Some(current_folder.join(name)).filter(|path| disk.exists(path));
            disk.find(&Path::new("Command Files").join(name))
                .or_else(beside)
                .or_else(here)
                .or_else(|| disk.find(name))
        };
        look(name)
            .or_else(|| look(&name.with_added_extension("txt")))
            .ok_or_else(|| {
                let scripts: Vec<String> = disk
                    .list("Command Files")
                    .map(|script| script + ".txt")
                    .collect();
                let near = crate::base::diagnostic::nearest(
                    &name.to_string_lossy(),
                    scripts.iter().map(String::as_str),
                )
                .map(|near| format!("did you mean `{near}`?"));
                Diagnostic::error(format!(
                    "there is no script {}, here or in Command Files/",
                    crate::base::diagnostic::abridged(&name.to_string_lossy())
                ))
                .with_hint(near)
            })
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

    /// Runs `work`, which runs scripts, with their files written and their reports delivered on a second thread.
    #[doc(hidden)]
    pub fn overlapped<T>(&mut self, sink: Sink, work: impl FnOnce(&mut Session, Sink) -> T) -> T {
        if self.budget().threads == 1 || self.library.disk.batch().is_none() {
            return work(self, sink);
        }
        let (scribe, desk) = Scribe::new();
        let sink = Mutex::new(sink);
        let deliver = |report| {
            sink.lock()
                .map_or(ControlFlow::Break(()), |mut sink| sink(report))
        };
        crate::base::platform::with_threads(|threads| {
            self.scribe = threads
                .spawn(|| desk.work(&mut { deliver }))
                .map(|_| scribe);
            // A panic must not leave the other thread waiting.
            let result =
                std::panic::catch_unwind(AssertUnwindSafe(|| work(self, &mut { deliver })));
            self.scribe = None;
            result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    fn run_piece(&mut self, piece: Piece, sink: Sink) -> ControlFlow<()> {
        let (report, unwritten) = match piece {
            Piece::Problem(diagnostic) => (diagnostic.into(), None),
            Piece::Statement(statement) => {
                let (mut report, unwritten, script) = self.execute(&statement);
                if let Some(script) = script {
                    match self
                        .find_script(Path::new(&script.text))
                        .and_then(|path| self.run_file(&path, sink))
                    {
                        Ok(flow) => flow?,
                        Err(error) => report
                            .diagnostics
                            .push(error.at(script.span).within(&statement.source)),
                    }
                }
                (report, unwritten)
            }
        };
        let ends = report.details.effect == Effect::Exit
            || report
                .diagnostics
                .iter()
                .any(|diagnostic| diagnostic.severity() == Severity::Cancelled);
        match &self.scribe {
            Some(scribe) => scribe.pass(report, unwritten)?,
            None => sink(report)?,
        }
        if ends {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
