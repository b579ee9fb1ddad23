//! Recognizes the quantifiers that explode: those that read letters at a distance.
//!
//! In `Et t<n & W[i+t]!=W[j+t]` the subset construction has to follow every way for two sums to
//! carry, with the state of `W` on each. This only orders the work; a wrong guess costs time.

use crate::logic::Var;
use crate::logic::plan::form::{Affine, Block, Node};

/// Whether `counter` moves two different places at which something is read.
///
/// A call such as `$same(i,j+t,t)`, with an argument that stays, does not count. It is the result
/// of such a quantifier, and is well served by a plain projection.
pub(in crate::logic::plan) fn reads_at_a_distance(conjuncts: &[Node], counter: Var) -> bool {
    let mut places: Vec<&Affine> = Vec::new();
    for conjunct in conjuncts {
        conjunct.for_each_read(&mut |read| {
            let moving = read.arguments.iter().filter(|place| place.has(counter));
            if read.automaton.is_word || moving.clone().count() == read.arguments.len() {
                places.extend(moving);
            }
        });
    }
    places.iter().any(|place| place.terms != places[0].terms)
}

/// The innermost variable that runs up to a bound, and reads at a distance.
pub(in crate::logic::plan) fn distant_counter(block: &Block) -> Option<Var> {
    let is_counter = |&variable: &Var| {
        let is_upper = |bound: Affine| bound.coefficient(variable) < 0;
        block.bounds(variable).any(is_upper)
            && !block.has_equation_for(variable)
            && reads_at_a_distance(&block.conjuncts, variable)
    };
    block.variables.iter().copied().rev().find(is_counter)
}
