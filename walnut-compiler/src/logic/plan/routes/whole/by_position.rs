//! The route that sees through the image of a word, by a case for each position in a block.
//!
//! The rewrite is in `rewrite/positions.rs`. The cases of the outermost quantifier are made and
//! evaluated one at a time, so that they need little memory, and a true one ends the work.

use std::collections::BTreeSet;

use num_integer::Integer;
use rustc_hash::FxHashMap;
use walnut_automata::meter::MeteredResult;
use walnut_automata::narrowing::narrow;

use super::question::{Question, WholeRoute};
use crate::logic::plan::context::Context;
use crate::logic::plan::form::{Affine, Applied, Block};
use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::rewrite::{PositionSplit, Strand, has_blocks, variables_to_split};
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};
use crate::logic::{Relation, Var, tuning};

/// Without this route, the benchmark `cliff-images` does not finish.
pub(super) const ROUTE: WholeRoute = Route {
    name: "by the position in a block",
    offer,
};

fn offer<'q>(_: &Planner, question: &'q Question) -> Offered<'q, MaybeNegated> {
    let formula = question.formula;
    let mut reads = formula.reads();
    reads.retain(|read| has_blocks(read));
    let lengths = reads.iter().map(|read| read.automaton.block_length);
    let length = lengths.fold(1, |common: u32, length| {
        (common / common.gcd(&length)).saturating_mul(length)
    });
    if length == 1 || length > tuning::MOST_BLOCK_LENGTH || !formula.has_quantifier() {
        return Ok(None);
    }
    let variables = variables_to_split(formula);
    let cases = u64::from(length).saturating_pow(narrow::<u32>(variables.len()));
    // The product of the reads may have as many states as they all have multiplied.
    let states = reads.iter().map(|read| read.automaton.dfa.states() as u64);
    let states = states.fold(1, u64::saturating_mul);
    let (promise, reason) = if cases.saturating_mul(tuning::STATES_PER_POSITION_CASE) <= states {
        (Promise::Good, "the cases are far fewer than the states")
    } else {
        (Promise::Poor, "there are many cases for so few states")
    };
    let work = move |planner: &Planner| evaluate(planner, formula, length, &variables);
    Ok(Some(Offer::new(promise, reason, work)))
}

fn evaluate(
    planner: &Planner,
    formula: &Node,
    length: u32,
    variables: &BTreeSet<Var>,
) -> MeteredResult<MaybeNegated> {
    let mut split = PositionSplit {
        length,
        positions: variables.iter().map(|&variable| (variable, 0)).collect(),
        strands: FxHashMap::default(),
        meter: planner.meter,
    };
    for read in formula.reads() {
        if let [index] = &read.arguments[..]
            && read.automaton.is_word
            && index
                .variables()
                .any(|variable| variables.contains(&variable))
            && !split.strands.contains_key(&read.automaton)
        {
            let strands = strands(planner, read, length)?;
            split.strands.insert(read.automaton.clone(), strands);
        }
    }
    let disjunction = match formula {
        Node::Not(inner) => disjunction_of_cases(planner, inner, split)?.negated(),
        _ => disjunction_of_cases(planner, formula, split)?,
    };
    planner.maybe_negated(&disjunction)
}

/// The strands of a word. Equal ones share an automaton, so that their cases are equal too.
fn strands(planner: &Planner, read: &Applied, length: u32) -> MeteredResult<Vec<Strand>> {
    let start = Affine::variable(planner.variables.temporary()).times(&length.into());
    let mut strands: Vec<Strand> = Vec::new();
    for position in 0..length {
        let at_position = read.map(|_| start.shifted(position));
        let word = planner.evaluate(&Node::Call(at_position))?.automaton;
        let strand = match strands.iter().find(|known| known.word.dfa == word.dfa) {
            Some(known) => known.clone(),
            None => {
                let gaps = Relation::positional(&word).without_label(planner.meter)?;
                let letters = gaps.dfa.is_empty().then(|| word.letters());
                Strand { word, letters }
            }
        };
        strands.push(strand);
    }
    Ok(strands)
}

/// A formula without quantifiers that equals `formula`.
fn disjunction_of_cases(
    planner: &Planner,
    formula: &Node,
    mut split: PositionSplit,
) -> MeteredResult<Node> {
    let block = Block::of(formula);
    let body = block.body();
    let mut free = formula.free_variables();
    free.retain(|variable| split.positions.contains_key(variable));
    let outermost = [&block.variables[..], &free].concat();
    let reduced = |node: &Node| planner.reduced(node, &Context::default());
    let mut results = Vec::new();
    let mut known = FxHashMap::default();
    loop {
        let case = block.with_body(split.case_of(&body)?).node();
        if !known.contains_key(&case) {
            let result = reduced(&case.with_new_bound_variables(planner.variables))?;
            known.insert(case.clone(), result);
        }
        let result = on_whole_numbers(planner, &known[&case], formula, &free, &split);
        if result == Node::TRUE {
            return Ok(result);
        }
        results.push(reduced(&result)?);
        if !split.advance(&outermost) {
            return Ok(Node::or(results));
        }
    }
}

/// In a `case`, each of the `free` variables stands for its block. Here it is the number again.
fn on_whole_numbers(
    planner: &Planner,
    case: &Node,
    formula: &Node,
    free: &[Var],
    split: &PositionSplit,
) -> Node {
    let mut result = case.clone();
    for &variable in free {
        let system = formula.system_of(variable).expect("it is free");
        let block = planner.variables.temporary();
        let start = Affine::variable(block).times(&split.length.into());
        let number = start.shifted(split.positions[&variable]);
        let is_number = Node::is_zero(system, &number.minus(&Affine::variable(variable)));
        let on_block = result.substituted(variable, &Affine::variable(block));
        result = Node::exists(vec![block], Node::and([is_number, on_block]), None);
    }
    result
}
