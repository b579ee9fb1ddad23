//! Tells a word's real letters from the zeros that only fill the file format.
//!
//! A file gives each state an output, even where the digits so far spell no number but longer ones
//! will, as `2` does in Pell. If such unfinished numbers are the only invalid strings that a word
//! reads, and each has the output 0, then those zeros are placeholders and not letters.

use super::automaton::Automaton;
use super::letter::label_of;
use super::track::{Track, valid_strings};
use crate::automata::{Dfa, Label, Product};
use crate::meter::{Meter, MeteredResult};

/// A string that is not valid but begins a valid one. Any other invalid string gets label zero.
const UNFINISHED: Label = 1;
const VALID: Label = 2;

impl Automaton {
    /// This word, undefined where its file has only placeholders.
    pub fn without_placeholders(self, meter: &Meter) -> MeteredResult<Automaton> {
        if !self.tracks.iter().any(has_unfinished_numbers) {
            return Ok(self);
        }
        let Some(valid) = valid_strings(&self.tracks, meter)? else {
            return Ok(self);
        };
        if has_real_letter_on_invalid_string(&self.dfa, valid, meter)? {
            return Ok(self);
        }
        let dfa = Automaton::cut_to_valid(&self.tracks, self.dfa.copied(meter)?, meter)?;
        Ok(Automaton::word(self.tracks, dfa))
    }
}

/// A minimal automaton has no dead states, so each one that rejects is on the way to a number.
fn has_unfinished_numbers(track: &Track) -> bool {
    let valid = track.valid_strings();
    valid.is_some_and(|valid| valid.labels().contains(&0))
}

fn has_real_letter_on_invalid_string(word: &Dfa, valid: Dfa, meter: &Meter) -> MeteredResult<bool> {
    let validity = valid.map_labels(|label| if label == 0 { UNFINISHED } else { VALID });
    let beside_validity = Product::aligned(word, &validity, meter)?;
    let offending = beside_validity.labelled_union(|label, validity| {
        let has_letter = label != 0;
        let is_placeholder = validity == UNFINISHED && label == label_of(0);
        Label::from(has_letter && validity != VALID && !is_placeholder)
    })?;
    Ok(!offending.is_empty())
}
