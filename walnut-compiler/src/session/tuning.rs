//! The value that decides how far a script runs ahead of its files.

/// Commands that may have ended before their files are written. It bounds the memory that those
/// hold.
///
/// At 16, a script of 400 small `def`s takes over twice as long. Four times as many gain nothing.
pub(super) const BACKLOG: usize = 64;
