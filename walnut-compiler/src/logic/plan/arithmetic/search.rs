//! Searches for a solution of a claim, depth first.
//!
//! The search accepts the inequalities that must hold, and finds a point of them. If that violates a
//! disjunction, it *splits*: each part of the disjunction is accepted in a branch of its own. A
//! disjunction that the point happens to satisfy costs nothing.
//!
//! A branch that fails names the splits that are to blame. If the latest split is not among them,
//! its other branches would fail in the same way, and are skipped. This is known as backjumping.

use std::collections::BTreeSet;
use std::rc::Rc;

use walnut_automata::meter::MeteredResult;

use super::Solver;
use super::branch::{Branch, Depth};
use super::claim::{Claim, Never};
use super::point::{Given, Point};
use crate::logic::plan::form::Affine;

/// What it costs to set up a branch and its point, apart from the arithmetic.
const STEPS_PER_BRANCH: usize = 300;

/// An integer point at which a claim holds, and why. The claim holds wherever these `inequalities`
/// and `quantifiers` do.
pub(super) struct Solution {
    pub point: Point,
    pub inequalities: Vec<Affine>,
    pub quantifiers: Vec<Rc<Never>>,
}

/// What becomes of a branch.
enum Outcome {
    Solved(Solution),
    Failed(Failure),
    Violates(Violation),
}

struct Failure {
    /// What was accepted at these depths has no solution.
    blamed: BTreeSet<Depth>,
    /// Whether there were rational solutions. Then the blame is not known, and falls on every split.
    is_for_integers: bool,
}

impl Failure {
    fn for_integers(depth: Depth) -> Failure {
        Failure {
            blamed: (0..=depth).collect(),
            is_for_integers: true,
        }
    }
}

/// A disjunction that is false at the point, and the place of the goal that demands it.
struct Violation {
    parts: Rc<[Claim]>,
    goal: usize,
}

struct Split {
    /// The branch as it was before the split.
    stem: Branch,
    parts: Rc<[Claim]>,
    tried: usize,
    /// The earlier depths that are to blame for the split, and for the failures of its branches.
    blamed: BTreeSet<Depth>,
    has_integer_point: bool,
}

impl Split {
    fn new(mut stem: Branch, violation: Violation) -> Split {
        let goal = &stem.goals[violation.goal];
        let blamed = BTreeSet::from([goal.depth]);
        // A quantifier stays a goal, since it has more consequences than this one.
        if let Claim::Any(_) = goal.claim {
            stem.goals.remove(violation.goal);
        }
        Split {
            stem,
            parts: violation.parts,
            tried: 0,
            blamed,
            has_integer_point: false,
        }
    }
}

impl Solver<'_> {
    /// A solution of `claim` that keeps the `given` values, and at which each of the `assumptions`
    /// is at least zero.
    pub(super) fn satisfy(
        &mut self,
        claim: &Claim,
        assumptions: &[Affine],
        given: &Given,
    ) -> MeteredResult<Option<Solution>> {
        let given = &mut given.clone();
        let mut branch = Branch::new();
        for sum in assumptions {
            branch.accept_sum(sum, 0, given, self)?;
        }
        branch.accept(claim, 0, given, self)?;
        let mut splits = Vec::new();
        loop {
            match self.examine(&mut branch, splits.len(), claim, given)? {
                Outcome::Solved(solution) => return Ok(Some(solution)),
                Outcome::Violates(violation) => splits.push(Split::new(branch, violation)),
                Outcome::Failed(failure) => self.back_out(&mut splits, failure, given)?,
            }
            match self.next_branch(&mut splits, given)? {
                Some(next) => branch = next,
                None => return Ok(None),
            }
        }
    }

    /// Drops the splits whose other branches cannot mend the `failure`.
    fn back_out(
        &self,
        splits: &mut Vec<Split>,
        mut failure: Failure,
        given: &Given,
    ) -> MeteredResult<()> {
        while let Some(mut split) = splits.pop() {
            let mut is_to_blame = failure.blamed.remove(&(splits.len() + 1));
            if is_to_blame && failure.is_for_integers && !split.has_integer_point {
                split.has_integer_point = split.stem.integer_point(given, self.meter)?.is_some();
                is_to_blame = split.has_integer_point;
            }
            if is_to_blame {
                self.meter.spend(failure.blamed.len())?;
                split.blamed.extend(failure.blamed);
                splits.push(split);
                break;
            }
        }
        Ok(())
    }

    /// The next branch of the latest split that has one left.
    fn next_branch(
        &self,
        splits: &mut Vec<Split>,
        given: &mut Given,
    ) -> MeteredResult<Option<Branch>> {
        while let Some(mut split) = splits.pop() {
            let Some(part) = split.parts.get(split.tried) else {
                let failure = Failure {
                    blamed: split.blamed,
                    is_for_integers: false,
                };
                self.back_out(splits, failure, given)?;
                continue;
            };
            let depth = splits.len() + 1;
            let mut branch = split.stem.copied(self.meter)?;
            // Where an earlier part holds, the search has been already.
            for earlier in &split.parts[..split.tried] {
                if let Claim::AtLeastZero(sum) = earlier {
                    branch.accept_sum(&sum.opposite(), depth, given, self)?;
                }
            }
            branch.accept(part, depth, given, self)?;
            split.tried += 1;
            splits.push(split);
            return Ok(Some(branch));
        }
        Ok(None)
    }

    /// Looks at a rational point first, which is much cheaper to find than an integer one.
    fn examine(
        &mut self,
        branch: &mut Branch,
        depth: Depth,
        claim: &Claim,
        given: &Given,
    ) -> MeteredResult<Outcome> {
        self.meter.spend(STEPS_PER_BRANCH)?;
        let mut point = match branch.rational_point(given, self.meter)? {
            Ok(point) => point,
            Err(blamed) => {
                return Ok(Outcome::Failed(Failure {
                    blamed,
                    is_for_integers: false,
                }));
            }
        };
        if let Some(violation) = self.shortest_violation(branch, &mut point)? {
            return Ok(Outcome::Violates(violation));
        }
        let Some(mut point) = branch.integer_point(given, self.meter)? else {
            return Ok(Outcome::Failed(Failure::for_integers(depth)));
        };
        // Each round refutes a quantifier, which then has a consequence that is false at the point.
        loop {
            if let Some(violation) = self.shortest_violation(branch, &mut point)? {
                return Ok(Outcome::Violates(violation));
            }
            let mut solution = Solution {
                point,
                inequalities: Vec::new(),
                quantifiers: Vec::new(),
            };
            self.collect_reasons(claim, &mut solution)?;
            if self.all_hold(&solution.quantifiers, &solution.point)? {
                return Ok(Outcome::Solved(solution));
            }
            point = solution.point;
        }
    }

    fn shortest_violation(
        &self,
        branch: &Branch,
        point: &mut Point,
    ) -> MeteredResult<Option<Violation>> {
        let mut shortest: Option<Violation> = None;
        let mut consider = |parts: &Rc<[Claim]>, goal: usize| {
            let is_shorter = |other: &Violation| parts.len() < other.parts.len();
            if shortest.as_ref().is_none_or(is_shorter)
                && self.first_that_may_hold(parts, point)?.is_none()
            {
                let parts = parts.clone();
                shortest = Some(Violation { parts, goal });
            }
            Ok(())
        };
        for (place, goal) in branch.goals.iter().enumerate() {
            match &goal.claim {
                Claim::Any(parts) => consider(parts, place)?,
                Claim::Never(never) => {
                    for consequence in never.consequences.borrow().iter() {
                        consider(consequence, place)?;
                    }
                }
                _ => unreachable!("the other kinds are no goals"),
            }
        }
        Ok(shortest)
    }

    /// Adds what makes `claim` hold at the point of the `solution`.
    fn collect_reasons(&self, claim: &Claim, solution: &mut Solution) -> MeteredResult<()> {
        match claim {
            Claim::AtLeastZero(sum) => {
                assert!(self.may_hold(claim, &mut solution.point)?);
                solution.inequalities.push(sum.clone());
            }
            Claim::Never(never) => solution.quantifiers.push(never.clone()),
            Claim::All(parts) => {
                for part in parts.iter() {
                    self.collect_reasons(part, solution)?;
                }
            }
            Claim::Any(parts) => {
                let part = self.first_that_may_hold(parts, &mut solution.point)?;
                self.collect_reasons(part.expect("no goal is violated"), solution)?;
            }
        }
        Ok(())
    }
}
