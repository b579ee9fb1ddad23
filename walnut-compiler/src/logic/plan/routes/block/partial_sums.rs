//! The route that adds up a long sum two terms at a time, so that no bucket has all its tracks.
//!
//! This is the shape of a question in additive number theory: is each `n` a sum of nine numbers from a
//! set? The rewrite is in `rewrite::partial_sums`.

use walnut_automata::narrowing::narrow;

use super::question::{BlockRoute, Question};
use crate::logic::plan::form::Linear;
use crate::logic::plan::rewrite::{Buckets, MOST_IN_SHORT_SUM, with_partial_sums};
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};
use crate::logic::tuning;

/// Of so many quantified variables in a sum, two have the same sign.
const LEAST_ADDENDS: usize = 3;

/// Without this route, the benchmark `cliff-sums` does not finish.
pub(super) const ROUTE: BlockRoute = Route {
    name: "in partial sums",
    offer,
};

fn offer<'q>(planner: &Planner, question: &'q Question) -> Offered<'q, Node> {
    let block = &question.buckets.block;
    let constraints = block.conjuncts.iter().enumerate();
    let constraints = constraints.filter_map(|(place, each)| Some((place, each.as_linear()?)));
    let is_long = |(_, linear): &(usize, &Linear)| {
        let addends = block.variables.iter().filter(|&&each| linear.sum.has(each));
        linear.sum.terms.len() > MOST_IN_SHORT_SUM && addends.count() >= LEAST_ADDENDS
    };
    let length = |(_, linear): &(usize, &Linear)| linear.sum.terms.len();
    let Some((place, linear)) = constraints.filter(is_long).max_by_key(length) else {
        return Ok(None);
    };
    // Another conjunct with many of the same tracks would bring them all back.
    let is_narrow = |(other, conjunct): (usize, &Node)| {
        let shared = linear
            .sum
            .variables()
            .filter(|&each| conjunct.mentions(each));
        other == place || shared.count() < MOST_IN_SHORT_SUM
    };
    let is_forced = planner.is_forced(ROUTE.name);
    if !(is_forced || block.conjuncts.iter().enumerate().all(is_narrow)) {
        return Ok(None);
    }
    let tracks = linear.sum.terms.len();
    let symbols = u64::from(linear.system.radix()).saturating_pow(narrow::<u32>(tracks));
    let (promise, reason) = if symbols >= tuning::LEAST_SYMBOLS_OF_LONG_SUM {
        (Promise::Good, "a sum has many tracks")
    } else {
        (Promise::Poor, "the sum has few tracks")
    };
    let work = move |planner: &Planner| {
        let buckets = Buckets::new(with_partial_sums(block, place, planner.variables));
        planner.by_buckets(buckets, Buckets::narrowest, question.context)
    };
    Ok(Some(Offer::new(promise, reason, work)))
}
