//! The iterator over the tuples of a predicate.
//!
//! The iterator walks the ordered automaton. Where that was too large to build, it tries every
//! tuple.

use core::fmt;
use core::iter::FusedIterator;

use crate::layout::REJECTS;
use crate::tables::Tables;
use crate::walk::Walk;

/// The tuples of a predicate; see [`PredicateRef::iter`](crate::PredicateRef::iter).
///
/// ```
/// let squares = walnut::walnut!("n>0 & Ei Ak k<n => T[i+k]=T[i+n+k]");
/// let mut orders: walnut::Iter<'_, 1> = squares.iter();
/// assert_eq!(orders.nth(4), Some([6]));
/// ```
#[derive(Clone)]
pub struct Iter<'a, const N: usize> {
    tables: Tables<'a, N>,
    progress: Progress<N>,
}

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "there is no heap to box it on")]
enum Progress<const N: usize> {
    Walking(Walk<N>),
    /// Every tuple is tried, and this one is next.
    Trying([u64; N]),
    Done,
}

impl<'a, const N: usize> Iter<'a, N> {
    pub(crate) fn new(tables: Tables<'a, N>) -> Self {
        let progress = match &tables.ordered {
            Some(ordered) => Progress::Walking(Walk::new(ordered)),
            None => Progress::Trying([0; N]),
        };
        Iter { tables, progress }
    }

    /// Passes over `to_pass` tuples, and returns the next. If they run out, `to_pass` is left at
    /// the number that was lacking.
    #[inline]
    fn advance(&mut self, to_pass: &mut u64) -> Option<[u64; N]> {
        while let Progress::Trying(untried) = &mut self.progress {
            let tuple = *untried;
            match successor(tuple) {
                Some(next) => *untried = next,
                None => self.progress = Progress::Done,
            }
            if self.tables.label_of_u64s(tuple) == REJECTS {
                continue;
            }
            if *to_pass == 0 {
                return Some(tuple);
            }
            *to_pass -= 1;
        }
        let Progress::Walking(walk) = &mut self.progress else {
            return None;
        };
        let tuple = walk.advance(self.tables.ordered.as_ref()?, to_pass);
        if tuple.is_none() {
            self.progress = Progress::Done;
        }
        tuple
    }

    /// The number of tuples that are left, or `None` if there are more than `u64::MAX`.
    fn left(&self) -> Option<u64> {
        let mut to_pass = u64::MAX;
        match self.clone().advance(&mut to_pass) {
            Some(_) => None,
            None => Some(u64::MAX - to_pass),
        }
    }
}

impl<const N: usize> Iterator for Iter<'_, N> {
    type Item = [u64; N];

    fn next(&mut self) -> Option<[u64; N]> {
        self.advance(&mut 0)
    }

    fn nth(&mut self, n: usize) -> Option<[u64; N]> {
        self.advance(&mut (n as u64))
    }

    /// The hint is exact for one argument, where that is cheap.
    fn size_hint(&self) -> (usize, Option<usize>) {
        let is_cheap = N == 1
            && self
                .tables
                .ordered
                .is_some_and(|ordered| !ordered.machine.reads_lsd);
        if !is_cheap && !matches!(self.progress, Progress::Done) {
            return (0, None);
        }
        let left = self.left().and_then(|left| usize::try_from(left).ok());
        (left.unwrap_or(usize::MAX), left)
    }

    fn count(self) -> usize {
        let left = self.left().and_then(|left| usize::try_from(left).ok());
        left.expect("there are more tuples than a usize can count")
    }

    fn last(mut self) -> Option<[u64; N]> {
        let next = self.next()?;
        match &self.tables.ordered {
            Some(ordered) => Walk::last(ordered),
            None => Some(self.fold(next, |_, later| later)),
        }
    }
}

impl<const N: usize> FusedIterator for Iter<'_, N> {}

impl<const N: usize> fmt::Debug for Iter<'_, N> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Iter").finish_non_exhaustive()
    }
}

/// Adds one to the number that interleaves the bits of the tuple; `None` after the last tuple.
fn successor<const N: usize>(mut tuple: [u64; N]) -> Option<[u64; N]> {
    for place in 0..u64::BITS {
        let bit = 1 << place;
        for track in (0..N).rev() {
            tuple[track] ^= bit;
            let carries = tuple[track] & bit == 0;
            if !carries {
                return Some(tuple);
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tuples_are_tried_in_the_order_of_their_interleaved_bits() {
        assert_eq!(successor([0, 0]), Some([0, 1]));
        assert_eq!(successor([0, 1]), Some([1, 0]));
        assert_eq!(successor([1, 1]), Some([0, 2]));
        assert_eq!(successor([u64::MAX; 2]), None);
    }
}
