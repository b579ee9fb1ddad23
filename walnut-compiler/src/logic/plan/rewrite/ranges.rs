//! Eliminates a variable that has nothing but bounds: `Et a<=t & t<b` is `a<b`.
//!
//! This is one step of Fourier-Motzkin elimination, and it needs no automaton.

use num_traits::Signed;

use super::facts::cancelling;
use crate::logic::plan::form::{Affine, Block, Node};
use crate::logic::{Var, tuning};

/// Says that each lower bound is at most each upper bound. That is enough for an integer to lie
/// between them, if one of each pair has the coefficient 1 and so is an integer itself.
pub(in crate::logic::plan) fn range_is_inhabited(block: &Block) -> Option<Node> {
    let variable = block.only_variable()?;
    let is_bound = |conjunct: &Node| conjunct.is_linear() && conjunct.mentions(variable);
    if !block.conjuncts.iter().all(is_bound) {
        return None;
    }
    let system = block.conjuncts.first()?.system_of(variable)?;
    let (mut lower_bounds, upper_bounds): (Vec<Affine>, Vec<Affine>) = block
        .bounds(variable)
        .partition(|bound| bound.coefficient(variable).is_positive());
    if !system.has_negatives() {
        lower_bounds.push(Affine::variable(variable));
    }
    if lower_bounds.len() * upper_bounds.len() > tuning::MOST_PAIRS_OF_BOUNDS {
        return None;
    }
    let mut conditions = Vec::new();
    for lower in &lower_bounds {
        for upper in &upper_bounds {
            if always_leave_an_integer(variable, lower, upper) {
                continue;
            }
            if !lower.has_unit(variable) && !upper.has_unit(variable) {
                return None;
            }
            let room = cancelling(variable, lower, upper);
            conditions.push(Node::at_least_zero(system, &room));
        }
    }
    Some(Node::and(conditions))
}

/// Whether the two bounds are a constant apart, and so far that a multiple of the coefficient lies
/// between them. The bounds `0 <= x-3*q <= 2` of a quotient are.
fn always_leave_an_integer(variable: Var, lower: &Affine, upper: &Affine) -> bool {
    let width = lower.plus(upper);
    width.terms.is_empty() && width.constant + 1 >= *lower.coefficient(variable)
}
