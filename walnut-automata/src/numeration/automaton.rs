//! An automaton together with the meaning of its tracks and labels.
//!
//! An automaton is a *predicate*, which accepts or rejects, or a *word*: an automatic sequence that
//! outputs a letter for each index.
//!
//! An automaton from a file or a regular expression is kept exactly as it was given, so it may not
//! describe a set of numbers. It may accept `1` but not `01`, and so *depend on padding*. Or it may
//! accept `11` in the Fibonacci system, where that is invalid, and then the track is *loose*. The
//! methods here detect both, and [`Automaton::on_numbers`] gives the automaton's meaning on
//! numbers.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::letter::letter_of;
use super::padding::{ignores_padding, read_without_padding, with_any_padding};
use super::track::{Track, padding_of};
use crate::automata::{Alphabet, Dfa, Product, StateId, Symbol, Truth};
use crate::meter::{Meter, MeteredResult};

/// What the labels of an automaton mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AutomatonKind {
    /// A label says whether the automaton accepts.
    Predicate,
    /// A label stands for a letter.
    Word,
}

#[derive(Debug)]
pub struct Automaton {
    pub tracks: Vec<Track>,
    /// Minimal. A predicate's labels are 0 and 1, and a word's stand for its letters.
    pub dfa: Arc<Dfa>,
    pub is_word: bool,
    /// For a word that was made in blocks of this length, as the image under a uniform morphism is.
    /// The letters at one position of each block are then a much smaller word. It is only a hint, and
    /// is 1 if nothing is known.
    pub block_length: u32,
    // These keep the results of the methods of the same names, which every call asks for.
    loose_tracks: OnceLock<Vec<usize>>,
    without_invalid: OnceLock<Arc<Automaton>>,
    on_numbers: OnceLock<Arc<Dfa>>,
    with_tracks: Mutex<Vec<Arc<Automaton>>>,
    is_proved_function: OnceLock<()>,
}

impl Automaton {
    pub fn new(tracks: Vec<Track>, dfa: impl Into<Arc<Dfa>>, kind: AutomatonKind) -> Self {
        Automaton {
            tracks,
            dfa: dfa.into(),
            is_word: kind == AutomatonKind::Word,
            block_length: 1,
            loose_tracks: OnceLock::new(),
            without_invalid: OnceLock::new(),
            on_numbers: OnceLock::new(),
            with_tracks: Mutex::default(),
            is_proved_function: OnceLock::new(),
        }
    }

    pub fn predicate(tracks: Vec<Track>, dfa: impl Into<Arc<Dfa>>) -> Self {
        Automaton::new(tracks, dfa, AutomatonKind::Predicate)
    }

    pub fn word(tracks: Vec<Track>, dfa: impl Into<Arc<Dfa>>) -> Self {
        Automaton::new(tracks, dfa, AutomatonKind::Word)
    }

    /// The predicate without tracks that has this truth.
    pub fn constant(verdict: bool) -> Self {
        let dfa = if verdict {
            Dfa::everything(Alphabet::no_tracks())
        } else {
            Dfa::nothing(Alphabet::no_tracks())
        };
        Automaton::predicate(Vec::new(), dfa)
    }

    pub fn in_blocks_of(self, block_length: u32) -> Self {
        Automaton {
            block_length,
            ..self
        }
    }

    pub fn kind(&self) -> AutomatonKind {
        if self.is_word {
            AutomatonKind::Word
        } else {
            AutomatonKind::Predicate
        }
    }

    /// The truth of a predicate without tracks.
    pub fn verdict(&self) -> Option<bool> {
        if self.is_word || !self.tracks.is_empty() {
            return None;
        }
        Some(!self.dfa.is_empty())
    }

    /// The number that the text format shows for a state.
    pub fn output(&self, state: StateId) -> i32 {
        let label = self.dfa.label(state);
        if self.is_word {
            letter_of(label).unwrap_or(0)
        } else {
            label.cast_signed()
        }
    }

    /// The letters of a word, in increasing order.
    pub fn letters(&self) -> Vec<i32> {
        let labels = self.dfa.labels().iter().copied();
        let letters: BTreeSet<i32> = labels.filter_map(letter_of).collect();
        letters.into_iter().collect()
    }

    /// The states of a word that have no letter. A predicate has none.
    pub fn states_without_letter(&self) -> impl Iterator<Item = StateId> {
        let states = if self.is_word { self.dfa.states() } else { 0 };
        StateId::first(states).filter(|&state| self.dfa.label(state) == 0)
    }

    /// The digit on each track, as the user writes it.
    pub fn digits(&self, symbol: Symbol) -> impl Iterator<Item = i32> {
        let positions = self.dfa.alphabet().digits(symbol);
        positions
            .zip(&self.tracks)
            .map(|(position, track)| track.digits()[position as usize])
    }

    /// Whether the tracks have a common padding, and it never changes the answer.
    pub fn ignores_padding(&self) -> bool {
        padding_of(&self.tracks).is_some_and(|padding| ignores_padding(&self.dfa, padding))
    }

    /// Whether the tracks have a common padding, and it can change the answer.
    pub fn depends_on_padding(&self) -> bool {
        padding_of(&self.tracks).is_some_and(|padding| !ignores_padding(&self.dfa, padding))
    }

    /// The tracks on which some accepted string is not a valid representation.
    pub fn loose_tracks(&self, meter: &Meter) -> MeteredResult<&[usize]> {
        if let Some(loose) = self.loose_tracks.get() {
            return Ok(loose);
        }
        let mut loose = Vec::new();
        for (index, track) in self.tracks.iter().enumerate() {
            let Some(valid) = track.valid_strings() else {
                continue;
            };
            let beside_valid = Product::new(&self.dfa, valid, &[Some(index)], meter)?;
            if beside_valid.satisfiable(Truth::AND_NOT)? {
                loose.push(index);
            }
        }
        Ok(self.loose_tracks.get_or_init(|| loose))
    }

    /// Records that only valid representations are accepted, which saves finding out.
    pub fn known_valid(self) -> Self {
        self.loose_tracks.get_or_init(Vec::new);
        self
    }

    /// Records a proof that the other tracks determine the last, so that it is not repeated.
    pub fn note_proved_function(&self) {
        self.is_proved_function.get_or_init(|| ());
    }

    pub fn is_proved_function(&self) -> bool {
        self.is_proved_function.get().is_some()
    }

    /// This automaton, restricted to valid strings.
    pub fn without_invalid(&self, meter: &Meter) -> MeteredResult<Arc<Automaton>> {
        if let Some(cut) = self.without_invalid.get() {
            return Ok(cut.clone());
        }
        let dfa = Automaton::cut_to_valid(&self.tracks, self.dfa.copied(meter)?, meter)?;
        let cut = Automaton::new(self.tracks.clone(), dfa, self.kind()).known_valid();
        Ok(self.without_invalid.get_or_init(|| Arc::new(cut)).clone())
    }

    /// This automaton's table on other tracks, which must have the same digits.
    pub fn with_tracks(&self, tracks: Vec<Track>) -> Arc<Automaton> {
        let mut known = self
            .with_tracks
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some(same) = known.iter().find(|copy| copy.tracks == tracks) {
            return same.clone();
        }
        let automaton = Arc::new(Automaton::new(tracks, self.dfa.clone(), self.kind()));
        known.push(automaton.clone());
        automaton
    }

    /// Drops the strings that are not valid on every track.
    pub fn cut_to_valid(tracks: &[Track], dfa: Dfa, meter: &Meter) -> MeteredResult<Dfa> {
        let all: Vec<usize> = (0..tracks.len()).collect();
        Automaton::cut_on(tracks, &all, dfa, meter)
    }

    /// Drops the strings that are not valid on each of the `chosen` tracks.
    pub fn cut_on(
        tracks: &[Track],
        chosen: &[usize],
        mut dfa: Dfa,
        meter: &Meter,
    ) -> MeteredResult<Dfa> {
        for &index in chosen {
            let Some(valid) = tracks[index].valid_strings() else {
                continue;
            };
            let beside_valid = Product::new(&dfa, valid, &[Some(index)], meter)?;
            // Validity is 0 or 1, so multiplying by it keeps a word's letters.
            let cut = beside_valid.labelled(|label, validity| label * validity)?;
            dfa = cut.trimmed(meter)?;
        }
        dfa.minimized(meter)
    }

    /// What the automaton says of numbers rather than of strings: it takes only valid strings, with
    /// any padding. A predicate holds if it accepts some padding, as in a call. A word is read
    /// without padding.
    pub fn on_numbers(&self, meter: &Meter) -> MeteredResult<Arc<Dfa>> {
        if let Some(known) = self.on_numbers.get() {
            return Ok(known.clone());
        }
        let dfa = self.find_on_numbers(meter)?;
        Ok(self.on_numbers.get_or_init(|| dfa).clone())
    }

    fn find_on_numbers(&self, meter: &Meter) -> MeteredResult<Arc<Dfa>> {
        let dfa = if self.loose_tracks(meter)?.is_empty() {
            self.dfa.clone()
        } else {
            self.without_invalid(meter)?.dfa.clone()
        };
        let Some(padding) = padding_of(&self.tracks) else {
            return Ok(dfa);
        };
        if ignores_padding(&dfa, padding) {
            return Ok(dfa);
        }
        let repaired = if self.is_word {
            read_without_padding(&dfa, padding, meter)?
        } else {
            with_any_padding(&dfa, padding, meter)?
        };
        Ok(Arc::new(repaired))
    }
}
