//! The route that takes large terms out of the quantifiers that they do not depend on.
//!
//! The inner quantifiers are then eliminated with no large coefficient, and their result is what
//! the large constraints are stepped beside. The rewrite is in `rewrite::outer_terms`.

use num_bigint::BigInt;
use walnut_automata::numeration::System;

use super::question::{Question, WholeRoute};
use crate::logic::plan::Planner;
use crate::logic::plan::form::saturated_size;
use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::powers::prime_to_the_base;
use crate::logic::plan::rewrite::with_outer_terms_named;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::tuning;

/// Without this route, the benchmark `cliff-ranges` does not finish.
pub(super) const ROUTE: WholeRoute = Route {
    name: "with its large terms named",
    offer,
};

fn offer<'q>(planner: &Planner, question: &'q Question) -> Offered<'q, MaybeNegated> {
    // The tests force the route on small coefficients, where the literal evaluator can check it.
    let is_forced = planner.is_forced(ROUTE.name);
    let is_large = |coefficient: &BigInt, system: &System| match saturated_size(coefficient) {
        0 | 1 => false,
        _ if is_forced => true,
        _ => {
            let size = saturated_size(&prime_to_the_base(coefficient, system));
            system.states_of_constraint(size) >= tuning::LEAST_NAMED_STATES
        }
    };
    let Some(named) = with_outer_terms_named(question.formula, &is_large, planner.variables) else {
        return Ok(None);
    };
    let work = move |planner: &Planner| planner.eliminate_and_build(&named);
    let reason = "a large term is used again, or stands under an inner quantifier";
    Ok(Some(Offer::new(Promise::Good, reason, work)))
}
