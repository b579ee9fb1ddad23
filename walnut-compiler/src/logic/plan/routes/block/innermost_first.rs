//! The route that eliminates one variable at a time, from the innermost outwards.
//!
//! This is the order that the text of the formula implies. The route guards against the blocks for
//! which the number of tracks is a bad guide to the number of states.

use super::question::{BlockRoute, Question};
use crate::logic::Var;
use crate::logic::plan::rewrite::Buckets;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};

/// Without this route, the benchmark `tune-blocks: innermost` takes over ten times as many steps.
pub(super) const ROUTE: BlockRoute = Route {
    name: "one variable at a time",
    offer,
};

fn offer<'q>(_: &Planner, question: &'q Question) -> Offered<'q, Node> {
    let Question { buckets, context } = question;
    if buckets.block.variables.len() < 2 {
        return Ok(None);
    }
    let work = |planner: &Planner| planner.by_buckets(buckets.clone(), innermost, context);
    let reason = "it ignores the number of tracks";
    Ok(Some(Offer::new(Promise::Poor, reason, work)))
}

fn innermost(buckets: &Buckets) -> Vec<Var> {
    Vec::from_iter(buckets.block.variables.last().copied())
}
