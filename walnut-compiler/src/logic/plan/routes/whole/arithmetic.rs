//! The route that decides a sentence about numbers alone, or finds its first tuple, by arithmetic.
//!
//! The automaton of a constraint has a state for each value below its coefficients, and a symbol for
//! each choice of digits. The method in `plan::arithmetic` pays for neither.

use std::collections::BTreeMap;

use walnut_automata::narrowing::narrow;

use super::question::{Question, WholeRoute};
use crate::logic::plan::arithmetic::Problem;
use crate::logic::plan::form::saturated_size;
use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};
use crate::logic::tuning;

/// Without this route, most commands of the benchmark `linear-facts` do not finish.
pub(super) const ROUTE: WholeRoute = Route {
    name: "by arithmetic",
    offer,
};

fn offer<'q>(planner: &Planner, question: &'q Question) -> Offered<'q, MaybeNegated> {
    let definitions = &planner.cache.definitions;
    let Some(order) = question.order_of_one_tuple() else {
        return Ok(None);
    };
    if !definitions.is_arithmetic(question.formula) {
        return Ok(None);
    }
    let (claim, is_negated) = question.without_negation();
    let formula = definitions.as_arithmetic(claim);
    // The bits of unbounded numbers can be cut for ever.
    let may_never_end = !formula.reads().is_empty();
    let work = move |planner: &Planner| {
        // A variable that the definitions do not use may have any value, and 0 comes first.
        let mut order = order.clone();
        order.retain(|&variable| formula.mentions(variable));
        let Some(mut problem) = Problem::new(&formula, &order, planner.meter)? else {
            return Ok(None);
        };
        let answer = match problem.first_tuple()? {
            Some(values) => formula.at_tuple(&order, values),
            None => Node::FALSE,
        };
        let answer = if is_negated { answer.negated() } else { answer };
        planner.maybe_negated(&answer).map(Some)
    };
    let mut offer = Offer::tentative(Promise::Good, "it has only constraints", work);
    offer.patience = Some(tuning::ARITHMETIC_PATIENCE.max(automata_steps(question.formula)));
    offer.may_never_end = may_never_end;
    Ok(Some(offer))
}

/// The transitions of the largest constraint, or the symbols of all the variables if those are more.
/// The automata take at least about so many steps.
fn automata_steps(formula: &Node) -> u64 {
    let mut most = 0;
    let mut radices = BTreeMap::new();
    formula.for_each_sum(&mut |sum, system, _| {
        let size = sum
            .coefficients()
            .map(saturated_size)
            .fold(0, u64::saturating_add);
        let symbols = u64::from(system.radix()).saturating_pow(narrow::<u32>(sum.terms.len()));
        most = most.max(system.states_of_constraint(size).saturating_mul(symbols));
        radices.extend(
            sum.variables()
                .map(|variable| (variable, u64::from(system.radix()))),
        );
    });
    most.max(radices.into_values().fold(1, u64::saturating_mul))
}
