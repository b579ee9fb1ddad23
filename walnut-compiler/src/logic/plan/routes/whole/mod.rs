//! The race for a whole formula, which is the outermost of the three.

mod arithmetic;
mod by_position;
mod few_values;
mod given_direction;
mod other_direction;
mod question;
mod small_values;

pub(in crate::logic) use question::Wanted;
use question::{Question, WholeRoute};
use walnut_automata::meter::MeteredResult;

use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::{Node, Planner};

/// Of two routes with the same promise, the earlier one ranks higher.
pub(super) const ROUTES: &[WholeRoute] = &[
    arithmetic::ROUTE,
    few_values::ROUTE,
    by_position::ROUTE,
    other_direction::ROUTE,
    given_direction::ROUTE,
    small_values::ROUTE,
];

impl Planner<'_> {
    /// The relation of `formula`, or as much of it as is `wanted`.
    pub(in crate::logic::plan) fn race_for_whole(
        &self,
        formula: &Node,
        wanted: Wanted,
    ) -> MeteredResult<MaybeNegated> {
        self.race(ROUTES, &Question { formula, wanted }, formula)
    }
}
