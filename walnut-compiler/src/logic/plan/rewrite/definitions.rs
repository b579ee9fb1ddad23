//! Replaces a call by the formula that defined its automaton.
//!
//! After `def window "u>=i & u<i+n"`, the call `$window(i,n,t)` hides that `t` runs over a range.
//! Opening the call shows that to the other rewrites. Only short formulas without quantifiers are
//! kept for this, since the automaton of any other has done work that should not be done again.

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;
use walnut_automata::meter::Meter;
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::Automaton;

use super::equations::{Solving, solved};
use crate::logic::plan::form::{Affine, Applied, Block, Node};
use crate::logic::{Var, tuning};

struct Definition {
    /// A weak pointer keeps the address from being reused, and still lets the tables be freed.
    automaton: Weak<Automaton>,
    /// The formula, which has no quantifier. Variable `k` is the argument on track `k`.
    body: Node,
}

/// The formulas behind the automata of this run, by the address of the automaton.
#[derive(Default)]
pub(in crate::logic::plan) struct Definitions(RefCell<FxHashMap<usize, Definition>>);

fn address(automaton: &Arc<Automaton>) -> usize {
    Arc::as_ptr(automaton).addr()
}

impl Definitions {
    /// Records that `automaton` accepts where `formula` holds, if the formula is fit to be opened.
    /// The tracks are the `parameters`, which must include its free variables.
    pub fn remember(&self, automaton: &Arc<Automaton>, parameters: &[Var], formula: &Node) {
        if formula.sums() > tuning::MOST_SUMS_IN_DEFINITION {
            return;
        }
        // The formula is short, so this needs no budget.
        let block = Block::of(&self.opened(formula));
        let Ok(block) = solved(&block, Solving::Everywhere, &Meter::default()) else {
            return;
        };
        let body = block.node();
        if body.has_quantifier() || body.sums() > tuning::MOST_SUMS_IN_DEFINITION {
            return;
        }
        let track = |variable: Var| {
            let track = parameters
                .iter()
                .position(|&parameter| parameter == variable);
            narrow::<Var>(track.expect("every free variable is a parameter"))
        };
        self.insert(automaton, body.renamed(&track));
    }

    /// Records a `body` that is known to be fit, as [`Definitions::body`] gives it.
    pub fn insert(&self, automaton: &Arc<Automaton>, body: Node) {
        let definition = Definition {
            automaton: Arc::downgrade(automaton),
            body,
        };
        self.0.borrow_mut().insert(address(automaton), definition);
    }

    /// The formula of `automaton`, on the variables 0, 1, 2, ...
    pub fn body(&self, automaton: &Arc<Automaton>) -> Option<Node> {
        Some(self.0.borrow().get(&address(automaton))?.body.clone())
    }

    /// Forgets the definitions whose automata no longer exist.
    pub fn prune(&self) {
        let mut definitions = self.0.borrow_mut();
        definitions.retain(|_, definition| definition.automaton.strong_count() > 0);
    }

    /// `node`, with each call that has a known formula replaced by it.
    pub fn opened(&self, node: &Node) -> Node {
        node.map_atoms(|atom| match atom {
            Node::Call(call) if let Some(opened) = self.opened_call(call) => opened,
            _ => atom.clone(),
        })
    }

    /// A call is false where an argument is not a number, so its formula has to say that too.
    fn opened_call(&self, call: &Applied) -> Option<Node> {
        let body = self.body(&call.automaton)?.map_sums(|sum, _| {
            let mut value = Affine::constant(sum.constant.clone());
            for (track, coefficient) in &sum.terms {
                value = value.plus_multiple(coefficient, &call.arguments[*track as usize]);
            }
            value
        });
        Some(Node::and([call.arguments_exist(), body]))
    }
}
