//! What the compiler answered to a job, as plain data that the cache can keep.

use std::path::PathBuf;

pub struct Results {
    /// One for each request.
    pub outcomes: Vec<Outcome>,
    /// The paths that were looked at, whether or not they exist.
    pub paths: Vec<PathBuf>,
}

#[derive(Default)]
pub struct Outcome {
    pub errors: Vec<Failure>,
    pub warnings: Vec<String>,
    /// The truth of a predicate without free variables.
    pub verdict: Option<bool>,
    /// For each argument, whether it may be negative.
    pub signed: Vec<bool>,
    /// The const parameters of the runtime's type, after the number of arguments.
    pub sizes: Vec<usize>,
    /// For each of the narrow sizes of a pointer, the error that it gives, or an empty text.
    pub pointer_errors: Vec<String>,
    /// Empty if the request asked for none, failed, or was skipped.
    pub tables: Vec<u8>,
}

impl Outcome {
    pub fn has_tables(&self) -> bool {
        !self.tables.is_empty()
    }
}

pub struct Failure {
    pub message: String,
    /// Where it is in the text of a command.
    pub position: Option<Position>,
}

/// Both count from 1, and the column is in characters.
#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}
