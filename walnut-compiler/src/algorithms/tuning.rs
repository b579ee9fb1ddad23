//! The values that decide how fast the algorithms are, or how long their output is, but never what
//! it means.
//!
//! Each names an input that shows its effect. Steps are those of the meter. The thresholds of
//! `guess` are not here, since they decide which guess is accepted. Nor are the constants named
//! `STEPS_PER_...`, each of which estimates the cost of the loop beside it.

/// To prove that a predicate is a function, two directions of reading take turns. This is the fuel
/// of the first turn, for each transition of the automaton, and it doubles in each round.
///
/// Too little wastes the first rounds of the proof: a quarter of it doubles the steps for
/// `m=n/1000`. With too much, the slower direction runs long: four times as much triples the steps
/// for `?lsd_2 m=n/1000`, and without turns they are 150 times as many. Run either with
/// `walnut compile "f(n) -> m: ..."`.
pub(super) const FIRST_FUEL_PER_TRANSITION: u64 = 64;

/// State elimination chooses the cheapest of at most this many states, so that its time is not
/// quadratic.
///
/// With no bound, `regex` on the 6,001 states of `reg chain msd_2 "(01){3000}"` takes over five
/// times the steps. With too few the choices are poor: with 4, the expression for `n%13=0` is 2.5
/// times as long.
pub(super) const MOST_STATES_WEIGHED: usize = 500;

/// The steps allowed for finding the closed form of a count. A search that fails may waste them all.
///
/// They suffice for the coins 7, 37, 53 and 101, and for 1, 5, 10, 25, 50 and 100.
pub(super) const QUASIPOLYNOMIAL_FUEL: u64 = 100_000_000;

/// The closed form is guessed from this many values, and [`COUNT_SAMPLES_PER_RANK`] more for each
/// entry of the count's vectors. They must be over twice the sum of the coins.
///
/// The coins 1, 5, 10 and 25 have rank 7 in base 10, and need 84 values.
pub(super) const FEWEST_COUNT_SAMPLES: usize = 512;

/// The rank is about the sum of the coins, but less if they share factors with the base. The coins
/// 10, 25, 50 and 100 have rank 83, and need 372 values.
pub(super) const COUNT_SAMPLES_PER_RANK: usize = 6;

/// A count of up to this rank is minimized exactly, and one of higher rank modulo primes.
///
/// Exact elimination gives smaller entries, and takes a millisecond here. On the 2,198 states of the
/// occurrences in a window of `TR` it does not end in 30 s, and the primes take 0.6 s.
pub(super) const MOST_RANK_FOR_LATTICES: usize = 32;

/// Above this rank, the word of a count is found by fingerprints.
///
/// Up to here exactness is nearly free: `D` in `examples/k_abelian.txt` takes 0.3 s either way. For
/// Tribonacci, the reduction alone takes as long as the whole word does by fingerprints.
pub(super) const MOST_RANK_FOR_EXACT_WORDS: usize = 1 << 10;
