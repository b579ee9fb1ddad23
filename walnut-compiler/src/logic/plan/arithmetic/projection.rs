//! Removes the bound unknowns from some inequalities, guided by a point that satisfies them.
//!
//! The result is a region around the point, everywhere in which the bound unknowns have suitable
//! values. It need not be the largest such region, and that is why it needs no disjunction. Given
//! `a <= y`, `b <= y` and `y <= c`, the point shows which of `a` and `b` is greater. If `a` is, then
//! `y = a` will do, and the region is `b <= a` and `a <= c`.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use walnut_automata::meter::MeteredResult;

use super::Solver;
use super::point::Point;
use super::unknowns::Unknown;
use crate::logic::plan::form::Affine;

/// What it costs to copy or to weigh one term of a sum.
const STEPS_PER_TERM: usize = 30;

impl Solver<'_> {
    /// Sums without the unknowns from `first_bound` on. All are at least zero at the integer `point`,
    /// and wherever they are, some values of those unknowns make all of `sums` at least zero.
    pub(super) fn projected(
        &mut self,
        mut sums: Vec<Affine>,
        first_bound: Unknown,
        mut point: Point,
    ) -> MeteredResult<Vec<Affine>> {
        // A quotient of bound unknowns is bound too, by its definition.
        let mut bound = BTreeSet::new();
        let mut next = 0;
        while let Some(sum) = sums.get(next).cloned() {
            for unknown in sum.variables() {
                let value = self.value(&Affine::variable(unknown), &mut point)?;
                point.numerators.insert(unknown, value);
                if !self.unknowns.precedes(unknown, first_bound) && bound.insert(unknown) {
                    sums.extend(self.unknowns.definition(unknown));
                }
            }
            next += 1;
        }
        let mut projection = Projection {
            solver: self,
            sums,
            bound,
            point,
        };
        while projection.remove_one()? {}
        Ok(projection.sums)
    }
}

struct Projection<'s, 'a> {
    solver: &'s mut Solver<'a>,
    /// Each is at least zero at the point.
    sums: Vec<Affine>,
    /// The unknowns that are to go. The point lists a value for each.
    bound: BTreeSet<Unknown>,
    point: Point,
}

/// The inequality that leaves an unknown the least room on one side, at the point.
struct Tightest {
    unknown: Unknown,
    sum: Affine,
    /// How many regions it may take to cover all the points at which this inequality is tightest.
    regions: BigInt,
}

impl Projection<'_, '_> {
    /// Removes a bound unknown, if one is left.
    fn remove_one(&mut self) -> MeteredResult<bool> {
        if let Some(equation) = self.tidy()? {
            self.solve(equation)?;
            return Ok(true);
        }
        let mut candidates = Vec::new();
        for unknown in self.bound.clone() {
            let sides = [
                self.tightest(unknown, true)?,
                self.tightest(unknown, false)?,
            ];
            let [Some(lower), Some(upper)] = sides else {
                // With no bound on one side, the unknown can go as far as the others need.
                self.sums.retain(|sum| !sum.has(unknown));
                self.bound.remove(&unknown);
                return Ok(true);
            };
            candidates.extend([lower, upper]);
        }
        let by_regions = |one: &Tightest, other: &Tightest| one.regions.cmp(&other.regions);
        let Some(tightest) = candidates.into_iter().min_by(by_regions) else {
            return Ok(false);
        };
        self.move_up_to(tightest)?;
        Ok(true)
    }

    /// Keeps only the strongest of parallel inequalities. Returns a sum with a bound unknown that
    /// two of them make zero, if there is one.
    fn tidy(&mut self) -> MeteredResult<Option<Affine>> {
        let mut strongest = BTreeMap::new();
        for sum in std::mem::take(&mut self.sums) {
            self.spend_on(&sum)?;
            let Affine { terms, constant } = sum.tightened();
            if !terms.is_empty() && strongest.get(&terms).is_none_or(|known| constant < *known) {
                strongest.insert(terms, constant);
            }
        }
        let mut equation = None;
        for (terms, constant) in &strongest {
            let sum = Affine {
                terms: terms.clone(),
                constant: constant.clone(),
            };
            let negated = sum.negated();
            if self.bound_in(&sum).next().is_some()
                && strongest.get(&negated.terms) == Some(&negated.constant)
            {
                equation = Some(negated);
            }
            self.sums.push(sum);
        }
        Ok(equation)
    }

    fn spend_on(&self, sum: &Affine) -> MeteredResult<()> {
        self.solver
            .meter
            .spend(STEPS_PER_TERM * (sum.terms.len() + 1))
    }

    fn bound_in(&self, sum: &Affine) -> impl Iterator<Item = Unknown> {
        sum.variables()
            .filter(|unknown| self.bound.contains(unknown))
    }

    /// The tightest of the lower bounds on `unknown`, or of its upper bounds.
    fn tightest(&mut self, unknown: Unknown, is_lower: bool) -> MeteredResult<Option<Tightest>> {
        let mut tightest = None;
        for sum in &self.sums {
            let coefficient = sum.coefficient(unknown);
            if coefficient.is_zero() || coefficient.is_positive() != is_lower {
                continue;
            }
            let room = self.solver.value(sum, &mut self.point)? / coefficient.abs();
            let regions = match self.bound_in(sum).count() {
                _ if sum.has_unit(unknown) => BigInt::ZERO,
                1 => BigInt::one(),
                _ => coefficient.abs(),
            };
            let rank = (room, regions);
            if tightest.as_ref().is_none_or(|(least, _)| rank < *least) {
                tightest = Some((rank, sum));
            }
        }
        Ok(tightest.map(|((_, regions), sum)| Tightest {
            unknown,
            sum: sum.clone(),
            regions,
        }))
    }

    /// Gives an unknown the last value that its tightest bound allows. That violates no other bound.
    fn move_up_to(&mut self, Tightest { unknown, sum, .. }: Tightest) -> MeteredResult<()> {
        if sum.has_unit(unknown) || self.bound_in(&sum).count() == 1 {
            return self.put_in_limit(unknown, &sum);
        }
        // The limit would be a quotient of other bound unknowns. So the region keeps the remainder
        // that the division has at the point, and that gives an equation.
        let coefficient = sum.coefficient(unknown);
        let slack = self.solver.value(&sum, &mut self.point)?;
        let (room, remainder) = slack.div_mod_floor(&coefficient.abs());
        *self.value_of(unknown) -= room * coefficient.signum();
        let equation = sum.shifted(-remainder);
        self.sums.extend([equation.negated(), equation.clone()]);
        self.solve(equation)
    }

    /// Removes an unknown by an `equation` that is among the sums. Euclid's algorithm first changes
    /// the bound unknowns until only one is in it: with `x = x' - y`, `2x + 3y` is `2x' + y`.
    fn solve(&mut self, mut equation: Affine) -> MeteredResult<()> {
        loop {
            let mut unknowns: Vec<Unknown> = self.bound_in(&equation).collect();
            unknowns.sort_by_key(|&unknown| equation.coefficient(unknown).magnitude());
            let least = unknowns[0];
            if unknowns.len() == 1 || equation.has_unit(least) {
                return self.put_in_limit(least, &equation);
            }
            let other = unknowns[1];
            let factor = equation.coefficient(other) / equation.coefficient(least);
            let old = Affine::variable(least).plus_multiple(&-&factor, &Affine::variable(other));
            let added = factor * &*self.value_of(other);
            *self.value_of(least) += added;
            equation = equation.substituted(least, &old);
            self.substitute(least, &old)?;
        }
    }

    /// Replaces `unknown` by the last value at which `sum` is at least zero.
    fn put_in_limit(&mut self, unknown: Unknown, sum: &Affine) -> MeteredResult<()> {
        let coefficient = sum.coefficient(unknown);
        let room = (self.solver.unknowns).divide(&sum.without(unknown), &coefficient.abs());
        self.bound.remove(&unknown);
        self.substitute(unknown, &room.times(&-coefficient.signum()))
    }

    fn substitute(&mut self, unknown: Unknown, value: &Affine) -> MeteredResult<()> {
        for place in 0..self.sums.len() {
            self.spend_on(value)?;
            self.sums[place] = self.sums[place].substituted(unknown, value);
        }
        Ok(())
    }

    fn value_of(&mut self, unknown: Unknown) -> &mut BigInt {
        let value = self.point.numerators.get_mut(&unknown);
        value.expect("a bound unknown is listed")
    }
}
