//! What the routes for a conjunction are asked.

use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::routes::offer::{Offered, Route};
use crate::logic::plan::{Node, Planner};

pub(in crate::logic::plan::routes) type ConjunctionRoute =
    Route<for<'q> fn(&Planner, &'q Question<'q>) -> Offered<'q, MaybeNegated>>;

/// Asks for the relation of a conjunction.
pub(in crate::logic::plan::routes) struct Question<'a> {
    /// None has a quantifier.
    pub parts: &'a [Node],
    pub needed: Needed,
}

#[derive(Clone, Copy)]
pub(in crate::logic::plan) enum Needed {
    Tuples,
    /// Only whether there is a tuple, as a relation without variables.
    Verdict,
}
