//! The route that takes conjuncts from around the quantifier into its product.
//!
//! In `n<=1 & Et t<2*n & W[a+t]=W[b+t]` the quantifier is hard for general `n`, but the product
//! with `n<=1` is tiny. The result may be false where the context is, since the whole is false
//! there.

use super::question::{BucketRoute, Question};
use crate::logic::plan::rewrite::on_indices;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};

/// Without this route, the benchmark `phrase-small-guard` takes over 100 times as many steps.
pub(super) const ROUTE: BucketRoute = Route {
    name: "within its context",
    offer,
};

fn offer<'q>(planner: &Planner, question: &'q Question) -> Offered<'q, Node> {
    if question.neighbours.is_empty() || question.is_case_for_lemma(planner) {
        return Ok(None);
    }
    let (promise, reason) = if question.has_small_variable {
        (
            Promise::Excellent,
            "the context leaves a variable few values",
        )
    } else if planner.has_large_sum(&question.bucket.body())
        && question
            .neighbours
            .iter()
            .any(|neighbour| !neighbour.reads().is_empty())
    {
        (Promise::Good, "a large constraint can be stepped beside it")
    } else {
        (Promise::Poor, "the context may only enlarge the product")
    };
    let work = |planner: &Planner| {
        let bucket = question.bucket;
        let conjuncts = question.neighbours.iter().chain(&bucket.conjuncts);
        planner.projected(&on_indices(&bucket.with_conjuncts(conjuncts.cloned())))
    };
    Ok(Some(Offer::new(promise, reason, work)))
}
