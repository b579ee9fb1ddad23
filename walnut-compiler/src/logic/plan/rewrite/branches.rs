//! Distributes a quantifier over a disjunction: `E (g & (a | b))` is `E (g & a) | E (g & b)`.

use crate::logic::plan::form::{Block, Node};

/// Each branch costs a projection.
const MOST_BRANCHES: usize = 16;

/// Only where the other conjuncts are constraints, which are cheap to repeat.
pub(in crate::logic::plan) fn branches(block: &Block) -> Option<Vec<Block>> {
    let (guards, rest): (Vec<&Node>, Vec<&Node>) =
        block.conjuncts.iter().partition(|part| part.is_linear());
    let [Node::Not(refutation)] = rest[..] else {
        return None;
    };
    let Node::And(parts) = &**refutation else {
        return None;
    };
    if parts.len() > MOST_BRANCHES {
        return None;
    }
    let branch = |part: &Node| {
        let guards = guards.iter().copied().cloned();
        block.with_conjuncts(guards.chain([part.clone().negated()]))
    };
    Some(parts.iter().map(branch).collect())
}
