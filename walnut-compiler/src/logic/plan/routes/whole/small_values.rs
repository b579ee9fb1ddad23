//! The route that settles a sentence, or finds a first tuple, by trying small numbers.
//!
//! The search builds no automaton, so it wins where those are huge and a small witness exists.
//! Nothing in a formula shows that one does. So the route goes first only where the automata are sure
//! to be slow, and only for a fraction of the time that those would take. The search itself is in
//! `witness`.

use super::question::{Question, WholeRoute};
use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::rewrite::states_at_a_distance;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Planner, witness};
use crate::logic::tuning;

/// Without this route, the benchmark `phrase-witness` takes over 300 times as many steps.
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
    let pairs = states_at_a_distance(formula);
    let mut offer = if pairs >= tuning::MANY_STATES_AT_A_DISTANCE {
        Offer::tentative(
            Promise::Good,
            "large words are compared at a distance",
            work,
        )
    } else {
        Offer::tentative(Promise::Poor, "there may be no small witness", work)
    };
    offer.patience = Some(tuning::scouting_fuel(pairs));
    offer.may_never_end = true;
    Ok(Some(offer))
}
