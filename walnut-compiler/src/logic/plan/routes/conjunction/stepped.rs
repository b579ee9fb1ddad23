//! The route that builds the small conjuncts first, and steps the large constraints beside them.
//!
//! In `$long(p,n) & 1000*n>3192*p` the constraint alone is out of reach, but the call accepts so
//! little that the product is tiny. The method is in `plan::stepping`.

use super::question::{ConjunctionRoute, Needed, Question};
use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::stepping::STEPPED;
use crate::logic::plan::{Node, Planner};

/// Without this route, the benchmark `cliff-ratios` does not finish.
pub(super) const ROUTE: ConjunctionRoute = Route {
    name: STEPPED,
    offer,
};

fn offer<'q>(planner: &Planner, question: &'q Question) -> Offered<'q, MaybeNegated> {
    let is_large = |part: &Node| planner.has_large_sum(part);
    if !question.parts.iter().any(is_large) {
        return Ok(None);
    }
    let (large, small): (Vec<Node>, Vec<Node>) = question.parts.iter().cloned().partition(is_large);
    let (large, small) = (Node::and(large), Node::and(small));
    let variables = large.free_variables();
    if !variables.iter().any(|&variable| small.mentions(variable)) {
        return Ok(None);
    }
    let reads = small.reads();
    let is_read = |&variable: &_| {
        let mut arguments = reads.iter().flat_map(|read| &read.arguments);
        arguments.any(|argument| argument.has(variable))
    };
    let (promise, reason) = if variables.iter().any(is_read) {
        (
            Promise::Good,
            "a call or a letter restricts their variables",
        )
    } else {
        (Promise::Poor, "only constraints restrict their variables")
    };
    let work = move |planner: &Planner| {
        let relation = planner.within(planner.relation(&small)?, &large)?;
        Ok(match question.needed {
            Needed::Tuples => relation.into(),
            Needed::Verdict => MaybeNegated::constant(!relation.dfa.is_empty()),
        })
    };
    Ok(Some(Offer::new(promise, reason, work)))
}
