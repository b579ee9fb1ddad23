//! Turns the definition of a built-in word into its automaton.
//!
//! The systems come from the library, since tracks compare them by identity. The user's files may
//! have replaced one, so each is checked against the built-in system that the word was made for.

use std::hash::Hash;

use walnut_automata::automata::{Alphabet, Symbol, explore};
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, System, SystemName, Track, alphabet_of, label_of};

use crate::base::diagnostic::{Diagnostic, Result, Span, fail};
use crate::formats::Morphism;
use crate::library::Library;

/// A word that is defined by what it remembers of the digits of its indices. The values of the type
/// are the states of its automaton.
pub(super) trait DigitRule<const TRACKS: usize = 1>: Copy + Eq + Hash {
    /// The state after one more digit on each track.
    fn after(self, digits: [i32; TRACKS]) -> Self;

    /// The letter if the digits end here.
    fn letter(self) -> i32;
}

pub(super) struct WordMaker<'a> {
    pub library: &'a Library,
    pub meter: &'a Meter<'a>,
}

impl WordMaker<'_> {
    /// A track in the system of this name.
    pub fn track(&self, name: &str) -> Result<Track> {
        let system = self.library.system(&SystemName::parse(name), self.meter)?;
        if !system.has_direct_arithmetic() {
            let message = format!(
                "the files of {name} differ from the built-in system, for which this word was made"
            );
            let hint = "remove those files, or give the word a file too";
            let warning = Diagnostic::warning(message).hinting(hint);
            self.library.warnings.add(warning);
        }
        let built_in = System::built_in(system.name(), self.meter)?;
        if built_in.is_none_or(|built_in| built_in.digits() != system.digits()) {
            fail!(
                "the files of {name} have other digits than the built-in system, \
                 for which this word was made"
            );
        }
        Ok(Track::Number(system))
    }

    /// The fixed point of the morphism `rules` that begins with `first_letter`. The valid strings
    /// of `system` must be the paths of that morphism's automaton.
    pub fn fixed_point(&self, system: &str, rules: &str, first_letter: i32) -> Result<Automaton> {
        let morphism = Morphism::parse(rules, Span::new(0, rules.len()))?;
        let tree = morphism.tree(first_letter, self.meter)?;
        Ok(Automaton::word(vec![self.track(system)?], tree))
    }

    /// The word of a rule with one index, in `system`.
    pub fn by_rule(&self, system: &str, start: impl DigitRule) -> Result<Automaton> {
        self.on_tracks([self.track(system)?], start)
    }

    /// The word of a rule. It is undefined on invalid strings, whatever the rule makes of them.
    pub fn on_tracks<const TRACKS: usize>(
        &self,
        tracks: [Track; TRACKS],
        start: impl DigitRule<TRACKS>,
    ) -> Result<Automaton> {
        let alphabet = alphabet_of(&tracks)?;
        let on_all_strings = explore(alphabet.clone(), start, self.meter, |&state, row| {
            for symbol in alphabet.symbols() {
                let digits = digits_of(symbol, &alphabet, &tracks);
                row.push((symbol, state.after(digits)));
            }
            Ok(label_of(state.letter()))
        })?;
        let dfa = Automaton::cut_to_valid(&tracks, on_all_strings, self.meter)?;
        Ok(Automaton::word(tracks.into(), dfa))
    }
}

fn digits_of<const TRACKS: usize>(
    symbol: Symbol,
    alphabet: &Alphabet,
    tracks: &[Track; TRACKS],
) -> [i32; TRACKS] {
    std::array::from_fn(|track| {
        let position = alphabet.digit(symbol, track);
        tracks[track].digits()[position as usize]
    })
}
