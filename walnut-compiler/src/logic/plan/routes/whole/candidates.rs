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
    let constraints = Node::and(constraints);
    let [of_equations, of_all] = states_of(&definitions.as_arithmetic(&constraints));
    let is_large = |states| states >= tuning::LEAST_STATES_FOR_CANDIDATES;
    if others.is_empty() || !(is_large(of_all) || planner.is_forced(ROUTE.name)) {
        return Ok(None);
    }
    // The first solution is the first tuple only if it has all the variables. So each is said to
    // equal some number.
    let is_number = |&variable: &Var| {
        let system = body.system_of(variable).expect("it is free");
        let number = planner.variables.temporary();
        let difference = Affine::variable(variable).minus(&Affine::variable(number));
        Node::exists(vec![number], Node::is_zero(system, &difference), None)
    };
    let mut constraints = vec![definitions.as_arithmetic(&constraints)];
    constraints.extend(order.iter().map(is_number));
    let constraints = Node::and(constraints);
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
    // Equations are the likeliest to make the solutions sparse.
    let mut offer = if is_large(of_equations) {
        Offer::tentative(Promise::Good, "its equations are large", work)
    } else {
        Offer::tentative(
            Promise::Poor,
            "its constraints may have many solutions",
            work,
        )
    };
    offer.patience = Some(tuning::candidates_fuel(of_equations));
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

/// About how many states the equations have together, and how many all the constraints have.
fn states_of(constraints: &Node) -> [u64; 2] {
    let [mut of_equations, mut of_all] = [1_u64; 2];
    constraints.for_each_atom(&mut |atom| {
        let Some(linear) = atom.as_linear() else {
            return;
        };
        let size = linear.sum.coefficients().map(saturated_size).max();
        let states = linear.system.states_of_constraint(size.unwrap_or(1));
        of_all = of_all.saturating_mul(states);
        if linear.value().is_some() {
            of_equations = of_equations.saturating_mul(states);
        }
    });
    [of_equations, of_all]
}
