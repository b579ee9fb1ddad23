//! Removes the variables that an equation defines: `Eu u=i+t & P(u)` is `P(i+t)`.

use crate::logic::Var;
use crate::logic::plan::form::{Affine, Block, Linear, Node, Role};

/// A sum of this many variables, in this many conjuncts besides its equation, makes no constraint
/// much wider.
const MOST_SHORT_TERMS: usize = 2;
const MOST_SHORT_USES: usize = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::logic::plan) enum Solving {
    /// Only where no argument gets longer, which never makes more work.
    WhereShort,
    Everywhere,
}

pub(in crate::logic::plan) fn solved(block: &Block, solving: Solving) -> Block {
    let mut block = block.with_body(block.body());
    loop {
        let constraints = block.conjuncts.iter().filter_map(Node::as_linear);
        let mut equations = constraints.filter(|linear| linear.value().is_some());
        let Some(next) = equations.find_map(|equation| solved_by(&block, equation, solving)) else {
            return block;
        };
        block = next;
    }
}

/// Solves for the innermost variable that will do, since the outer ones are what it depends on.
fn solved_by(block: &Block, equation: &Linear, solving: Solving) -> Option<Block> {
    block.variables.iter().rev().find_map(|&variable| {
        let value = equation.solved_for(variable)?;
        if solving == Solving::WhereShort && !is_short(block, variable, &value) {
            return None;
        }
        // The variable ranged over numbers, so its value has to be one.
        let body = Node::and([
            block.body().substituted(variable, &value)?,
            Node::is_number(&equation.system, &value),
        ]);
        Some(block.with_body(body))
    })
}

fn is_short(block: &Block, variable: Var, value: &Affine) -> bool {
    if value.as_variable().is_some() {
        return true;
    }
    let mut is_argument = false;
    let mut uses = 0;
    for conjunct in &block.conjuncts {
        uses += usize::from(conjunct.mentions(variable));
        conjunct.for_each_sum(&mut |sum, _, role| {
            is_argument |= role == Role::Argument && sum.has(variable);
        });
    }
    !is_argument && uses <= 1 + MOST_SHORT_USES && value.terms.len() <= MOST_SHORT_TERMS
}
