//! The route that settles a sentence, or finds a first tuple, by trying small numbers.
//!
//! The search builds no automaton, so it wins where those are huge and a small witness exists.
//! Nothing in a formula shows that one does, so the route is never the favourite. The search itself
//! is in `witness`.

use super::question::{Question, Wanted, WholeRoute};
use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Planner, witness};

/// Without this route, the benchmark `phrase-witness` takes over six times as many steps.
pub(super) const ROUTE: WholeRoute = Route {
    name: "by trying small values",
    offer,
};

const REASON: &str = "there may be no small witness";

fn offer<'q>(_: &Planner, question: &'q Question) -> Offered<'q, MaybeNegated> {
    let formula = question.formula;
    let free = formula.free_variables();
    let mut offer = match question.wanted {
        _ if free.is_empty() => Offer::tentative(Promise::Poor, REASON, move |planner| {
            Ok(witness::decide(formula, planner.meter)?.map(MaybeNegated::constant))
        }),
        Wanted::First(order) if free.iter().all(|variable| order.contains(variable)) => {
            let mut order = order.to_vec();
            order.retain(|variable| free.contains(variable));
            Offer::tentative(
                Promise::Poor,
                REASON,
                move |planner| match witness::first_tuple(formula, &order, planner.meter)? {
                    Some(tuple) => planner.maybe_negated(&tuple).map(Some),
                    None => Ok(None),
                },
            )
        }
        // No search can list all the tuples.
        _ => return Ok(None),
    };
    offer.may_never_end = true;
    Ok(Some(offer))
}
