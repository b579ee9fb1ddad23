//! The route that avoids a large coefficient by trying each value of its variable.
//!
//! The route succeeds if the formula bounds the variable, as in `x<3 & y=1000003*x`.

use super::question::{Question, WholeRoute};
use crate::logic::plan::Planner;
use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::rewrite::{has_large_coefficient, with_values_put_in};
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};

/// Without this route, the benchmark `tune-coefficients: few` takes over 20 times as many steps.
pub(super) const ROUTE: WholeRoute = Route {
    name: "with the few values of a variable put in",
    offer,
};

fn offer<'q>(_: &Planner, question: &'q Question) -> Offered<'q, MaybeNegated> {
    if !has_large_coefficient(question.formula) {
        return Ok(None);
    }
    // The rewrite can write thousands of cases, so it is part of the work, where rivals get turns.
    let work = |planner: &Planner| match with_values_put_in(question.formula, planner.meter)? {
        Some(rewritten) => planner.eliminate_and_build(&rewritten).map(Some),
        None => Ok(None),
    };
    let reason = "a variable has a large coefficient";
    Ok(Some(Offer::tentative(Promise::Good, reason, work)))
}
