//! Alphabets whose symbols are tuples, with one digit for each track.
//!
//! A tuple is stored as its rank in lexicographic order. Put another way, it is read as a numeral
//! in mixed radix, with the first track most significant. If three tracks have 2, 3 and 4 digits,
//! the tuple `(1, 2, 1)` is the symbol `1*12 + 2*4 + 1 = 21`. The weights 12, 4 and 1 are the
//! *strides* of the tracks.
//!
//! So a transition holds one integer however many tracks there are, and sorting symbols sorts their
//! tuples.

use super::{Symbol, tuning};
use crate::meter::{MeteredResult, Stop};
use crate::narrowing::narrow;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Alphabet {
    /// The number of digits of each track.
    radices: Vec<u32>,
    /// The product of the radices.
    size: u32,
}

impl Alphabet {
    pub fn new(radices: Vec<u32>) -> MeteredResult<Self> {
        let too_large = Stop::TooLarge("its tracks together have 2^32 symbols or more");
        let mut size = 1u32;
        for &radix in &radices {
            size = size.checked_mul(radix).ok_or(too_large)?;
        }
        Ok(Alphabet { radices, size })
    }

    pub fn single(radix: u32) -> Self {
        Alphabet {
            radices: vec![radix],
            size: radix,
        }
    }

    /// The alphabet whose one symbol is the empty tuple.
    pub fn no_tracks() -> Self {
        Alphabet {
            radices: Vec::new(),
            size: 1,
        }
    }

    pub fn radices(&self) -> &[u32] {
        &self.radices
    }

    pub fn tracks(&self) -> usize {
        self.radices.len()
    }

    pub fn size(&self) -> u32 {
        self.size
    }

    /// Every symbol, in order.
    #[inline(always)]
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + use<> {
        Symbol::first(self.size as usize)
    }

    /// How much a symbol grows when the digit of `track` grows by one.
    pub fn stride(&self, track: usize) -> u32 {
        self.radices[track + 1..].iter().product()
    }

    pub fn digit(&self, symbol: Symbol, track: usize) -> u32 {
        symbol.as_u32() / self.stride(track) % self.radices[track]
    }

    pub fn digits(&self, symbol: Symbol) -> impl Iterator<Item = u32> {
        let mut stride = self.size;
        self.radices.iter().map(move |&radix| {
            stride /= radix;
            symbol.as_u32() / stride % radix
        })
    }

    pub fn symbol(&self, digits: impl IntoIterator<Item = u32>) -> Symbol {
        let mut number = 0;
        for (radix, digit) in self.radices.iter().zip(digits) {
            number = number * radix + digit;
        }
        Symbol::new(number)
    }

    /// The alphabet of the given tracks, each named at most once, and the map onto it.
    pub fn select(&self, tracks: &[usize]) -> (Alphabet, Selection) {
        let radices: Vec<u32> = tracks.iter().map(|&track| self.radices[track]).collect();
        let selected = Alphabet {
            size: radices.iter().product(),
            radices,
        };
        // A digit counts with the stride of its track in the selection, or not at all.
        let mut weights = vec![0; self.tracks()];
        for (position, &track) in tracks.iter().enumerate() {
            weights[track] = selected.stride(position);
        }
        let split = self.first_low_track();
        let selection = Selection {
            high: weighted_sums(&self.radices[..split], &weights[..split]),
            low: weighted_sums(&self.radices[split..], &weights[split..]),
        };
        (selected, selection)
    }

    /// Where to cut the tracks so that the two tables of a [`Selection`] are about equally large.
    fn first_low_track(&self) -> usize {
        let most_symbols = tuning::SMALL_SELECTION_TABLE.max(self.size.isqrt());
        let symbols_from = |track: usize| self.radices[track..].iter().product::<u32>();
        let mut split = self.tracks();
        while split > 0 && symbols_from(split - 1) <= most_symbols {
            split -= 1;
        }
        split
    }
}

/// For each tuple of digits in lexicographic order, the sum of its digits times their weights.
fn weighted_sums(radices: &[u32], weights: &[u32]) -> Vec<u32> {
    let mut sums = vec![0];
    for (&radix, &weight) in radices.iter().zip(weights) {
        let mut longer = Vec::with_capacity(sums.len() * radix as usize);
        for sum in sums {
            longer.extend((0..radix).map(|digit| sum + digit * weight));
        }
        sums = longer;
    }
    sums
}

/// Maps a symbol to the symbol of some of its tracks.
///
/// The result is a sum with one term for each track. So the first tracks and the last can have a
/// small table each, where one table of all symbols would have millions of entries.
pub struct Selection {
    high: Vec<u32>,
    low: Vec<u32>,
}

impl Selection {
    #[inline(always)]
    pub fn apply(&self, symbol: Symbol) -> Symbol {
        // A symbol this small has only zeros on the high tracks, and needs no division.
        if let Some(&selected) = self.low.get(symbol.index()) {
            return Symbol::new(selected);
        }
        let low_symbols = narrow::<u32>(self.low.len());
        let high = self.high[(symbol.as_u32() / low_symbols) as usize];
        let low = self.low[(symbol.as_u32() % low_symbols) as usize];
        Symbol::new(high + low)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_are_numbered_with_the_first_track_most_significant() {
        let alphabet = Alphabet::new(vec![2, 3, 4]).unwrap();
        assert_eq!(alphabet.size(), 24);
        assert_eq!([0, 1, 2].map(|track| alphabet.stride(track)), [12, 4, 1]);
        let symbol = Symbol::new(21);
        assert_eq!(alphabet.symbol([1, 2, 1]), symbol);
        assert_eq!(alphabet.digits(symbol).collect::<Vec<_>>(), [1, 2, 1]);
        assert_eq!(alphabet.digit(symbol, 1), 2);
    }

    #[test]
    fn the_size_must_fit_a_symbol() {
        assert_eq!(Alphabet::new(vec![2; 31]).unwrap().size(), 1 << 31);
        let too_large = Stop::TooLarge("its tracks together have 2^32 symbols or more");
        assert_eq!(Alphabet::new(vec![2; 32]), Err(too_large));
    }

    #[test]
    fn a_selection_drops_and_reorders_tracks_across_its_two_tables() {
        let alphabet = Alphabet::new(vec![3, 5, 70, 50]).unwrap();
        let (selected, selection) = alphabet.select(&[3, 0]);
        assert_eq!(selected.radices(), [50, 3]);
        assert_eq!([selection.high.len(), selection.low.len()], [15, 3500]);
        for symbol in alphabet.symbols() {
            let digits = [alphabet.digit(symbol, 3), alphabet.digit(symbol, 0)];
            assert_eq!(selection.apply(symbol), selected.symbol(digits));
        }
    }
}
