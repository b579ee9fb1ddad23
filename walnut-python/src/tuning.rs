//! The values that decide how a batch of queries is answered.

/// Tables are built once batches have asked this many queries, and one more for each transition.
///
/// Those of the Fibonacci and Tribonacci words take about 5 ms, as do 2,000 of their letters without
/// tables.
pub const QUERIES_BEFORE_TABLES: usize = 2_000;

/// Indices that lie no further apart than this, on average, are read from a stretch of the word.
///
/// A million letters of the Fibonacci word take 21 ms at every seventh index, and 121 ms at every
/// ninth. For Thue-Morse, whose single letters are the cheapest, it is 15 ms and 21 ms.
pub const WIDEST_SPACING: usize = 8;
