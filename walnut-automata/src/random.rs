//! Pseudorandom numbers for guesses that are checked afterwards, by Steele, Lea and Flood's SplitMix64.
//!
//! A fixed seed keeps the steps the same on every run.

use crate::narrowing::narrow;

pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(seed)
    }

    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// `None` if there are no `items`.
    pub fn choice<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        let place = self.bits().checked_rem(items.len() as u64)?;
        items.get(narrow::<usize>(place))
    }
}
