//! The route that settles a sentence, or finds a first tuple, by trying small numbers.
//!
//! The search builds no automaton, so it wins where those are huge and a small witness exists.
//! Nothing in a formula shows that one does, so the route is never the favourite. The search itself
//! is in `witness`.

use super::question::{Question, WholeRoute};
use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Planner, witness};

/// Without this route, the benchmark `phrase-witness` takes over six times as many steps.
pub(super) const ROUTE: WholeRoute = Route {
    name: "by trying small values",
    offer,
};

fn offer<'q>(_: &Planner, question: &'q Question) -> Offered<'q, MaybeNegated> {
    let formula = question.formula;
    // No search can list all the tuples.
    let Some(order) = question.order_of_one_tuple() else {
        return Ok(None);
    };
    let work = move |planner: &Planner| {
        if order.is_empty() {
            return Ok(witness::decide(formula, planner.meter)?.map(MaybeNegated::constant));
        }
        let first = witness::first_tuple(formula, &order, planner.meter)?;
        let tuple = first.map(|values| formula.at_tuple(&order, values));
        tuple.map(|tuple| planner.maybe_negated(&tuple)).transpose()
    };
    let mut offer = Offer::tentative(Promise::Poor, "there may be no small witness", work);
    offer.may_never_end = true;
    Ok(Some(offer))
}
