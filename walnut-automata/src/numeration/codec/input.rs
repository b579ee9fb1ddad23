//! Tuples of integers as the input of an automaton.

use num_bigint::{BigInt, Sign};

use crate::automata::{End, Symbol};
use crate::meter::Meter;
use crate::numeration::error::{Error, Result, refuse};
use crate::numeration::{Track, alphabet_of, padding_of};

/// The input that spells `numbers`; `None` if one is negative in a system without such numbers.
pub fn encoded(tracks: &[Track], numbers: &[BigInt], meter: &Meter) -> Result<Option<Vec<Symbol>>> {
    if numbers.len() != tracks.len() {
        return Err(Error::WrongArity {
            tracks: tracks.len(),
            numbers: numbers.len(),
        });
    }
    let mut spellings = Vec::new();
    for (track, number) in tracks.iter().zip(numbers) {
        let Some(system) = track.system().filter(|system| system.has_codec()) else {
            refuse!("the track {track} is not known to spell integers");
        };
        match system.encode(number, meter)? {
            Some(digits) => spellings.push(digits),
            None if number.sign() == Sign::Minus => return Ok(None),
            None => refuse!("{number} has too many digits in {track}"),
        }
    }
    let length = spellings.iter().map(Vec::len).max().unwrap_or(0);
    let alphabet = alphabet_of(tracks)?;
    let digit_at = |digits: &[u32], place| digits.iter().rev().nth(place).copied().unwrap_or(0);
    let symbol_at = |place| alphabet.symbol(spellings.iter().map(|digits| digit_at(digits, place)));
    let mut input: Vec<Symbol> = (0..length).map(symbol_at).collect();
    match padding_of(tracks) {
        Some(padding) if padding.end == End::Front => input.reverse(),
        None if !tracks.is_empty() => refuse!("its tracks are a mix of msd and lsd"),
        _ => {}
    }
    Ok(Some(input))
}
