//! Rebuilds an automaton so that its strings sort as their numbers do.
//!
//! `ordered` decides which form to try, and this module builds it. A track in a negative system is
//! carried over to the positive one, by a product with the automaton that relates the two spellings
//! of a number, and a projection. An lsd automaton is reversed and determinized.
//!
//! A reversal can have exponentially many states. It may help to restrict the automaton to the
//! `u64`s first, since only strings of one length are then left.

use std::cmp::Ordering;

use num_bigint::BigInt;
use walnut_automata::automata::{Alphabet, End, Label, Symbol, explore};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, Track, padding_of};

use crate::base::diagnostic::Result;
use crate::codegen::machine::Machine;
use crate::library::Library;
use crate::logic::{Adder, Literal, Projector, Relation, Variables, reversed};
use crate::syntax::ast::Comparison;

/// The numbers that a reordered automaton reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Domain {
    Naturals,
    /// Only the `u64`s. This usually needs more states, but may stay small where the reversal on
    /// all numbers explodes.
    U64s,
}

#[derive(Clone, Copy)]
pub(super) enum Form {
    /// Most significant digit first.
    Msd(Domain),
    /// In the direction in which the automaton already reads.
    SameDirection(Domain),
}

/// Builds the same predicate or word on natural numbers, in this form.
pub(super) fn in_form(automaton: &Automaton, form: Form, logic: Literal) -> Result<Automaton> {
    let library = logic.library;
    let projector = logic.operations.projector;
    let variables = Variables::default();
    let (Form::Msd(domain) | Form::SameDirection(domain)) = form;
    let is_lsd = padding_of(&automaton.tracks).is_some_and(|padding| padding.end == End::Back);
    let is_reversed = is_lsd && matches!(form, Form::Msd(_));

    let mut relation = without_negatives(automaton, &variables, library, projector)?;
    if domain == Domain::U64s {
        relation = only_u64s(relation, &variables, projector)?;
    }
    if domain == Domain::U64s && is_reversed {
        relation = only_full_length(&relation, projector.meter)?;
    }
    let on_naturals = Automaton::new(relation.tracks, relation.dfa, automaton.kind());
    if is_reversed {
        reversed(&on_naturals, library, projector)
    } else {
        Ok(on_naturals)
    }
}

/// Replaces each track in a negative system by the same number in the positive one.
fn without_negatives(
    automaton: &Automaton,
    variables: &Variables,
    library: &Library,
    projector: Projector,
) -> Result<Relation> {
    let meter = projector.meter;
    let mut inputs = variables.temporaries(automaton.tracks.len());
    let mut relation = Relation::on_numbers(automaton, inputs.clone(), meter)?;
    let systems = automaton.tracks.iter().filter_map(Track::system);
    for (input, system) in inputs.iter_mut().zip(systems) {
        if !system.has_negatives() {
            continue;
        }
        let change_of_sign = library.change_of_sign(system.name(), meter)?;
        let natural = variables.temporary();
        let same_number = Relation::of(&change_of_sign, vec![natural, *input]);
        let with_both = relation.wherever(&same_number, meter)?;
        // The natural number determines the other, so the projection merges no two letters.
        relation = projector.project(&with_both, &[*input])?;
        *input = natural;
    }
    Ok(relation.ordered(&inputs, meter)?)
}

/// Adds `x < 2^64` for each variable `x`.
fn only_u64s(unbounded: Relation, variables: &Variables, projector: Projector) -> Result<Relation> {
    let end_of_u64s = BigInt::from(1) << u64::BITS;
    let mut relation = unbounded.clone();
    for (input, track) in unbounded.columns() {
        let Some(system) = track.system() else {
            continue;
        };
        let adder = Adder {
            system,
            projector,
            variables,
        };
        let is_u64 = adder.compare_constant(input, Comparison::Less, &end_of_u64s)?;
        relation = relation.wherever(&is_u64, projector.meter)?;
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
    let counter = explore(Alphabet::no_tracks(), 0, meter, |&read, transitions| {
        if read < full_length {
            transitions.push((Symbol::FIRST, read + 1));
        }
        Ok(Label::from(read == full_length))
    })?;
    let has_full_length = Relation::constant(true).with_dfa(counter);
    Ok(relation.wherever(&has_full_length, meter)?)
}

/// Restricts an msd `machine` on natural numbers to the `u64`s, by comparing each track with the
/// digits of `u64::MAX` as it is read.
///
/// The result is right only on strings that are as long as `u64::MAX`. In return it need not count
/// digits once every track has fallen below its limit, which saves most of the states.
pub(super) fn cut_at_largest(
    machine: &Machine,
    tracks: &[Track],
    meter: &Meter,
) -> Result<Automaton> {
    let mut limits = Vec::new();
    for system in tracks.iter().filter_map(Track::system) {
        limits.push(system.encode(&u64::MAX.into(), meter)?.unwrap_or_default());
    }
    let full_length = limits.iter().map(Vec::len).max().unwrap_or(0);
    let limit_at =
        |track: usize, place| limits[track].iter().rev().nth(place).copied().unwrap_or(0);

    let alphabet = &machine.alphabet;
    // A state of the result has three parts: a state of the machine, the number of places left, and
    // a bit for each track whose digits so far equal those of its limit.
    let start = (
        0,
        full_length,
        u64::MAX >> (u64::BITS as usize - tracks.len()),
    );
    let dfa = explore(
        alphabet.clone(),
        start,
        meter,
        |&(state, places, at_limit), row| {
            'symbols: for symbol in alphabet.symbols() {
                let next = machine.column(symbol)[state] as usize;
                if next == machine.dead() {
                    continue;
                }
                let place = places.saturating_sub(1);
                let mut still_at_limit = 0;
                for (track, digit) in alphabet.digits(symbol).enumerate() {
                    let bit = at_limit & (1 << track);
                    match digit.cmp(&limit_at(track, place)) {
                        Ordering::Greater if bit != 0 => continue 'symbols,
                        Ordering::Equal => still_at_limit |= bit,
                        _ => {}
                    }
                }
                let is_free = still_at_limit == 0 || place == 0;
                row.push((
                    symbol,
                    if is_free {
                        (next, 0, 0)
                    } else {
                        (next, place, still_at_limit)
                    },
                ));
            }
            Ok(machine.labels[state])
        },
    )?;
    Ok(Automaton::predicate(tracks.to_vec(), dfa.minimized(meter)?))
}
