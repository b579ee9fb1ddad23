//! Symbols are tuples, one digit a track, numbered in lexicographic order.

use crate::base::meter::{MeteredResult, Stop};

pub(crate) type Symbol = u32;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Alphabet {
    radices: Vec<u32>,
    size: u32,
}

impl Alphabet {
    pub fn new(radices: Vec<u32>) -> MeteredResult<Self> {
        let size = radices
            .iter()
            .try_fold(1u32, |size, &radix| size.checked_mul(radix));
        Ok(Alphabet {
            size: size.ok_or(Stop::TooLarge(
                "its tracks together have 2^32 symbols or more",
            ))?,
            radices,
        })
    }

    pub fn single(radix: u32) -> Self {
        Alphabet {
            radices: vec![radix],
            size: radix,
        }
    }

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

    /// How much a symbol grows when the digit of `track` grows by one.
    pub fn stride(&self, track: usize) -> u32 {
        self.radices[track + 1..].iter().product()
    }

    pub fn digit(&self, symbol: Symbol, track: usize) -> u32 {
        symbol / self.stride(track) % self.radices[track]
    }

    pub fn digits(&self, symbol: Symbol) -> impl Iterator<Item = u32> {
        let mut stride = self.size;
        self.radices.iter().map(move |&radix| {
            stride /= radix;
            symbol / stride % radix
        })
    }

    pub fn symbol(&self, digits: impl IntoIterator<Item = u32>) -> Symbol {
        self.radices
            .iter()
            .zip(digits)
            .fold(0, |symbol, (radix, digit)| symbol * radix + digit)
    }

    /// The alphabet of the given tracks, each named at most once, and the map onto it.
    pub fn select(&self, tracks: &[usize]) -> (Alphabet, Selection) {
        let radices: Vec<u32> = tracks.iter().map(|&track| self.radices[track]).collect();
        let selected = Alphabet {
            size: radices.iter().product(),
            radices,
        };
        let mut weights = vec![0; self.tracks()];
        for (position, &track) in tracks.iter().enumerate() {
            weights[track] = selected.stride(position);
        }
        // Two half tables stay small where one whole table would have millions of entries.
        let mut split = self.tracks();
        while split > 0
            && self.radices[split - 1..].iter().product::<u32>() <= (1 << 12).max(self.size.isqrt())
        {
            split -= 1;
        }
        let table = |range: std::ops::Range<usize>| {
            range.fold(vec![0], |table: Vec<u32>, track| {
                let radix = self.radices[track];
                let weight = weights[track];
                table
                    .iter()
                    .flat_map(|&high| (0..radix).map(move |digit| high + digit * weight))
                    .collect()
            })
        };
        (
            selected,
            Selection {
                high: table(0..split),
                low: table(split..self.tracks()),
            },
        )
    }
}

/// Maps a symbol to the symbol of some of its tracks.
pub(crate) struct Selection {
    high: Vec<u32>,
    low: Vec<u32>,
}

impl Selection {
    #[inline(always)]
    pub fn apply(&self, symbol: Symbol) -> Symbol {
        match self.low.get(symbol as usize) {
            Some(&selected) => selected,
            None => {
                let low = self.low.len() as u32;
                self.high[(symbol / low) as usize] + self.low[(symbol % low) as usize]
            }
        }
    }
}
