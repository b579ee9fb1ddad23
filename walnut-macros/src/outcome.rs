//! What the compiler answered to a job, as plain data that the cache can keep.

use std::collections::BTreeSet;
use std::path::PathBuf;

#[derive(Default)]
pub struct Results {
    /// One for each task.
    pub outcomes: Vec<Outcome>,
    /// The paths that were looked at, whether or not they exist.
    pub paths: BTreeSet<PathBuf>,
    /// For each task that ran, and was not cached, the steps that it had left.
    #[cfg(test)]
    pub steps: Vec<Option<u64>>,
}

/// All that remains of running one task.
#[derive(Default)]
pub struct Record {
    pub outcome: Outcome,
    pub paths: Vec<PathBuf>,
    /// What it has defined, for `Scope::apply`.
    pub changes: Vec<u8>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Outcome {
    pub errors: Vec<Failure>,
    pub warnings: Vec<String>,
    /// The truth of a predicate without free variables.
    pub verdict: Option<bool>,
    /// For each argument, whether it may be negative.
    pub signed: Vec<bool>,
    /// Whether its Rust types have made `msd_neg_2` the default system.
    pub has_signed_default: bool,
    /// The const parameters of the runtime's type, after the number of arguments.
    pub sizes: Vec<usize>,
    /// For each of the narrow sizes of a pointer, the error that it gives, or an empty text.
    pub pointer_errors: Vec<String>,
    /// Empty if the request asked for none, failed, or was skipped.
    pub tables: Vec<u8>,
    /// The Rust code of a `fn` that needs no tables, or an empty text.
    pub arithmetic: String,
}

impl Outcome {
    pub fn has_tables(&self) -> bool {
        !self.tables.is_empty()
    }
}

#[derive(Debug, PartialEq)]
pub struct Failure {
    pub message: String,
    /// Where it is in the text of a command.
    pub position: Option<Position>,
}

/// Both count from 1, and the column is in characters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}
