//! The route that writes a bucket as a call of a lemma, which can be proved by induction.
//!
//! The subset construction for `Et t<n & W[i+t]!=W[j+t]` can need millions of states where the
//! answer has dozens. A lemma is learned and proved in time polynomial in its answer. It is also
//! cached, so other buckets that come to the same lemma get it for nothing.

use super::question::{BucketRoute, Question};
use crate::logic::plan::routes::offer::{Offer, Offered, Route};
use crate::logic::plan::{Node, Planner};

/// Without this route, the benchmark `phrase-unbordered` takes over eight times as many steps.
pub(super) const ROUTE: BucketRoute = Route {
    name: "through a lemma",
    offer,
};

fn offer<'q>(_: &Planner, question: &'q Question) -> Offered<'q, Node> {
    let Some(instance) = &question.instance else {
        return Ok(None);
    };
    let (promise, reason) = question.lemma_fit.promise();
    let work = |planner: &Planner| planner.through_lemma(instance);
    Ok(Some(Offer::new(promise, reason, work)))
}
