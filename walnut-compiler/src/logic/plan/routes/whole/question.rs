//! What the routes for a whole formula are asked.

use crate::logic::Var;
use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::routes::offer::{Offered, Route};
use crate::logic::plan::{Node, Planner};

pub(in crate::logic::plan::routes) type WholeRoute =
    Route<for<'q> fn(&Planner, &'q Question<'q>) -> Offered<'q, MaybeNegated>>;

/// Asks for the relation that a formula defines.
pub(in crate::logic::plan::routes) struct Question<'a> {
    pub formula: &'a Node,
    pub wanted: Wanted<'a>,
}

/// How much of a formula's relation the caller needs.
#[derive(Clone, Copy)]
pub(in crate::logic) enum Wanted<'a> {
    All,
    /// Only its first tuple, with the variables in this order. The others may be left out.
    First(&'a [Var]),
}

impl<'a> Question<'a> {
    /// For a sentence `~P`, this is `P` and true. Otherwise it is the formula and false.
    pub(super) fn without_negation(&self) -> (&'a Node, bool) {
        match self.formula {
            Node::Not(inner) if inner.free_variables().is_empty() => (inner, true),
            formula => (formula, false),
        }
    }

    /// The free variables in the order that is wanted, if one tuple of them answers the question.
    /// That is so for a sentence too, whose tuple is empty.
    pub(super) fn order_of_one_tuple(&self) -> Option<Vec<Var>> {
        let free = self.formula.free_variables();
        let mut order = match self.wanted {
            Wanted::All => Vec::new(),
            Wanted::First(order) => order.to_vec(),
        };
        order.retain(|variable| free.contains(variable));
        (order.len() == free.len()).then_some(order)
    }
}
