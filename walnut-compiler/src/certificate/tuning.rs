//! The values that decide how much a certificate is eased for its checker. None bears on what it
//! proves.
//!
//! Each names an input of `walnut certify` that shows its effect. Steps are those of our meter.

/// Walnut does this many literal steps in a second or two, so nothing need be made easier.
///
/// With too few, easy formulas get lemmas too: at a thousandth, `everyday-t` has 53 sentences in
/// place of 16, and takes 60 times as long to certify.
pub(super) const CHEAP_STEPS: u64 = 20_000_000;

/// Beyond this many literal steps Walnut may need a minute, and the formula is named as expensive.
///
/// With too few the remark means nothing: at 20,000 it is made of 8 formulas of `everyday-t`.
pub(super) const EXPENSIVE_STEPS: u64 = 200_000_000;

/// A lemma that the planner cannot find in so many steps would be too large for Walnut.
///
/// At 1,000, `?msd_trib At (t<n & t<m) => TR[i+t]=TR[j+t]` gets no lemma, and is expensive.
/// `phrase-conjugate` is indifferent from a million up.
pub(super) const PLANNED_STEPS: u64 = 1_000_000_000;

/// Each pair of a lower and an upper bound of a range is a case, with its own call of the lemma.
///
/// At 1, `?msd_trib At (t<n & t<m) => TR[i+t]=TR[j+t]` gets no lemma, and is expensive.
pub(super) const MOST_CASES: usize = 4;

/// Definitions are written out to this depth, in search of a range.
///
/// At 1, `?msd_trib At $below(t,n) => TR[i+t]=TR[j+t]` is expensive if `$below` calls another
/// predicate that says `t<n`.
pub(super) const MOST_UNFOLDINGS: usize = 4;

/// Lean's kernel checks about so many transitions in a second, on one core.
pub(super) const LEAN_TRANSITIONS_PER_SECOND: usize = 8_000;

/// A project that takes so long gets a remark.
pub(super) const SLOW_LEAN_SECONDS: usize = 300;

/// One step with more transitions would take Lean over an hour, and its witness hundreds of megabytes.
pub(super) const MOST_LEAN_TRANSITIONS: usize = 30_000_000;

/// Each case of a comparison is written out, and takes Lean a second or so.
pub(super) const MOST_LEAN_CASES: usize = 256;

/// The kernel keeps every term until its theorem ends, which is some kilobytes for each transition. It also remembers
/// lookups that far, so much shorter theorems are slower.
pub(super) const TRANSITIONS_PER_THEOREM: usize = 20_000;

/// A file of the proof ends after so many transitions or bytes, since Lean holds all its theorems in memory.
/// With ten times as many, `phrase-witness` takes 6.6 GB and not 3.8.
pub(super) const PART_TRANSITIONS: usize = 200_000;
pub(super) const PART_BYTES: usize = 1 << 22;

/// Lean checks so many transitions in a few seconds, so no other way to ease a formula is tried.
pub(super) const CHEAP_LEAN_TRANSITIONS: usize = 30_000;

/// The steps that each way gets in the first round. They are enough for a lemma in Tribonacci.
pub(super) const FIRST_EASING_STEPS: u64 = 1 << 25;
