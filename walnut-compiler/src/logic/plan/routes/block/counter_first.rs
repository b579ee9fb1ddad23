//! The route that first eliminates a counter which reads at a distance.
//!
//! In `Ek,t k<m & t<n & W[i+t]!=W[i+k+t]`, the bucket of the counter `t` is an instance of a lemma.
//! The plain route may take `k` first, and what is left for `t` is then no longer of that shape.

use super::question::{BlockRoute, Question};
use crate::logic::plan::rewrite::{Buckets, distant_counter};
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};

/// Without this route, the benchmark `tune-blocks: counter` takes six times as many steps.
pub(super) const ROUTE: BlockRoute = Route {
    name: "its counter first",
    offer,
};

fn offer<'q>(_: &Planner, question: &'q Question) -> Offered<'q, Node> {
    let Question { buckets, context } = question;
    if buckets.block.variables.len() < 2 || distant_counter(&buckets.block).is_none() {
        return Ok(None);
    }
    let (promise, reason) = if buckets.favours_its_counter() {
        (
            Promise::Good,
            "the counter compares two places, on few tracks",
        )
    } else {
        (Promise::Poor, "a search or another order looks smaller")
    };
    let work = |planner: &Planner| {
        planner.by_buckets(buckets.clone(), Buckets::counter_or_narrowest, context)
    };
    Ok(Some(Offer::new(promise, reason, work)))
}
