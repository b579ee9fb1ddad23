//! The clock, the stack, memory, threads and other programs. A port to another host, such as a
//! browser, changes this module alone; `clippy.toml` keeps the rest of the crate from going round
//! it.

#![allow(clippy::disallowed_methods)]

mod clock;
mod memory;
mod programs;
mod threads;

pub(crate) use clock::{Instant, Stopwatch, deadline_after, has_passed};
pub(crate) use memory::held_bytes;
pub(crate) use programs::filtered;
pub(crate) use threads::{available_threads, on_large_stack, with_threads};
