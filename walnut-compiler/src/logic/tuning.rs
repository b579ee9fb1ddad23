//! The thresholds of the planner. They decide how long a formula takes, but never its automaton.
//!
//! Each value names a script of `benches/scripts` that shows its effect. A name such as
//! `tune-ranges: short` means one command of that script, run alone. A factor is in steps of the
//! meter on one thread, unless it is said to be in time; some work on formulas is not metered. "No
//! script" speaks of a sample of the quick ones. After a change, the snapshot in `tests/benchmarks`
//! shows what has happened to every script.
//!
//! The constants named `STEPS_PER_...` are not here. Each estimates the cost of one loop, and
//! stands beside it.

// The race between routes.

/// The favourite's first round is this many times as long as that of a method of determinization,
/// since a route has products to build first. No other route has a turn before it ends.
///
/// With a quarter of it, outsiders run on easy formulas too, and `phrase-three-positions` takes 1.3
/// times as long. With four times as much, `tune-witness` takes 1.4 times as long.
pub(super) const ROUTE_FIRST_FUEL_FACTOR: u64 = 24;

/// In the early rounds, the favourite gets this many times the steps of all the outsiders together.
/// It is trusted more than a favourite method is, because races nest and their losses multiply.
///
/// With 3, and 2 in the late rounds, `wide-dejean` takes 1.4 times as long, since its favourite is
/// right. With 48, `tune-witness` takes 1.6 times as long, since its favourite is wrong.
pub(super) const ROUTE_EARLY_ADVANTAGE: u64 = 12;

/// The same ratio once the rounds are long. It must not exceed [`ROUTE_EARLY_ADVANTAGE`].
///
/// With 2, `wide-dejean` takes 1.2 times as long.
pub(super) const ROUTE_LATE_ADVANTAGE: u64 = 10;

/// Two words are large if their states make this many pairs. If they are compared at a distance, the
/// plain route takes seconds, so it is worth looking for a better one first.
///
/// With no limit, `cliff-words` takes over six times as long.
pub(super) const MANY_STATES_AT_A_DISTANCE: u64 = 1 << 15;

/// The steps for each such look, given the `pairs` of states. That is well under a hundredth of what
/// the plain route would take, and at most about a tenth of a second.
pub(super) fn scouting_fuel(pairs: u64) -> u64 {
    pairs.saturating_mul(32).min(1 << 25)
}

/// Arithmetic is the favourite for this many steps where the automata look small too. Its own time
/// is then either less, or far more.
///
/// With 0, `linear-facts` takes three times as long, and with four times as many 1.4 times.
pub(super) const ARITHMETIC_PATIENCE: u64 = 1 << 22;

/// A favourite that has won within its patience gets this many times as much to find the witness.
///
/// With no limit, `linear-facts: three_coins` gets no counterexample.
pub(super) const WINNERS_PATIENCE_FACTOR: u64 = 4;

// Reading digits in the other direction.

/// In msd, lsd is the favourite if large words have this many times fewer states there.
///
/// With 1000, `cliff-words: direction` takes over seven times as long.
pub(super) const LSD_SHRINKAGE: usize = 4;

/// The steps that may go into reversing the words of a formula, to see whether they stay small.
///
/// With 100, the planner never learns that, and `lsd-trib-factors` takes over ten times as long.
/// With no limit, `tune-coefficients: irreversible` takes over ten times as long.
pub(super) const MIRRORING_FUEL: u64 = 400_000;

/// In a system that is not an integer base, msd is the favourite even if the words have this many
/// times as many states there, because the automata of sums are smaller.
///
/// With 0, `lsd-trib-factors` takes over ten times as long. With 8 it is the same.
pub(super) const MSD_ADVANTAGE_IN_RECURRENCES: usize = 2;

/// In an integer base, msd has to guess the carry of each sum, while lsd knows it. So lsd is the
/// favourite once the carries of all the arguments together can have this many values.
///
/// With four times as many, `tune-coefficients: progression` takes over seven times as long. A
/// quarter as many gain nothing.
pub(super) const MANY_CARRIES: u64 = 1 << 12;

// Large coefficients and constants.

/// The least coefficient that is avoided by putting in the values of its variable.
///
/// With four times as much, `tune-coefficients: few` takes over 20 times as long. With a quarter,
/// no script changes.
pub(super) const LEAST_LARGE_COEFFICIENT: u64 = 1 << 9;

/// Values are put in only if the constraint has at least this many times as many states.
///
/// With ten million, `tune-coefficients: few` takes over 20 times as long.
pub(super) const STATES_PER_VALUE: u64 = 32;

/// The most values that are put in for one variable.
///
/// With 256, `tune-coefficients: hundreds` takes over ten times as long. Each value takes time and
/// memory: `tune-coefficients: needless` spends nearly all its steps on values that it can do
/// without.
pub(super) const MOST_VALUES_PUT_IN: u64 = 1 << 14;

/// The most values that are put in for all the atoms of a formula together, which bounds the
/// memory. No script changes between a quarter of it and four times as much.
pub(super) const MOST_VALUE_CASES: u64 = 4 * MOST_VALUES_PUT_IN;

/// The least coefficient from which the factors of the base are taken out one at a time.
///
/// With four times as much, `tune-coefficients: powers` takes 1.5 times as long. With a quarter it
/// is a quarter faster, of a few milliseconds.
pub(super) const LEAST_SPLIT_COEFFICIENT: u64 = 64;

/// The automaton of a constraint has a state for each value up to its constant. A constant that
/// exceeds the coefficients by more than this is put on a further track instead.
///
/// With 0, `tune-coefficients: near` takes twice as long. With four times as much,
/// `tune-coefficients: far` takes five times as long.
pub(super) const MOST_CARRIED: u64 = 256;

/// A constraint that is estimated at this many states or more may be stepped beside the other
/// conjuncts.
///
/// With 500 times as many, `cliff-ratios: near` takes 400 times as long.
pub(super) const LEAST_STEPPED_STATES: u64 = 1 << 12;

/// A multiple whose constraint is estimated at this many states or more gets a name outside the
/// quantifiers that it does not depend on.
///
/// With ten million, `cliff-ranges` takes over 20 times as long.
pub(super) const LEAST_NAMED_STATES: u64 = 1 << 9;

// Arithmetic.

/// A set of tuples is listed by arithmetic only if it is at most this many boxes.
///
/// With 2, `cliff-sets` takes over 60 times as long. A set with more boxes pays for them all in vain.
pub(super) const MOST_BOXES: usize = 1 << 10;

/// Nor is it listed if it has more variables than this. A box takes some questions for each, and leaves twice
/// as many regions to search. With no limit, 70 equal variables take minutes to be refused.
pub(super) const MOST_BOX_VARIABLES: usize = 12;

/// The listing is the favourite if the automata take at least this many steps.
///
/// With no limit, `cliff-sets` takes over ten times as long.
pub(super) const LEAST_STEPS_FOR_BOXES: u64 = 1 << 18;

/// It stays the favourite for one in so many of those steps. With 4, `linear-zeckendorf: times` takes 1.4
/// times as long.
pub(super) const STEPS_PER_STEP_FOR_BOXES: u64 = 32;

/// So many solutions of the constraints are tried on the other conjuncts, at most.
///
/// With 1, `cliff-sets: letter` takes over 200 times as long.
pub(super) const MOST_CANDIDATES: usize = 64;

/// That route runs only if the product of the constraints is estimated at this many states or more, and
/// is the favourite if that of the equations is.
///
/// With ten billion, `cliff-sets: letter` takes over 100 times as long.
pub(super) const LEAST_STATES_FOR_CANDIDATES: u64 = 1 << 14;

/// The steps for which it stays the favourite, given those `states`. The automata take several times as many.
pub(super) fn candidates_fuel(states: u64) -> u64 {
    states.saturating_mul(32).min(ARITHMETIC_PATIENCE)
}

// Calls and letters.

/// A call that is estimated at more states than this is built only on the tuples that the other
/// conjuncts accept. A smaller one is built alone, so that the cache can share it.
///
/// With 0, `antipowers` takes 1.2 times as long. With no limit, `everyday-t` and `everyday-rs` take
/// 1.1 times as long.
pub(super) const COSTLY_CALL_STATES: usize = 100;

/// The arguments of a call are substituted together while that needs at most this many symbols.
/// Each further one saves a determinization, but multiplies the transitions.
///
/// With 1, `everyday-mw` takes 2.3 times as long. No script changes between a quarter of it and
/// four times as much.
pub(super) const MOST_JOINT_SYMBOLS: u64 = 1 << 11;

/// A constant argument of an automaton with this many states is put in before the others.
///
/// No script has so large a word with two indices. Below this, either order takes milliseconds.
pub(super) const LEAST_SLICED_STATES: usize = 1 << 12;

/// To translate arithmetic on two terms of letters, each pair of their values is tried. An atom
/// with more pairs than this is left to the literal evaluator, which tries only those that occur.
///
/// With 1, `tune-ranges: letters` takes four times as long. No script changes between a quarter of
/// it and four times as much.
pub(super) const MOST_LETTER_PAIRS: usize = 1 << 14;

// Words that are made in blocks.

/// A word with longer blocks is not split by position. Each position costs a substitution.
pub(super) const MOST_BLOCK_LENGTH: u32 = 1 << 12;

/// The split by position is the favourite if the product of the words may have this many states for
/// each case.
///
/// With 100,000, `cliff-images: fibonacci` takes over five times as long.
pub(super) const STATES_PER_POSITION_CASE: u64 = 16;

// Blocks and their equations.

/// A block with more conjuncts than this has no race, and goes narrowest bucket first. Solving all
/// its equations would take quadratic time.
///
/// With 0, `phrase-call` takes over ten times as long. With no limit, `tune-long: steps` takes six
/// times as long.
pub(super) const MOST_REWRITTEN_CONJUNCTS: usize = 64;

/// Only this many variables of a block are compared, to choose the narrowest bucket.
///
/// With 1, `wide-positions-7` takes 1.1 times as long. With no limit, the time is cubic in the
/// block, and `tune-long: chain` takes three times as much.
pub(super) const MOST_WEIGHED_VARIABLES: usize = 16;

/// A sentence whose variables together have at most this many symbols is decided by one search of
/// its product, with no projection.
///
/// With 0, `tune-blocks: differ` takes 3.5 times as long. With no limit, `tune-blocks: sparse`
/// takes ten times as long.
pub(super) const MOST_SEARCHED_SYMBOLS: u64 = 1 << 13;

/// An equation is solved without a race if its solution is a sum of at most this many variables,
/// and is needed in no argument and in at most [`MOST_SHORT_USES`] other conjuncts.
///
/// With 1, `tune-ranges: named` takes 30 times as long. With no limit, `wide-tracks` takes 4%
/// longer.
pub(super) const MOST_SHORT_TERMS: usize = 2;

/// See [`MOST_SHORT_TERMS`]. With 0, `tune-ranges: named` takes 30 times as long. With 4, no script
/// changes.
pub(super) const MOST_SHORT_USES: usize = 1;

/// The most blocks into which disjunctions of equations are multiplied out.
///
/// With 2, `tune-blocks: fourth` takes over ten times as long. With no limit, `tune-blocks: walk`
/// takes 60 times as long.
pub(super) const MOST_ALTERNATIVES: usize = 8;

/// A definition with more sums than this is never opened.
///
/// With 2, `phrase-window` takes over ten times as long. With no limit, each definition at the end
/// of `tune-long` is twice as long as the last, and those thirteen double the time of the script.
pub(super) const MOST_SUMS_IN_DEFINITION: usize = 48;

/// A definition that has only constraints is kept for the route by arithmetic, if it has at most this
/// many sums once its own calls are opened. This also bounds how deep such a formula nests.
///
/// With 16, `linear-facts: weekday` is left to the automata.
pub(super) const MOST_SUMS_IN_ARITHMETIC: usize = 128;

/// Partial sums are the favourite if the whole sum has this many symbols.
///
/// With half as many, `sum-trib` takes twice as long. With no limit, `wide-tracks` takes 20 times as long.
pub(super) const LEAST_SYMBOLS_OF_LONG_SUM: u64 = 64;

// Contexts and facts.

/// Only this many conjuncts of a context are consulted, the nearest first. Otherwise a formula with
/// many quantifiers would take quadratic time.
///
/// With a quarter as many, `tune-ranges: crowded` takes over 30 times as long. With four times as
/// many, no script changes.
pub(super) const MOST_CONTEXT_CONJUNCTS: usize = 48;

/// Fourier-Motzkin elimination gives up at more inequalities than this, since each variable that it
/// removes can square their number.
///
/// With 2, `wide-positions-9` takes about 100 times as long, or more. With no limit it is the same.
pub(super) const MOST_INEQUALITIES: usize = 64;

/// Each such step can also double the length of the coefficients, so a consequence with a longer
/// one than this is left out. Some limit is needed because the work is not metered.
/// `wide-positions-9` is the same with 1 and with no limit.
pub(super) const MOST_COEFFICIENT_BITS: u64 = 512;

/// A variable or a range that the context bounds by this much is small. Then a product with the
/// context is the favourite, and a lemma is not.
///
/// With 2, `tune-ranges: short` takes 14 times as long. With 32, no script is slower.
pub(super) const MOST_SMALL_VALUE: u64 = 8;

// The rewrites of a bucket.

/// A variable with nothing but bounds is eliminated by comparing each lower bound with each upper
/// bound, if there are at most this many pairs. Each pair becomes a constraint to be joined.
///
/// With 1, `tune-ranges: between` takes 40 times as long. With 16, no script is slower.
pub(super) const MOST_PAIRS_OF_BOUNDS: usize = 4;

/// The most parts of a disjunction that are eliminated one by one. Each costs a projection.
///
/// With a quarter as many, `tune-ranges: power` takes 38 times as long. With four times as many,
/// `tune-ranges: anyshift` takes twice as long.
pub(super) const MOST_BRANCHES: usize = 16;

/// The most splits of one range into cases.
///
/// With a quarter as many, `wide-positions-9` takes over 100 times as long. With four times as
/// many, `tune-ranges: holes` takes 25 times as long.
pub(super) const MOST_SPLITS: usize = 40;

/// A bucket with more sums than this is not split into cases, which takes quadratic time.
///
/// With 4, `wide-positions-9` takes about 100 times as long, or more. With no limit,
/// `tune-long: holes` takes five times as much time.
pub(super) const MOST_SUMS_IN_CASES: usize = 64;

/// From this many free variables on, cases are worked out before the race, and are the favourite if
/// each has fewer.
///
/// With 20, `wide-positions-7` takes 30 times as long. With 1, `tune-long: steps` takes several
/// times as much time.
pub(super) const LEAST_WIDE_VARIABLES: usize = 5;

/// The most arguments that are tried as the index that takes the place of a variable.
///
/// With no limit, `tune-long: shifts` takes three times as much time. With 2, no script changes.
pub(super) const MOST_INDEX_CANDIDATES: usize = 8;

// Lemmas.

/// A lemma is not the favourite if its alphabet is more than this many times that of its bucket.
///
/// With 1, `tune-ranges: power` takes nine times as long. With 16, `wide-leech` takes four times as
/// long.
pub(super) const MOST_LEMMA_WIDENING: u64 = 4;

/// If the step of a lemma has at most this many states, no smaller teacher is looked for.
///
/// With no limit, `random-factors` takes 1.3 times as long. With 0, `antipowers` takes 1% longer.
pub(super) const SMALL_TEACHER_STATES: usize = 128;

/// The steps that looking for a smaller teacher may take, for each transition of the lemma's step.
///
/// With a quarter as many it is not found, and `random-factors` takes 1.3 times as long. With four
/// times as many, `trib-palindromes` takes 1.3 times as long.
pub(super) const TEACHER_FUEL_PER_TRANSITION: u64 = 16;

/// Another teacher has more tracks, so it is used only if it has at most this percentage of the
/// states.
///
/// With 0, `random-periods` takes 1.3 times as long. With 1000, `large-subsequence` takes 1.2 times
/// as long.
pub(super) const MOST_TEACHER_PERCENT: usize = 66;

/// From this many states of the adder on, two factors are compared by shifts, without the adder.
///
/// With four times as many, `tune-systems` takes over seven times as long. With a quarter, no
/// script is slower.
pub(super) const LEAST_LARGE_ADDER: usize = 500;

/// A failed proof by shifts gives the learner this many examples to try.
///
/// With four times as many, `tune-systems` takes 1.3 times as long. From 1 up to this many, it
/// differs by less than a tenth.
pub(super) const MOST_MISTAKES: usize = 256;

// The search for small values.

/// The search gives up once it has tried this many values of each variable.
///
/// With 4, `phrase-witness` takes over ten times as long. It is the same from a quarter of this
/// value to four times as much.
pub(super) const MOST_REACH: u64 = 1 << 24;

/// A range that has an end is followed this many times as far as one that has none, since finishing
/// it makes the truth of its quantifier known.
///
/// With 1, `tune-witness` takes at least twice as long. With a million it is the same.
pub(super) const BOUNDED_REACH_FACTOR: u64 = 64;

/// The digits and letters of the numbers below this are remembered, which bounds the memory of a
/// long search. With 0, `tune-witness` takes 2.3 times as long.
pub(super) const MOST_REMEMBERED_NUMBERS: u64 = 1 << 16;

// The cache.

/// A cache larger than this is emptied between two commands, so that a long script stays small.
///
/// With 0, `trib-powers` takes three times as long. No script changes between a quarter of it and
/// four times as much.
pub(super) const MOST_CACHED_BYTES: usize = 32 << 20;

/// Where two terms with cases meet, and would give more cases than this, each first gets a variable
/// for its value.
pub(super) const MOST_CASES_MULTIPLIED: usize = 4;
