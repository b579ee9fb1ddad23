//! The values that decide how fast a query is, but never what it answers.
//!
//! Each names a query that shows its effect, on random `u64`s. One that is marked *queries* is a
//! row of `cargo bench --bench queries`. The values that shape the tables are in the compiler's
//! `codegen/tuning.rs`.

/// A query with at most this many places is inlined, with a small buffer on the stack. One with
/// more has a buffer for the longest integers, and is not batched.
///
/// With 4, `?msd_3 MW[n]=1` (*queries*) takes ten times as long. With 256, a batch of
/// `?msd_fib FTM[n]=1` (*queries*) takes 1.6 times as long, since it clears a larger buffer.
pub(crate) const FEW_PLACES: usize = 64;

/// The number of inputs that a batch in a base cuts into chunks together. A shorter batch is
/// answered one input at a time.
///
/// A batch of `T[47*n]=1` (*queries*) takes about a fifth longer with a quarter as many, and also
/// with four times as many.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) const BASE_LANES: usize = 64;

/// The number of those inputs whose lookups are interleaved, with their states in registers.
///
/// A batch of `T[47*n]=1` (*queries*) takes a third longer with 2, and nearly twice as long with
/// 32.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) const WALKS: usize = 8;

/// The number of vectors that a batch in base 2 steps side by side, since each shuffle waits for
/// the one before.
///
/// With 1, a batch of `T[a]=RS[b]` (*queries*) takes a fifth longer. With 8 it is a tenth faster,
/// but only a batch of at least 256 inputs would be shuffled.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) const SHUFFLE_VECTORS: usize = 2;

/// The most arguments for which a batch in base 2 uses shuffles. Every symbol costs a shuffle at
/// every step, and each argument doubles the symbols.
///
/// With 2, a batch of `T[a+b]=T[c]` (*queries*) takes twice as long. With 4, one of `T[a+b]=T[c+d]`
/// would be twice as fast.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) const MOST_SHUFFLED_TRACKS: usize = 3;

/// The number of queries that a batch interleaves in a system that is not a base.
///
/// A batch of `?msd_fib FTM[n]=1` (*queries*) takes about a fifth longer with 2. With 32 it is
/// slower than single queries.
pub(crate) const THRESHOLD_LANES: usize = 8;

/// The number of subtrees that `fill` remembers, on the stack. One that is forgotten is written out
/// again.
///
/// With a quarter as many, filling with the word `PI` (*queries*) takes 3.5 times as long. With
/// four times as many, a fill of 16 letters takes 1.5 times as long.
pub(crate) const REMEMBERED_SUBTREES: usize = 256;

/// An iterator skips up to this many tuples by visiting them, if counting a branch takes more than
/// one lookup.
///
/// With 0, skipping 100 tuples of `(x+y)%1001=7` takes 18 times as long. With 16 times as many,
/// skipping 4,000 takes 14 times as long.
pub(crate) const FEW_TUPLES: u64 = 1024;
