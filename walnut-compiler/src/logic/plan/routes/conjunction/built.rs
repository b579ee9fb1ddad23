//! The plain route for a conjunction: build the automaton of each part, and join those.

use super::question::{ConjunctionRoute, Needed, Question};
use crate::logic::plan::Planner;
use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};

pub(super) const ROUTE: ConjunctionRoute = Route {
    name: "with each part built whole",
    offer,
};

fn offer<'q>(_: &Planner, question: &'q Question) -> Offered<'q, MaybeNegated> {
    let work = |planner: &Planner| match question.needed {
        Needed::Tuples => planner.conjunction(question.parts),
        Needed::Verdict => {
            let operands = planner.operands(question.parts)?;
            (planner.projector.log).detail(|| "method: search".to_string());
            planner.satisfiable(operands).map(MaybeNegated::constant)
        }
    };
    Ok(Some(Offer::new(Promise::Plain, "it always applies", work)))
}
