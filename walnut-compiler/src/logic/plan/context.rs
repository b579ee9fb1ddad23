//! The conjuncts that stand around a subformula. A result need be right only where they hold.

use super::Node;
use super::rewrite::{Definitions, Facts};
use crate::logic::{Var, tuning};

/// None of its conjuncts has a quantifier.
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

    /// Its constraints, and those that its calls and letters hold.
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

    /// The conjuncts that have some variables, and none but these.
    pub fn on(&self, variables: &[Var]) -> Vec<Node> {
        let fits = |conjunct: &&Node| {
            let own = conjunct.free_variables();
            !own.is_empty() && own.iter().all(|variable| variables.contains(variable))
        };
        self.nearest().filter(fits).cloned().collect()
    }
}
