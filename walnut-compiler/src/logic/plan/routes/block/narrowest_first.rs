//! The plain route for a block: always eliminate the variables that need the fewest tracks.

use super::question::{BlockRoute, Question};
use crate::logic::plan::rewrite::Buckets;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};

pub(super) const ROUTE: BlockRoute = Route {
    name: "the narrowest bucket first",
    offer,
};

fn offer<'q>(_: &Planner, question: &'q Question) -> Offered<'q, Node> {
    let work = |planner: &Planner| {
        planner.by_buckets(
            question.buckets.clone(),
            Buckets::narrowest,
            question.context,
        )
    };
    Ok(Some(Offer::new(Promise::Plain, "it always applies", work)))
}
