//! Turns an automaton into something that answers queries without the compiler.
//!
//! `tables` writes the bytes that the runtime crate reads, and `source` writes a source file that
//! needs nothing at all. Both start from a `machine`, with a `codec` for each of its tracks.

mod codec;
mod full_table;
mod machine;
mod source;
mod tables;

pub use source::Language;
pub(crate) use source::{Request, standalone};
pub(crate) use tables::{Queries, tables};
