//! What an operating system provides.

mod atomic_file;
pub(crate) mod files;
mod programs;

pub(crate) use atomic_file::AtomicFile;
pub use atomic_file::write_atomically;
pub(crate) use programs::graphviz;
