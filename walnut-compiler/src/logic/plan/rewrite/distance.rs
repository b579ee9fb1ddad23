//! Recognizes the quantifiers on which the subset construction tends to explode.
//!
//! A *counter* is a quantified variable that runs up to a bound, as `t` does in
//! `Et t<n & W[i+t]!=W[j+t]`. It reads *at a distance* if it moves two or more places at which
//! letters are read, here `i+t` and `j+t`. Without the track of `t`, a subset has to hold every way
//! in which the two sums may carry, with a state of `W` for each.
//!
//! These tests only rank the routes, so a wrong answer costs time and cannot change a result.

use std::collections::BTreeSet;

use num_traits::Signed;

use crate::logic::Var;
use crate::logic::plan::form::{Affine, Block, Node};

/// The number of places that `counter` moves, and at which something is read. Places that differ by
/// a constant count as one.
///
/// A call such as `$same(i,j+t,t)` does not count, since one of its arguments stays fixed. Such a
/// call is usually the result of an earlier quantifier at a distance, and a plain projection does
/// well on it.
pub(super) fn moving_places(conjuncts: &[Node], counter: Var) -> usize {
    let mut places = BTreeSet::new();
    for conjunct in conjuncts {
        conjunct.for_each_read(&mut |read| {
            let moving = read.arguments.iter().filter(|place| place.has(counter));
            if read.automaton.is_word || moving.clone().count() == read.arguments.len() {
                places.extend(moving.map(|place| &place.terms));
            }
        });
    }
    places.len()
}

pub(in crate::logic::plan) fn reads_at_a_distance(conjuncts: &[Node], counter: Var) -> bool {
    moving_places(conjuncts, counter) > 1
}

/// Whether `counter` runs up to a bound.
pub(in crate::logic::plan) fn is_bounded(block: &Block, counter: Var) -> bool {
    let is_upper = |bound: Affine| bound.coefficient(counter).is_negative();
    block.bounds(counter).any(is_upper) && !block.has_equation_for(counter)
}

/// The innermost bounded variable that one conjunct reads at a distance.
///
/// Such a variable is worth eliminating first. The terms of a sum, as in `n=x+y & W[x]=1 & W[y]=1`,
/// are not: each conjunct is small, and what is left after one of them has gone is not.
pub(in crate::logic::plan) fn distant_counter(block: &Block) -> Option<Var> {
    let is_counter = |&variable: &Var| {
        let mut conjuncts = block.conjuncts.chunks(1);
        is_bounded(block, variable) && conjuncts.any(|one| reads_at_a_distance(one, variable))
    };
    block.variables.iter().copied().rev().find(is_counter)
}

/// The most pairs of states that two words have, which some quantifier of `formula` compares at a
/// distance. Every route that builds automata for it starts with a product of about that size.
pub(in crate::logic::plan) fn states_at_a_distance(formula: &Node) -> u64 {
    let bound = formula.bound_variables();
    let mut most = 0;
    formula.for_each_atom(&mut |atom| {
        let Node::Letters(..) = atom else {
            return;
        };
        let mut variables = atom.free_variables().into_iter();
        let is_distant = |variable| reads_at_a_distance(std::slice::from_ref(atom), variable);
        if variables.any(|each| bound.binary_search(&each).is_ok() && is_distant(each)) {
            let sizes = atom
                .reads()
                .into_iter()
                .map(|read| read.automaton.dfa.states() as u64);
            most = most.max(sizes.take(2).product());
        }
    });
    most
}
