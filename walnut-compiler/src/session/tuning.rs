//! The value that decides how far a script runs ahead of its files.

/// Commands that may have ended before their files are written. It bounds the memory that those
/// hold.
///
/// At 16, a script of 400 small `def`s takes over twice as long. Four times as many gain nothing.
pub(super) const BACKLOG: usize = 64;

/// A `fn` that is plain arithmetic does without its automaton, if that takes more steps than this. A
/// small automaton is worth having, since it may show a shortcut, and makes later calls cheap.
/// Unoptimized, as in a macro, this is about a tenth of a second.
pub(super) const MOST_FUEL_FOR_ARITHMETIC: u64 = 1 << 22;
