//! Terms, as the tree of the strings that spell them.
//!
//! A word has one track, for the index. A function has a second for its value, and accepts the
//! string of each term.

use std::collections::BTreeMap;
use std::ops::Range;

use super::numbering::{Interval, Numbering};
use crate::automata::{Alphabet, StateId, Symbol};
use crate::base::meter::{Meter, MeteredResult};
use crate::base::narrowing::narrow;
use crate::formats::Terms;

/// What it costs to hand a match on to a child, and to compare two prefixes at one suffix.
const STEPS_PER_MATCH: usize = 8;
const STEPS_PER_COMPARISON: usize = 3;

/// What a prefix says of an index that begins with it. For a word that is its letter. For a
/// function it is the rest of its value, or `None` if that begins otherwise.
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

/// A string, and the terms whose strings go on from it.
pub(super) struct Prefix {
    /// For each number of further digits.
    pub levels: Vec<Level>,
    /// For a function, the suffixes at which the value begins with it too, in order. Most do not.
    matches: Vec<Suffix>,
}

/// An index that goes on from a prefix. The shorter come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Suffix {
    digits: u32,
    /// Among those with as many digits.
    position: u32,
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
        [self.levels[0].indices.state, self.levels[0].values.state]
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

    pub fn root(&self, meter: &Meter) -> MeteredResult<Prefix> {
        let mut root = Prefix {
            levels: (0..=self.length).map(|digits| self.level(digits)).collect(),
            matches: Vec::new(),
        };
        if self.values.is_some() {
            let is_match = |&suffix: &Suffix| self.evidence(&root, suffix).flatten().is_some();
            let matches: Vec<Suffix> = self.suffixes(&root).filter(is_match).collect();
            meter.spend(matches.len())?;
            root.matches = matches;
        }
        Ok(root)
    }

    /// The prefixes that are one symbol longer, and with which some term begins. `None` if the
    /// terms end before some of them.
    pub fn children(
        &self,
        prefix: &Prefix,
        meter: &Meter,
    ) -> MeteredResult<Option<BTreeMap<Symbol, Prefix>>> {
        let Some(next_level) = prefix.levels.get(1) else {
            return Ok(None);
        };
        let mut parts = self.indices.parts(next_level.indices);
        if parts.any(|(_, part)| part.start >= self.end as i128) {
            return Ok(None);
        }
        meter.spend(STEPS_PER_MATCH * prefix.matches.len())?;
        let mut children = BTreeMap::new();
        let Some(values) = self.values else {
            for (digit, _) in self.indices.parts(next_level.indices) {
                children.insert(digit, self.child(prefix, digit, digit));
            }
            return Ok(Some(children));
        };
        for suffix in prefix.matches.iter().filter(|suffix| suffix.digits > 0) {
            let level = prefix.levels[suffix.digits as usize];
            let index = level.indices.start + i128::from(suffix.position);
            let (index_digit, part) = self.indices.part_with(level.indices, index);
            let (value_digit, _) =
                values.part_with(level.values, self.terms.at(narrow::<usize>(index)).into());
            let entry = children.entry(self.symbol(index_digit, value_digit));
            let child = entry.or_insert_with(|| self.child(prefix, index_digit, value_digit));
            child.matches.push(Suffix {
                digits: suffix.digits - 1,
                position: narrow::<u32>(index - part.start),
            });
        }
        Ok(Some(children))
    }

    /// Without its matches.
    fn child(&self, prefix: &Prefix, index_digit: Symbol, value_digit: Symbol) -> Prefix {
        let shorter = |level: &Level| {
            let indices = self.indices.part_after(level.indices, index_digit);
            let values = self
                .values
                .map_or(indices, |own| own.part_after(level.values, value_digit));
            Level { indices, values }
        };
        Prefix {
            levels: prefix.levels[1..].iter().map(shorter).collect(),
            matches: Vec::new(),
        }
    }

    /// Whether some index that begins with it comes before the first term.
    pub fn is_early(&self, prefix: &Prefix) -> bool {
        prefix.levels[0].indices.start < self.terms.first as i128
    }

    /// The indices of a level that have terms.
    fn known(&self, level: &Level) -> Range<usize> {
        let all = self.indices.numbers(level.indices);
        let within =
            |index: i128| narrow::<usize>(index.clamp(self.terms.first as i128, self.end as i128));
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

    /// Those that have terms, in order.
    fn suffixes(&self, prefix: &Prefix) -> impl Iterator<Item = Suffix> {
        (0..).zip(&prefix.levels).flat_map(move |(digits, level)| {
            let position_of = move |index| narrow::<u32>(index as i128 - level.indices.start);
            self.known(level).map(move |index| Suffix {
                digits,
                position: position_of(index),
            })
        })
    }

    /// That of a function, with the rest of its value.
    pub fn first_match(&self, prefix: &Prefix) -> Option<(Suffix, Evidence)> {
        let first = *prefix.matches.first()?;
        Some((first, self.evidence(prefix, first)?))
    }

    /// The first suffix that tells `prefix` from an `earlier` one, which has no fewer terms.
    pub fn first_difference(
        &self,
        prefix: &Prefix,
        earlier: &Prefix,
        meter: &Meter,
    ) -> MeteredResult<Option<Suffix>> {
        let mut all = self.suffixes(prefix);
        let mut matches = [prefix, earlier].map(|own| own.matches.iter().copied().peekable());
        loop {
            meter.spend(STEPS_PER_COMPARISON)?;
            let next = if self.values.is_some() {
                let least = matches
                    .iter_mut()
                    .filter_map(|own| own.peek().copied())
                    .min();
                matches
                    .iter_mut()
                    .for_each(|own| _ = own.next_if(|&own| Some(own) == least));
                least
            } else {
                all.next()
            };
            let Some(own) = next.and_then(|suffix| self.evidence(prefix, suffix)) else {
                return Ok(None);
            };
            if next
                .and_then(|suffix| self.evidence(earlier, suffix))
                .is_some_and(|other| other != own)
            {
                return Ok(next);
            }
        }
    }

    /// `None` if there is no term for it.
    #[inline]
    pub fn evidence(&self, prefix: &Prefix, suffix: Suffix) -> Option<Evidence> {
        let level = prefix.levels.get(suffix.digits as usize)?;
        let index = usize::try_from(level.indices.start + i128::from(suffix.position)).ok()?;
        self.known(level)
            .contains(&index)
            .then(|| self.evidence_of(level, index))
    }
}
