//! The tuning values of the algorithms on automata. They affect speed and memory only, never a
//! result.
//!
//! Each comment says what the value controls, and names a benchmark that shows what goes wrong
//! without it. A name with a hyphen, such as `everyday-rs`, is a script in `benches/scripts`. A
//! name without one, such as `och3`, is one of the hard determinizations in `docs/performance.md`.
//!
//! Each factor was measured by changing that value alone. "Steps" are those of the meter on one
//! thread, which are exactly repeatable. "Time" is processor time, in which differences under a
//! quarter are noise. Where a comment says that a script is *indifferent*, the algorithm needs some
//! value but no effect was measured.
//!
//! The weights that turn work into steps are in [`cost`](super::cost).
//!
//! # The methods
//!
//! Each method of determinization is defended by what happens without it:
//!
//! | Without | Script | Steps |
//! |---|---|---|
//! | Learning, proved by induction | `trib-factors`, `random-factors` | over 4 times |
//! | Learning, proved by inclusion | `och3` | over 4 times |
//! | Double reversal | `pisotlargepower`, `toeplitz` | about 4 times, or more |
//! | Absorbing states | `def within` in `everyday-rs` | 2 times |
//! | Subsets closed under simulation | `r3ef` | over 2 times |
//! | Simulation in the antichain search | `och3`, `thm4test` | over 3 times |
//! | The backward search, by congruence | `testg0011` | over 2 times |
//! | The learner's probes | `random-factors`, `och3` | about 4 times, or more |
//!
//! The plain subset construction wins most small problems, and is the only method for automata with
//! output and for `--literal`.

use crate::schedule::Advantage;

// The race between the methods.

/// The least fuel of the first round, which lets the subset construction finish an everyday
/// quantifier before any rival starts.
///
/// `everyday-mw` takes 1.2 times the steps at a fifteenth of this, and 1.3 times at 16 times this.
pub const FIRST_FUEL: u64 = 150_000;

/// The first round also has at least this much fuel for each transition of the automaton.
///
/// Without it, `sum-trib` takes 1.1 times the steps. At 400, the rivals start too late, and
/// `phrase-recurrence` takes twice the steps.
pub const FIRST_FUEL_PER_EDGE: u64 = 24;

/// The outsiders sit out until they share this much fuel for each transition, which is about what a
/// method needs just to set itself up.
///
/// At 0, `narayana-factors` takes 1.1 times the steps. At 128, `everyday-rs` takes twice the steps.
pub const SETUP_FUEL_PER_EDGE: u64 = 8;

/// Learning with a proof by inclusion wins only on large problems, so it sits out until the
/// outsiders share this much fuel.
///
/// At 0, `everyday-mw` and `phrase-recurrence` take about 1.25 times the steps. `och3` is
/// indifferent up to 32 times this.
pub const LEAST_INCLUSION_FUEL: u64 = 1 << 20;

/// The advantage of a favourite when another method's outlook is about as good.
///
/// With an early advantage of 1, `everyday-mw` takes 1.2 times the steps, and with 16,
/// `phrase-recurrence` takes 1.6 times. With a late advantage of 4, `toeplitz` takes 3 times the
/// steps.
pub const CONTESTED_ADVANTAGE: Advantage = Advantage { early: 4, late: 1 };

/// The advantage of a favourite whose outlook is clearly the best.
///
/// With only the contested advantage, `random-periods` takes 1.2 times the steps. It is indifferent
/// to 4 times these values, which would make a wrong outlook cost more.
pub const CLEAR_ADVANTAGE: Advantage = Advantage { early: 16, late: 8 };

/// The outsiders share their fuel in proportion to these weights, one for each outlook.
///
/// With equal weights, `toeplitz` takes 1.3 times the steps.
pub const PROMISING_WEIGHT: u64 = 16;
pub const OPEN_WEIGHT: u64 = 4;
pub const FADING_WEIGHT: u64 = 2;
pub const DOUBTFUL_WEIGHT: u64 = 1;

/// An outsider sits out while it holds more memory than this and more than the favourite, so that a
/// losing method cannot fill the machine.
///
/// At 0, the eventual winner of `toeplitz` sits out, and it takes 3 times the steps. `r3ef` is
/// indifferent to any larger value.
pub const OUTSIDER_BYTES: usize = 384 << 20;

/// An outsider may also hold one byte for this many steps of the round, so that none sits out for
/// ever.
///
/// This is a guarantee and not a measured gain. It applies only to rounds of over 6 billion steps,
/// which none of the measured scripts reaches.
pub const STEPS_PER_OUTSIDER_BYTE: u64 = 16;

// The outlooks of the methods.

/// While sets multiply, more are waiting than have been expanded. A subset construction counts as
/// closing, and so as promising, once this many have been expanded for each that waits.
///
/// At 1 it is favoured too early, and `tribfaceeq` takes 1.3 times the steps. If it is never
/// favoured, so does `pisotlargepower`.
pub const CLOSING_RATIO: usize = 2;

/// A subset construction does not count as closing before it has expanded this many sets, since a
/// short queue means little at the start.
///
/// At 64 times this, `pisotlargepower` takes 1.3 times the steps. It is indifferent down to 0.
pub const LEAST_CLOSING_SETS: usize = 256;

/// A construction that seemed to be closing loses its favour when its expanded sets have grown by
/// this factor since, because it was only growing slowly.
///
/// If it never does, `everyday-rs` takes 1.2 times the steps.
pub const CLOSING_PATIENCE: usize = 3;

/// It keeps its favour while the square of its queue's growth is at most this many times the growth of
/// its expanded sets. Sets that multiply would make the queue grow in step with them.
///
/// Without this, `cliff-unbordered` takes over twice the steps.
pub const STEADY_QUEUE_FACTOR: usize = 4;

/// A queue that was shorter than this is not called steady. It may be following one long path.
///
/// At 0, the automaton of a constant with 2,000 digits takes several times the steps.
pub const LEAST_STEADY_QUEUE: usize = 1 << 10;

/// A subset construction is not fading while it has at most this many sets for each state of its
/// input, or for each state that the answer is known to have.
///
/// If the size of the answer is ignored, `large-subsets-18` takes 1.2 times the steps. At 64,
/// `och3` takes 1.2 times the steps.
pub const REASONABLE_SETS_PER_STATE: usize = 4;

/// A subset construction is not fading while it has at most this many sets.
///
/// At a sixteenth of this, `everyday-rs` takes 1.5 times the steps. If it never fades, `och3` takes
/// twice the steps and 3 times the memory.
pub const LEAST_FADING_SETS: usize = 1 << 14;

/// Double reversal becomes doubtful when its first construction is fading and has more sets than
/// this, since the reverse is then seldom the easy direction.
///
/// Without this, `large-subsets-20` takes 1.1 times the steps. `toeplitz` is indifferent down to
/// 4,096.
pub const MANY_REVERSED_SETS: usize = 1 << 17;

/// Learning becomes doubtful when the answer is known to have more states than this, since it costs
/// far more for each state than the subset construction does.
///
/// At 300, `random-factors` takes over 4 times the steps. Without a limit, `large-subsets-20` takes
/// 1.25 times the steps and 1.4 times the memory.
pub const MANY_STATES_TO_LEARN: usize = 100_000;

/// Learning becomes promising when its guess has stopped growing, but not before it has taken this
/// many steps. A right guess does not show that its proof will be short.
///
/// At 0, `pisotlargepower` takes 1.8 times the steps. If it never becomes promising,
/// `gamard2factoreq` takes 1.5 times the steps and twice the memory.
pub const LEAST_STEPS_TO_LEVEL_OFF: u64 = 1 << 26;

/// A guess counts as still growing when it has gained its size divided by this.
///
/// `tribmirror` is indifferent from 1 to 64.
pub const GUESS_JUMP_DIVISOR: usize = 4;

// The subset construction.

/// A subset construction looks for absorbing states once it has taken this many steps for each
/// transition, and has more sets than there are states.
///
/// If it never does, two commands of `everyday-rs` take twice the steps. The `A` of the k-abelian
/// complexity of Tribonacci then takes 14 GB in place of 1.2.
pub const STEPS_PER_EDGE_BEFORE_ABSORBING: u64 = 20;

/// If that search takes more steps than the construction has, it is given up until those have grown by
/// this factor. So all the searches that fail waste a small part of the work.
pub const ABSORBING_RETRY_FACTOR: u64 = 8;

/// A fading subset construction turns to simulation only after this many steps for each transition,
/// which is about the most that simulation costs.
///
/// At 0, `gamard2factoreq` takes 1.25 times the steps. If it never does, `r3ef` takes over twice
/// the steps.
pub const PLAIN_STEPS_PER_EDGE: u64 = 1_000;

/// Sets are closed under simulation only if that multiplies the transitions by at most this, since
/// closed sets are slower to step.
///
/// At 0, `r3ef` takes over twice the steps. A larger value has not been measured on a benchmark.
pub const MOST_CLOSURE_GROWTH: usize = 4;

/// An alphabet of up to this many symbols is not reduced to classes.
///
/// If every alphabet is reduced, `wide-tracks` takes 1.3 times the steps. If none is, `wide-digits`
/// takes 4 times the steps.
pub const NARROW_ALPHABET: u32 = 32;

// Sets of states.

/// Sets of up to this many words are always bit sets, and never lists of members.
///
/// At 0, `everyday-rs` takes 1.1 times the steps. Without lists, `linear-zeckendorf` takes 8 times
/// as long and 10 times the memory.
pub const SHORT_SET_WORDS: usize = 6;

/// Patterns are stored in full if at least one cell in this many is non-zero, since a vector
/// instruction adds several cells in the time of one entry of a list.
///
/// If they never are, `everyday-mw` takes 1.06 times the steps. At 100, `phrase-recurrence` takes
/// 2.5 times the steps and the memory.
pub const MOST_CELLS_PER_ENTRY: usize = 5;

/// Sets are stepped 64 at a time only if that needs at most this many squares of bits, which is 16
/// MiB for each thread.
///
/// If they never are, `prcrep2` takes 3.6 times the steps. It is indifferent to any larger value.
pub const MOST_SLICED_SQUARES: usize = 1 << 15;

/// A list of candidates for simulation waits twice as long each time that it has been propagated,
/// up to this many times. It then carries many changes at once.
///
/// Without the waiting, `tribfaceeq` takes twice the steps.
pub const MOST_DOUBLINGS: u8 = 20;

// The learner.

/// Learning gives up on a counterexample longer than this. The string is run once for each state
/// that it adds, and such long ones come from constants, which the subset construction handles
/// well.
///
/// At 16, `narayana-factors` takes over 4 times the steps. Without a limit, `long-constant` takes
/// over 10 times the steps.
pub const LONGEST_COUNTEREXAMPLE: usize = 1 << 12;

/// A search stops when it has this many counterexamples, plus those of
/// [`STATES_PER_COUNTEREXAMPLE`].
///
/// With one counterexample for each proof, `random-factors` takes over 4 times the steps. It is
/// indifferent up to 1,024.
pub const MOST_COUNTEREXAMPLES: usize = 64;

/// A search may collect one more counterexample for this many states of the guess.
///
/// Without these, `gamard2factoreq` takes 1.5 times the steps. `random-factors` is indifferent down
/// to 1.
pub const STATES_PER_COUNTEREXAMPLE: usize = 4;

/// After an early counterexample, a search that needs no sets visits this many more nodes for each
/// state of the guess.
///
/// At 1, `random-factors` takes 1.07 times the steps. At 64, `trib-factors` takes 1.15 times the
/// steps.
pub const FURTHER_NODES_PER_STATE: usize = 4;

/// A failed proof is expected to yield one new state, and one more for this many states of the
/// guess. The learner probes while that does better.
///
/// At 1 it probes too little, and `trib-factors` takes 1.1 times the steps. If it expects only one
/// state, it probes too much, and `jaef` takes 1.25 times the steps.
pub const STATES_PER_YIELDED_STATE: u64 = 32;

/// A failed proof is expected to yield at most this many states, however large the guess is.
///
/// At 1, `jaef` takes 1.25 times the steps. Without a limit, a large guess is probed too little,
/// and `large-image-74` takes 1.4 times the steps.
pub const MOST_STATES_PER_PROOF: u64 = 48;

/// The next proof is expected to cost at least this many steps for each transition of the guess,
/// since the last one was of a smaller guess.
///
/// `random-factors` takes 1.1 times the steps both at 0 and at 400.
pub const LEAST_PROOF_STEPS_PER_EDGE: u64 = 24;

/// Suffixes are lengthened by bit slicing if there are at least this many, and otherwise one by
/// one.
///
/// If they always are, `narayana-factors` takes 1.2 times the steps. If they never are, so does
/// `random-factors`.
pub const LEAST_SLICED_SUFFIXES: usize = 4;

/// The suffixes of counterexamples are kept as strings if a full bit set is this many times as long
/// as the average prefix.
///
/// If they always are, `och3` takes 1.2 times the steps. If they never are, `narayana-factors`
/// takes 1.4 times the steps.
pub const TINY_PREFIX_RATIO: usize = 16;

/// A probe builds a table for each byte of a set only if sets have at most this many words. The
/// tables take 64 KiB for each word, so more would crowd the cache.
///
/// Without tables, `random-factors` runs as many instructions but mispredicts 1.3 times as many
/// branches. `och3` is indifferent up to 1,024.
pub const MOST_WORDS_FOR_BYTE_TABLES: usize = 16;

/// A probe builds those tables only for at least this many prefixes, which is twice the entries of
/// a table.
///
/// `random-negated` is indifferent down to 0.
pub const LEAST_PREFIXES_FOR_BYTE_TABLES: usize = 512;

// The proof by inclusion.

/// A turn of the antichain search has this many steps for each transition of the automaton. Work on
/// the simulation preorder starts after the first turn.
///
/// With a fixed turn of 200,000 steps, `trib4` takes twice the steps. At 256, simulation comes too
/// late, and `och3` takes 3 times the steps.
pub const INCLUSION_TURN_PER_EDGE: u64 = 16;

/// The simulation preorder nearly always pays, so its turns are this many times as long as those of
/// the search.
///
/// At 1, `tribmirror` takes 1.2 times the steps. `och3` is indifferent up to 64.
pub const SIMULATION_ADVANTAGE: u64 = 4;

/// A simulation preorder of more pairs than this is not used, since its tables could take over 400
/// MB.
///
/// If none is used, `och3` takes over 3 times the steps. A larger value has not been measured.
pub const MOST_SIMULATED_PAIRS: usize = 1 << 25;

/// In the index of subsets, a lookup of one member costs about as much as trying this many sets.
///
/// At 1,000 the index is hardly used, and `thm4test` takes 3 times as long. It is indifferent down
/// to 1.
pub const TRIES_PER_LOOKUP: usize = 3;

/// The backward search joins once the forward search has spent this many steps on one guess.
///
/// At 0, `thm4test` takes 1.3 times the steps. If it never joins, `testg0011` takes over twice the
/// steps.
pub const STEPS_BEFORE_BACKWARD_SEARCH: u64 = 1 << 27;

/// The length of a turn once both searches run. It has to outweigh starting a thread.
///
/// `testg0011` is indifferent down to an eighth of this.
pub const LONG_INCLUSION_TURN: u64 = 1 << 24;

/// On one thread, the forward search gets this many times the fuel of the backward one, which
/// seldom wins.
///
/// At 1, `thm2test` takes 1.05 times the steps. At 8, `testg0011` takes over twice the steps.
pub const FORWARD_ADVANTAGE: u64 = 2;

/// The backward search gives up if the reversed guess has more states than this, since its setup
/// and each of its steps grow with that number.
///
/// Without a limit, `thm2test` takes over 6 times as long and 16 times the memory.
pub const MOST_REVERSED_STATES: usize = 2_000;

// Minimization and trimming.

/// Moore's rounds give way to Hopcroft's worklist once they have visited each state this often on
/// average.
///
/// At 0, `trib-factors` takes 1.1 times the steps. Without a limit, `deep-cycle` takes over 100
/// times the steps.
pub const MOST_VISITS_PER_STATE: usize = 14;

/// Minimization starts with fingerprints if there are at least this many states. The tables of
/// fewer stay in the cache, where exact rounds cost little more.
///
/// Without fingerprints, `large-product` takes over twice as long. `everyday-t` is indifferent down
/// to 0.
pub const LEAST_FINGERPRINTED_STATES: usize = 1 << 15;

/// A cheap pass is worth repeating while it beats the one before by that one's result divided by
/// this. This applies to the rounds of fingerprints and to the sweeps of trimming.
///
/// At 1, the fingerprints stop too soon, and `large-product` takes 1.6 times the steps. It is
/// indifferent up to 1,000.
pub const PASS_GAIN_DIVISOR: usize = 8;

/// Trimming turns to a backward search after this many sweeps that did not gain speed.
///
/// Without sweeps, `linear-cone` takes 1.2 times the steps. It is indifferent to any larger value,
/// but the limit keeps the worst case from being quadratic.
pub const MOST_SWEEPS: usize = 8;

// Products and tables.

/// A product indexes its right operand by state and key if the index has at most this many cells
/// for each transition. Otherwise it searches the rows.
///
/// Without the index, `wide-tracks` runs 1.4 times the instructions. It is indifferent up to
/// 100,000.
pub const MOST_JOIN_CELLS_PER_EDGE: usize = 24;

/// A selection of tracks uses one table for up to this many symbols. Beyond that it uses two
/// smaller ones, and a division for each lookup.
///
/// With two tables always, `wide-tracks` runs 1.1 times the instructions. It is indifferent to any
/// larger value, which only costs memory.
pub const SMALL_SELECTION_TABLE: u32 = 1 << 12;

/// A table of keys is a plain array from the start if that has at most this many slots for each
/// transition of the input.
///
/// At 1,024, clearing the arrays makes `phrase-window` take nearly 3 times as long and 9 times the
/// memory. `everyday-mw` is indifferent down to 0.
pub const MOST_DIRECT_SLOTS_PER_EDGE: usize = 8;

/// A hashed table of keys becomes a plain array once that would have at most this many times its
/// slots.
///
/// If it never does, `large-product` takes about 1.3 times as long. It is indifferent up to 256.
pub const DIRECT_ADVANTAGE: usize = 4;

/// The slots of a new hash table. This must be a power of two, and a new table must take its first
/// few keys without a call of `make_room`.
///
/// At 65,536, clearing the tables makes `everyday-t` run over twice the instructions.
pub const FIRST_SLOTS: usize = 256;

/// A hash table of more slots than this is taken to have outgrown the cache. It is then filled more
/// densely, and its lookups are prefetched.
///
/// If no table is, `large-subsets-18` takes about 1.15 times as long, which is within the noise. It
/// is indifferent down to 1,024.
pub const LARGE_SLOTS: usize = 1 << 16;

// Prefetching.

/// This many lookups in a large table are prefetched together.
///
/// `large-subsets-18` takes about 1.4 times as long at 1, where no misses overlap, and also at
/// 65,536, where the memory has left the cache again before it is used.
pub const OVERLAPPED_LOOKUPS: usize = 256;

/// Fewer lookups are prefetched together if their sets already have this many words, so that the
/// sets stay in the cache.
///
/// `toeplitz` is indifferent from 64 up.
pub const MOST_GATHERED_WORDS: usize = 1 << 12;

/// A prefetch looks for its entry in this many consecutive slots.
///
/// `large-subsets-18` is indifferent from 1 to 12.
pub const USUAL_PROBES: usize = 3;

/// At most this many cache lines of a set are prefetched, since the processor fetches the rest of a
/// long one by itself.
///
/// `toeplitz` is indifferent from 0 to 64.
pub const MOST_PREFETCHED_LINES: usize = 4;

/// A loop over states prefetches this many states ahead, and twice as far for the index that
/// locates the data.
///
/// `large-product` is indifferent from 2 up.
pub const PREFETCH_DISTANCE: usize = 16;

// Threads and polls.

/// Work is split among threads only if it has at least this many steps, which outweigh starting a
/// thread.
///
/// At 512, `everyday-rs` on two threads takes 1.4 times the processor time. A larger value leaves
/// more of the work on one thread.
pub const PARALLEL_STEPS: usize = 1 << 17;

/// A thread's share of one batch has about this many steps at most. A batch cannot be stopped, and
/// it stores every new state each time that it finds it.
///
/// On two threads, `large-subsets-18` takes 1.7 times as long at 4,096. Without a limit, `toeplitz`
/// takes over 8 times as long and 16 times the memory.
pub const MOST_STEPS_PER_THREAD: usize = 2 * PARALLEL_STEPS;

/// The favourite runs in parallel with the outsiders only in rounds of at least this much fuel.
///
/// On two threads, `everyday-mw` takes 1.3 times the processor time at 0. If they never run in
/// parallel, `toeplitz` takes 1.5 times the steps.
pub const PARALLEL_FUEL: u64 = 1 << 21;

/// The antichain search forms a batch only if this many pairs are waiting for each pair of the
/// batch, since the successors of one pair might subsume the next.
///
/// On two threads, `gamard2factoreq` is indifferent down to 0.
pub const WAITING_PAIRS_PER_PAIR: usize = 4;

/// A batch of the antichain search ends after this many pairs have left the queue for each that it
/// has room for, since skipping subsumed pairs takes time too.
///
/// At 1, `gamard2factoreq` on two threads starts twice as many threads.
pub const MOST_POPS_PER_PAIR: usize = 8;

/// A long pass that spends its steps in bulk does so after this many entries, transitions or words,
/// so that a limit is noticed in time.
///
/// The longest gap between polls in `wide-progression` is under 40 ms with any value from 2^20 up.
/// Only far larger automata need it.
pub const ITEMS_BETWEEN_POLLS: usize = 1 << 22;
