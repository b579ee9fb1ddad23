//! What one input of an automaton reads, and the rules of padding and validity that follow from it.

use std::fmt;
use std::sync::Arc;

use super::{Direction, System};
use crate::automata::{Alphabet, Dfa, End, Nfa, Product, Symbol, Truth};
use crate::base::limits;
use crate::base::meter::{Meter, MeteredResult, Stop};

#[derive(Clone, Debug)]
pub(crate) enum Track {
    Number(Arc<System>),
    /// Sorted symbols that spell no number.
    Symbols(Arc<[i32]>),
}

impl Track {
    pub fn symbols(symbols: impl IntoIterator<Item = i32>) -> Track {
        Track::Symbols(
            symbols
                .into_iter()
                .collect::<std::collections::BTreeSet<_>>()
                .into_iter()
                .collect(),
        )
    }

    /// The digits in increasing order; automata hold positions in this list.
    pub fn digits(&self) -> &[i32] {
        match self {
            Track::Number(system) => system.digits(),
            Track::Symbols(symbols) => symbols,
        }
    }

    pub fn position(&self, digit: i32) -> Option<u32> {
        let digits = self.digits();
        match digits.get(digit as usize) {
            Some(&found) if found == digit => Some(digit as u32),
            _ => digits
                .binary_search(&digit)
                .ok()
                .map(|position| position as u32),
        }
    }

    pub fn system(&self) -> Option<&Arc<System>> {
        match self {
            Track::Number(system) => Some(system),
            Track::Symbols(_) => None,
        }
    }

    pub fn direction(&self) -> Option<Direction> {
        self.system().map(|system| system.direction())
    }
}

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
                write!(
                    out,
                    "{{{}}}",
                    symbols
                        .iter()
                        .map(i32::to_string)
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
        }
    }
}

pub(crate) fn alphabet_of(tracks: &[Track]) -> MeteredResult<Alphabet> {
    if tracks.len() > limits::TRACKS {
        return Err(Stop::TooLarge("it has more than 64 tracks"));
    }
    Alphabet::new(
        tracks
            .iter()
            .map(|track| track.digits().len() as u32)
            .collect(),
    )
}

/// The all-zero symbol and the end where it pads, if all tracks are numbers in one direction.
pub(crate) fn padding_of(tracks: &[Track]) -> Option<(Symbol, End)> {
    let direction = tracks.first()?.direction()?;
    let zeros = tracks.iter().map(|track| {
        track
            .position(0)
            .filter(|_| track.direction() == Some(direction))
    });
    Some((
        alphabet_of(tracks)
            .ok()?
            .symbol(zeros.collect::<Option<Vec<u32>>>()?),
        direction.padded_end(),
    ))
}

/// Undoes the padding that a forgotten track may have forced on the remaining `tracks`, where that has a meaning.
pub(crate) fn repair_padding(nfa: &mut Nfa, tracks: &[Track]) {
    match padding_of(tracks) {
        Some((zero, End::Front)) => nfa.ignore_leading(zero),
        Some((zero, End::Back)) => nfa.supply_trailing(zero),
        None => {}
    }
}

/// The words that are valid on every track; `None` if all are.
pub(crate) fn valid_words(tracks: &[Track], meter: &Meter) -> MeteredResult<Option<Dfa>> {
    if tracks
        .iter()
        .all(|track| track.system().is_none_or(|system| system.valid().is_none()))
    {
        return Ok(None);
    }
    let mut words = Dfa::everything(Alphabet::no_tracks());
    for track in tracks {
        let free = Dfa::everything(Alphabet::single(track.digits().len() as u32));
        let valid = track
            .system()
            .and_then(|system| system.valid())
            .map_or(&free, |valid| valid);
        words = Product::new(&words, valid, &[None], meter)?.boolean(Truth::AND)?;
    }
    Ok(Some(words))
}
