//! Decides how a query is to be answered, and works out the tables for that.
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
pub(super) use chunkers::{Chunker, Chunkers};
pub(super) use finder::Finder;
pub(super) use levels::Levels;
pub(super) use stride::Stride;
