//! The route that reads the digits from the other end, and reverses the result.
//!
//! A regular formula is about numbers, so it means the same in msd and in lsd. But its automata can
//! be exponentially smaller in one than in the other, and those on the way can be large even if the
//! final one is small in both.

use std::sync::Arc;

use walnut_automata::automata::Unpadded;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{Direction, Track, mirrored, padding_of};

use super::question::{Question, Wanted, WholeRoute};
use crate::logic::plan::form::{Applied, Role, saturated_size};
use crate::logic::plan::negation::MaybeNegated;
use crate::logic::plan::rewrite::states_at_a_distance;
use crate::logic::plan::routes::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::{Node, Planner};
use crate::logic::{Relation, Var, tuning};

/// Without this route, the benchmark `lsd-trib-factors` takes over nine times as many steps.
pub(super) const ROUTE: WholeRoute = Route {
    name: "in the other direction",
    offer,
};

fn offer<'q>(planner: &Planner, question: &'q Question) -> Offered<'q, MaybeNegated> {
    let (promise, reason) = match advantage(planner, question.formula)? {
        Some(reason) => (Promise::Good, reason),
        None => (Promise::Poor, "nothing suggests smaller automata there"),
    };
    let work = |planner: &Planner| evaluate_mirrored(planner, question);
    Ok(Some(Offer::tentative(promise, reason, work)))
}

/// Why the other direction is likely to be faster, if it is.
fn advantage(planner: &Planner, formula: &Node) -> MeteredResult<Option<&'static str>> {
    let mut direction = None;
    let mut has_only_bases = true;
    // The number of values that the carries of all the arguments can have together.
    let mut carries: u64 = 1;
    formula.for_each_sum(&mut |sum, system, role| {
        direction = Some(system.direction());
        has_only_bases &= system.base().is_some();
        if role == Role::Argument {
            let sizes = sum.coefficients().map(saturated_size);
            let values = sizes.fold(0, u64::saturating_add);
            carries = carries.saturating_mul(values.max(1));
        }
    });
    let has_work = formula.has_quantifier() || carries > 1;
    let words = words_read(formula);
    let states: usize = words.iter().map(|word| word.automaton.dfa.states()).sum();
    let pairs = states_at_a_distance(formula);
    // Each advantage holds only if the reversed words have at most so many states.
    let (most_states, reason) = match direction {
        Some(Direction::Lsd) if has_work && !has_only_bases => (
            tuning::MSD_ADVANTAGE_IN_RECURRENCES * states,
            "sums in this system are smaller in msd",
        ),
        Some(Direction::Lsd) if has_work && states > 0 => {
            (states - 1, "the words are smaller in msd")
        }
        Some(Direction::Msd) if has_only_bases && states > 0 && carries >= tuning::MANY_CARRIES => {
            (states, "msd has many carries to guess")
        }
        Some(Direction::Msd) if pairs >= tuning::MANY_STATES_AT_A_DISTANCE => (
            states / tuning::LSD_SHRINKAGE,
            "the words are far smaller in lsd",
        ),
        _ => return Ok(None),
    };
    let fuel = tuning::MIRRORING_FUEL.max(tuning::scouting_fuel(pairs));
    let weigh = || states_when_mirrored(planner, &words);
    let mirrored_states = planner.meter.attempt(fuel, weigh)?.flatten();
    let is_small = mirrored_states.is_some_and(|states| states <= most_states);
    Ok(is_small.then_some(reason))
}

/// Each letter that the formula reads. A word that is read twice is listed twice.
fn words_read(formula: &Node) -> Vec<&Applied> {
    let mut reads = formula.reads();
    reads.retain(|read| read.automaton.is_word);
    reads
}

/// `None` if one of the words has no mirror.
fn states_when_mirrored(planner: &Planner, words: &[&Applied]) -> MeteredResult<Option<usize>> {
    let mut states = 0;
    for word in words {
        let Some(mirror) = planner.mirror_automaton(&word.automaton)? else {
            return Ok(None);
        };
        states += mirror.dfa.states();
    }
    Ok(Some(states))
}

/// Gives up if one of the formula's systems has no mirror.
fn evaluate_mirrored(
    planner: &Planner,
    question: &Question,
) -> MeteredResult<Option<MaybeNegated>> {
    let Some(mirror) = planner.mirror_node(question.formula)? else {
        return Ok(None);
    };
    let mut result = planner.eliminate_and_build(&mirror)?;
    if let Wanted::First(order) = question.wanted {
        result = only_first(result, order, planner.meter)?;
    }
    let MaybeNegated { relation, negated } = result;
    if relation.verdict().is_some() {
        return Ok(Some(MaybeNegated { relation, negated }));
    }
    let given_track = |&variable| {
        let system = question.formula.system_of(variable);
        Track::Number(system.expect("the mirror has the same variables").clone())
    };
    let dfa = mirrored(relation.dfa.copied(planner.meter)?, planner.meter)?;
    let relation = Relation {
        tracks: relation.variables.iter().map(given_track).collect(),
        variables: relation.variables,
        dfa: Arc::new(dfa),
    };
    Ok(Some(MaybeNegated { relation, negated }))
}

/// Leaves out all but the first tuple, which makes the reversal trivial. That needs the `order` to
/// list every variable of the result.
fn only_first(result: MaybeNegated, order: &[Var], meter: &Meter) -> MeteredResult<MaybeNegated> {
    let mut order = order.to_vec();
    order.retain(|&variable| result.relation.has(variable));
    let is_listed = order.len() == result.relation.variables.len();
    let Some(padding) = padding_of(&result.relation.tracks).filter(|_| is_listed) else {
        return Ok(result);
    };
    let all = result.resolved(meter)?.ordered(&order, meter)?;
    let inputs = Unpadded::new(&all.dfa, Some(padding), meter)?;
    let Some(first) = inputs.first(1, padding.end)?.pop() else {
        return Ok(all.into());
    };
    let only = padding.only(&first, all.dfa.alphabet().clone(), meter)?;
    Ok(all.with_dfa(only).into())
}
