//! Tracks: what each input of an automaton reads.
//!
//! A track holds either a number in some system, or symbols from a set such as `{0, 1}` that spell
//! no number. The functions here work out what follows for a list of tracks: their alphabet, their
//! padding and their valid strings.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use super::direction::Direction;
use super::padding::allow_less_padding;
use super::system::System;
use crate::automata::{Alphabet, Dfa, Nfa, Padding, Symbol, ValidStrings, tuples_of};
use crate::limits;
use crate::meter::{Meter, MeteredResult, Stop};
use crate::narrowing::narrow;

#[derive(Clone, Debug)]
pub enum Track {
    Number(Arc<System>),
    /// Sorted symbols that spell no number.
    Symbols(Arc<[i32]>),
}

impl Track {
    pub fn symbols(symbols: impl IntoIterator<Item = i32>) -> Track {
        let sorted: BTreeSet<i32> = symbols.into_iter().collect();
        Track::Symbols(sorted.into_iter().collect())
    }

    /// The digits in increasing order; automata hold positions in this list.
    pub fn digits(&self) -> &[i32] {
        match self {
            Track::Number(system) => system.digits(),
            Track::Symbols(symbols) => symbols,
        }
    }

    /// Where `digit` stands in [`Track::digits`].
    pub fn position(&self, digit: i32) -> Option<u32> {
        let digits = self.digits();
        // Most tracks have the digits 0, 1, 2, ..., which need no search.
        if let Ok(position) = u32::try_from(digit)
            && digits.get(position as usize) == Some(&digit)
        {
            return Some(position);
        }
        let position = digits.binary_search(&digit).ok()?;
        Some(narrow::<u32>(position))
    }

    pub fn system(&self) -> Option<&Arc<System>> {
        match self {
            Track::Number(system) => Some(system),
            Track::Symbols(_) => None,
        }
    }

    pub fn direction(&self) -> Option<Direction> {
        Some(self.system()?.direction())
    }

    /// The strings that it may hold; `None` if it may hold any.
    pub(super) fn valid_strings(&self) -> Option<&Dfa> {
        Some(self.system()?.valid()?)
    }

    /// The strings that it may hold, as an automaton even if it may hold any.
    pub fn strings(&self) -> Arc<Dfa> {
        match self {
            Track::Number(system) => system.numbers(),
            Track::Symbols(_) => Arc::new(Dfa::everything(Alphabet::single(self.radix()))),
        }
    }

    fn radix(&self) -> u32 {
        narrow::<u32>(self.digits().len())
    }
}

/// Systems are compared by identity, since a name can come to mean another system.
impl PartialEq for Track {
    fn eq(&self, other: &Track) -> bool {
        match (self, other) {
            (Track::Number(left), Track::Number(right)) => Arc::ptr_eq(left, right),
            (Track::Symbols(left), Track::Symbols(right)) => left == right,
            _ => false,
        }
    }
}

impl fmt::Display for Track {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Track::Number(system) => system.name().fmt(out),
            Track::Symbols(symbols) => {
                let symbols: Vec<String> = symbols.iter().map(i32::to_string).collect();
                write!(out, "{{{}}}", symbols.join(", "))
            }
        }
    }
}

pub fn alphabet_of(tracks: &[Track]) -> MeteredResult<Alphabet> {
    if tracks.len() > limits::TRACKS {
        return Err(Stop::TooLarge("it has more than 64 tracks"));
    }
    Alphabet::new(tracks.iter().map(Track::radix).collect())
}

/// The symbol with the digit 0 on every track, if each has that digit.
pub fn zero_symbol(tracks: &[Track]) -> Option<Symbol> {
    let zeros = tracks.iter().map(|track| track.position(0));
    let zeros: Vec<u32> = zeros.collect::<Option<_>>()?;
    Some(alphabet_of(tracks).ok()?.symbol(zeros))
}

/// The all-zero symbol and the end where it pads, if all tracks are numbers in one direction.
pub fn padding_of(tracks: &[Track]) -> Option<Padding> {
    let direction = tracks.first()?.direction()?;
    if tracks
        .iter()
        .any(|track| track.direction() != Some(direction))
    {
        return None;
    }
    let zero = zero_symbol(tracks)?;
    let end = direction.padded_end();
    Some(Padding { zero, end })
}

/// A track that was projected away may have been longer than the remaining `tracks`, and so have
/// forced padding on them. This undoes that, if they have a common padding.
pub fn repair_padding(nfa: &mut Nfa, tracks: &[Track]) {
    if let Some(padding) = padding_of(tracks) {
        allow_less_padding(nfa, padding);
    }
}

/// The strings that are valid, for each track on which not all are.
pub fn valid_on_each(tracks: &[Track]) -> ValidStrings {
    let restricted = |(_, track): &(usize, &Track)| track.valid_strings().is_some();
    let tracks = tracks.iter().enumerate().filter(restricted);
    tracks
        .map(|(place, track)| (place, track.strings()))
        .collect()
}

/// The strings that are valid on every track; `None` if all are.
pub fn valid_strings(tracks: &[Track], meter: &Meter) -> MeteredResult<Option<Dfa>> {
    if tracks.iter().all(|track| track.valid_strings().is_none()) {
        return Ok(None);
    }
    let strings: Vec<Arc<Dfa>> = tracks.iter().map(Track::strings).collect();
    Ok(Some(tuples_of(strings.iter().map(Arc::as_ref), meter)?))
}
