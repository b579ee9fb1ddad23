//! The tables for queries in numerical order: iteration, counting, and filling a slice with letters.
//!
//! They need words to sort as their numbers do, so an lsd automaton is reversed, and one in a negative system is
//! carried over to the positive one. Either can explode; the runtime then falls back on trying every number.

use num_bigint::BigInt;

use super::blob::Blob;
use super::machine::Machine;
use crate::automata::{Alphabet, End, Truth, explore};
use crate::base::diagnostic::Result;
use crate::base::meter::{Meter, Stop};
use crate::library::Library;
use crate::logic::{Adder, Projector, Relation, Var, Variables, reversed};
use crate::numeration::{Automaton, Track, padding_of};

/// The size budget of the path counts.
const MOST_COUNT_BYTES: usize = 4 << 20;
/// The work allowed for one try at building the ordered automaton.
const FUEL: u64 = 20_000_000;
/// With fewer members than this below the longest numbers, an iteration may well reach those.
const FEW: u64 = 1 << 40;

pub(super) fn write(
    library: &Library,
    projector: Projector,
    automaton: &Automaton,
    machine: &Machine,
    blob: &mut Blob,
) -> Result<()> {
    let meter = projector.meter;
    let is_ordered = !machine.reads_lsd
        && automaton
            .tracks
            .iter()
            .filter_map(Track::system)
            .all(|system| !system.has_negatives());
    let build = |bounded: bool| {
        let built = meter.attempt(FUEL, || {
            in_order(library, projector, automaton, bounded)
                .and_then(|ordered| Machine::as_it_is(&ordered, meter))
                .map_err(|error| error.stop().unwrap_or(Stop::TooLarge("")))
        });
        if let Err(Stop::TooLarge(_)) = built {
            Ok(None)
        } else {
            built
        }
    };
    let mut own = if is_ordered {
        None
    } else {
        build(false)?.map_or_else(|| build(true), |built| Ok(Some(built)))?
    };
    if (own.is_none() && !is_ordered)
        || machine.codecs.is_empty()
        || (automaton.is_word && machine.codecs.len() > 1)
    {
        blob.number(0);
        return Ok(());
    }
    let length = |machine: &Machine| {
        machine
            .codecs
            .iter()
            .map(|codec| codec.lengths[0])
            .max()
            .unwrap_or(0)
    };
    let counts_of = |machine: &Machine| {
        if automaton.is_word {
            Ok(Vec::new())
        } else {
            path_counts(machine, length(machine), meter)
        }
    };
    let mut counts = counts_of(own.as_ref().unwrap_or(machine))?;
    // Past `u64::MAX` in one argument, an iteration could try the values of the others for ever.
    let chosen = own.as_ref().unwrap_or(machine);
    if chosen.codecs.len() > 1
        && counts[(length(chosen) - 1) * chosen.states()] < FEW
        && counts[length(chosen) * chosen.states()] >= 1 << 16
        && let Some(bounded) = build(true)?
    {
        counts = counts_of(&bounded)?;
        own = Some(bounded);
    }
    blob.number(1 + usize::from(own.is_some()));
    own.iter().for_each(|own| own.write(blob));
    blob.number(length(own.as_ref().unwrap_or(machine)));
    blob.raw(
        &counts
            .chunks(8)
            .map(|counts| {
                counts
                    .iter()
                    .rfold(0, |bits, &count| bits << 1 | u8::from(count != 0))
            })
            .collect::<Vec<u8>>(),
    );
    blob.table(
        if machine.codecs.len() == 1 && 8 * counts.len() <= MOST_COUNT_BYTES {
            &counts
        } else {
            &[]
        },
    );
    Ok(())
}

/// For each length and state, the words accepted, up to `u64::MAX`.
fn path_counts(machine: &Machine, length: usize, meter: &Meter) -> Result<Vec<u64>> {
    let states = machine.states();
    meter.reserve(8 * states * (length + 1))?;
    let mut counts: Vec<u64> = machine.labels.iter().map(|&label| label.into()).collect();
    counts.resize(states * (length + 1), 0);
    for level in 1..=length {
        meter.spend(machine.next.len() / 2)?;
        let (shorter, longer) = counts[(level - 1) * states..].split_at_mut(states);
        for column in machine.next.chunks(states) {
            longer
                .iter_mut()
                .zip(column)
                .for_each(|(count, &next)| *count = count.saturating_add(shorter[next as usize]));
        }
    }
    Ok(counts)
}

/// The automaton on natural numbers, most significant digit first. If `bounded`, it reads only `u64`s, all padded to
/// one length. That is larger as a rule, but often small where the whole reversal explodes.
fn in_order(
    library: &Library,
    projector: Projector,
    automaton: &Automaton,
    bounded: bool,
) -> Result<Automaton> {
    let meter = projector.meter;
    let names = Variables::default();
    let mut variables: Vec<Var> = automaton.tracks.iter().map(|_| names.temporary()).collect();
    let mut relation = Relation {
        variables: variables.clone(),
        tracks: automaton.tracks.clone(),
        dfa: automaton.on_numbers(meter)?,
    };
    for (variable, system) in variables
        .iter_mut()
        .zip(automaton.tracks.iter().filter_map(Track::system))
        .filter(|(_, system)| system.has_negatives())
    {
        let change = library.change_of_sign(system.name(), meter)?;
        let natural = names.temporary();
        relation = projector.project(
            &relation.zip(
                &Relation::of(&change, vec![natural, *variable]),
                meter,
                |label, _| label,
            )?,
            &[*variable],
        )?;
        *variable = natural;
    }
    relation = relation.ordered(&variables, meter)?;
    let tracks = relation.tracks.clone();
    for (variable, system) in variables
        .iter()
        .zip(tracks.iter().filter_map(Track::system))
        .filter(|_| bounded)
    {
        let limit = names.temporary();
        let below = Relation::in_system(system, &[*variable, limit], system.less(meter)?).combine(
            Truth::AND,
            &Adder {
                system,
                projector,
                variables: &names,
            }
            .constant(limit, &(BigInt::from(1) << 64))?,
            meter,
        )?;
        relation = relation.zip(&projector.project(&below, &[limit])?, meter, |label, _| {
            label
        })?;
    }
    if bounded {
        let mut length = 0;
        for system in tracks.iter().filter_map(Track::system) {
            length = length.max(
                system
                    .encode(&u64::MAX.into(), meter)?
                    .map_or(0, |digits| digits.len()),
            );
        }
        let exact = explore(Alphabet::no_tracks(), 0, meter, |&read, row| {
            row.extend((read < length).then_some((0, read + 1)));
            Ok(u32::from(read == length))
        })?;
        relation = relation.zip(
            &Relation::constant(true).with_dfa(exact),
            meter,
            |label, _| label,
        )?;
    }
    let ordered = Automaton::new(relation.tracks, relation.dfa, automaton.is_word);
    if padding_of(&ordered.tracks).is_some_and(|(_, end)| end == End::Back) {
        reversed(&ordered, library, projector)
    } else {
        Ok(ordered)
    }
}
