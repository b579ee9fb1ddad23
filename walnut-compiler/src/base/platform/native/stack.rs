//! A stack for deep recursion.

use std::thread::{self, Builder};

use crate::base::platform::threads::Worker;

/// Enough for the deepest nesting allowed, in a build without optimization. Only the part that is
/// used takes memory.
const LARGE_STACK_BYTES: usize = 96 << 20;

/// Runs `work` where it can recurse to the nesting limit; `None` if there is no memory for that.
pub(crate) fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    thread::scope(|scope| {
        let builder = Builder::new().stack_size(LARGE_STACK_BYTES);
        let worker = Worker(builder.spawn_scoped(scope, work).ok()?);
        Some(worker.join())
    })
}
