//! The clock, the stack, memory, threads, files and other programs. `native` and `browser` give the
//! same items, and `clippy.toml` keeps the rest of the crate from going round them.

#![allow(clippy::disallowed_methods)]

#[cfg(browser)]
pub(crate) mod browser;
mod clock;
#[cfg(not(browser))]
mod native;
mod threads;

#[cfg(browser)]
use browser as host;
#[cfg(not(browser))]
use native as host;

pub(crate) use clock::{Stopwatch, deadline_after, has_passed};
pub use host::write_atomically;
pub(crate) use host::{
    AtomicFile, Instant, files, graphviz, heartbeat, held_bytes, on_large_stack,
};
pub(crate) use threads::{available_threads, with_threads};

/// The largest memory budget. A table that doubles needs addresses for three times what it holds, and
/// a process with 32 bits is aborted when those run out. A browser reports that itself.
pub(crate) const MOST_MEMORY: Option<u64> = if usize::BITS == 32 && !cfg!(browser) {
    Some(1 << 30)
} else {
    None
};
