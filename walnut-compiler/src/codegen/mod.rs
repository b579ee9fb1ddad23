//! Turns an automaton into something that answers queries without the compiler.
//!
//! It starts from a `machine`, with a `codec` for each of its tracks, and makes a `plan` for its
//! queries. `tables` writes that as the bytes that the runtime crate reads, and `source` as a
//! source file that needs nothing at all.

mod codec;
mod full_table;
mod machine;
mod plan;
mod shortcut;
#[cfg(feature = "standalone")]
mod source;
mod tables;
mod tuning;
mod writer;

#[cfg(feature = "standalone")]
pub use source::Language;
#[cfg(feature = "standalone")]
pub(crate) use source::{SourceFile, SourceItem};
pub(crate) use tables::{Queries, count_tables, function_tables, tables};
