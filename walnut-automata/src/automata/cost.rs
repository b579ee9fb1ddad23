//! The cost model: how many steps each kind of work spends from the [`Meter`](crate::meter::Meter).
//!
//! Methods that race each other are given equal numbers of steps, which is fair only if a step
//! takes about the same time in each of them. The unit is one transition handled. Work that costs
//! exactly that is charged where it is done, and every other weight is collected here so that they
//! can be compared.
//!
//! The weights are rough estimates of running time. They decide which method wins, and never what
//! it returns.

use crate::narrowing::narrow;

/// Writing an array from end to end, which vector instructions do several cells at a time.
#[inline(always)]
pub(super) fn fill(cells: usize) -> usize {
    cells / 4
}

/// A pass that copies or compares entries in order.
#[inline(always)]
pub(super) fn light_pass(entries: usize) -> usize {
    entries / 2
}

/// A pass that looks up or files each entry somewhere else.
#[inline(always)]
pub(super) fn lookups(entries: usize) -> usize {
    2 * entries
}

/// Work of this many steps, most of which miss the cache or a branch.
#[inline(always)]
pub(super) fn scattered(steps: usize) -> usize {
    2 * steps
}

/// Visiting a state, not counting its transitions.
pub(super) const VISIT_STATE: usize = 4;
/// Adding a state to Thompson's construction, which keeps two lists for each.
pub(super) const THOMPSON_STATE: usize = 16;

/// Exploring one state of any type, whose successors go through a general hash map.
#[inline(always)]
pub(super) fn explore_state(edges: usize) -> usize {
    VISIT_STATE + 8 * edges
}

/// Exploring states that are packed in a `u64`.
#[inline(always)]
pub(super) fn explore_packed(states: usize, edges: usize) -> usize {
    VISIT_STATE * states + lookups(edges)
}

/// Hashing the rows of `states` states, of `degree` transitions each.
#[inline(always)]
pub(super) fn hash_rows(states: usize, degree: usize) -> usize {
    states * (light_pass(degree) + 1)
}

/// Hashing the rows of states that are scattered in memory, and sorting the hashes.
#[inline(always)]
pub(super) fn sort_by_signature(states: usize, degree: usize) -> usize {
    states * (degree + 8)
}

// Stepping sets of states.

/// Adding the pattern of one state, kept as a whole row of `cells`, with vector instructions.
pub(super) fn dense_pattern(cells: usize) -> usize {
    cells / 12 + 1
}

/// Adding the pattern of one state, kept as a list of `entries`.
pub(super) fn sparse_pattern(entries: usize) -> usize {
    light_pass(entries) + 2
}

/// Stepping 64 sets at once, through this many transitions and transposed squares.
pub(super) fn sliced_batch(transitions: usize, squares: usize) -> usize {
    transitions / 2 + transpose(squares)
}

/// Filling and transposing this many squares of 64 by 64 bits.
pub(super) fn transpose(squares: usize) -> usize {
    64 * squares
}

/// Storing new sets of this total length. Most of the time goes on getting fresh memory from the
/// system.
#[inline(always)]
pub(super) fn store_sets(words: usize) -> usize {
    2 * words
}

/// Hashing a short set of states and finding it in its table.
pub(super) const INTERN_SET: usize = 6;

/// Intersecting two sets of `words` words in place, `count` times.
#[inline(always)]
pub(super) fn intersections(count: usize, words: usize) -> usize {
    count * (fill(words) + 2)
}

// Learning.

/// Passing a compact set of this length through one test of the tree, whose set has `words`
/// words.
#[inline(always)]
pub(super) fn tree_test(length: usize, words: usize) -> usize {
    if length == words {
        2 + words / 16
    } else {
        4 + length / 2
    }
}

/// Splitting a state that has this many prefixes.
#[inline(always)]
pub(super) fn split_state(prefixes: usize) -> usize {
    20 + lookups(prefixes)
}

/// Finding a suffix that has been worked out before.
pub(super) const KNOWN_SUFFIX: usize = 3;

/// Working out a suffix of `words` words from the transitions on its first symbol.
#[inline(always)]
pub(super) fn new_suffix(edges: usize, words: usize) -> usize {
    20 + edges / 3 + 4 * words
}

/// Probing prefixes member by member, given the words and the members of them all.
#[inline(always)]
pub(super) fn probe_by_member(prefixes: usize, words: usize, members: usize) -> usize {
    (6 * prefixes + words + members) / 3
}

/// Probing prefixes of `bytes` bytes each, byte by byte.
#[inline(always)]
pub(super) fn probe_by_byte(prefixes: usize, bytes: usize) -> usize {
    prefixes * (2 + bytes / 3)
}

/// Testing a set for subsumption in the antichain search, not counting its members.
pub(super) const OFFER_SET: usize = 8;

/// Keeping a set of this length for later, in a queue or an index.
#[inline(always)]
pub(super) fn keep_set(length: usize) -> usize {
    40 + 2 * length
}

/// Testing `count` sets of `words` words for being a subset, which mostly stops early.
#[inline(always)]
pub(super) fn compare_sets(count: usize, words: usize) -> usize {
    count * (3 + words / 32)
}

// Listing and counting strings.

/// Collecting and sorting the possible next symbols, out of this many transitions.
pub(super) fn sort_choices(transitions: usize) -> usize {
    transitions + 8
}

/// Adding up `terms` integers of any length, whose sum has `bits` bits.
pub(super) fn big_sum(terms: usize, bits: u64) -> usize {
    terms * (8 + narrow::<usize>(bits) / 64)
}
