//! Rebuilds an automaton so that its strings sort as their numbers do.
//!
//! A track in a negative system is carried over to the positive one, and an lsd automaton is
//! reversed. These are operations of logic, and nothing else in code generation needs any.

use num_bigint::BigInt;

use crate::automata::{Alphabet, End, Label, Symbol, Truth, explore};
use crate::base::diagnostic::Result;
use crate::base::meter::{Meter, MeteredResult};
use crate::logic::{Context, Relation, Var};
use crate::numeration::{Automaton, Track, padding_of};

/// The numbers that a reordered automaton reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Domain {
    Naturals,
    /// Only the `u64`s, all padded to one length. The automaton is larger as a rule, but often
    /// small where the reversal on all numbers explodes.
    U64s,
}

/// The same predicate or word on natural numbers, most significant digit first.
pub(super) fn in_order(
    context: &mut Context,
    automaton: &Automaton,
    domain: Domain,
) -> Result<Automaton> {
    let mut relation = without_negatives(context, automaton)?;
    if domain == Domain::U64s {
        relation = only_u64s(context, relation)?;
        relation = only_full_length(&relation, context.meter)?;
    }
    let reordered = Automaton::new(relation.tracks, relation.dfa, automaton.is_word);
    match padding_of(&reordered.tracks) {
        Some((_, End::Back)) => context.reversed(&reordered),
        _ => Ok(reordered),
    }
}

/// Replaces each track in a negative system by the same number in the positive one.
fn without_negatives(context: &mut Context, automaton: &Automaton) -> Result<Relation> {
    let meter = context.meter;
    let tracks = &automaton.tracks;
    let mut variables: Vec<Var> = tracks.iter().map(|_| context.variable("")).collect();
    let mut relation = Relation {
        variables: variables.clone(),
        tracks: tracks.clone(),
        dfa: automaton.on_numbers(meter)?,
    };
    let systems = tracks.iter().filter_map(Track::system);
    for (variable, system) in variables.iter_mut().zip(systems) {
        if !system.has_negatives() {
            continue;
        }
        let change_of_sign = context.library.change_of_sign(system.name(), meter)?;
        let natural = context.variable("");
        let same_number = Relation::of(&change_of_sign, vec![natural, *variable]);
        let with_both = restricted(&relation, &same_number, meter)?;
        // The natural number determines the other, so the projection merges no two letters.
        relation = context.project(&with_both, &[*variable])?;
        *variable = natural;
    }
    Ok(relation.ordered(&variables, meter)?)
}

/// Adds `x < 2^64` for each variable `x`.
fn only_u64s(context: &mut Context, mut relation: Relation) -> Result<Relation> {
    let meter = context.meter;
    let variables = relation.variables.clone();
    let tracks = relation.tracks.clone();
    let systems = tracks.iter().filter_map(Track::system);
    let end_of_u64s = BigInt::from(1) << u64::BITS;
    for (variable, system) in variables.into_iter().zip(systems) {
        let limit = context.variable("");
        let is_below_limit = Relation::in_system(system, &[variable, limit], system.less(meter)?);
        let limit_is_end = context.constant(system, limit, &end_of_u64s)?;
        let both = is_below_limit.combine(Truth::AND, &limit_is_end, meter)?;
        let is_u64 = context.project(&both, &[limit])?;
        relation = restricted(&relation, &is_u64, meter)?;
    }
    Ok(relation)
}

/// Keeps only the strings that are exactly as long as `u64::MAX` is on its longest track.
fn only_full_length(relation: &Relation, meter: &Meter) -> Result<Relation> {
    let mut full_length = 0;
    for system in relation.tracks.iter().filter_map(Track::system) {
        if let Some(digits) = system.encode(&u64::MAX.into(), meter)? {
            full_length = full_length.max(digits.len());
        }
    }
    // An automaton without tracks has one symbol, so it can only count the symbols read.
    const ONLY_SYMBOL: Symbol = 0;
    let counter = explore(Alphabet::no_tracks(), 0, meter, |&read, transitions| {
        if read < full_length {
            transitions.push((ONLY_SYMBOL, read + 1));
        }
        Ok(Label::from(read == full_length))
    })?;
    let has_full_length = Relation::constant(true).with_dfa(counter);
    Ok(restricted(relation, &has_full_length, meter)?)
}

/// `relation` where `condition` holds. Unlike a conjunction, this keeps the letters of a word.
fn restricted(relation: &Relation, condition: &Relation, meter: &Meter) -> MeteredResult<Relation> {
    relation.zip(condition, meter, |label, _| label)
}
