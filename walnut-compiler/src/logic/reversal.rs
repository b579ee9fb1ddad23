//! Reading digits from the other end, which exchanges msd and lsd.

use std::sync::Arc;

use super::{Context, Relation, Var};
use crate::automata::{Dfa, Label, NONE, Nfa, StateId, explore};
use crate::base::diagnostic::{Result, fail};
use crate::base::meter::Meter;
use crate::numeration::{Automaton, Track};

/// Reads a word from the other end. A state says what letter the input so far would give from each old state.
fn reversed_word(dfa: &Dfa, meter: &Meter) -> Result<Dfa> {
    let reversed = explore(
        dfa.alphabet().clone(),
        dfa.labels().to_vec(),
        meter,
        |letters: &Vec<Label>, row| {
            for symbol in 0..dfa.alphabet().size() {
                meter.spend(2 * dfa.states())?;
                let letter = |state| {
                    Some(dfa.next(state, symbol))
                        .filter(|&next| next != NONE)
                        .map_or(0, |next| letters[next as usize])
                };
                row.push((symbol, (0..dfa.states() as StateId).map(letter).collect()));
            }
            Ok(letters[0])
        },
    )?;
    Ok(reversed.minimized(meter)?)
}

impl Context<'_> {
    pub fn reversed(&mut self, automaton: &Automaton) -> Result<Automaton> {
        if automaton.is_word {
            return Ok(Automaton::word(
                self.mirrored_tracks(&automaton.tracks)?,
                reversed_word(&automaton.dfa, self.meter)?,
            ));
        }
        Ok(self
            .reverse(&Relation::of(
                automaton,
                (0..automaton.tracks.len() as Var).collect(),
            ))?
            .automaton())
    }

    /// The same tracks read from the other end.
    fn mirrored_tracks(&self, tracks: &[Track]) -> Result<Vec<Track>> {
        let mirror = |track: &Track| match track {
            Track::Number(system) => self
                .library
                .system(&system.name().mirrored(), self.meter)
                .map(Track::Number),
            symbols => Ok(symbols.clone()),
        };
        let mirrored = tracks.iter().map(mirror).collect::<Result<Vec<Track>>>()?;
        if let Some((own, other)) = tracks
            .iter()
            .zip(&mirrored)
            .find(|(own, other)| own.digits() != other.digits())
        {
            fail!("{own} cannot be reversed, because {other} has other digits");
        }
        Ok(mirrored)
    }

    pub(super) fn reverse(&mut self, relation: &Relation) -> Result<Relation> {
        if relation.verdict().is_some() {
            return Ok(relation.clone());
        }
        let tracks = self.mirrored_tracks(&relation.tracks)?;
        let nfa = Nfa::from(Dfa::clone(&relation.dfa)).reversed(self.meter)?;
        Ok(Relation {
            dfa: Arc::new(self.determinize(&tracks, nfa)?),
            variables: relation.variables.clone(),
            tracks,
        })
    }
}
