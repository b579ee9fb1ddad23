//! What an operating system provides.

mod atomic_file;
pub(crate) mod files;
mod memory;
mod programs;
mod stack;

pub(crate) use std::time::Instant;

pub(crate) use atomic_file::AtomicFile;
pub use atomic_file::write_atomically;
pub(crate) use memory::held_bytes;
pub(crate) use programs::graphviz;
pub(crate) use stack::on_large_stack;

/// Here another thread can watch long work, so that need not give signs of life.
pub(crate) fn heartbeat() {}
