//! Long work, which leaves the interpreter to other threads and ends at Ctrl-C.
//!
//! Python handles a signal only on its main thread, and only when asked. So the work gets a thread
//! of its own, and its caller asks while it waits.

use std::panic::resume_unwind;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, Builder};
use std::time::Duration;

use pyo3::prelude::*;
use walnut_compiler::{Diagnostic, Monitor};

use crate::report::exception;

/// Short enough that Ctrl-C seems to act at once.
const PAUSE: Duration = Duration::from_millis(30);

/// The result of `work`, or its error as an exception.
pub fn attempt<T: Send>(
    python: Python,
    monitor: &Monitor,
    work: impl FnOnce() -> Result<T, Diagnostic> + Send,
) -> PyResult<T> {
    watch(python, monitor, work, || Ok(()))?.map_err(|error| exception(python, error))
}

/// Like [`attempt`], but work that `is_brief` runs without a thread.
pub fn query<T: Send>(
    python: Python,
    monitor: &Monitor,
    is_brief: bool,
    work: impl FnOnce() -> Result<T, Diagnostic> + Send,
) -> PyResult<T> {
    if is_brief {
        work().map_err(|error| exception(python, error))
    } else {
        attempt(python, monitor, work)
    }
}

/// Calls `meanwhile` now and then, and once more at the end. If that or a signal's handler raises,
/// `work` is cancelled.
pub fn watch<T: Send>(
    python: Python,
    monitor: &Monitor,
    work: impl FnOnce() -> T + Send,
    mut meanwhile: impl FnMut() -> PyResult<()>,
) -> PyResult<T> {
    // Nothing is sent. The channel closes when the work ends, even by a panic.
    let (working, mut ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        let worker = Builder::new().spawn_scoped(scope, move || {
            let _working = working;
            work()
        })?;
        let mut outcome = Ok(());
        let mut has_ended = false;
        while outcome.is_ok() && !has_ended {
            let ended = &mut ended;
            let wait = move || ended.recv_timeout(PAUSE) == Err(RecvTimeoutError::Disconnected);
            has_ended = python.detach(wait);
            outcome = meanwhile().and_then(|()| python.check_signals());
        }
        if outcome.is_err() {
            monitor.cancel();
        }
        let result = python.detach(|| worker.join());
        if outcome.is_err() {
            monitor.resume();
        }
        let result = result.unwrap_or_else(|panic| resume_unwind(panic));
        outcome.map(|()| result)
    })
}
