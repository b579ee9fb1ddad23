//! Turns an automaton into something that answers queries without the compiler.
//!
//! To ask whether an automaton accepts an integer, one finds the digits of the integer and follows
//! a transition for each. That is 64 dependent lookups for a `u64` in base 2, and more work in a
//! system such as Fibonacci's. This module prepares tables with which a query needs only a few
//! lookups, or none. It works in three stages.
//!
//! 1. `machine` turns the automaton into a complete transition table, and `codec` describes the
//!    number system of each track.
//! 2. `shortcut` tries to prove that a remainder, or a count of ones, decides the answer. `plan`
//!    builds tables that read several digits at a step.
//! 3. `tables` writes the result as the bytes that `walnut-runtime` reads, with the help of
//!    `writer`. Or `source` writes it as a Rust or C file that has no dependency.
//!
//! An item that is plain `arithmetic` needs none of this, and is written as that arithmetic.
//!
//! A few terms recur. A *chunk* is a fixed number of consecutive digits of one integer, such as a
//! byte in base 2. A *place* is the position of a digit or of a chunk, counted from 0 at the least
//! significant end. The *width* of a query says whether its integers have 64 or 128 bits.
//!
//! The sizes and thresholds that bear only on speed are in `tuning`.

mod arithmetic;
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

pub(crate) use arithmetic::{MachineType, Program};
pub use plan::TableSize;
#[cfg(feature = "standalone")]
pub use source::Language;
#[cfg(feature = "standalone")]
pub(crate) use source::{Automata, SourceFile, SourceItem};
pub(crate) use tables::{Queries, count_tables, function_tables, shortcut_tables, tables};
