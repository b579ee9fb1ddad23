//! Lists the accepted tuples by a depth-first walk that enters only states which can still accept.

use core::fmt;
use core::iter::FusedIterator;

use crate::codec::{Digits, MOST_DIGITS_64};
use crate::integer::Integer;
use crate::machine::{Ordered, Tables};

/// The tuples of a predicate; see [`PredicateRef::iter`](crate::PredicateRef::iter).
///
/// ```
/// let mut squares: walnut::Iter<'_, 1> = walnut::walnut!("n>0 & Ei Ak k<n => T[i+k]=T[i+n+k]").iter();
/// assert_eq!(squares.nth(4), Some([6]));
/// ```
#[derive(Clone)]
pub struct Iter<'a, const N: usize> {
    tables: Tables<'a, N>,
    /// The state before each place, and the digits of the last tuple; both least significant first.
    states: [u32; MOST_DIGITS_64 + 1],
    digits: [[u16; MOST_DIGITS_64]; N],
    /// The digits of `u64::MAX`, and from which place on each argument agrees with them.
    ceilings: [Digits; N],
    level_from: [usize; N],
    /// Above this place every digit so far has been zero.
    top: usize,
    phase: Phase<N>,
}

#[derive(Clone, Copy)]
enum Phase<const N: usize> {
    Fresh,
    Walking,
    /// Without an ordered automaton every tuple is tried, and this one is next.
    Trying([u64; N]),
    Done,
}

impl<'a, const N: usize> Iter<'a, N> {
    pub(crate) fn new(tables: Tables<'a, N>) -> Self {
        let states = [0; MOST_DIGITS_64 + 1];
        let digits = [[0; MOST_DIGITS_64]; N];
        let mut iter = Iter {
            tables,
            states,
            digits,
            ceilings: [Digits::ZERO; N],
            level_from: [0; N],
            top: 0,
            phase: Phase::Trying([0; N]),
        };
        if let Some(ordered) = &tables.ordered
            && let Some((ceilings, _)) = ordered
                .machine
                .encode([Integer::unsigned(u64::MAX.into()); N])
        {
            iter.ceilings = ceilings;
            iter.level_from = [ordered.length; N];
            iter.phase = Phase::Fresh;
        }
        iter
    }

    /// Puts `symbol` at `place`, if a tuple of `u64`s can follow from there.
    fn enter(&mut self, ordered: &Ordered<N>, place: usize, symbol: usize) -> bool {
        let next = ordered
            .machine
            .step(self.states[place + 1] as usize, symbol);
        if !ordered.reaches(place, next) {
            return false;
        }
        let mut rest = symbol;
        for track in (0..N).rev() {
            let radix = ordered.machine.codecs[track].radix;
            let ceiling = self.ceilings[track].digits[place];
            let digit = if track == 0 { rest } else { rest % radix } as u16;
            if self.level_from[track] <= place + 1 {
                if digit > ceiling {
                    return false;
                }
                self.level_from[track] = place + usize::from(digit < ceiling);
            }
            (self.digits[track][place], rest) = (digit, if track == 0 { 0 } else { rest / radix });
        }
        self.states[place] = next as u32;
        self.top = self.top.max(if symbol == 0 { 0 } else { place + 1 });
        true
    }

    fn walk(&mut self, ordered: &Ordered<N>) -> Option<[u64; N]> {
        let after = |iter: &Self, place: usize| {
            (0..N).fold(0, |symbol, track| {
                symbol * ordered.machine.codecs[track].radix
                    + usize::from(iter.digits[track][place])
            }) + 1
        };
        let (mut place, mut first) = if matches!(self.phase, Phase::Fresh) {
            (ordered.length - 1, 0)
        } else {
            (0, after(self, 0))
        };
        self.phase = Phase::Walking;
        loop {
            match (
                (first..ordered.machine.symbols).any(|symbol| self.enter(ordered, place, symbol)),
                place,
            ) {
                (true, 0) => break,
                (true, _) => (place, first) = (place - 1, 0),
                (false, _) if place + 1 == ordered.length => return None,
                (false, _) => (place, first) = (place + 1, after(self, place + 1)),
            }
        }
        Some(core::array::from_fn(|track| {
            ordered.machine.codecs[track].decode_u64(&self.digits[track][..self.top])
        }))
    }
}

/// The next tuple in the order of interleaved bits.
fn successor<const N: usize>(mut tuple: [u64; N]) -> Option<[u64; N]> {
    for (bit, track) in (0..64).flat_map(|bit| (0..N).rev().map(move |track| (bit, track))) {
        tuple[track] ^= 1 << bit;
        if tuple[track] >> bit & 1 == 1 {
            return Some(tuple);
        }
    }
    None
}

impl<const N: usize> Iterator for Iter<'_, N> {
    type Item = [u64; N];

    fn next(&mut self) -> Option<[u64; N]> {
        while let Phase::Trying(tuple) = self.phase {
            self.phase = successor(tuple).map_or(Phase::Done, Phase::Trying);
            if self.tables.label(tuple) != 0 {
                return Some(tuple);
            }
        }
        let ordered = self
            .tables
            .ordered
            .filter(|_| !matches!(self.phase, Phase::Done))?;
        let tuple = self.walk(&ordered);
        if tuple.is_none() {
            self.phase = Phase::Done;
        }
        tuple
    }
}

impl<const N: usize> FusedIterator for Iter<'_, N> {}

impl<const N: usize> fmt::Debug for Iter<'_, N> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Iter").finish_non_exhaustive()
    }
}
