//! Terms, as the tree of the strings that spell them.
//!
//! A word has one track, for the index. A function has a second for its value, and accepts the
//! string of each term.

use std::ops::Range;

use super::numbering::{Interval, Numbering};
use crate::automata::{Alphabet, StateId, Symbol};
use crate::base::meter::MeteredResult;
use crate::formats::Terms;

/// What a prefix says of an index that begins with it. For a word that is its letter. For a function
/// it is the rest of its value, or `None` if that begins otherwise.
pub(super) type Evidence = Option<i128>;

#[derive(Clone, Copy)]
pub(super) struct Sample<'a> {
    pub terms: &'a Terms,
    /// Only the indices below this are looked at.
    pub end: usize,
    pub indices: &'a Numbering,
    /// For a function.
    pub values: Option<&'a Numbering>,
    /// The digits that spell every term.
    pub length: usize,
}

/// The intervals of both tracks, for one number of further digits.
#[derive(Clone, Copy)]
pub(super) struct Level {
    pub indices: Interval,
    /// For a word, a copy of the indices.
    pub values: Interval,
}

/// A string, as its level for each number of further digits.
#[derive(Clone)]
pub(super) struct Prefix(pub Vec<Level>);

/// An index that goes on from a prefix. The shorter come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Suffix {
    digits: usize,
    /// Among those with as many digits.
    position: usize,
}

impl Suffix {
    pub const EMPTY: Suffix = Suffix {
        digits: 0,
        position: 0,
    };
}

impl Prefix {
    /// Prefixes of different kinds go on in different ways, whatever the terms.
    pub fn kind(&self) -> [StateId; 2] {
        [self.0[0].indices.state, self.0[0].values.state]
    }
}

impl Sample<'_> {
    pub fn alphabet(&self) -> MeteredResult<Alphabet> {
        let tracks = [Some(self.indices), self.values].into_iter().flatten();
        Alphabet::new(tracks.map(Numbering::radix).collect())
    }

    #[inline]
    pub fn symbol(&self, index_digit: Symbol, value_digit: Symbol) -> Symbol {
        match self.values {
            Some(values) => {
                Symbol::new(index_digit.as_u32() * values.radix() + value_digit.as_u32())
            }
            None => index_digit,
        }
    }

    /// All the strings of so many digits.
    pub fn level(&self, digits: usize) -> Level {
        Level {
            indices: self.indices.all(digits),
            values: self.values.unwrap_or(self.indices).all(digits),
        }
    }

    pub fn root(&self) -> Prefix {
        Prefix((0..=self.length).map(|digits| self.level(digits)).collect())
    }

    /// The prefixes that are one symbol longer, by their symbols. `None` if no term is that long.
    pub fn children(&self, prefix: &Prefix) -> Option<Vec<(Symbol, Prefix)>> {
        let mut children: Vec<(Symbol, Prefix)> = Vec::new();
        for level in prefix.0.get(1..).filter(|longer| !longer.is_empty())? {
            let mut parts = Vec::new();
            for (index_digit, indices) in self.indices.parts(level.indices) {
                let Some(numbering) = self.values else {
                    parts.push((
                        index_digit,
                        Level {
                            indices,
                            values: indices,
                        },
                    ));
                    continue;
                };
                for (value_digit, values) in numbering.parts(level.values) {
                    parts.push((
                        self.symbol(index_digit, value_digit),
                        Level { indices, values },
                    ));
                }
            }
            parts.sort_by_key(|&(symbol, _)| symbol);
            if children.is_empty() {
                children.extend(
                    parts
                        .iter()
                        .map(|&(symbol, _)| (symbol, Prefix(Vec::new()))),
                );
            }
            for ((_, child), (_, level)) in children.iter_mut().zip(parts) {
                child.0.push(level);
            }
        }
        Some(children)
    }

    /// Whether some index that begins with it comes before the first term.
    pub fn is_early(&self, prefix: &Prefix) -> bool {
        prefix.0[0].indices.start < self.terms.first as i128
    }

    /// The indices of a level that have terms.
    fn known(&self, level: &Level) -> Range<usize> {
        let all = self.indices.numbers(level.indices);
        let within = |index: i128| index.clamp(self.terms.first as i128, self.end as i128) as usize;
        within(all.start)..within(all.end)
    }

    #[inline]
    fn evidence_of(&self, level: &Level, index: usize) -> Evidence {
        let term = i128::from(self.terms.at(index));
        match self.values {
            Some(values) => values
                .numbers(level.values)
                .contains(&term)
                .then(|| term - level.values.start),
            None => Some(term),
        }
    }

    /// All that the terms say of a prefix, in the order of the suffixes.
    pub fn all_evidence(&self, prefix: &Prefix) -> impl Iterator<Item = (Suffix, Evidence)> {
        prefix
            .0
            .iter()
            .enumerate()
            .flat_map(move |(digits, level)| {
                self.known(level).map(move |index| {
                    let position = (index as i128 - level.indices.start) as usize;
                    (Suffix { digits, position }, self.evidence_of(level, index))
                })
            })
    }

    /// `None` if there is no term for it.
    #[inline]
    pub fn evidence(&self, prefix: &Prefix, suffix: Suffix) -> Option<Evidence> {
        let level = prefix.0.get(suffix.digits)?;
        let index = usize::try_from(level.indices.start + suffix.position as i128).ok()?;
        self.known(level)
            .contains(&index)
            .then(|| self.evidence_of(level, index))
    }
}
