//! Settles a sentence by trying small values, with no automaton for any part of it.
//!
//! This is trusted code. Its logic has three values: a quantifier whose range it has not finished
//! is *unknown* unless it has found a witness, and only what is known counts as an answer.

mod plan;
mod reader;
mod search;

use plan::Test;
use search::Search;
use walnut_automata::meter::{Meter, MeteredResult};

use super::Node;
use super::form::Affine;
use crate::logic::{Var, tuning};

/// The truth of a sentence; `None` if small values do not settle it.
pub(super) fn decide(sentence: &Node, meter: &Meter) -> MeteredResult<Option<bool>> {
    let Some(test) = Test::of(sentence) else {
        return Ok(None);
    };
    let mut search = Search::new(meter);
    while search.reach <= tuning::MOST_REACH {
        if let Some(verdict) = search.truth(&test)? {
            return Ok(Some(verdict));
        }
        search.reach += search.reach / 2 + 1;
    }
    Ok(None)
}

/// Equations that hold the free `variables` of `formula` to its first tuple: the shortest, and of
/// those the least by their digits read together. `None` unless that is sure to be the first.
pub(super) fn first_tuple(
    formula: &Node,
    variables: &[Var],
    meter: &Meter,
) -> MeteredResult<Option<Node>> {
    let system_of = |&variable: &Var| formula.system_of(variable).expect("it is free");
    let systems: Vec<_> = variables.iter().map(system_of).collect();
    if systems.iter().any(|system| system.has_negatives()) {
        return Ok(None);
    }
    let mut search = Search::new(meter);
    for length in 0.. {
        let mut conjuncts = vec![formula.clone()];
        for (&variable, system) in variables.iter().zip(&systems) {
            let Some(most) = search
                .reader
                .largest_of_length(system, length, tuning::MOST_REACH)?
            else {
                return Ok(None);
            };
            let room = Affine::variable(variable).negated().shifted(most);
            conjuncts.push(Node::at_least_zero(system, &room));
            search.reach = search.reach.max(most);
        }
        let Some(Test::Exists(levels)) = Test::of_block(variables, &conjuncts) else {
            return Ok(None);
        };
        let Some(tuples) = search.all_tuples(&levels)? else {
            return Ok(None);
        };
        let mut spelt = Vec::new();
        for tuple in tuples {
            spelt.push((
                search.reader.digits_together(&systems, &tuple, length)?,
                tuple,
            ));
        }
        if let Some((_, first)) = spelt.into_iter().min() {
            let mut equations = Vec::new();
            for (index, value) in first.into_iter().enumerate() {
                let difference = Affine::variable(variables[index]).minus(&Affine::constant(value));
                equations.push(Node::is_zero(systems[index], &difference));
            }
            return Ok(Some(Node::and(equations)));
        }
    }
    unreachable!("the lengths end at the most reach")
}
