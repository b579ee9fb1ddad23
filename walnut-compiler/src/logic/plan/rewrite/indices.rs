//! Changes a quantified variable from an offset to an index: `Et P(i+t, t)` is
//! `Eu u>=i & P(u, u-i)`.
//!
//! This is sound because `u = i+t` is one to one between `t>=0` and `u>=i`. It helps where it moves
//! an addition out of an argument and into a constraint, as in `Et t<n & W[i+t]=1`. The automaton
//! of `W` is then used as it is, with no product with an adder.

use crate::logic::plan::form::{Affine, Block, Node, Role};
use crate::logic::{Var, tuning};

/// Changes each variable for which that shortens the arguments. Bound variables keep their numbers.
pub(in crate::logic::plan) fn on_indices(block: &Block) -> Block {
    let mut best = block.body();
    for &variable in &block.variables {
        if is_scaled(&best, variable) {
            continue;
        }
        for candidate in candidates(&best, variable) {
            if additions(&candidate) < additions(&best) {
                best = candidate;
            }
        }
    }
    block.with_body(best)
}

/// A multiple of the variable would become a multiple of a whole sum. Except in an integer base,
/// the automaton of that is far larger.
fn is_scaled(body: &Node, variable: Var) -> bool {
    let mut is_scaled = false;
    body.for_each_sum(&mut |sum, system, _| {
        is_scaled |= sum.has(variable) && !sum.has_unit(variable) && system.base().is_none();
    });
    is_scaled
}

/// `body`, with `variable` standing for each of its arguments in turn.
fn candidates(body: &Node, variable: Var) -> Vec<Node> {
    let mut candidates = Vec::new();
    body.for_each_sum(&mut |sum, system, role| {
        // A sum that only adds is a number whenever its variables are, so no value is lost.
        let is_index = role == Role::Argument
            && sum.has_unit(variable)
            && sum.terms.len() > 1
            && sum.is_natural();
        if is_index && candidates.len() < tuning::MOST_INDEX_CANDIDATES {
            let offset = Affine::variable(variable).minus(&sum.without(variable));
            let changed = body.substituted(variable, &offset);
            candidates.push(Node::and([changed, Node::is_number(system, &offset)]));
        }
    });
    candidates
}

/// The additions of variables in all arguments.
fn additions(node: &Node) -> usize {
    let mut count = 0;
    node.for_each_sum(&mut |sum, _, role| {
        if role == Role::Argument {
            count += sum.terms.len().saturating_sub(1);
        }
    });
    count
}
