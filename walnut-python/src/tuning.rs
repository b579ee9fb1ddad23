//! The value that decides when an automaton gets tables.

/// Tables are built once batches have asked this many queries, and one more for each transition.
///
/// TUNING
pub const QUERIES_BEFORE_TABLES: usize = 2_000;
