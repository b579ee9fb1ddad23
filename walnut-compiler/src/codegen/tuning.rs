//! The sizes and thresholds of generated code. They decide how fast a query is, how large its
//! tables are, and how long they take to build, but never what it answers.
//!
//! Each value names a predicate that shows its effect. One that is marked *queries* or *by_hand* is
//! a row of `cargo bench --bench queries` or `--bench by_hand`. Any other can be added to those as
//! a row, or given to `walnut compile`. Times are for random `u64`s, on a processor with a
//! first-level cache of 32 KB. Steps are those of the meter.
//!
//! The constants named `STEPS_PER_...` are not here. Each estimates the cost of one loop, and
//! stands beside it.

// The length of a chunk.

/// The size budget of the table that reads the chunks. It is the size of a first-level cache.
///
/// With a quarter of it, `T[a+b]=T[c]` (*queries*) needs more lookups and takes twice as long. With
/// four times as much its lookups miss the cache, and it takes 1.7 times as long. A large automaton
/// would gain from more: `T[1001*n]=1` is then 1.7 times as fast, for three times the bytes.
pub(super) const MOST_CHUNK_TABLE_BYTES: usize = 32 << 10;

/// The most different chunks in a base that is a power of two.
///
/// With a quarter as many, `RS[n]=1` (*queries*) takes 1.6 times as long. Four times as many make
/// it a tenth faster, with a table four times as large.
pub(super) const MOST_CHUNKS_BY_SHIFTS: usize = 256;

/// The most different chunks in any other base. Each chunk costs a division, so longer ones pay.
///
/// With a quarter as many, `?msd_3 MW[n]=1` (*queries*) takes 1.5 times as long. Four times as many
/// save it no lookup.
pub(super) const MOST_CHUNKS_BY_DIVISION: usize = 2500;

/// The most different chunks in a system that is not a base.
///
/// With a quarter as many, `?msd_fib FTM[n]=1` (*queries*) takes 1.5 times as long. With four times
/// as many, and room for them in [`MOST_LEVEL_BYTES`], its tables double and it is no faster.
pub(super) const MOST_CHUNKS_BY_THRESHOLDS: usize = 400;

/// The size budget of the tables that find the chunks in such a system, for each row of ranges.
///
/// With a quarter of it, `?msd_fib FTM[n]=1` (*queries*) takes more than twice as long. More gains
/// nothing there.
pub(super) const MOST_LEVEL_BYTES: usize = 40 << 10;

/// At most this many rows get that budget, so that a system with many rows has tables of bounded
/// size.
///
/// `?msd_neg_fib n%3=0 & n>0` has six rows. With 1 it takes 1.4 times as long. With 8 it is 1.4
/// times as fast, for three times the bytes.
pub(super) const MOST_BUDGETED_ROWS: usize = 2;

/// Longer chunks are not even listed if that would take more than this many transitions. This
/// bounds the work for a system with a huge radix or thousands of states.
///
/// The tables of `?msd_trib n%2=0 & n>5000` are the same from a quarter of this to four times as
/// much.
pub(super) const MOST_CHUNK_EXTENSIONS: usize = 1 << 16;

/// A row has at most about this many buckets for each of its ranges. With fewer buckets, a guess
/// needs more corrections.
///
/// With 1, `?msd_fib FTM[n]=1` (*queries*) needs two corrections and takes a tenth longer. With 4
/// it needs one, so more change nothing.
pub(super) const BUCKETS_PER_RANGE: usize = 4;

// Small tables.

/// The size budget of the table that reads the chunks, where small tables are asked for. The code
/// of a query has a hundred bytes or more, so a smaller table would save little.
///
/// `RS[n]=1` then reads 5 digits at a lookup from 128 bytes, in place of 8 digits from 1,024.
pub(super) const MOST_SMALL_TABLE_BYTES: usize = 128;

/// The most different chunks in a system that is not a base, where small tables are asked for. Each
/// has a threshold of 8 bytes at each place, and longer chunks have fewer places.
///
/// `?msd_fib FTM[n]=1` then has 5 chunks at each of 31 places. With single digits it has 2 at each of
/// 92, which is no smaller.
pub(super) const MOST_SMALL_CHUNKS_BY_THRESHOLDS: usize = 5;

// Stopping at a sink.

/// A query tests for a sink only if more than this share of random inputs reach one early.
///
/// Without the test, `Ak k<n => T[i+k]=T[j+k]` (*queries*) takes eight times as long. A share of
/// 0.2 gives the test to `a<b & RS[a]=1` too, which gains nothing by it.
pub(super) const SHARE_THAT_MUST_SINK: f64 = 0.9;

/// "Early" means within the digits of a `u64` divided by this.
///
/// With 16, `Ak k<n => T[i+k]=T[j+k]` (*queries*) loses its test and takes eight times as long. A
/// later sink leaves fewer lookups to save.
pub(super) const EARLY_DIGITS_DIVISOR: usize = 4;

/// That share is not estimated for a table with more cells, which then gets no test. The estimate
/// takes a pass over the table for each early digit, and the meter does not count it.
///
/// Without this bound, the stride of `?msd_10 n%100003=1 & n>5000`, which has a million cells,
/// takes at most a tenth longer to build.
pub(super) const MOST_CELLS_FOR_SINK_ESTIMATE: usize = 1 << 18;

// Functions.

/// The most entries in the tables of a bimachine. A function that needs more is searched.
///
/// A search makes the Wythoff function (*by_hand*) 20 times slower, and `Ek k=n & m=1000*k`
/// 3,000 times. With a quarter of this, `?msd_fib m=50*n` is searched. If the subset construction
/// explodes, the steps wasted on it grow in proportion to this value, and are now 9 million for the
/// test `a_function_whose_passes_would_explode_is_searched`.
pub(super) const BIMACHINE_ENTRIES: usize = 1 << 20;

/// A bimachine may also have this many entries for each cell of its automaton's table, since a
/// search would need that table instead.
///
/// Without this allowance `?msd_10 m=n/120007` is searched, and takes 48 MB in place of 6.
pub(super) const BIMACHINE_ENTRIES_PER_CELL: usize = 4;

// Arithmetic.

/// A predicate with more variables, constants and chains of operators than this keeps its tables.
/// Its arithmetic grows with its text, and a walk does not.
///
/// `n!=1 & n!=4 & n!=9 & ...` reaches this with 43 conjuncts, which are over a hundred instructions.
/// Its walk is 8 lookups.
pub(super) const MOST_PARTS_OF_A_TERM: usize = 128;

// Shortcuts. One makes `Ek n=7*k` (*by_hand*) 16 times as fast, and `Ek n=10007*k` 400 times.

/// The steps allowed for the search for a shortcut.
///
/// `Ek n=10007*k` needs 33 million. A search that fails may waste them all, as it does for
/// `a%250=1 & b%250=2`.
pub(super) const SHORTCUT_FUEL: u64 = 40_000_000;

/// The most keys of a shortcut, which bounds its table of labels and the number of samples.
///
/// `Ek n=10007*k` needs a key for each remainder. Four times as many do not help `Ek n=70001*k`,
/// which then runs out of [`SHORTCUT_FUEL`].
pub(super) const MOST_KEYS: usize = 1 << 16;

/// A period up to this length is looked for in every automaton. A small automaton can have a long
/// period if that shares factors with the base.
///
/// With a quarter of this, `?msd_10 n%1000=1` loses its shortcut. The steps wasted on an automaton
/// without a period grow in proportion, and are now 86,000 for `RS[n]=1`.
pub(super) const LONGEST_CHEAP_PERIOD: usize = 1024;

/// A longer period is looked for up to this many times the number of states.
///
/// With a quarter of this, `n%10000=1` loses its shortcut, but the vain search for `T[5001*n]=1`
/// takes half the steps.
pub(super) const PERIOD_PER_STATE: usize = 16;

/// A set may be irregular below this value and still get a shortcut.
///
/// With a quarter of this, `Ex,y n=23*x+29*y` loses its shortcut. With four times as much, the
/// search for `Ek n=7*k` takes nearly four times the steps.
pub(super) const LONGEST_PREPERIOD: usize = 1024;

/// The value at which the samples begin. It must lie beyond an irregular start.
///
/// With 0, `Ex,y n=23*x+29*y` loses its shortcut. `Ek n=7*k` is indifferent from a quarter of this
/// to four times as much.
pub(super) const FIRST_SAMPLE: usize = 1 << 16;

/// The number of samples for the first guess at a period. Each later guess has twice as many.
///
/// The steps for `Ek n=7*k` differ by a fifth from 16 to 256, and are four times as many with
/// 4,096.
pub(super) const FEWEST_SAMPLES: usize = 64;

// Queries in numerical order.

/// The steps allowed for one try at an msd form of an automaton.
///
/// `?lsd_10 n%50021=7` needs 9 million, and otherwise stays in lsd. With four times as many, the
/// lsd automaton of `.{20}1.*` gets its full reversal, whose tables take 120 MB, in place of the
/// form for `u64`s, which takes 38 KB.
pub(super) const FORM_FUEL: u64 = 20_000_000;

/// The size budget of the counts of a predicate with one argument.
///
/// With a quarter of it, `count_below` on `T[5001*n]=1` takes 16 times as long. With four times as
/// much it is 1.5 times as fast, for twice the bytes.
pub(super) const MOST_COUNT_BYTES_FOR_SETS: usize = 4 << 20;

/// The same for several arguments. It is smaller, since there the counts serve only to skip tuples.
///
/// With four times as much, a long skip in the iterator of `(x+y)%1001=7` is 30 times as fast, but
/// the tables more than double. With less, [`MOST_COUNTS_ADDED`] decides and nothing changes.
pub(super) const MOST_COUNT_BYTES_FOR_TUPLES: usize = 64 << 10;

/// The most counts that a query may have to add up for a length that keeps none. This outranks the
/// two size budgets.
///
/// A long skip in the iterator of `(x+y)%1001=7` takes time nearly in proportion to this, while its
/// tables change by about a tenth for each factor of four.
pub(super) const MOST_COUNTS_ADDED: usize = 1 << 12;

/// An automaton that accepts fewer tuples than this is not cut off at `u64::MAX`, since an iterator
/// soon passes over those that lie beyond.
///
/// With four times as many, the iterator of `?msd_10 x<1200 & y>18446744073709551615 &
/// y<18446744073709551815` takes 50 times as long to end. With 0, `?msd_10 (x+y)%101=0 & x<1000 &
/// y<1000` is cut off for nothing, which doubles its tables.
pub(super) const MANY_TUPLES: u64 = 1 << 16;

// Standalone sources.

/// The longest loop that a C source asks GCC to unroll.
///
/// Without unrolling, the parity in base 3 (*by_hand*) takes twice as long. To unroll the 32
/// lookups of `T[1001*n]=1` as well makes no clear difference.
#[cfg(feature = "standalone")]
pub(super) const MOST_UNROLLED: usize = 24;
