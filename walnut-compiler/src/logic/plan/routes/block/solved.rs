//! The route that replaces calls by their definitions, and solves every equation.
//!
//! Solving turns `Eu,v u+j=v+i & u<i+n & W[u]!=W[v]` into a block with the one variable `u`, which
//! a lemma can serve. But it can also do harm, since it makes longer sums of the arguments.

use super::question::{BlockRoute, Question};
use crate::logic::plan::form::Block;
use crate::logic::plan::rewrite::{Buckets, solved_alternatives};
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};

/// Without this route, the benchmark `phrase-call` takes over ten times as many steps.
pub(super) const ROUTE: BlockRoute = Route {
    name: "with its definitions opened and its equations solved",
    offer,
};

fn offer<'q>(planner: &Planner, question: &'q Question) -> Offered<'q, Node> {
    let block = &question.buckets.block;
    let opened = block.with_body(planner.cache.definitions.opened(&block.body()));
    // The block is the disjunction of these.
    let alternatives = solved_alternatives(&opened, planner.meter)?;
    if alternatives == std::slice::from_ref(block) {
        return Ok(None);
    }
    let alternatives: Vec<Buckets> = alternatives.into_iter().map(Buckets::new).collect();
    let (promise, reason) = promise(opened, &alternatives);
    let work = move |planner: &Planner| {
        let mut results = Vec::new();
        for buckets in &alternatives {
            let next_bucket = if buckets.favours_its_counter() {
                Buckets::counter_or_narrowest
            } else {
                Buckets::narrowest
            };
            results.push(planner.by_buckets(buckets.clone(), next_bucket, question.context)?);
        }
        Ok(Node::or(results))
    };
    Ok(Some(Offer::new(promise, reason, work)))
}

fn promise(opened: Block, alternatives: &[Buckets]) -> (Promise, &'static str) {
    let mut has_calls = false;
    let body = opened.body();
    body.for_each_atom(&mut |atom| has_calls |= matches!(atom, Node::Call(_)));
    let has_no_variable = |buckets: &Buckets| buckets.block.variables.is_empty();

    if Buckets::new(opened).is_searchable() {
        (Promise::Poor, "one search decides the block as it is")
    } else if alternatives.iter().all(has_no_variable) {
        // A quantifier that only names an index, as in `Ev v=u+p & W[u]=W[v]`, would hide that
        // index from the quantifiers around it.
        if has_calls {
            (Promise::Poor, "it puts sums into a call")
        } else {
            (Promise::Good, "it leaves no quantifier")
        }
    } else if alternatives.iter().any(Buckets::favours_its_counter) {
        (Promise::Good, "it shows a counter that reads at a distance")
    } else {
        (Promise::Poor, "it shows no counter that should go first")
    }
}
