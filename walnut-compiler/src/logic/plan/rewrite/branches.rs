//! Distributes a quantifier over a disjunction: `E (g & (a | b))` is `E (g & a) | E (g & b)`.

use crate::logic::plan::form::{Block, Node};
use crate::logic::tuning;

/// Only where the other conjuncts are constraints, which are cheap to repeat.
pub(in crate::logic::plan) fn branches(block: &Block) -> Option<Vec<Block>> {
    let (guards, rest): (Vec<&Node>, Vec<&Node>) =
        block.conjuncts.iter().partition(|part| part.is_linear());
    let [disjunction] = rest[..] else {
        return None;
    };
    let parts = disjunction.disjuncts()?;
    if parts.len() > tuning::MOST_BRANCHES {
        return None;
    }
    let branch = |part| block.with_conjuncts(guards.iter().copied().cloned().chain([part]));
    Some(parts.into_iter().map(branch).collect())
}
