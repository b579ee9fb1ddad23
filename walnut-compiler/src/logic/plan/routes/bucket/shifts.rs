//! The route that learns a lemma about two factors from the words themselves, with no adder.
//!
//! The route is for systems whose adders are so large that even the product for `W[i+t]=W[j+t]` is
//! out of reach. The method is in `plan::shifts`.

use super::question::{BucketRoute, Question};
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::shifts::Factors;
use crate::logic::plan::{Node, Planner};
use crate::logic::tuning;

/// Without this route, the benchmark `tune-systems` takes over seven times as many steps.
pub(super) const ROUTE: BucketRoute = Route {
    name: "through a lemma learned from the words and proved by shifts",
    offer,
};

fn offer<'q>(planner: &Planner, question: &'q Question) -> Offered<'q, Node> {
    let Some(instance) = &question.instance else {
        return Ok(None);
    };
    if Factors::of(&instance.lemma).is_none() {
        return Ok(None);
    }
    // The tests force this route in small systems, where the literal evaluator can check it.
    if !planner.is_forced(ROUTE.name) {
        let system = &instance.lemma.system;
        if system.has_direct_arithmetic()
            || system.adder(planner.meter)?.states() < tuning::LEAST_LARGE_ADDER
        {
            return Ok(None);
        }
    }
    let (promise, reason) = match question.lemma_fit.promise() {
        (Promise::Good, _) => (Promise::Good, "the system has a large adder"),
        poor => poor,
    };
    let work = |planner: &Planner| planner.through_shifts(instance);
    Ok(Some(Offer::tentative(promise, reason, work)))
}
