//! Bounds on what input may ask for. `docs/limits.md` lists them for users.

pub(crate) use walnut_automata::limits::{BASE, TRACKS};

/// Parentheses, brackets, quantifiers and prefix operators inside one another.
pub(crate) const NESTING: usize = 2_000;
/// Macro calls inside one another.
pub(crate) const MACRO_DEPTH: usize = 64;
/// Bytes that the macros of one predicate may expand to.
pub(crate) const MACRO_BYTES: usize = 4 << 20;
/// Scripts loading one another.
pub(crate) const LOAD_DEPTH: usize = 64;
/// Decimal digits of a constant, written or computed.
pub(crate) const CONSTANT_DIGITS: usize = 20_000;
/// Cases of one term, which `if`, `min`, `max` and `abs` make.
pub(crate) const CASES: usize = 1 << 14;
/// Bytes of a script or library file.
pub(crate) const FILE_BYTES: u64 = 4 << 30;
/// Bytes of one command.
pub(crate) const COMMAND_BYTES: usize = 16 << 20;
/// Characters of a name, which has to fit a file name.
pub(crate) const NAME_LENGTH: usize = 200;
/// Rows of all the matrices of one linear representation.
pub(crate) const MATRIX_ROWS: usize = 1 << 28;
/// Their entries, where the zeros are written out too.
pub(crate) const MATRIX_ENTRIES: usize = 1 << 28;
/// Results that `test` and `values` list.
pub(crate) const LISTED: usize = 10_000_000;
