//! The values that decide how fast large files are read and written.
//!
//! The input that shows their effects is the file of `?msd_10 (a+b+c+d)%199=0`, which has two
//! million transitions.

/// What one thread reads at a time.
///
/// At 4 KB, starting the threads doubles the time of reading. It is indifferent from 256 KB to 4 MB.
pub(super) const BYTES_PER_PART: usize = 1 << 20;

/// Transitions that one thread formats at a time. A smaller automaton is written by one thread.
///
/// With no bound, defining that predicate takes 1.3 times as long. It is indifferent from a quarter
/// of this to four times as much.
pub(super) const TRANSITIONS_PER_CHUNK: usize = 1 << 16;

/// Up to this many symbols have their text prepared, which keeps that table small.
///
/// With none prepared, defining that predicate takes 1.5 times as long.
pub(super) const MOST_PREPARED_SYMBOLS: u32 = 1 << 16;
