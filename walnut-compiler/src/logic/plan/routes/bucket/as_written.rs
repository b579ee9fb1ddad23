//! The plain route for a bucket: build the product of its conjuncts, and project its variables
//! away.

use super::question::{BucketRoute, Question};
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};

pub(super) const ROUTE: BucketRoute = Route {
    name: "as written",
    offer,
};

fn offer<'q>(planner: &Planner, question: &'q Question) -> Offered<'q, Node> {
    if question.is_projected_elsewhere(planner) {
        return Ok(None);
    }
    let work = |planner: &Planner| planner.projected(question.bucket);
    Ok(Some(Offer::new(
        Promise::Plain,
        "it needs no rewrite",
        work,
    )))
}
