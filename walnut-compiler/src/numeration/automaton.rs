//! An automaton together with the meaning of its tracks: a predicate, or an automatic word.

use std::sync::{Arc, OnceLock};

use super::{Track, padding_of, valid_words};
use crate::automata::{
    Alphabet, Dfa, End, Label, Nfa, Product, StateId, Symbol, Truth, determinize,
};
use crate::base::meter::{Meter, MeteredResult};

/// The label under which a word automaton keeps a letter. Label zero, which no letter has, means undefined.
pub(crate) fn label_of(letter: i32) -> Label {
    letter as u32 ^ 1 << 31
}

pub(crate) fn letter_of(label: Label) -> Option<i32> {
    (label != 0).then_some((label ^ 1 << 31) as i32)
}

#[derive(Debug)]
pub(crate) struct Automaton {
    pub tracks: Vec<Track>,
    /// Minimal. A predicate's labels are 0 and 1.
    pub dfa: Arc<Dfa>,
    pub is_word: bool,
    loose_tracks: OnceLock<Vec<usize>>,
    without_invalid: OnceLock<Arc<Automaton>>,
}

impl Automaton {
    pub fn new(tracks: Vec<Track>, dfa: impl Into<Arc<Dfa>>, is_word: bool) -> Self {
        Automaton {
            tracks,
            dfa: dfa.into(),
            is_word,
            loose_tracks: OnceLock::new(),
            without_invalid: OnceLock::new(),
        }
    }

    pub fn predicate(tracks: Vec<Track>, dfa: impl Into<Arc<Dfa>>) -> Self {
        Automaton::new(tracks, dfa, false)
    }

    pub fn word(tracks: Vec<Track>, dfa: impl Into<Arc<Dfa>>) -> Self {
        Automaton::new(tracks, dfa, true)
    }

    pub fn constant(verdict: bool) -> Self {
        let make = if verdict {
            Dfa::everything
        } else {
            Dfa::nothing
        };
        Automaton::predicate(Vec::new(), make(Alphabet::no_tracks()))
    }

    /// The truth of a predicate without tracks.
    pub fn verdict(&self) -> Option<bool> {
        (self.tracks.is_empty() && !self.is_word).then(|| !self.dfa.is_empty())
    }

    /// The number that the text format shows for a state.
    pub fn output(&self, state: StateId) -> i32 {
        let label = self.dfa.label(state);
        if self.is_word {
            letter_of(label).unwrap_or(0)
        } else {
            label as i32
        }
    }

    pub fn letters(&self) -> Vec<i32> {
        let letters: std::collections::BTreeSet<i32> = self
            .dfa
            .labels()
            .iter()
            .filter_map(|&label| letter_of(label))
            .collect();
        letters.into_iter().collect()
    }

    /// The states of a word that have no letter.
    pub fn states_without_letter(&self) -> impl Iterator<Item = StateId> {
        let states = if self.is_word {
            self.dfa.states() as StateId
        } else {
            0
        };
        (0..states).filter(|&state| self.dfa.label(state) == 0)
    }

    /// A file gives each state an output, even where the digits so far spell no number but longer ones will, as `2`
    /// in Pell. If those are all the invalid digits that this word reads, and each has the letter 0, that is no letter.
    pub fn without_placeholders(self, meter: &Meter) -> MeteredResult<Automaton> {
        let has_unfinished_numbers = |track: &Track| {
            track
                .system()
                .and_then(|system| system.valid())
                .is_some_and(|valid| valid.labels().contains(&0))
        };
        if !self.tracks.iter().any(has_unfinished_numbers) {
            return Ok(self);
        }
        let Some(valid) = valid_words(&self.tracks, meter)? else {
            return Ok(self);
        };
        const FINISHED: Label = 2;
        const UNFINISHED: Label = 1;
        let prefixes = valid.map_labels(|label| if label == 0 { UNFINISHED } else { FINISHED });
        let real_letters_on_invalid_digits = Product::aligned(&self.dfa, &prefixes, meter)?
            .labelled_union(|label, prefix| {
                let is_placeholder = prefix == UNFINISHED && label == label_of(0);
                Label::from(label != 0 && prefix != FINISHED && !is_placeholder)
            })?;
        if !real_letters_on_invalid_digits.is_empty() {
            return Ok(self);
        }
        let dfa = Automaton::cut_to_valid(&self.tracks, Dfa::clone(&self.dfa), meter)?;
        Ok(Automaton::word(self.tracks, dfa))
    }

    pub fn digits(&self, symbol: Symbol) -> impl Iterator<Item = i32> {
        self.dfa
            .alphabet()
            .digits(symbol)
            .zip(&self.tracks)
            .map(|(position, track)| track.digits()[position as usize])
    }

    /// Whether adding or removing zeros never changes the answer. False if the tracks have no common padding.
    pub fn ignores_padding(&self) -> bool {
        padding_of(&self.tracks).is_some_and(|padding| ignores_padding(&self.dfa, padding))
    }

    /// Whether the tracks have a common padding, and it can change the answer.
    pub fn depends_on_padding(&self) -> bool {
        padding_of(&self.tracks).is_some_and(|padding| !ignores_padding(&self.dfa, padding))
    }

    /// The tracks on which some accepted word is not a valid representation.
    pub fn loose_tracks(&self, meter: &Meter) -> MeteredResult<&[usize]> {
        if self.loose_tracks.get().is_none() {
            let mut loose = Vec::new();
            for (index, valid) in self
                .tracks
                .iter()
                .enumerate()
                .filter_map(|(index, track)| Some((index, track.system()?.valid()?)))
            {
                if Product::new(&self.dfa, valid, &[Some(index)], meter)?
                    .satisfiable(Truth::AND_NOT)?
                {
                    loose.push(index);
                }
            }
            self.loose_tracks.get_or_init(|| loose);
        }
        Ok(self.loose_tracks.get().map_or(&[], Vec::as_slice))
    }

    /// Records that only valid representations are accepted, which saves finding out.
    pub fn known_valid(self) -> Self {
        self.loose_tracks.get_or_init(Vec::new);
        self
    }

    /// The same automaton on valid words only.
    pub fn without_invalid(&self, meter: &Meter) -> MeteredResult<Arc<Automaton>> {
        if let Some(cut) = self.without_invalid.get() {
            return Ok(cut.clone());
        }
        let cut = Automaton::new(
            self.tracks.clone(),
            Automaton::cut_to_valid(&self.tracks, Dfa::clone(&self.dfa), meter)?,
            self.is_word,
        );
        Ok(self
            .without_invalid
            .get_or_init(|| Arc::new(cut.known_valid()))
            .clone())
    }

    /// Drops the words that are not valid on every track.
    pub fn cut_to_valid(tracks: &[Track], dfa: Dfa, meter: &Meter) -> MeteredResult<Dfa> {
        Automaton::cut_on(tracks, &(0..tracks.len()).collect::<Vec<_>>(), dfa, meter)
    }

    /// Drops the words that are not valid on each of the `chosen` tracks.
    pub fn cut_on(
        tracks: &[Track],
        chosen: &[usize],
        mut dfa: Dfa,
        meter: &Meter,
    ) -> MeteredResult<Dfa> {
        for &index in chosen {
            let Some(valid) = tracks[index].system().and_then(|system| system.valid()) else {
                continue;
            };
            let cut = Product::new(&dfa, valid, &[Some(index)], meter)?
                .labelled(|label, valid| label * valid)?;
            dfa = cut.trimmed(meter)?;
        }
        dfa.minimized(meter)
    }

    /// What the automaton says of numbers rather than of digit strings: only valid words, with any padding.
    /// A predicate holds if it accepts some padding, as in a call; a word is read without padding.
    pub fn on_numbers(&self, meter: &Meter) -> MeteredResult<Arc<Dfa>> {
        let mut dfa = self.dfa.clone();
        if !self.loose_tracks(meter)?.is_empty() {
            dfa = self.without_invalid(meter)?.dfa.clone();
        }
        let Some((zero, end)) =
            padding_of(&self.tracks).filter(|&padding| !ignores_padding(&dfa, padding))
        else {
            return Ok(dfa);
        };
        Ok(Arc::new(if self.is_word {
            read_without_padding(&dfa, zero, end, meter)
        } else {
            with_any_padding(&dfa, (zero, end), meter)
        }?))
    }
}

/// Accepts every padding of a word that `dfa` accepts with some.
pub(super) fn with_any_padding(
    dfa: &Dfa,
    (zero, end): (Symbol, End),
    meter: &Meter,
) -> MeteredResult<Dfa> {
    let mut nfa = Nfa::from(dfa.clone());
    if end == End::Front {
        nfa.ignore_leading(zero)
    } else {
        nfa.supply_trailing(zero)
    }
    read_without_padding(&determinize(nfa, meter)?, zero, end, meter)
}

pub(super) fn ignores_padding(dfa: &Dfa, (zero, end): (Symbol, End)) -> bool {
    match end {
        End::Front => dfa.next(0, zero) == 0 || dfa.is_empty(),
        End::Back => (0..dfa.states() as StateId)
            .all(|state| dfa.label(state) == dfa.label(dfa.next(state, zero))),
    }
}

/// Gives each word the label that `dfa` gives to it with its padding removed.
fn read_without_padding(dfa: &Dfa, zero: Symbol, end: End, meter: &Meter) -> MeteredResult<Dfa> {
    // A state carries the label as of the last symbol that was not zero, and whether there has been one.
    let unpadded = crate::automata::explore(
        dfa.alphabet().clone(),
        (0, dfa.label(0), false),
        meter,
        |&(state, label, begun), row| {
            let others = dfa.row(state).iter().filter(|edge| edge.symbol != zero);
            row.extend(
                others.map(|edge| (edge.symbol, (edge.target, dfa.label(edge.target), true))),
            );
            let next = dfa.next(state, zero);
            row.push(match end {
                End::Front if !begun => (zero, (state, label, begun)),
                End::Front => (zero, (next, dfa.label(next), begun)),
                End::Back => (zero, (next, label, begun)),
            });
            row.sort_unstable();
            Ok(label)
        },
    )?;
    unpadded.minimized(meter)
}
