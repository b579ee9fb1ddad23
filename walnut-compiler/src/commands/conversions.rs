//! The commands that carry a word or automaton over to other digits, or through a transducer.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, Direction, Paths, System, SystemName, Track};

use super::Run;
use super::morphic::obstacle_to_conversion;
use crate::algorithms::conversion::{common_root, converted};
use crate::algorithms::languages::moved_to;
use crate::algorithms::morphic::same_number;
use crate::algorithms::signs::{self, Destination, Move};
use crate::algorithms::transduction::transduced;
use crate::algorithms::words::{as_predicate, as_word};
use crate::base::diagnostic::{At, Result, counted, fail};
use crate::logic::{Relation, reversed};
use crate::syntax::command::{Operand, Sign};
use crate::syntax::{ItemKind, Name, TrackName};

pub(super) fn reverse(run: &Run, operand: &Operand) -> Result<Automaton> {
    let old = run.automaton(operand.kind(), &operand.name)?;
    reversed(&old, run.library, run.projector)
}

pub(super) fn alphabet(run: &Run, tracks: &[TrackName], operand: &Operand) -> Result<Automaton> {
    let name = &operand.name;
    let tracks = run.tracks(tracks)?;
    let old = run.automaton(operand.kind(), name)?;
    if tracks.len() != old.tracks.len() {
        let tracks_of_old = counted(old.tracks.len(), "track");
        fail!(name.span => "{} has {tracks_of_old}, but {} are given", name.text, tracks.len());
    }
    let moved = moved_to(&old, &tracks, run.meter)?;
    let dfa = Automaton::cut_to_valid(&tracks, moved, run.meter)?;
    Ok(Automaton::new(tracks, dfa, old.kind()))
}

/// Whether this is `convert $c SYSTEM SYSTEM`. A word of the same name takes precedence.
pub(crate) fn names_a_system(run: &Run, operand: &Operand) -> bool {
    let name = &operand.name.text;
    let has_direction = name.starts_with("msd_") || name.starts_with("lsd_");
    has_direction && !operand.has_dollar && !run.library.has(ItemKind::Word, name)
}

fn system_named(run: &Run, name: &Name) -> Result<Arc<System>> {
    run.library
        .system(&SystemName::parse(&name.text), run.meter)
        .at(name.span)
}

/// The msd systems of two families, if an automaton converts between them.
fn convertible(run: &Run, systems: [&Arc<System>; 2]) -> Result<[Arc<System>; 2]> {
    let msd = |system: &Arc<System>| {
        run.library.system(
            &SystemName::new(Direction::Msd, &system.name().family),
            run.meter,
        )
    };
    let [from, to] = [msd(systems[0])?, msd(systems[1])?];
    if let Some(reason) = obstacle_to_conversion(run, &from, &to)? {
        fail!(
            "{} cannot be converted to {}: {reason}",
            systems[0].name(),
            systems[1].name()
        );
    }
    Ok([from, to])
}

/// Accepts each number in the first system beside the same in the second.
pub(crate) fn converter(run: &Run, systems: [&Arc<System>; 2]) -> Result<Automaton> {
    if systems[0].direction() != systems[1].direction() {
        fail!("one automaton reads both systems in the same direction");
    }
    let [from, to] = convertible(run, systems)?;
    let dfa = same_number(&Paths::counted(&from.numbers()), &to, run.meter)?;
    let same = Automaton::predicate(vec![Track::Number(from), Track::Number(to)], dfa);
    let pairs = Relation::positional(&same);
    if !run
        .projector
        .project(&pairs, &pairs.variables[1..])?
        .complement(run.meter)?
        .dfa
        .is_empty()
    {
        fail!("no conversion between these systems could be proved");
    }
    turned_if_lsd(run, same, systems[0].direction())
}

pub(super) fn convert(run: &Run, system: &Name, operand: &Operand) -> Result<Automaton> {
    let name = &operand.name;
    let meter = run.meter;
    if names_a_system(run, operand) {
        if run
            .definition
            .as_ref()
            .is_some_and(|new| new.kind == ItemKind::Word)
        {
            fail!(name.span => "a conversion of two systems is a predicate, so its name needs a `$`");
        }
        return converter(
            run,
            [&system_named(run, system)?, &system_named(run, name)?],
        )
        .at(name.span);
    }
    let old = run.automaton(operand.kind(), name)?;
    let to = system_named(run, system)?;
    run.warnings.check_padding(&old, name);
    let [Track::Number(from)] = &old.tracks[..] else {
        fail!(name.span => "{} must have one input, in a number system", name.text)
    };
    let old_msd = || turned_if_lsd(run, on_numbers(run, &old)?, from.direction());
    let new_msd = match from.base().zip(to.base()) {
        Some((from_base, to_base)) => {
            let Some(root) = common_root(from_base, to_base) else {
                fail!(system.span =>
                    "{} cannot be converted to {}: both bases must be powers of one number",
                    from.name(), to.name());
            };
            let to_msd = run
                .library
                .system(&SystemName::new(Direction::Msd, to_base), meter)?;
            let dfa = converted(&old_msd()?.dfa, root, to_base, meter)?;
            Automaton::new(vec![Track::Number(to_msd)], dfa, old.kind())
        }
        None => {
            let [from_msd, to_msd] = convertible(run, [from, &to]).at(system.span)?;
            let same = Relation::positional(&converter(run, [&from_msd, &to_msd])?);
            let labels =
                Relation::of(&old_msd()?, same.variables[..1].to_vec()).wherever(&same, meter)?;
            let moved = run.projector.project(&labels, &same.variables[..1])?;
            Automaton::new(moved.tracks, moved.dfa, old.kind())
        }
    };
    let new = turned_if_lsd(run, new_msd, to.direction())?;
    match run.definition.as_ref().map(|definition| definition.kind) {
        Some(ItemKind::Word) => Ok(as_word(&new, meter)?),
        _ => Ok(as_predicate(new, meter)?),
    }
}

pub(super) fn transduce(run: &Run, transducer_name: &Name, operand: &Operand) -> Result<Automaton> {
    let name = &operand.name;
    let transducer = run.library.transducer(transducer_name, run.meter)?;
    let old = run.automaton(operand.kind(), name)?;
    run.warnings.check_padding(&old, name);
    let direction = match &old.tracks[..] {
        [Track::Number(system)] if !system.has_negatives() => system.direction(),
        _ => fail!(name.span =>
            "{} must have one input, in a system without negative numbers", name.text),
    };
    let word = as_word(&on_numbers(run, &old)?, run.meter)?;
    for letter in word.letters() {
        if !transducer
            .moves
            .iter()
            .any(|moves| moves.contains_key(&letter))
        {
            fail!(transducer_name.span => "{} has no transition for the letter {letter} of {}",
                transducer_name.text, name.text);
        }
    }
    let word = turned_if_lsd(run, word, direction)?;
    let outputs = transduced(&word.dfa, &transducer, run.meter)?;
    let outputs = turned_if_lsd(run, Automaton::word(word.tracks, outputs), direction)?;
    Ok(outputs.in_blocks_of(old.block_length))
}

/// `split` and `rsplit`. A track without a sign stays as it is.
pub(super) fn split(
    run: &Run,
    name: &Name,
    signs: &[Option<Sign>],
    destination: Destination,
) -> Result<Automaton> {
    let word = run.word(name)?;
    if word.tracks.len() != signs.len() {
        let tracks = counted(word.tracks.len(), "track");
        fail!(name.span => "{} has {tracks}, but {} are marked", name.text, signs.len());
    }
    run.warnings.check_padding(&word, name);
    let mut moves = Vec::new();
    for (track, &sign) in signs.iter().enumerate() {
        let Some(sign) = sign else { continue };
        let of_word = &word.tracks[track];
        let Some(system) = of_word.system() else {
            fail!(name.span => "track {} of {} is not in a number system", track + 1, name.text)
        };
        let change = run
            .library
            .change_of_sign(system.name(), run.meter)
            .at(name.span)?;
        // The word's digits are read in the system that it is moved from, whatever its file says.
        let source = destination.source(&change);
        if source.digits() != of_word.digits() {
            fail!(name.span => "{source} and {of_word} have different digits");
        }
        moves.push(Move {
            track,
            sign,
            change,
        });
    }
    signs::moved(&word, &moves, destination, run.projector)
}

fn on_numbers(run: &Run, automaton: &Automaton) -> Result<Automaton> {
    let dfa = automaton.on_numbers(run.meter)?;
    Ok(Automaton::new(
        automaton.tracks.clone(),
        dfa,
        automaton.kind(),
    ))
}

/// Takes an automaton from `direction` to msd, which the algorithms read, or back.
fn turned_if_lsd(run: &Run, automaton: Automaton, direction: Direction) -> Result<Automaton> {
    match direction {
        Direction::Msd => Ok(automaton),
        Direction::Lsd => reversed(&automaton, run.library, run.projector),
    }
}
