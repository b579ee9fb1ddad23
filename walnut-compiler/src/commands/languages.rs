//! The commands that treat automata as sets of strings.

use walnut_automata::automata::{Dfa, Nfa, Symbol, Truth};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{Automaton, SystemName, Track, zero_symbol};

use super::Run;
use crate::algorithms::{languages, pattern_compiler};
use crate::base::diagnostic::{At, Result, Span, counted, fail};
use crate::logic::{Relation, Var};
use crate::syntax::{Name, TrackName, parse_pattern};

pub(super) fn reg(run: &Run, tracks: &[TrackName], span: Span) -> Result<Automaton> {
    let tracks = run.tracks(tracks)?;
    let mut warnings = Vec::new();
    let pattern = parse_pattern(run.text(), span, &mut warnings);
    for warning in warnings {
        run.warnings.add(warning);
    }
    let nfa = pattern_compiler::compile(&pattern?, &tracks, run.meter).at(span)?;
    determinized(run, tracks, nfa).at(span)
}

pub(super) fn union(run: &Run, names: &[Name]) -> Result<Automaton> {
    let union = combined(aligned(run, names)?, Truth::OR, run.meter)?;
    Ok(union.only_valid(run.meter)?.automaton())
}

pub(super) fn intersect(run: &Run, names: &[Name]) -> Result<Automaton> {
    Ok(combined(aligned(run, names)?, Truth::AND, run.meter)?.automaton())
}

fn combined(operands: Vec<Relation>, truth: Truth, meter: &Meter) -> MeteredResult<Relation> {
    let mut result = operands[0].clone();
    for operand in &operands[1..] {
        result = result.combine(truth, operand, meter)?;
    }
    Ok(result)
}

pub(super) fn concat(run: &Run, names: &[Name]) -> Result<Automaton> {
    let operands = aligned(run, names)?;
    check_has_strings(&operands[0].tracks, &names[0])?;
    let parts: Vec<&Dfa> = operands.iter().map(|operand| &*operand.dfa).collect();
    let nfa = languages::concatenation(&parts, run.meter)?;
    determinized(run, unrestricted(run, &operands[0].tracks)?, nfa)
}

pub(super) fn star(run: &Run, name: &Name) -> Result<Automaton> {
    let operand = run.predicate(name)?;
    check_has_strings(&operand.tracks, name)?;
    let nfa = languages::star(&operand.dfa, run.meter)?;
    determinized(run, unrestricted(run, &operand.tracks)?, nfa)
}

pub(super) fn left_quotient(run: &Run, whole: &Name, prefixes: &Name) -> Result<Automaton> {
    quotient(run, whole, prefixes, languages::left_quotient)
}

pub(super) fn right_quotient(run: &Run, whole: &Name, suffixes: &Name) -> Result<Automaton> {
    quotient(run, whole, suffixes, languages::right_quotient)
}

/// The part may have other digits than the whole.
fn quotient(
    run: &Run,
    whole_name: &Name,
    part_name: &Name,
    divide: fn(&Dfa, &Dfa, &Meter) -> MeteredResult<Nfa>,
) -> Result<Automaton> {
    let whole = run.predicate(whole_name)?;
    let part = run.predicate(part_name)?;
    check_arity(&part, part_name, &whole, whole_name)?;
    check_has_strings(&whole.tracks, whole_name)?;
    let part = languages::moved_to(&part, &whole.tracks, run.meter)?;
    let nfa = divide(&whole.dfa, &part, run.meter)?;
    determinized(run, whole.tracks.clone(), nfa)
}

pub(super) fn fix_leading_zeros(run: &Run, name: &Name) -> Result<Automaton> {
    fix_zeros(run, name, Nfa::ignore_leading)
}

pub(super) fn fix_trailing_zeros(run: &Run, name: &Name) -> Result<Automaton> {
    fix_zeros(run, name, Nfa::supply_trailing)
}

fn fix_zeros(run: &Run, name: &Name, repair: fn(&mut Nfa, Symbol)) -> Result<Automaton> {
    let operand = run.predicate(name)?;
    check_has_strings(&operand.tracks, name)?;
    let Some(zero) = zero_symbol(&operand.tracks) else {
        fail!(name.span => "a track of {} has no digit 0", name.text)
    };
    let mut nfa = Nfa::from(operand.dfa.copied(run.meter)?);
    repair(&mut nfa, zero);
    determinized(run, operand.tracks.clone(), nfa)
}

/// Automata with the same number of tracks and the same digits, on the same variables.
pub(super) fn aligned(run: &Run, names: &[Name]) -> Result<Vec<Relation>> {
    let first = run.predicate(&names[0])?;
    let track_variable = |track| run.variables.named(&format!("track {track}"));
    let variables: Vec<Var> = (1..=first.tracks.len()).map(track_variable).collect();
    let mut relations = vec![Relation::of(&first, variables.clone())];
    for name in &names[1..] {
        let automaton = run.predicate(name)?;
        check_arity(&automaton, name, &first, &names[0])?;
        let relation = Relation::of(&automaton, variables.clone());
        run.operations()
            .check_systems(&relations[0], &relation)
            .at(name.span)?;
        relations.push(relation);
    }
    Ok(relations)
}

fn check_arity(
    automaton: &Automaton,
    name: &Name,
    first: &Automaton,
    first_name: &Name,
) -> Result<()> {
    let arity = first.tracks.len();
    if automaton.tracks.len() != arity {
        let tracks = counted(automaton.tracks.len(), "track");
        fail!(name.span => "{} has {tracks}, but {} has {arity}", name.text, first_name.text);
    }
    Ok(())
}

fn check_has_strings(tracks: &[Track], name: &Name) -> Result<()> {
    if tracks.is_empty() {
        fail!(name.span => "{} is a verdict, and has no strings to work on", name.text);
    }
    Ok(())
}

fn determinized(run: &Run, tracks: Vec<Track>, nfa: Nfa) -> Result<Automaton> {
    let dfa = run.projector.determinize(&tracks, nfa)?;
    Ok(Automaton::predicate(tracks, dfa))
}

/// Tracks of the same digits on which every string is valid, since two valid strings in turn need
/// not be.
fn unrestricted(run: &Run, tracks: &[Track]) -> Result<Vec<Track>> {
    let mut result = Vec::new();
    for track in tracks {
        result.push(
            match track.system().filter(|system| system.valid().is_some()) {
                None => track.clone(),
                Some(system)
                    if system
                        .digits()
                        .iter()
                        .copied()
                        .eq(0..narrow::<i32>(system.radix())) =>
                {
                    let base = SystemName::new(system.direction(), system.radix());
                    Track::Number(run.library.system(&base, run.meter)?)
                }
                Some(system) => Track::symbols(system.digits().iter().copied()),
            },
        );
    }
    Ok(result)
}
