//! Removes a variable that an equation defines: `Eu u=i+t & P(u)` is `P(i+t)`.
//!
//! The variable needs the coefficient 1 or -1, so that its value is a sum. It ranged over natural
//! numbers, so the value has to be one too: `Eu u+j=i & P(u)` is `j<=i & P(i-j)`.

use walnut_automata::meter::{Meter, MeteredResult};

use crate::logic::plan::form::{Affine, Block, Node, Role};
use crate::logic::{Var, tuning};

/// What it costs to look through one conjunct for a variable, and to put a value in.
const STEPS_PER_CONJUNCT: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::logic::plan) enum Solving {
    /// Solve only where no argument gets longer, and no constraint much wider.
    WhereShort,
    Everywhere,
}

pub(in crate::logic::plan) fn solved(
    block: &Block,
    solving: Solving,
    meter: &Meter,
) -> MeteredResult<Block> {
    let mut block = block.with_body(block.body());
    while let Some(next) = with_one_solved(&block, solving, meter)? {
        block = next;
    }
    Ok(block)
}

/// Blocks with every equation solved, whose disjunction is `block`. There are several if equations
/// stand in a disjunction, as in `Eu (u=t+n | u=t+2*n) & P(u)`.
pub(in crate::logic::plan) fn solved_alternatives(
    block: &Block,
    meter: &Meter,
) -> MeteredResult<Vec<Block>> {
    let whole = solved(block, Solving::Everywhere, meter)?;
    let mut alternatives = vec![whole.clone()];
    let mut index = 0;
    while let Some(alternative) = alternatives.get(index) {
        match split_at_equations(alternative) {
            Some(parts) => {
                let parts = parts
                    .iter()
                    .map(|part| solved(part, Solving::Everywhere, meter));
                let parts: Vec<Block> = parts.collect::<MeteredResult<_>>()?;
                alternatives.splice(index..=index, parts);
            }
            None => index += 1,
        }
        if alternatives.len() > tuning::MOST_ALTERNATIVES {
            return Ok(vec![whole]);
        }
    }
    Ok(alternatives)
}

/// Distributes over a disjunction in which each part ties a variable of the block to another.
fn split_at_equations(block: &Block) -> Option<Vec<Block>> {
    let ties = |part: &Node| {
        part.as_linear().is_some_and(|linear| {
            let is_solvable = |&variable: &Var| linear.solved_for(variable).is_some();
            linear.sum.terms.len() > 1 && block.variables.iter().any(is_solvable)
        })
    };
    let has_tie = |part: &Node| part.clone().into_conjuncts().iter().any(ties);
    let index = block.conjuncts.iter().position(|conjunct| {
        conjunct
            .disjuncts()
            .is_some_and(|parts| parts.iter().all(has_tie))
    })?;
    let alternative = |part: Node| {
        let mut conjuncts = block.conjuncts.clone();
        conjuncts[index] = part;
        block.with_conjuncts(conjuncts)
    };
    let parts = block.conjuncts[index].disjuncts()?;
    Some(parts.into_iter().map(alternative).collect())
}

/// Solves one equation, if any can be solved. It removes the innermost variable that it can, since
/// the user most likely meant that one to depend on the others.
fn with_one_solved(block: &Block, solving: Solving, meter: &Meter) -> MeteredResult<Option<Block>> {
    let constraints = block.conjuncts.iter().filter_map(Node::as_linear);
    for equation in constraints.filter(|linear| linear.value().is_some()) {
        meter.spend(block.variables.len())?;
        for &variable in block.variables.iter().rev() {
            let Some(value) = equation.solved_for(variable) else {
                continue;
            };
            meter.spend(STEPS_PER_CONJUNCT * block.conjuncts.len())?;
            if solving == Solving::WhereShort && !is_short(block, variable, &value) {
                continue;
            }
            // The variable ranged over numbers, so its value has to be one.
            let body = Node::and([
                block.body().substituted(variable, &value),
                Node::is_number(&equation.system, &value),
            ]);
            return Ok(Some(block.with_body(body)));
        }
    }
    Ok(None)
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
    !is_argument
        && uses <= 1 + tuning::MOST_SHORT_USES
        && value.terms.len() <= tuning::MOST_SHORT_TERMS
}
