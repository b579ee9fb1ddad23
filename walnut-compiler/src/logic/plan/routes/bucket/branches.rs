//! The route that eliminates the quantifier from each branch of a disjunction separately.
//!
//! `Et t<n & (P | Q)` becomes `(Et t<n & P) | (Et t<n & Q)`. Each branch has fewer tracks than the
//! whole, or at least a smaller product.

use super::question::{BucketRoute, Question};
use crate::logic::plan::rewrite::branches;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};

/// Without this route, the benchmark `phrase-three-positions` takes over ten times as many steps.
pub(super) const ROUTE: BucketRoute = Route {
    name: "branch by branch",
    offer,
};

fn offer<'q>(_: &Planner, question: &'q Question) -> Offered<'q, Node> {
    let Some(branches) = branches(question.bucket) else {
        return Ok(None);
    };
    let work = move |planner: &Planner| planner.eliminate_each(&branches, question.context);
    let reason = "the bucket is a disjunction under constraints";
    Ok(Some(Offer::new(Promise::Good, reason, work)))
}
