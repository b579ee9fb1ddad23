//! The plain route for a whole formula: eliminate its quantifiers, and build what is left.

use super::question::{Question, WholeRoute};
use crate::logic::plan::Planner;
use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};

pub(super) const ROUTE: WholeRoute = Route {
    name: "in the given direction",
    offer,
};

fn offer<'q>(_: &Planner, question: &'q Question) -> Offered<'q, MaybeNegated> {
    let work = |planner: &Planner| planner.eliminate_and_build(question.formula);
    Ok(Some(Offer::new(Promise::Plain, "it always applies", work)))
}
