//! Threads that borrow from their caller. Starting one may fail, and every caller copes with that.

use std::thread::{self, Builder, Scope, ScopedJoinHandle};

pub fn available_threads() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Starts threads, all of which end before [`with_threads`] returns.
pub struct Threads<'scope, 'env>(&'scope Scope<'scope, 'env>);

pub struct Worker<'scope, T>(pub(super) ScopedJoinHandle<'scope, T>);

pub fn with_threads<'env, T>(work: impl for<'scope> FnOnce(Threads<'scope, 'env>) -> T) -> T {
    thread::scope(|scope| work(Threads(scope)))
}

impl<'scope> Threads<'scope, '_> {
    /// `None` if the system has no thread to spare. Then `work` has not run.
    pub fn spawn<T: Send + 'scope>(
        &self,
        work: impl FnOnce() -> T + Send + 'scope,
    ) -> Option<Worker<'scope, T>> {
        Builder::new().spawn_scoped(self.0, work).ok().map(Worker)
    }
}

impl<T> Worker<'_, T> {
    /// Waits for the result. A panic of the worker goes on in the caller.
    pub fn join(self) -> T {
        self.0
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}
