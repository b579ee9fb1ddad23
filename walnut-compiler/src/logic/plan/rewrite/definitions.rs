//! Replaces a call by the formula that defined its automaton.
//!
//! After `def window "u>=i & u<i+n"`, the call `$window(i,n,t)` hides that `t` runs over a range.
//! Opening the call shows that to the other rewrites. Only short formulas without quantifiers are
//! kept for this, since the automaton of any other has done work that should not be done again.
//!
//! There is one exception. A formula with only constraints is kept even if it has quantifiers, so
//! that a sentence which calls it can be decided by arithmetic.

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;
use walnut_automata::meter::Meter;
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::Automaton;

use super::equations::{Solving, solved};
use crate::logic::plan::form::{Applied, Block, Node};
use crate::logic::{Var, tuning};

/// The bound variables of an opened formula are numbered from here on, far above those of any command.
/// It is not enough that the node lacks a number, since its caller may have other variables.
const FIRST_OPENED_VARIABLE: Var = 1 << 31;

struct Definition {
    /// A weak pointer keeps the address from being reused, and still lets the tables be freed.
    automaton: Weak<Automaton>,
    /// Variable `k` is the argument on track `k`, and the bound variables follow those.
    body: Node,
    /// Whether the body is short and has no quantifier, so that the rewrites may open it.
    is_plain: bool,
    /// Whether all its atoms are constraints and operations on bits.
    is_arithmetic: bool,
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
        let Some(body) = self
            .plain_body(formula)
            .or_else(|| self.arithmetic_body(formula))
        else {
            return;
        };
        let mut order = parameters.to_vec();
        order.extend(body.bound_variables());
        let number = |variable: Var| {
            let place = order.iter().position(|&other| other == variable);
            narrow::<Var>(place.expect("every free variable is a parameter"))
        };
        self.insert(automaton, body.renamed(&number));
    }

    fn plain_body(&self, formula: &Node) -> Option<Node> {
        if formula.sums() > tuning::MOST_SUMS_IN_DEFINITION {
            return None;
        }
        // The formula is short, so this needs no budget.
        let block = Block::of(&self.opened(formula));
        let body = solved(&block, Solving::Everywhere, &Meter::default())
            .ok()?
            .node();
        let is_useful = needs_no_definition(&body) || !self.is_arithmetic(&body);
        (is_plain(&body) && is_useful).then_some(body)
    }

    fn arithmetic_body(&self, formula: &Node) -> Option<Node> {
        let is_short = |node: &Node| node.sums() <= tuning::MOST_SUMS_IN_ARITHMETIC;
        let is_fit = is_short(formula) && self.is_arithmetic(formula);
        is_fit.then(|| self.as_arithmetic(formula)).filter(is_short)
    }

    /// Records a `body` that is known to be fit, as [`Definitions::body`] gives it.
    pub fn insert(&self, automaton: &Arc<Automaton>, body: Node) {
        let definition = Definition {
            automaton: Arc::downgrade(automaton),
            is_plain: is_plain(&body),
            is_arithmetic: needs_no_definition(&body),
            body,
        };
        self.0.borrow_mut().insert(address(automaton), definition);
    }

    /// The formula of `automaton`, on the variables 0, 1, 2, ...
    pub fn body(&self, automaton: &Arc<Automaton>) -> Option<Node> {
        Some(self.0.borrow().get(&address(automaton))?.body.clone())
    }

    fn has(&self, automaton: &Arc<Automaton>, property: fn(&Definition) -> bool) -> bool {
        self.0
            .borrow()
            .get(&address(automaton))
            .is_some_and(property)
    }

    /// Forgets the definitions whose automata no longer exist.
    pub fn prune(&self) {
        let mut definitions = self.0.borrow_mut();
        definitions.retain(|_, definition| definition.automaton.strong_count() > 0);
    }

    /// `node`, with each call that has a plain formula replaced by it.
    pub fn opened(&self, node: &Node) -> Node {
        node.map_atoms(|atom| match atom {
            Node::Call(call) if self.has(&call.automaton, |known| known.is_plain) => {
                self.opened_call(call, &mut first_unused(atom))
            }
            _ => atom.clone(),
        })
    }

    /// Whether each atom is a constraint, an operation on bits, or a call whose formula has only those.
    pub fn is_arithmetic(&self, node: &Node) -> bool {
        let mut is_arithmetic = true;
        node.for_each_atom(&mut |atom| {
            is_arithmetic &= match atom {
                Node::Call(call) if self.has(&call.automaton, |known| known.is_arithmetic) => true,
                other => is_arithmetic_atom(other),
            };
        });
        is_arithmetic
    }

    /// A `node` that [`Definitions::is_arithmetic`], with its other calls opened. That may bind new
    /// variables, which the planner does not know.
    pub fn as_arithmetic(&self, node: &Node) -> Node {
        let mut unused = first_unused(node).max(FIRST_OPENED_VARIABLE);
        node.map_atoms(|atom| match atom {
            Node::Call(call) if !is_arithmetic_atom(atom) => self.opened_call(call, &mut unused),
            _ => atom.clone(),
        })
    }

    /// The variables of the formula are first renamed to those from `unused` on, which then moves
    /// past them.
    fn opened_call(&self, call: &Applied, unused: &mut Var) -> Node {
        let first = *unused;
        let body = self.body(&call.automaton).expect("its formula is known");
        *unused += narrow::<Var>(call.arguments.len() + body.bound_variables().len());
        let body = body
            .renamed(&|variable| first + variable)
            .map_sums(|sum, _| {
                let arguments = (first..).zip(&call.arguments);
                arguments.fold(sum.clone(), |sum, (track, value)| {
                    sum.substituted(track, value)
                })
            });
        // A call is false where an argument is not a number, so its formula has to say that too.
        Node::and([call.arguments_exist(), body])
    }
}

fn is_arithmetic_atom(atom: &Node) -> bool {
    match atom {
        Node::Call(call) => call.bitwise().is_some(),
        other => other.is_linear(),
    }
}

/// Whether the arithmetic can take `node` as it is.
fn needs_no_definition(node: &Node) -> bool {
    let mut is_arithmetic = true;
    node.for_each_atom(&mut |atom| is_arithmetic &= is_arithmetic_atom(atom));
    is_arithmetic
}

fn is_plain(body: &Node) -> bool {
    !body.has_quantifier() && body.sums() <= tuning::MOST_SUMS_IN_DEFINITION
}

/// A number greater than that of every variable in `node`.
fn first_unused(node: &Node) -> Var {
    let mut unused = 0;
    node.for_each_sum(&mut |sum, _, _| {
        unused = sum
            .variables()
            .map(|variable| variable + 1)
            .fold(unused, Var::max);
    });
    unused
}
