//! What the routes for a quantifier block are asked.

use crate::logic::plan::context::Context;
use crate::logic::plan::rewrite::Buckets;
use crate::logic::plan::routes::offer::{Offered, Route};
use crate::logic::plan::{Node, Planner};

pub(in crate::logic::plan::routes) type BlockRoute =
    Route<for<'q> fn(&Planner, &'q Question<'q>) -> Offered<'q, Node>>;

/// Asks for a formula without quantifiers that agrees with a block wherever the context holds.
pub(in crate::logic::plan::routes) struct Question<'a> {
    /// The block, with no bucket taken out yet. None of its conjuncts has a quantifier.
    pub buckets: Buckets,
    pub context: &'a Context<'a>,
}
