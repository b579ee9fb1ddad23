//! Steps the waiting sets of a subset construction, either one at a time or 64 at once.
//!
//! Stepping one set costs in proportion to its members, whereas a [sliced](super::sliced) batch has
//! a fixed cost. The expander estimates both from the first waiting set, and takes the cheaper way.
//! Its caller sees no difference: [`Expander::load`] says how many sets it took, and
//! [`Expander::successors`] gives the successors of each.

use std::ops::Range;
use std::sync::Arc;

use super::Stepper;
use super::compact::{Scratch, Stepped};
use super::sliced::{LANES, SlicedScratch};
use crate::automata::determinize::Absorption;
use crate::automata::intern::SliceTable;
use crate::automata::{Symbol, bit_set};
use crate::narrowing::narrow;

/// The working space of one thread.
pub struct Expander {
    scratch: Scratch,
    sliced: SlicedScratch,
    /// A copy of the single set that is loaded, since adding its successors to the table may move
    /// the original. `None` if a batch is loaded.
    current: Option<Vec<u64>>,
    /// If there is one, it reduces each successor.
    pub absorption: Option<Arc<Absorption>>,
}

impl Expander {
    pub fn new(stepper: &Stepper) -> Expander {
        Expander {
            scratch: stepper.scratch(),
            sliced: SlicedScratch::default(),
            current: None,
            absorption: None,
        }
    }

    /// Loads the first of the `waiting` sets, or a batch of them. Returns how many it loaded, and
    /// the steps taken.
    #[inline(always)]
    pub fn load(
        &mut self,
        stepper: &Stepper,
        sets: &SliceTable,
        waiting: Range<usize>,
    ) -> (usize, usize) {
        let first = sets.get(narrow::<u32>(waiting.start));
        let count = waiting.len().min(LANES);
        if first.len() == stepper.words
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

    /// Like [`Stepper::successors`], for the loaded set at `index`.
    #[inline(always)]
    pub fn successors(
        &mut self,
        stepper: &Stepper,
        index: usize,
        mut visit: impl FnMut(Symbol, &[u64]),
    ) -> Stepped {
        let absorption = self.absorption.as_deref();
        match &self.current {
            Some(set) => stepper.successors(
                set,
                &mut self.scratch,
                #[inline(always)]
                |symbol, set| visit(symbol, reduced(set, absorption)),
            ),
            None => Stepped {
                label: stepper.sliced_successors(
                    index,
                    &mut self.sliced,
                    #[inline(always)]
                    |symbol, set| visit(symbol, reduced(set, absorption)),
                ),
                steps: stepper.words * stepper.symbols,
            },
        }
    }
}

#[inline(always)]
fn reduced<'a>(set: &'a [u64], absorption: Option<&'a Absorption>) -> &'a [u64] {
    match absorption {
        Some(absorption) => absorption.reduced(set),
        None => set,
    }
}
