//! Distributes a quantifier over a disjunction: `Et g & (P | Q)` is `(Et g & P) | (Et g & Q)`.

use crate::logic::plan::form::{Block, Node};
use crate::logic::tuning;

/// Blocks whose disjunction is `block`. `None` unless one conjunct is a disjunction and all the
/// others are constraints, which are cheap to repeat in each branch.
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
