//! What each piece of work spends from the meter, in steps.
//!
//! A step is about one transition handled, and work of one step a transition is charged where it
//! is done. Every other weight is here, since the race is fair only if they agree with each other.
//! They are rough estimates of running time: they decide which method wins, never its result.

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

/// Taking up a state, apart from its transitions.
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

/// Hashing the rows of `states` states, of `degree` transitions each, and grouping the hashes.
#[inline(always)]
pub(super) fn group_by_signature(states: usize, degree: usize) -> usize {
    states * (light_pass(degree) + 3)
}

/// The same, where the states are scattered and the hashes are sorted.
#[inline(always)]
pub(super) fn sort_by_signature(states: usize, degree: usize) -> usize {
    states * (degree + 8)
}
