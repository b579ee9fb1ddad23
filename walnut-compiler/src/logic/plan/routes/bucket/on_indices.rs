//! The route that quantifies an index in place of an offset, and then projects.
//!
//! `Et t<n & W[i+t]=1` becomes `Eu i<=u & u<i+n & W[u]=1`, in which `W` needs no adder.

use super::question::{BucketRoute, Question};
use crate::logic::plan::rewrite::on_indices;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};

/// Without this route, the benchmark `phrase-within` takes over seven times as many steps.
pub(super) const ROUTE: BucketRoute = Route {
    name: "on its indices",
    offer,
};

fn offer<'q>(planner: &Planner, question: &'q Question) -> Offered<'q, Node> {
    if question.is_projected_elsewhere(planner) {
        return Ok(None);
    }
    let rewritten = on_indices(question.bucket);
    if rewritten == *question.bucket {
        return Ok(None);
    }
    let work = move |planner: &Planner| planner.projected(&rewritten);
    let reason = "the arguments have fewer additions";
    Ok(Some(Offer::new(Promise::Plain, reason, work)))
}
