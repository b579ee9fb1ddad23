//! What every stage needs, and what knows nothing of automata.

pub(crate) mod diagnostic;
pub(crate) mod lattice;
pub(crate) mod limits;
pub(crate) mod meter;
pub(crate) mod narrowing;
pub(crate) mod parallel;
pub(crate) mod platform;
pub(crate) mod query_budget;
pub(crate) mod schedule;
