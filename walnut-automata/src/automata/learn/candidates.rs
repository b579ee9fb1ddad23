//! Chooses the suffixes that the next probe will try.
//!
//! Suppose that the suffix `v` tells two states apart, and that two prefixes lead to those states
//! on the symbol `a`. Then `av` tells the prefixes apart. This is the step by which Moore's
//! algorithm refines a partition. So the best candidates are the suffixes that are already in the
//! tree, each with one more symbol in front.

use super::suffixes::{EMPTY_SUFFIX, SuffixId};
use crate::narrowing::narrow;

pub(super) struct Candidates {
    /// Suffixes that no probe has tried.
    untried: Vec<SuffixId>,
    /// Suffixes of the tree that have not been lengthened.
    promising: Vec<SuffixId>,
    /// For each suffix, whether the tree tests it.
    is_in_tree: Vec<bool>,
}

impl Candidates {
    pub fn new() -> Self {
        Candidates {
            untried: Vec::new(),
            promising: vec![EMPTY_SUFFIX],
            is_in_tree: vec![true],
        }
    }

    /// Must be called whenever new suffixes have been computed, with the number that now exist.
    #[inline(always)]
    pub fn note_met(&mut self, suffixes: usize) {
        let known = self.is_in_tree.len();
        self.untried
            .extend(narrow::<SuffixId>(known)..narrow::<SuffixId>(suffixes));
        self.is_in_tree.resize(suffixes, false);
    }

    #[inline(always)]
    pub fn note_split_by(&mut self, suffix: SuffixId) {
        if !self.is_in_tree[suffix as usize] {
            self.is_in_tree[suffix as usize] = true;
            self.promising.push(suffix);
        }
    }

    /// Suffixes to lengthen by each of `symbols`, if fewer than `wanted` are untried.
    pub fn next_to_lengthen(&mut self, wanted: usize, symbols: usize) -> Vec<SuffixId> {
        let lacking = wanted.saturating_sub(self.untried.len());
        let first = self
            .promising
            .len()
            .saturating_sub(lacking.div_ceil(symbols));
        self.promising.drain(first..).rev().collect()
    }

    /// Hands out the newest untried suffixes, up to `most`.
    pub fn take(&mut self, most: usize) -> Vec<SuffixId> {
        let first = self.untried.len().saturating_sub(most);
        self.untried.split_off(first)
    }
}
