//! Terms, as the tree of the strings that spell them.
//!
//! A word has one track, for the index. A function has a second for its value, and accepts the
//! string of each term.

use std::collections::BTreeMap;
use std::ops::Range;

use walnut_automata::automata::{Alphabet, StateId, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

use super::number::Number;
use super::numbering::{Interval, Numbering};

/// What it costs to hand a match on to a child, and to compare two prefixes at one suffix.
const STEPS_PER_MATCH: usize = 8;
const STEPS_PER_COMPARISON: usize = 3;

/// What a prefix says of an index that begins with it. For a word that is its letter. For a
/// function it is the rest of its value, or `None` if that begins otherwise.
pub(super) type Evidence<N> = Option<N>;

pub(super) struct Sample<'a, N: Number> {
    pub terms: &'a [N::Term],
    /// The index of the first term.
    pub first: usize,
    /// Only the indices below this are looked at.
    pub end: usize,
    pub indices: &'a Numbering,
    /// The numbering of the values, if the terms are those of a function.
    pub values: Option<&'a Numbering<N>>,
    /// The number of digits that is enough for every term.
    pub length: usize,
}

/// The intervals of both tracks, for one number of further digits.
#[derive(Clone)]
pub(super) struct Level<N> {
    pub indices: Interval,
    /// For a word, one that never changes.
    pub values: Interval<N>,
}

/// A string, and the terms whose strings go on from it.
pub(super) struct Prefix<N> {
    /// For each number of further digits.
    pub levels: Vec<Level<N>>,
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

impl<N> Prefix<N> {
    /// Prefixes of different kinds go on in different ways, whatever the terms.
    pub fn kind(&self) -> [StateId; 2] {
        [self.levels[0].indices.state, self.levels[0].values.state]
    }
}

impl<N: Number> Sample<'_, N> {
    #[inline]
    pub fn term(&self, index: usize) -> N {
        self.terms[index - self.first].clone().into()
    }

    pub fn alphabet(&self) -> MeteredResult<Alphabet> {
        let radices = [
            Some(self.indices.radix()),
            self.values.map(Numbering::radix),
        ];
        Alphabet::new(radices.into_iter().flatten().collect())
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
    pub fn level(&self, digits: usize) -> Level<N> {
        let unused = Interval {
            state: StateId::START,
            digits: 0,
            start: 0.into(),
        };
        Level {
            indices: self.indices.all(digits),
            values: self.values.map_or(unused, |values| values.all(digits)),
        }
    }

    pub fn root(&self, meter: &Meter) -> MeteredResult<Prefix<N>> {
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
        prefix: &Prefix<N>,
        meter: &Meter,
    ) -> MeteredResult<Option<BTreeMap<Symbol, Prefix<N>>>> {
        let Some(next_level) = prefix.levels.get(1) else {
            return Ok(None);
        };
        let mut parts = self.indices.parts(&next_level.indices);
        if parts.any(|(_, part)| part.start >= self.end as i128) {
            return Ok(None);
        }
        meter.spend(STEPS_PER_MATCH * prefix.matches.len())?;
        let mut children = BTreeMap::new();
        let Some(values) = self.values else {
            for (digit, _) in self.indices.parts(&next_level.indices) {
                children.insert(digit, self.child(prefix, digit, digit));
            }
            return Ok(Some(children));
        };
        for suffix in prefix.matches.iter().filter(|suffix| suffix.digits > 0) {
            let level = &prefix.levels[suffix.digits as usize];
            let index = level.indices.start + i128::from(suffix.position);
            let (index_digit, part) = self.indices.part_with(&level.indices, &index);
            let (value_digit, _) = values.part_with(&level.values, &self.term(narrow(index)));
            let entry = children.entry(self.symbol(index_digit, value_digit));
            let child = entry.or_insert_with(|| self.child(prefix, index_digit, value_digit));
            child.matches.push(Suffix {
                digits: suffix.digits - 1,
                position: narrow::<u32>(index - part.start),
            });
        }
        Ok(Some(children))
    }

    /// The prefix that is one symbol longer. Its matches are left for the caller to fill in.
    fn child(&self, prefix: &Prefix<N>, index_digit: Symbol, value_digit: Symbol) -> Prefix<N> {
        let shorter = |level: &Level<N>| {
            let indices = self.indices.part_after(&level.indices, index_digit);
            let values = match self.values {
                Some(values) => values.part_after(&level.values, value_digit),
                None => level.values.clone(),
            };
            Level { indices, values }
        };
        Prefix {
            levels: prefix.levels[1..].iter().map(shorter).collect(),
            matches: Vec::new(),
        }
    }

    /// Whether some index that begins with it comes before the first term.
    pub fn is_early(&self, prefix: &Prefix<N>) -> bool {
        prefix.levels[0].indices.start < self.first as i128
    }

    /// The indices of a level that have terms.
    fn known(&self, level: &Level<N>) -> Range<usize> {
        let all = self.indices.numbers(&level.indices);
        let within =
            |index: i128| narrow::<usize>(index.clamp(self.first as i128, self.end as i128));
        within(all.start)..within(all.end)
    }

    #[inline]
    fn evidence_of(&self, level: &Level<N>, index: usize) -> Evidence<N> {
        let term = self.term(index);
        match self.values {
            Some(values) => values
                .numbers(&level.values)
                .contains(&term)
                .then(|| term - &level.values.start),
            None => Some(term),
        }
    }

    /// The suffixes of `prefix` that have terms, in order.
    fn suffixes(&self, prefix: &Prefix<N>) -> impl Iterator<Item = Suffix> {
        (0..).zip(&prefix.levels).flat_map(move |(digits, level)| {
            let position_of = move |index| narrow::<u32>(index as i128 - level.indices.start);
            self.known(level).map(move |index| Suffix {
                digits,
                position: position_of(index),
            })
        })
    }

    /// For a function, the first suffix at which the value begins with the prefix too, and the rest
    /// of that value.
    pub fn first_match(&self, prefix: &Prefix<N>) -> Option<(Suffix, Evidence<N>)> {
        let first = *prefix.matches.first()?;
        Some((first, self.evidence(prefix, first)?))
    }

    /// The first suffix that tells `prefix` from an `earlier` one, which has no fewer terms.
    pub fn first_difference(
        &self,
        prefix: &Prefix<N>,
        earlier: &Prefix<N>,
        meter: &Meter,
    ) -> MeteredResult<Option<Suffix>> {
        let mut all = self.suffixes(prefix);
        let mut matches = [prefix, earlier].map(|side| side.matches.iter().copied().peekable());
        loop {
            meter.spend(STEPS_PER_COMPARISON)?;
            let next = if self.values.is_some() {
                let least = matches
                    .iter_mut()
                    .filter_map(|side| side.peek().copied())
                    .min();
                matches
                    .iter_mut()
                    .for_each(|side| _ = side.next_if(|&suffix| Some(suffix) == least));
                least
            } else {
                all.next()
            };
            let Some(evidence) = next.and_then(|suffix| self.evidence(prefix, suffix)) else {
                return Ok(None);
            };
            if next
                .and_then(|suffix| self.evidence(earlier, suffix))
                .is_some_and(|other| other != evidence)
            {
                return Ok(next);
            }
        }
    }

    /// What the terms say of `prefix` followed by `suffix`, or `None` if that index has no term.
    #[inline]
    pub fn evidence(&self, prefix: &Prefix<N>, suffix: Suffix) -> Option<Evidence<N>> {
        let level = prefix.levels.get(suffix.digits as usize)?;
        let index = usize::try_from(level.indices.start + i128::from(suffix.position)).ok()?;
        self.known(level)
            .contains(&index)
            .then(|| self.evidence_of(level, index))
    }
}
