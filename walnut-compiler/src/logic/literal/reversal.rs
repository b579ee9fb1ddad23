//! Makes an automaton read its digits from the other end, which exchanges msd and lsd.
//!
//! A predicate is reversed by turning its transitions around and determinizing. A word has letters
//! in place of accepting states, and needs the construction of [`reversed_word`].

use std::sync::Arc;

use walnut_automata::automata::{Dfa, Label, Nfa, StateId, explore};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{Automaton, Track};

use crate::base::diagnostic::{Result, fail};
use crate::library::Library;
use crate::logic::{Projector, Relation};

/// The same word or predicate, in the other direction of each system.
pub(crate) fn reversed(
    automaton: &Automaton,
    library: &Library,
    projector: Projector,
) -> Result<Automaton> {
    if automaton.is_word {
        let tracks = mirrored_tracks(&automaton.tracks, library, projector.meter)?;
        let dfa = reversed_word(&automaton.dfa, projector.meter)?;
        return Ok(Automaton::word(tracks, dfa));
    }
    let relation = Relation::positional(automaton);
    Ok(reversed_relation(&relation, library, projector)?.automaton())
}

pub(super) fn reversed_relation(
    relation: &Relation,
    library: &Library,
    projector: Projector,
) -> Result<Relation> {
    if relation.verdict().is_some() {
        return Ok(relation.clone());
    }
    let tracks = mirrored_tracks(&relation.tracks, library, projector.meter)?;
    let nfa = Nfa::from(relation.dfa.copied(projector.meter)?).reversed(projector.meter)?;
    let dfa = projector.determinize(&tracks, nfa)?;
    Ok(Relation {
        variables: relation.variables.clone(),
        tracks,
        dfa: Arc::new(dfa),
    })
}

/// The automaton that gives each string the letter that `dfa` gives its reverse.
///
/// A state of the result is a table. For each state of `dfa`, it has the letter that is reached
/// from there on the reverse of the input so far.
pub(crate) fn reversed_word(dfa: &Dfa, meter: &Meter) -> MeteredResult<Dfa> {
    let start: Vec<Label> = dfa.labels().to_vec();
    let reversed = explore(dfa.alphabet().clone(), start, meter, |letters, row| {
        for symbol in dfa.alphabet().symbols() {
            meter.spend(2 * dfa.states())?;
            let letter = |state| match dfa.next(state, symbol) {
                StateId::NONE => 0,
                next => letters[next],
            };
            row.push((symbol, dfa.state_ids().map(letter).collect()));
        }
        Ok(letters[StateId::START])
    })?;
    reversed.minimized(meter)
}

fn mirrored_tracks(tracks: &[Track], library: &Library, meter: &Meter) -> Result<Vec<Track>> {
    let mut mirrored = Vec::new();
    for track in tracks {
        let other = match track {
            Track::Number(system) => {
                Track::Number(library.system(&system.name().mirrored(), meter)?)
            }
            Track::Symbols(_) => track.clone(),
        };
        if other.digits() != track.digits() {
            fail!("{track} cannot be reversed, because {other} has other digits");
        }
        mirrored.push(other);
    }
    Ok(mirrored)
}
