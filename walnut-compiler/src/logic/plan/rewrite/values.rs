//! Replaces a variable that has a large coefficient by each of its values, if it has few.
//!
//! The automaton for `y=1000003*x` has a million states. But given `x<3`, the equation is the same
//! as `(x=0 & y=0) | (x=1 & y=1000003) | (x=2 & y=2000006)`, which takes a few dozen.

use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

use super::facts::Facts;
use crate::logic::plan::form::{Affine, Node, saturated_size};
use crate::logic::{Var, tuning};

/// What it costs to write down one case.
const STEPS_PER_CASE: usize = 4000;
/// The memory for one case, with the copies that planning makes of it.
const BYTES_PER_CASE: usize = 6000;

/// A node that means the same; `None` if no variable is worth replacing.
pub(in crate::logic::plan) fn with_values_put_in(
    node: &Node,
    meter: &Meter,
) -> MeteredResult<Option<Node>> {
    let mut rewriter = Rewriter {
        meter,
        cases_left: tuning::MOST_VALUE_CASES,
    };
    let rewritten = rewriter.rewritten(node, &Facts::default())?;
    Ok((rewritten != *node).then_some(rewritten))
}

struct Rewriter<'a> {
    meter: &'a Meter<'a>,
    cases_left: u64,
}

impl Rewriter<'_> {
    /// Agrees with `node` wherever the `facts` hold.
    fn rewritten(&mut self, node: &Node, facts: &Facts) -> MeteredResult<Node> {
        if !has_large_coefficient(node) {
            return Ok(node.clone());
        }
        Ok(match node {
            Node::Not(inner) => self.rewritten(inner, facts)?.negated(),
            Node::Iff(sides) => {
                let left = self.rewritten(&sides[0], facts)?;
                Node::iff(left, self.rewritten(&sides[1], facts)?)
            }
            Node::Exists(variables, body, origin) => {
                Node::exists(variables.clone(), self.rewritten(body, facts)?, origin.0)
            }
            Node::And(parts) => {
                // A conjunct may serve as a fact only if it is not rewritten itself. Otherwise two
                // conjuncts could each be weakened on the strength of the other.
                let facts = facts.with(parts.iter().filter(|part| !has_large_coefficient(part)));
                let mut conjuncts = Vec::new();
                for part in parts.iter() {
                    conjuncts.push(self.rewritten(part, &facts)?);
                }
                Node::and(conjuncts)
            }
            atom => self.by_values(atom, facts)?.unwrap_or_else(|| atom.clone()),
        })
    }

    /// The disjunction of the atom at each value of the variable that has the fewest.
    fn by_values(&mut self, atom: &Node, facts: &Facts) -> MeteredResult<Option<Node>> {
        self.meter.spend(facts.steps_per_question())?;
        // Beyond a bound that follows from the atom itself, it is false before and after.
        let facts = facts.with([atom]);
        let bounded = |&(variable, states): &(Var, u64)| {
            let most = tuning::MOST_VALUES_PUT_IN
                .min(states / tuning::STATES_PER_VALUE)
                .min(self.cases_left);
            Some((least_bound(variable, most, &facts)?, variable))
        };
        let Some((bound, variable)) = large_terms(atom).iter().filter_map(bounded).min() else {
            return Ok(None);
        };
        self.cases_left -= bound;
        let all_cases = narrow::<usize>(tuning::MOST_VALUE_CASES - self.cases_left);
        self.meter.reserve_each(all_cases, BYTES_PER_CASE)?;
        let mut cases = Vec::new();
        for value in 0..=bound {
            self.meter.spend(STEPS_PER_CASE)?;
            cases.push(at_value(atom, variable, value));
        }
        Ok(Some(Node::or(cases)))
    }
}

/// The variable has this value, and the atom holds of it.
fn at_value(atom: &Node, variable: Var, value: u64) -> Node {
    let has_value = atom.at_tuple(&[variable], vec![value]);
    Node::and([
        has_value,
        atom.substituted(variable, &Affine::constant(value)),
    ])
}

/// The least bound that the facts show, if it is at most `most`.
fn least_bound(variable: Var, most: u64, facts: &Facts) -> Option<u64> {
    if !facts.bound(variable, most) {
        return None;
    }
    let mut least_possible = 0;
    let mut shown = most;
    while least_possible < shown {
        let middle = u64::midpoint(least_possible, shown);
        if facts.bound(variable, middle) {
            shown = middle;
        } else {
            least_possible = middle + 1;
        }
    }
    Some(shown)
}

pub(in crate::logic::plan) fn has_large_coefficient(node: &Node) -> bool {
    !large_terms(node).is_empty()
}

/// The natural numbers that have a large coefficient somewhere, with the states that it costs.
fn large_terms(node: &Node) -> Vec<(Var, u64)> {
    let mut terms = Vec::new();
    node.for_each_sum(&mut |sum, system, _| {
        for (variable, coefficient) in &sum.terms {
            let size = saturated_size(coefficient);
            if size >= tuning::LEAST_LARGE_COEFFICIENT && !system.has_negatives() {
                terms.push((*variable, system.states_of_constraint(size)));
            }
        }
    });
    terms
}
