//! The mathematics behind the commands, as functions that know no session, name or file.

pub(crate) mod beatty;
pub(crate) mod conversion;
pub(crate) mod counts;
pub(crate) mod functions;
pub(crate) mod growth;
pub(crate) mod guess;
pub(crate) mod languages;
pub(crate) mod limits;
pub(crate) mod listing;
pub(crate) mod morphic;
pub(crate) mod pattern_compiler;
pub(crate) mod quadratic;
pub(crate) mod quasipolynomial;
pub(crate) mod ranking;
pub(crate) mod reals;
pub(crate) mod recurrence;
pub(crate) mod series;
pub(crate) mod signs;
pub(crate) mod state_elimination;
pub(crate) mod transduction;
mod tuning;
pub(crate) mod words;
