//! Tuning.

/// A route has products to build before it determinizes, so it starts on more fuel than a method.
pub const ROUTE_FIRST_FUEL_FACTOR: u64 = 24;

/// The words of a formula are reversed on this much fuel to see whether they get smaller. One that
/// needs more is unlikely to.
pub const MIRRORING_FUEL: u64 = 400_000;

/// Where sums carry from place to place in no fixed way, msd is better even for words this many
/// times as large.
pub const MSD_ADVANTAGE_IN_RECURRENCES: usize = 2;

/// In an integer base, msd has to guess the carry of each sum, and lsd knows it. That outweighs a
/// reversal at the end once the carries of all arguments have this many values together.
pub const MANY_CARRIES: u64 = 1 << 12;

/// An automaton for a smaller coefficient is cheap.
pub const LEAST_LARGE_COEFFICIENT: u64 = 1 << 9;

/// Each value costs about as much as this many states.
pub const STATES_PER_VALUE: u64 = 32;

/// The most values that are put in for one variable.
pub const MOST_VALUES_PUT_IN: u64 = 1 << 14;

/// The most for all the atoms of a formula together.
pub const MOST_VALUE_CASES: u64 = 1 << 16;

/// An automaton for a smaller coefficient is cheap.
pub const LEAST_SPLIT_COEFFICIENT: u64 = 64;

/// A substitution of fewer states is cheap wherever it is done, and on its own it is cached.
pub const COSTLY_CALL_STATES: usize = 100;

/// A carry automaton has a state for each value below its constant, so a larger one gets a track of
/// its own.
pub const MOST_CARRIED: u64 = 256;

/// Arguments are substituted together while that needs no more symbols than this. Each one more
/// saves a determinization, and multiplies the transitions.
pub const MOST_JOINT_SYMBOLS: u64 = 1 << 11;

/// A context that holds a variable to this much leaves little of a quantifier.
pub const MOST_SMALL_VALUE: u64 = 8;

/// A lemma is not the favourite if its alphabet is wider than the bucket's by more than this.
pub const MOST_LEMMA_WIDENING: u64 = 4;

/// A bucket with this many free variables is worth splitting into narrower ones.
pub const LEAST_WIDE_VARIABLES: usize = 5;

/// With an adder of this many states, two factors are compared faster without it.
pub const LEAST_LARGE_ADDER: usize = 500;

/// Past this, everything is forgotten before the next command, so a long script stays small.
pub const MOST_CACHED_BYTES: usize = 32 << 20;

/// A failed proof reports this many strings, since a learner can mend many for the price of one.
pub const MOST_MISTAKES: usize = 256;

/// Only this many are looked at, the nearest first, so that a long formula does not cost its
/// square.
pub const MOST_CONTEXT_CONJUNCTS: usize = 48;

/// Sets of this many states are already as fast as any.
pub const SMALL_TEACHER_STATES: usize = 128;

/// Looking for a smaller teacher may cost a few times what the present one did to build.
pub const TEACHER_FUEL_PER_TRANSITION: u64 = 16;

pub const TEACHER_LEAST_FUEL: u64 = 100_000;

/// A term of letters with more possible values than this is not split into cases.
pub const MOST_LETTER_VALUES: usize = 1 << 10;

/// Finding those values tries each pair from two operands.
pub const MOST_LETTER_PAIRS: usize = 1 << 14;

/// More constraints than this cost more to join than the projection that they replace.
pub const MOST_PAIRS_OF_BOUNDS: usize = 4;

/// Holes in no known order make a case for each order, which is soon too many.
pub const MOST_SPLITS: usize = 40;

/// The work grows with the square of the length, and long formulas are not ranges.
pub const MOST_SUMS_IN_CASES: usize = 64;

/// A longer formula is left as its automaton, which has done the work of joining it.
pub const MOST_SUMS_IN_DEFINITION: usize = 48;

/// Each elimination can square the number of inequalities. Past this many it gives up.
pub const MOST_INEQUALITIES: usize = 64;

/// Each elimination can also double the length of the coefficients. A consequence with a longer
/// one is left out, which is safe.
pub const MOST_COEFFICIENT_BITS: u64 = 512;

/// A sum of this many variables, in this many conjuncts besides its equation, makes no constraint
/// much wider.
pub const MOST_SHORT_TERMS: usize = 2;

pub const MOST_SHORT_USES: usize = 1;

/// Each alternative costs a projection.
pub const MOST_ALTERNATIVES: usize = 8;

/// A sentence is decided by one search, with no projection at all, while it has at most this many
/// symbols.
pub const MOST_SEARCHED_SYMBOLS: u64 = 1 << 13;

/// In a long block only this many variables are weighed, which keeps a chain from costing its cube.
pub const MOST_WEIGHED_VARIABLES: usize = 16;

/// Each branch costs a projection.
pub const MOST_BRANCHES: usize = 16;

/// The arguments that are tried as the index, for each variable.
pub const MOST_INDEX_CANDIDATES: usize = 8;

/// A range with an end is followed this many times as far as one without, since finishing it makes
/// its quantifier known.
pub const BOUNDED_REACH_FACTOR: u64 = 64;

/// Only what belongs to smaller numbers is kept, which bounds the memory of a long search.
pub const MOST_REMEMBERED_NUMBERS: u64 = 1 << 16;

/// It gives up beyond this reach. Larger witnesses are not small, and automata find them sooner.
pub const MOST_REACH: u64 = 1 << 24;

/// A block of more variables has too many tuples to try.
pub const MOST_SEARCHED_VARIABLES: usize = 32;

/// Solving every equation takes time quadratic in the block, and is not tried on a longer one.
pub const MOST_REWRITTEN_CONJUNCTS: usize = 64;

pub const ROUTE_EARLY_ADVANTAGE: u64 = 12;
pub const ROUTE_LATE_ADVANTAGE: u64 = 10;
pub const MOST_TEACHER_PERCENT: usize = 66;
