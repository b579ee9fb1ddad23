//! The race for a whole formula, which is the outermost of the four.

mod arithmetic;
mod boxes;
mod by_position;
mod candidates;
mod few_values;
mod given_direction;
mod named_terms;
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
    boxes::ROUTE,
    candidates::ROUTE,
    few_values::ROUTE,
    by_position::ROUTE,
    named_terms::ROUTE,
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
        // The search for a witness counts as the same race as the sentence that has it. So the route
        // that decided the sentence goes first.
        let subject = match wanted {
            Wanted::First(order) => &Node::exists(order.to_vec(), formula.clone(), None),
            Wanted::All => formula,
        };
        self.race(ROUTES, &Question { formula, wanted }, subject)
    }
}
