//! Lists all the solutions of a formula, if they make up a few boxes.
//!
//! A *box* gives each variable an interval. A solution is grown into a box, one side after another,
//! as far as no tuple in it fails the formula. What is left around that box is cut into boxes too, and
//! each of those is searched in turn.

use num_bigint::BigInt;
use walnut_automata::meter::MeteredResult;

use super::Problem;
use super::claim::Claim;
use crate::logic::plan::form::{Affine, Interval, Node};

/// The limits of a box. The first two belong to the first variable, and so on. Of each two, the first
/// is the variable's greatest value and the second that of its negation, so that both grow outwards.
type Limits = Vec<Option<BigInt>>;

impl Problem<'_> {
    /// A formula that means the same, in which each constraint has one variable. `None` if that
    /// takes more than the `most` boxes.
    pub fn in_boxes(&mut self, most: usize) -> MeteredResult<Option<Node>> {
        let free = (self.variables, &self.unknowns[..]);
        let Some(outside) = &self.solver.claim_of(self.formula, false, free)? else {
            return Ok(None);
        };
        let inside = &self.claim.clone();
        let mut boxes = Vec::new();
        let mut unsearched = vec![vec![None; 2 * self.variables.len()]];
        while let Some(mut region) = unsearched.pop() {
            let Some(point) = self.point_within(inside, &region)? else {
                continue;
            };
            if boxes.len() == most {
                return Ok(None);
            }
            let mut limits: Limits = point.into_iter().map(Some).collect();
            for side in 0..limits.len() {
                self.grow(&mut limits, side, outside)?;
            }
            for (side, limit) in limits.iter().enumerate() {
                if let Some(limit) = limit
                    && region[side].as_ref().is_none_or(|own| limit < own)
                {
                    unsearched.push(beyond(&region, side, limit));
                    region[side] = Some(limit.clone());
                }
            }
            boxes.push(self.node(&limits));
        }
        Ok(Some(Node::or(boxes)))
    }

    /// Moves one side of a box out as far as the box has no tuple that is `outside`.
    fn grow(&mut self, limits: &mut Limits, side: usize, outside: &Claim) -> MeteredResult<()> {
        let mut clear = limits[side].take().expect("this side has not grown yet");
        let Some(point) = self.point_within(outside, &beyond(limits, side, &clear))? else {
            return Ok(());
        };
        let mut blocked = point[side].clone();
        // Most boxes are thin, so the first try is the next value.
        let mut middle: BigInt = &clear + 1;
        while middle < blocked {
            limits[side] = Some(middle.clone());
            match self.point_within(outside, &beyond(limits, side, &clear))? {
                Some(point) => blocked = point[side].clone(),
                None => clear = middle,
            }
            middle = (&clear + &blocked + 1) >> 1;
        }
        limits[side] = Some(clear);
        Ok(())
    }

    /// A solution of `claim` in a box, as the limits of the box that has only it.
    fn point_within(
        &mut self,
        claim: &Claim,
        limits: &Limits,
    ) -> MeteredResult<Option<Vec<BigInt>>> {
        let sums = self.unknowns.iter().copied().map(Affine::variable);
        let inwards = sums.flat_map(|sum| [sum.negated(), sum]);
        let room = |(sum, limit): (Affine, &Option<BigInt>)| Some(sum.shifted(limit.clone()?));
        let bounds: Vec<Affine> = inwards.zip(limits).filter_map(room).collect();
        let point = self.solver.solve(claim, &bounds)?;
        let values = point.map(|point| point.integers(&self.unknowns).into_iter());
        Ok(values.map(|values| values.flat_map(|value| [value.clone(), -value]).collect()))
    }

    fn node(&self, limits: &Limits) -> Node {
        let intervals = limits.chunks(2).map(|limits| Interval {
            low: limits[1].as_ref().map(|limit| -limit),
            high: limits[0].clone(),
        });
        Node::and(
            self.variables
                .iter()
                .zip(intervals)
                .map(|(&variable, range)| {
                    let system = self.formula.system_of(variable).expect("it is free");
                    Node::linear(system, &Affine::variable(variable), &range)
                }),
        )
    }
}

/// The part of a box that lies further out on one side than `limit`.
fn beyond(limits: &Limits, side: usize, limit: &BigInt) -> Limits {
    let mut part = limits.clone();
    part[side ^ 1] = Some(-limit - 1);
    part
}
