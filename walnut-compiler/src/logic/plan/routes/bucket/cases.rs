//! The route that splits the range of a counter into plain ranges, and eliminates each.
//!
//! Given `a<b & b<c`, the range `a<t & t<c & t!=b` is the union of `a<t & t<b` and `b<t & t<c`.
//! Each of those has a track less than the whole, and has the shape that a lemma needs.

use std::cell::LazyCell;

use super::question::{BucketRoute, LemmaFit, Question};
use crate::logic::plan::form::Block;
use crate::logic::plan::rewrite::cases;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};
use crate::logic::tuning;

/// Without this route, the benchmark `wide-positions-7` takes over 100 times as many steps.
pub(super) const ROUTE: BucketRoute = Route {
    name: "by cases",
    offer,
};

fn offer<'q>(planner: &Planner, question: &'q Question) -> Offered<'q, Node> {
    let bucket = question.bucket;
    let tracks = bucket.free_variables().len();
    // A case is not split again, and a sentence is decided faster by one search.
    if planner.is_in_case || tracks == 0 || bucket.only_variable().is_none() {
        return Ok(None);
    }
    // Finding the cases is slow, and most races are over before an outsider has a turn. So it is
    // left until then, unless the route may be the favourite.
    let cases = LazyCell::new(|| cases(bucket, &question.facts));
    let suits_lemma = question.lemma_fit != LemmaFit::Poor;
    let (promise, reason) = if suits_lemma || tracks >= tuning::LEAST_WIDE_VARIABLES {
        let Some(cases) = &*cases else {
            return Ok(None);
        };
        let is_narrower = |case: &Block| case.free_variables().len() < tracks;
        if suits_lemma {
            (Promise::Good, "a lemma needs a plain range")
        } else if cases.iter().all(is_narrower) {
            (Promise::Good, "each case has fewer tracks")
        } else {
            (Promise::Poor, "some case has as many tracks")
        }
    } else {
        (
            Promise::Poor,
            "the bucket has few tracks and needs no lemma",
        )
    };
    let work = move |planner: &Planner| {
        let Some(cases) = &*cases else {
            return Ok(None);
        };
        let planner = Planner {
            is_in_case: true,
            ..*planner
        };
        planner.eliminate_each(cases, question.context).map(Some)
    };
    Ok(Some(Offer::tentative(promise, reason, work)))
}
