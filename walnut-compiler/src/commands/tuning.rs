//! The values that decide how much time a command spends beside its answer.

/// A smaller automaton is written while the next command runs. A larger one is written before its
/// command ends, under that command's budgets.
///
/// At 0, a script of 400 small `def`s takes 1.5 times as long. It is indifferent from a quarter of
/// this to four times as much.
pub(super) const MOST_DEFERRED_BYTES: usize = 1 << 20;

/// Extras, such as a counterexample, may take this many times the steps of the answer itself.
///
/// This is a bound on what users pay for them, and not a measured gain. The witness of
/// `phrase-witness` is found with 0 too.
pub(super) const EXTRAS_FUEL_FACTOR: u64 = 3;

/// They may also take a fraction of a second more, so that an easy answer always has them.
///
/// At 0, `An n%30011=5 & n%7=1 => T[n]=0` gets no counterexample.
pub(super) const EXTRAS_LEAST_FUEL: u64 = 50_000_000;

/// The search for a subtraction that decides an answer is an extra too, and never takes more than
/// this. It is a fiftieth of the macro's budget, so that an item which fits that goes on fitting it.
pub(super) const MOST_UNDERFLOW_FUEL: u64 = 200_000_000;

/// The steps that each way to an automaton for a count in a predicate gets, in turn. After the last, the
/// question is undecided. The last is about a second, and some five ways are tried.
pub(super) const COUNT_EFFORTS: [u64; 4] = [1 << 16, 1 << 20, 1 << 24, 1 << 28];

/// The same for `guess`, which has only one way, and is asked for nothing else.
pub(super) const GUESS_EFFORTS: [u64; 4] = [1 << 20, 1 << 24, 1 << 28, 1 << 31];

/// The steps that each system for an image gets in the first turn, and the factor by which they grow. Once one has its word, the
/// others have one more turn. So a slow candidate costs a bounded multiple of the quickest.
pub(super) const FIRST_SYSTEM_EFFORT: u64 = 1 << 24;
pub(super) const SYSTEM_EFFORT_GROWTH: u64 = 4;

/// A system that is built in, or that of the source, is taken if the word costs no more there, since other words can then stand
/// beside the image. Otherwise the cheapest is.
///
/// The image of `F` under `0->0100110 1->01101` costs 4,700 in Fibonacci, where its equal factors take 70 ms. That of `TR` under
/// `0->011 1->0 2->01` costs 157,000 in Tribonacci and 2,700 in its own system, where they take over 4 s and 70 ms.
pub(super) const CHEAP_WORD_COST: usize = 8_000;

/// The steps for finding a short morphism of a word. Without one, the system of `PI`'s image has an adder of 10,099 states.
pub(super) const SHORTER_TREE_EFFORT: u64 = 1 << 25;

/// The steps for proving an upper bound on the growth of a count, in each direction. They take a few seconds.
pub(super) const GROWTH_EFFORT: u64 = 1 << 30;

/// The steps for the closed form of a recurrence, and as many for its order. `recurrence` answers without them.
pub(super) const CLOSED_FORM_EFFORT: u64 = 1 << 29;
