//! Writes a command's files on a second thread while the next command computes, and only then passes its report on.
//!
//! On small problems the files take as long as the proofs. Reports keep their order, and each still comes after its
//! files, or with the reason why they could not be written.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};

use super::Report;
use super::script::Sink;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::syntax::{ItemKind, Name, Statement};

/// Commands that may run ahead of their files.
const BACKLOG: usize = 64;

/// Writing that is still to be done, and gives its notes.
pub(super) type Files = Box<dyn FnOnce() -> Result<Vec<Diagnostic>> + Send>;

pub(super) struct Unwritten {
    pub files: Files,
    pub statement: Statement,
    pub defines: (ItemKind, Name),
}

enum Message {
    Report(Box<Report>, Option<Unwritten>),
    /// Dropping the sender answers it.
    Done(#[expect(dead_code)] SyncSender<()>),
}

#[derive(Default)]
struct Shared {
    has_stopped: AtomicBool,
    is_trusted: AtomicBool,
    /// The names whose files could not be written.
    failures: Mutex<Vec<(ItemKind, Name)>>,
}

pub(super) struct Scribe {
    sender: SyncSender<Message>,
    shared: Arc<Shared>,
}

/// The other end, which runs on the second thread.
pub(super) struct Desk {
    receiver: Receiver<Message>,
    shared: Arc<Shared>,
}

impl Scribe {
    pub fn new() -> (Scribe, Desk) {
        let (sender, receiver) = sync_channel(BACKLOG);
        let shared = Arc::<Shared>::default();
        (
            Scribe {
                sender,
                shared: shared.clone(),
            },
            Desk { receiver, shared },
        )
    }

    /// Whether the last definition was saved. Until one is, a command waits to learn how its own fares.
    pub fn is_trusted(&self) -> bool {
        self.shared.is_trusted.load(Relaxed)
    }

    pub fn trust(&self) {
        self.shared.is_trusted.store(true, Relaxed);
    }

    pub fn pass(&self, report: Report, unwritten: Option<Unwritten>) -> ControlFlow<()> {
        let is_sent = self
            .sender
            .send(Message::Report(Box::new(report), unwritten))
            .is_ok();
        if is_sent && !self.shared.has_stopped.load(Relaxed) {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }

    /// Returns once everything passed so far is written and reported.
    pub fn wait(&self) {
        let (done, answer) = sync_channel(0);
        if self.sender.send(Message::Done(done)).is_ok() {
            let _ = answer.recv();
        }
    }

    pub fn take_failures(&self) -> Vec<(ItemKind, Name)> {
        self.shared
            .failures
            .lock()
            .map(|mut failures| std::mem::take(&mut *failures))
            .unwrap_or_default()
    }
}

impl Desk {
    pub fn work(self, sink: Sink) {
        for message in self.receiver {
            let Message::Report(mut report, unwritten) = message else {
                continue;
            };
            if let Some(Unwritten {
                files,
                statement,
                defines,
            }) = unwritten
            {
                let placed = |diagnostic: Diagnostic| {
                    diagnostic.at(statement.span).within(&statement.source)
                };
                match files() {
                    Ok(notes) => report.diagnostics.extend(notes.into_iter().map(placed)),
                    Err(error) => {
                        self.shared.is_trusted.store(false, Relaxed);
                        self.shared
                            .failures
                            .lock()
                            .iter_mut()
                            .for_each(|failures| failures.push(defines.clone()));
                        report.withdraw(placed(error));
                    }
                }
            }
            if !self.shared.has_stopped.load(Relaxed) && sink(*report).is_break() {
                self.shared.has_stopped.store(true, Relaxed);
            }
        }
    }
}
