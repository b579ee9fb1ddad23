//! The rewrites, each of which turns a quantifier block into something that means the same.
//!
//! They work on formulas only, and build no automaton. Whether a rewrite is worth doing is for the
//! routes to decide. A wrong rewrite would give a wrong theorem, so each says why it is sound, and
//! `docs/planner.md` has a table of them. Some are right only where the given [`Facts`] hold.

mod branches;
mod buckets;
mod cases;
mod definitions;
mod distance;
mod equations;
mod facts;
mod index_tracks;
mod indices;
mod lemma;
mod outer_terms;
mod partial_sums;
mod positions;
mod ranges;
#[cfg(test)]
mod tests;
mod values;

pub(super) use branches::branches;
pub(super) use buckets::Buckets;
pub(super) use cases::cases;
pub(super) use definitions::Definitions;
pub(super) use distance::{distant_counter, is_bounded, reads_at_a_distance, states_at_a_distance};
pub(super) use equations::{Solving, solved, solved_alternatives};
pub(super) use facts::Facts;
pub(super) use index_tracks::with_index_tracks;
pub(super) use indices::on_indices;
pub(super) use lemma::{Instance, Lemma};
pub(super) use outer_terms::with_outer_terms_named;
pub(super) use partial_sums::{MOST_IN_SHORT_SUM, with_partial_sums};
pub(super) use positions::{PositionSplit, Strand, has_blocks, variables_to_split};
pub(super) use ranges::range_is_inhabited;
pub(super) use values::{has_large_coefficient, with_values_put_in};
