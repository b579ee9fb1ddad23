//! Checks a negated quantifier at a point, and learns from the outcome.
//!
//! Take "no `y` has `x = 2*y`", at `x = 6`. A search with that `x` finds `y = 3`. Its projection is
//! the region `x = 2*(x/2)`, in all of which some `y` exists. So the quantifier gains the
//! consequence that `x` is odd, and no even number is tried again. There are finitely many such
//! regions, so the learning ends.

use std::rc::Rc;

use num_traits::Signed;
use walnut_automata::meter::MeteredResult;

use super::Solver;
use super::claim::{Claim, Never};
use super::point::{Given, Point};
use super::search::Solution;
use crate::logic::plan::form::Affine;

impl Solver<'_> {
    /// Whether each of the `quantifiers` holds at an integer `point`. The first that does not gains
    /// a consequence that is false there.
    pub(super) fn all_hold(
        &mut self,
        quantifiers: &[Rc<Never>],
        point: &Point,
    ) -> MeteredResult<bool> {
        for never in quantifiers {
            let given = Given::before(never.first_bound, point, &self.unknowns);
            if let Some(refutation) = self.satisfy(&never.body, &[], &given)? {
                self.learn(never, refutation)?;
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Finds a region around a solution of the body, in which `never` is false, and records it.
    /// Returns the sums that are at least zero there.
    fn learn(&mut self, never: &Never, refutation: Solution) -> MeteredResult<Vec<Affine>> {
        let Solution {
            mut point,
            mut inequalities,
            quantifiers,
        } = refutation;
        for inner in &quantifiers {
            inequalities.extend(self.region_of_truth(inner, &mut point)?);
        }
        let region = self.projected(inequalities, never.first_bound, point)?;
        let outside = region.iter().map(|sum| Claim::AtLeastZero(sum.opposite()));
        never.consequences.borrow_mut().push(outside.collect());
        Ok(region)
    }

    /// A region around `point` in which `never` holds, given that it holds at the point.
    ///
    /// Each refutation that is still inside has a region of its own, which the point is not in. So
    /// some side of that region cuts the refutation off.
    fn region_of_truth(&mut self, never: &Never, point: &mut Point) -> MeteredResult<Vec<Affine>> {
        let mut region = Vec::new();
        while let Some(refutation) = self.satisfy(&never.body, &region, &Given::nothing())? {
            let sides = self.learn(never, refutation)?;
            let separates = |side: &&Affine| point.value(side, &self.unknowns).is_negative();
            let side = sides.iter().find(separates).expect("it holds at the point");
            region.push(side.opposite());
        }
        Ok(region)
    }
}
