//! Steps the waiting sets of a table: one at a time, or many at once where that costs less.

use std::ops::Range;

use super::Stepper;
use super::compact::{Scratch, Stepped};
use super::sliced::{LANES, SlicedScratch};
use crate::automata::intern::SliceTable;
use crate::automata::{Symbol, bit_set};
use crate::narrowing::narrow;

/// Whether a batch pays is judged by one of its sets, and no more often than once in so many.
const SETS_BETWEEN_JUDGEMENTS: usize = 8;

/// The working space of one thread.
pub struct Expander {
    scratch: Scratch,
    sliced: SlicedScratch,
    /// A copy of the one set taken up, since adding its successors may move the original. `None`
    /// for a batch.
    current: Option<Vec<u64>>,
}

impl Expander {
    pub fn new(stepper: &Stepper) -> Expander {
        Expander {
            scratch: stepper.scratch(),
            sliced: SlicedScratch::default(),
            current: None,
        }
    }

    /// Takes up the first of the `waiting` sets, or the first several. Returns how many, and the
    /// steps taken.
    #[inline(always)]
    pub fn load(
        &mut self,
        stepper: &Stepper,
        sets: &SliceTable,
        waiting: Range<usize>,
    ) -> (usize, usize) {
        let first = sets.get(narrow::<u32>(waiting.start));
        let count = waiting.len().min(LANES);
        let reconsiders =
            self.current.is_none() || waiting.start.is_multiple_of(SETS_BETWEEN_JUDGEMENTS);
        if reconsiders
            && first.len() == stepper.words
            && let Some(cost) = stepper.sliced_cost()
            && cost < count * bit_set::size(first) * stepper.member_cost
        {
            let batch = waiting
                .take(count)
                .map(|number| sets.get(narrow::<u32>(number)));
            stepper.step_sliced(batch, &mut self.sliced);
            self.current = None;
            return (count, cost);
        }
        let current = self.current.get_or_insert_default();
        current.clear();
        current.extend_from_slice(first);
        (1, 0)
    }

    /// As [`Stepper::successors`], for one of the sets taken up.
    #[inline(always)]
    pub fn successors(
        &mut self,
        stepper: &Stepper,
        index: usize,
        visit: impl FnMut(Symbol, &[u64]),
    ) -> Stepped {
        match &self.current {
            Some(set) => stepper.successors(set, &mut self.scratch, visit),
            None => Stepped {
                label: stepper.sliced_successors(index, &mut self.sliced, visit),
                steps: stepper.words * stepper.symbols,
            },
        }
    }
}
