//! What every stage needs: diagnostics, limits on input, and files.

pub(crate) mod diagnostic;
pub(crate) mod limits;
pub(crate) mod platform;
pub(crate) mod query_budget;
