//! The race for a quantifier block, whose routes eliminate its variables in different orders.
//!
//! The order decides how many tracks the automata on the way have, and each further track
//! multiplies the size of the alphabet.

mod counter_first;
mod innermost_first;
mod narrowest_first;
mod partial_sums;
mod question;
mod solved;

use question::{BlockRoute, Question};
use walnut_automata::meter::MeteredResult;

use crate::logic::plan::context::Context;
use crate::logic::plan::form::Block;
use crate::logic::plan::rewrite::Buckets;
use crate::logic::plan::{Node, Planner};

/// Of two routes with the same promise, the earlier one ranks higher.
pub(super) const ROUTES: &[BlockRoute] = &[
    solved::ROUTE,
    counter_first::ROUTE,
    partial_sums::ROUTE,
    narrowest_first::ROUTE,
    innermost_first::ROUTE,
];

impl Planner<'_> {
    /// A formula without quantifiers that agrees with `block` wherever the context holds.
    pub(in crate::logic::plan) fn race_for_block(
        &self,
        block: Block,
        context: &Context,
    ) -> MeteredResult<Node> {
        let formula = block.node();
        let buckets = Buckets::new(block);
        self.race(ROUTES, &Question { buckets, context }, &formula)
    }
}
