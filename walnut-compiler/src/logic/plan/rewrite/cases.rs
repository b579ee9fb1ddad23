//! Splits the range of a counter into plain ranges.
//!
//! A range is *plain* if it has one lower and one upper bound, and nothing cuts into it. A hole
//! such as `t!=b` cuts into it, and so does an index such as `a-t` that is negative for some
//! values.
//!
//! Each split is on a constraint `c`, by the law that `Et P` is `(Et c & P) | (Et ~c & P)`. In each
//! half the truth of `c` is known, so it disappears from `P`. For example, given `a<b & b<c`, the
//! range `a<t & t<c & t!=b` splits on `b<=t` into `a<t & t<b` and `b<t & t<c`.

use std::sync::Arc;

use num_traits::Signed;
use walnut_automata::numeration::System;

use super::facts::{Facts, cancelling};
use crate::logic::plan::form::{Affine, Block, Node};
use crate::logic::{Var, tuning};

/// Blocks whose disjunction is `block`, wherever the `facts` hold. `None` if there is nothing to
/// split or to simplify, or too much.
pub(in crate::logic::plan) fn cases(block: &Block, facts: &Facts) -> Option<Vec<Block>> {
    let counter = block.only_variable()?;
    let body = block.body();
    let system = body.system_of(counter)?;
    if system.has_negatives() || body.sums() > tuning::MOST_SUMS_IN_CASES {
        return None;
    }
    let mut case_split = CaseSplit {
        counter,
        system,
        facts,
        splits_left: tuning::MOST_SPLITS,
        cases: Vec::new(),
    };
    case_split.split(block.clone())?;
    let is_unchanged = |case: &Block| {
        case.conjuncts.len() == block.conjuncts.len()
            && case
                .conjuncts
                .iter()
                .all(|conjunct| block.conjuncts.contains(conjunct))
    };
    match &case_split.cases[..] {
        [case] if is_unchanged(case) => None,
        _ => Some(case_split.cases),
    }
}

struct CaseSplit<'a> {
    counter: Var,
    system: &'a Arc<System>,
    facts: &'a Facts,
    splits_left: usize,
    cases: Vec<Block>,
}

impl CaseSplit<'_> {
    fn split(&mut self, block: Block) -> Option<()> {
        let Some(block) = self.settled(block) else {
            return Some(());
        };
        let block = self.without_implied_bounds(&block);
        let Some(condition) = self.open_condition(&block) else {
            self.cases.push(block);
            return Some(());
        };
        self.splits_left = self.splits_left.checked_sub(1)?;
        self.split(block.with_conjuncts([block.body(), condition.clone()]))?;
        self.split(block.with_conjuncts([block.body(), condition.negated()]))
    }

    /// Replaces the inner atoms that the constraints settle. `None` if the block is false.
    fn settled(&self, mut block: Block) -> Option<Block> {
        loop {
            let known = self.facts.with(&block.conjuncts);
            if block.body() == Node::FALSE || known.are_contradictory() {
                return None;
            }
            let settle = |conjunct: &Node| match conjunct {
                Node::Linear(_) => conjunct.clone(),
                _ => conjunct.map_atoms(|atom| settled_atom(atom, &known)),
            };
            let next = block.with_conjuncts(block.conjuncts.iter().map(settle));
            if next == block {
                return Some(block);
            }
            block = next;
        }
    }

    /// Drops, one at a time, each bound that follows from the rest.
    ///
    /// A bound without the counter will move out of the quantifier and serve as a fact for it. So
    /// it is dropped only if it follows from other bounds without the counter.
    fn without_implied_bounds(&self, block: &Block) -> Block {
        let mut conjuncts = Vec::new();
        for conjunct in &block.conjuncts {
            match conjunct {
                Node::Linear(linear) if linear.value().is_none() => {
                    let sides = linear.inequalities();
                    conjuncts.extend(sides.map(|side| Node::at_least_zero(&linear.system, &side)));
                }
                _ => conjuncts.push(conjunct.clone()),
            }
        }
        for index in (0..conjuncts.len()).rev() {
            let Node::Linear(bound) = &conjuncts[index] else {
                continue;
            };
            let may_help = |other: &&Node| bound.sum.has(self.counter) || self.is_outer(other);
            let others = conjuncts[..index].iter().chain(&conjuncts[index + 1..]);
            if self.facts.with(others.filter(may_help)).decide(bound) == Some(true) {
                conjuncts.remove(index);
            }
        }
        block.with_conjuncts(conjuncts)
    }

    fn is_outer(&self, conjunct: &Node) -> bool {
        !conjunct.mentions(self.counter)
    }

    /// A constraint that keeps the range from being plain.
    fn open_condition(&self, block: &Block) -> Option<Node> {
        if block.has_equation_for(self.counter) {
            return None;
        }
        self.inner_condition(block)
            .or_else(|| self.order_of_bounds(block))
    }

    /// A condition inside a conjunct whose truth is not known yet: one side of a constraint, or
    /// that an argument is not negative.
    fn inner_condition(&self, block: &Block) -> Option<Node> {
        let mut conditions = Vec::new();
        let inner = block
            .conjuncts
            .iter()
            .filter(|conjunct| !conjunct.is_linear());
        for conjunct in inner.filter(|conjunct| !self.is_outer(conjunct)) {
            conjunct.for_each_atom(&mut |atom| match atom {
                Node::Linear(linear) => {
                    let sides = linear.inequalities();
                    conditions.extend(sides.map(|side| (&*linear.system, side)));
                }
                _ => atom.for_each_sum(&mut |sum, system, _| {
                    if sum.has(self.counter) {
                        conditions.push((system, sum.clone()));
                    }
                }),
            });
        }
        let known = self.facts.with(&block.conjuncts);
        let (system, sum) = conditions
            .into_iter()
            .find(|(system, sum)| !system.has_negatives() && !known.imply(sum))?;
        Some(Node::at_least_zero(system, &sum))
    }

    /// Which of two bounds on one side is the tighter. Zero is a lower bound too.
    fn order_of_bounds(&self, block: &Block) -> Option<Node> {
        let counter = self.counter;
        let (lower_bounds, upper_bounds): (Vec<Affine>, Vec<Affine>) = block
            .bounds(counter)
            .partition(|bound| bound.coefficient(counter).is_positive());
        let margin = match (&lower_bounds[..], &upper_bounds[..]) {
            ([first, second, ..], _) | (_, [first, second, ..]) => {
                cancelling(counter, &first.negated(), second)
            }
            ([lower], _) => {
                let start = lower.without(counter).negated();
                let outer = block
                    .conjuncts
                    .iter()
                    .filter(|conjunct| self.is_outer(conjunct));
                if self.facts.with(outer).imply(&start) {
                    return None;
                }
                start
            }
            _ => return None,
        };
        Some(Node::at_least_zero(self.system, &margin))
    }
}

fn settled_atom(atom: &Node, known: &Facts) -> Node {
    if let Node::Linear(linear) = atom {
        return known.decide(linear).map_or(atom.clone(), Node::Constant);
    }
    let mut lacks_argument = false;
    atom.for_each_sum(&mut |sum, system, _| {
        lacks_argument |=
            !system.has_negatives() && !sum.is_natural() && known.imply(&sum.opposite());
    });
    if lacks_argument {
        Node::FALSE
    } else {
        atom.clone()
    }
}
