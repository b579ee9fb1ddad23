//! The race for the product of some conjuncts, none of which has a quantifier.
//!
//! Usually only the plain route applies, and then there is no race.

mod built;
mod question;
mod stepped;

pub(in crate::logic::plan) use question::Needed;
use question::{ConjunctionRoute, Question};
use walnut_automata::meter::MeteredResult;

use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::{Node, Planner};

/// Of two routes with the same promise, the earlier one ranks higher.
pub(super) const ROUTES: &[ConjunctionRoute] = &[stepped::ROUTE, built::ROUTE];

impl Planner<'_> {
    /// The relation of the conjunction of `parts`, or as much of it as is `needed`.
    pub(in crate::logic::plan) fn race_for_conjunction(
        &self,
        parts: &[Node],
        needed: Needed,
    ) -> MeteredResult<MaybeNegated> {
        let formula = Node::And(parts.to_vec());
        self.race(ROUTES, &Question { parts, needed }, &formula)
    }
}
