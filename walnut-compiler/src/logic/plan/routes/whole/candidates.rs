//! The route that solves the constraints of a conjunction by arithmetic, and tries each solution on
//! the other conjuncts.
//!
//! In `En T[n]=1 & n%1009=5 & n%1013=7 & n%1019=11` the constraints together have a billion states, and
//! their solutions are too sparse for a search of small values. But the second or third solution is
//! likely to be a witness. If the constraints have few solutions, the route can also show that none is.

use super::question::{Question, WholeRoute};
use crate::logic::plan::arithmetic::Problem;
use crate::logic::plan::form::{Affine, saturated_size};
use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::routes::Wanted;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};
use crate::logic::{Var, tuning};
use walnut_automata::meter::MeteredResult;

/// Without this route, the benchmark `cliff-sets: letter` does not finish.
pub(super) const ROUTE: WholeRoute = Route {
    name: "by trying the solutions of its constraints",
    offer,
};

fn offer<'q>(planner: &Planner, question: &'q Question) -> Offered<'q, MaybeNegated> {
    let Some(order) = question.order_of_one_tuple() else {
        return Ok(None);
    };
    let (claim, is_negated) = question.without_negation();
    let (bound, body) = match claim {
        Node::Exists(variables, body, _) if order.is_empty() => (&variables[..], &**body),
        _ => (&[][..], claim),
    };
    let Node::And(parts) = body else {
        return Ok(None);
    };
    let definitions = &planner.cache.definitions;
    let is_constraint = |part: &Node| definitions.is_arithmetic(part);
    let (constraints, others): (Vec<Node>, Vec<Node>) =
        parts.iter().cloned().partition(is_constraint);
    let constraints = definitions.as_arithmetic(&Node::and(constraints));
    let is_large = states_of_equations(&constraints) >= tuning::LEAST_STATES_FOR_CANDIDATES;
    if others.is_empty() || !(is_large || planner.is_forced(ROUTE.name)) {
        return Ok(None);
    }
    // The first solution is the first tuple only if it has all the variables.
    if !order.iter().all(|&variable| constraints.mentions(variable)) {
        return Ok(None);
    }
    let (solved, open): (Vec<Var>, Vec<Var>) =
        (bound.iter().chain(&order)).partition(|&&variable| constraints.mentions(variable));
    if solved.is_empty() {
        return Ok(None);
    }
    let others = Node::exists(open, Node::and(others), None);
    let may_never_end = !constraints.reads().is_empty();
    let work = move |planner: &Planner| {
        let Some(tuple) = planner.first_candidate(&constraints, &solved, &others)? else {
            return Ok(None);
        };
        if order.is_empty() {
            let has_witness = tuple != Node::FALSE;
            return Ok(Some(MaybeNegated::constant(has_witness != is_negated)));
        }
        planner.maybe_negated(&tuple).map(Some)
    };
    let mut offer = Offer::tentative(Promise::Good, "its equations are large", work);
    offer.patience = Some(tuning::ARITHMETIC_PATIENCE);
    offer.may_never_end = may_never_end;
    Ok(Some(offer))
}

impl Planner<'_> {
    /// Says that the `variables` are the first solution of the `constraints` at which the `others`
    /// hold, and is false if there is none. `None` if the first few solutions do not settle that.
    fn first_candidate(
        &self,
        constraints: &Node,
        variables: &[Var],
        others: &Node,
    ) -> MeteredResult<Option<Node>> {
        let Some(mut problem) = Problem::new(constraints, variables, self.meter)? else {
            return Ok(None);
        };
        for _ in 0..tuning::MOST_CANDIDATES {
            let Some(tuple) = problem.first_tuple()? else {
                return Ok(Some(Node::FALSE));
            };
            let mut sentence = others.clone();
            for (&variable, value) in variables.iter().zip(&tuple) {
                sentence = sentence.substituted(variable, &Affine::constant(value.clone()));
            }
            let truth = self.race_for_whole(&sentence, Wanted::All)?;
            if truth.verdict().expect("it is a sentence") {
                return Ok(Some(constraints.at_tuple(variables, tuple)));
            }
            problem.exclude(&tuple);
        }
        Ok(None)
    }
}

/// About how many states the equations have together. Only equations make the solutions sparse.
fn states_of_equations(constraints: &Node) -> u64 {
    let mut states: u64 = 1;
    constraints.for_each_atom(&mut |atom| {
        if let Some(equation) = atom.as_linear().filter(|each| each.value().is_some()) {
            let size = equation.sum.coefficients().map(saturated_size).max();
            let of_equation = equation.system.states_of_constraint(size.unwrap_or(1));
            states = states.saturating_mul(of_equation);
        }
    });
    states
}
