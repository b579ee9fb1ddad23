//! Settles a sentence by trying small numbers, with no automaton for any subformula.
//!
//! `Ei,n n>=3 & At t<n => W[i+t]=W[i+n+t]` is true as soon as one pair is found. The inner
//! quantifier has a finite range, so each pair can be checked by reading letters.
//!
//! The search uses three truth values. A quantifier is true if a witness is found, false if its
//! whole range has been tried, and otherwise *unknown*. While the sentence is unknown, the search
//! starts again with a greater *reach*, which is how many values of a variable it tries.
//!
//! Nothing checks this code's verdict, so a fault here could give a wrong theorem.

mod layout;
mod reader;
mod search;

use layout::Test;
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

/// The values of the free `variables` of `formula` in its first tuple. That is the tuple with
/// the fewest digits, and among those the least by its digits read together, as an automaton would
/// list them. `None` if the search cannot be sure which is first.
pub(super) fn first_tuple(
    formula: &Node,
    variables: &[Var],
    meter: &Meter,
) -> MeteredResult<Option<Vec<u64>>> {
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
            return Ok(Some(first));
        }
    }
    unreachable!("the lengths end at the most reach")
}
