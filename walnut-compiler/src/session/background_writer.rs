//! Writes a command's files on a second thread while the next command computes, and only then
//! passes its report on.
//!
//! On small problems the files take as long as the proofs. Reports keep their order, and each still
//! comes after its files, or with the reason why they could not be written.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};

use crate::commands::{DeferredFiles, Report, Sink};
use crate::library::PendingWrite;
use crate::session::tuning::BACKLOG;
use crate::syntax::Statement;
use crate::syntax::command::Definition;

/// The files of a definition that is already in use.
pub(super) struct Unwritten {
    pub files: DeferredFiles,
    pub statement: Statement,
    pub definition: Definition,
    /// Holds back whoever wants to read them.
    pub pending: PendingWrite,
}

struct Delivery {
    report: Report,
    unwritten: Option<Unwritten>,
}

#[derive(Default)]
struct Status {
    /// The sink wants no more reports.
    has_stopped: AtomicBool,
    last_write_succeeded: AtomicBool,
    /// The definitions whose files could not be written.
    failures: Mutex<Vec<Definition>>,
}

/// The session's end of the queue.
pub(super) struct BackgroundWriter {
    sender: SyncSender<Delivery>,
    status: Arc<Status>,
}

/// The other end, which runs on the second thread.
pub(super) struct WriterLoop {
    receiver: Receiver<Delivery>,
    status: Arc<Status>,
}

impl BackgroundWriter {
    pub fn new() -> (BackgroundWriter, WriterLoop) {
        let (sender, receiver) = sync_channel(BACKLOG);
        let status = Arc::<Status>::default();
        let writer = BackgroundWriter {
            sender,
            status: status.clone(),
        };
        (writer, WriterLoop { receiver, status })
    }

    /// Until one has, each command writes its own files, so that in a folder that cannot be written
    /// no command runs ahead on a definition that is about to fail.
    pub fn last_write_succeeded(&self) -> bool {
        self.status.last_write_succeeded.load(Relaxed)
    }

    pub fn note_successful_write(&self) {
        self.status.last_write_succeeded.store(true, Relaxed);
    }

    /// Queues a report behind its files. Breaks once the sink has.
    pub fn deliver(&self, report: Report, unwritten: Option<Unwritten>) -> ControlFlow<()> {
        let is_sent = self.sender.send(Delivery { report, unwritten }).is_ok();
        if is_sent && !self.status.has_stopped.load(Relaxed) {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }

    pub fn take_failures(&self) -> Vec<Definition> {
        let failures = self.status.failures.lock();
        std::mem::take(&mut failures.unwrap_or_else(PoisonError::into_inner))
    }
}

impl WriterLoop {
    /// Returns when the session has dropped its end and all is written.
    pub fn run(self, sink: Sink) {
        for Delivery {
            mut report,
            unwritten,
        } in &self.receiver
        {
            if let Some(unwritten) = unwritten {
                self.write(unwritten, &mut report);
            }
            if !self.status.has_stopped.load(Relaxed) && sink(report).is_break() {
                self.status.has_stopped.store(true, Relaxed);
            }
        }
    }

    fn write(&self, unwritten: Unwritten, report: &mut Report) {
        let Unwritten {
            files,
            statement,
            definition,
            pending,
        } = unwritten;
        match files() {
            Ok(notes) => {
                let notes = notes.into_iter().map(|note| statement.place(note));
                report.diagnostics.extend(notes);
            }
            Err(error) => {
                self.status.last_write_succeeded.store(false, Relaxed);
                let failures = self.status.failures.lock();
                failures
                    .unwrap_or_else(PoisonError::into_inner)
                    .push(definition);
                report.withdraw(statement.place(error));
            }
        }
        // Only now, so that whoever waits sees a failure too.
        drop(pending);
    }
}
