//! The context of a subformula, which is the conjuncts that stand around it.
//!
//! In `b<n & Et P`, the context of the quantifier is `b<n`. Whatever replaces the quantifier has to
//! be right only where `b<n` holds, because elsewhere the conjunction is false anyway. That allows
//! more rewrites: here `n-b` is known not to be negative.

use super::Node;
use super::rewrite::{Definitions, Facts};
use crate::logic::{Var, tuning};

/// A list of conjuncts for each enclosing conjunction, the innermost first. None has a quantifier.
#[derive(Clone, Copy, Default)]
pub(super) struct Context<'a> {
    conjuncts: &'a [Node],
    outer: Option<&'a Context<'a>>,
}

impl Context<'_> {
    pub fn with<'a>(&'a self, conjuncts: &'a [Node]) -> Context<'a> {
        Context {
            conjuncts,
            outer: Some(self),
        }
    }

    fn nearest(&self) -> impl Iterator<Item = &Node> {
        let levels = std::iter::successors(Some(self), |level| level.outer);
        levels
            .flat_map(|level| level.conjuncts)
            .take(tuning::MOST_CONTEXT_CONJUNCTS)
    }

    /// The constraints of the context, and those that follow from its calls and letters.
    pub fn facts(&self, definitions: &Definitions) -> Facts {
        let mut implied = Vec::new();
        for conjunct in self.nearest() {
            match conjunct {
                Node::Linear(_) => implied.push(conjunct.clone()),
                Node::Call(_) | Node::Letters(..) => {
                    implied.push(definitions.opened(conjunct));
                    conjunct.for_each_read(&mut |read| implied.push(read.arguments_exist()));
                }
                _ => {}
            }
        }
        Facts::default().with(&Node::and(implied).into_conjuncts())
    }

    /// The conjuncts that have at least one variable, and only these `variables`.
    pub fn on(&self, variables: &[Var]) -> Vec<Node> {
        let fits = |conjunct: &&Node| {
            let free = conjunct.free_variables();
            !free.is_empty() && free.iter().all(|variable| variables.contains(variable))
        };
        self.nearest().filter(fits).cloned().collect()
    }
}
