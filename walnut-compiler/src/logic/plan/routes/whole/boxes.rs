//! The route that finds all the tuples of a formula about numbers alone, by arithmetic.
//!
//! `m=min{n: n%1009=5 & n%1013=7 & n%1019=11}` holds of one number, and its constraints together have
//! a billion states. The method is in `plan::arithmetic::boxes`.

use super::question::{Question, WholeRoute};
use crate::logic::plan::Planner;
use crate::logic::plan::arithmetic::Problem;
use crate::logic::plan::form::saturated_size;
use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::powers::prime_to_the_base;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::tuning;

/// About what the automata spend on each state of the largest constraint, at the least.
const STEPS_PER_STATE: u64 = 256;

/// A test that forces the route meets many infinite sets, on which it should give up soon.
const MOST_BOXES_IN_TESTS: usize = 64;

/// Without this route, the benchmark `cliff-sets` does not finish.
pub(super) const ROUTE: WholeRoute = Route {
    name: "listed by arithmetic",
    offer,
};

fn offer<'q>(planner: &Planner, question: &'q Question) -> Offered<'q, MaybeNegated> {
    let wants_all = question.order_of_one_tuple().is_none();
    if !wants_all || !planner.cache.definitions.is_arithmetic(question.formula) {
        return Ok(None);
    }
    let formula = planner.cache.definitions.as_arithmetic(question.formula);
    let variables = formula.free_variables();
    if variables.len() > tuning::MOST_BOX_VARIABLES {
        return Ok(None);
    }
    let most = if planner.is_forced(ROUTE.name) {
        MOST_BOXES_IN_TESTS
    } else {
        tuning::MOST_BOXES
    };
    let work = move |planner: &Planner| {
        let Some(mut problem) = Problem::new(&formula, &variables, planner.meter)? else {
            return Ok(None);
        };
        let boxes = problem.in_boxes(most)?;
        boxes.map(|boxes| planner.maybe_negated(&boxes)).transpose()
    };
    let mut steps = 0;
    question.formula.for_each_sum(&mut |sum, system, _| {
        let size_of = |coefficient| saturated_size(&prime_to_the_base(coefficient, system));
        let size = sum.coefficients().map(size_of).max().unwrap_or(1);
        steps = system
            .states_of_constraint(size)
            .saturating_mul(STEPS_PER_STATE)
            .max(steps);
    });
    let mut offer = if steps >= tuning::LEAST_STEPS_FOR_BOXES {
        Offer::tentative(
            Promise::Good,
            "it has only constraints, and large ones",
            work,
        )
    } else {
        Offer::tentative(Promise::Poor, "its tuples may be many", work)
    };
    offer.patience = Some(steps / tuning::STEPS_PER_STEP_FOR_BOXES);
    // Its boxes can take very long in little memory, and the bits of unbounded numbers for ever.
    offer.may_never_end = true;
    Ok(Some(offer))
}
