//! Decides how a query reads its integers, and builds the tables for that.
//!
//! Each lookup of a query has to wait for the state that the previous one gives. So a plan reads a
//! *chunk* of several digits at each lookup, and makes the chunks as long as the processor's cache
//! allows. A plan has two parts.
//!
//! - The `chunkers` cut integers into `chunks`. In a base they shift or divide. In any other system
//!   they search the tables of `levels`, which are built from `rows` and `finder`.
//! - An automaton reads the chunks. For a predicate or a word this is a `stride`, which
//!   `low_digits` may allow to skip the high digits. For a function it is a `bimachine`, which is
//!   built from a `first_pass`.
//!
//! A plan is plain data. The runtime's tables and the standalone sources are both written from it,
//! so they take the same steps.

mod bimachine;
mod chunkers;
mod chunks;
mod finder;
mod first_pass;
mod levels;
mod low_digits;
mod rows;
mod stride;

pub(super) use bimachine::Bimachine;
pub use chunkers::TableSize;
pub(super) use chunkers::{Chunker, Chunkers};
pub(super) use finder::Finder;
pub(super) use levels::Levels;
pub(super) use stride::Stride;
