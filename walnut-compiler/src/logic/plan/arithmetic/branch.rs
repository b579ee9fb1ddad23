//! One branch of the search: the inequalities that it has accepted, and the disjunctions and
//! quantifiers that it has yet to satisfy.

use std::collections::BTreeSet;
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{One, Signed};
use walnut_automata::algebra::inequalities::{
    Feasibility, Form, RationalPoint, Tableau, integer_solution,
};
use walnut_automata::meter::{Meter, MeteredResult};

use super::Solver;
use super::claim::Claim;
use super::point::{Given, Point};
use super::unknowns::Unknown;
use crate::logic::plan::form::Affine;

/// How many splits had been made when something was accepted. What has depth 0 holds in every
/// branch.
pub(super) type Depth = usize;

/// A [`Claim::Any`] or a [`Claim::Never`] that has to hold.
#[derive(Clone)]
pub(super) struct Goal {
    pub claim: Claim,
    pub depth: Depth,
}

pub(super) struct Branch {
    /// The unknown that each variable of the tableau stands for.
    unknowns: Vec<Unknown>,
    /// In the order in which the tableau got them.
    inequalities: Vec<(Rc<Form>, Depth)>,
    tableau: Tableau,
    pub goals: Vec<Goal>,
}

impl Branch {
    pub fn new() -> Branch {
        Branch {
            unknowns: Vec::new(),
            inequalities: Vec::new(),
            tableau: Tableau::new(0),
            goals: Vec::new(),
        }
    }

    pub fn copied(&self, meter: &Meter) -> MeteredResult<Branch> {
        meter.spend(self.goals.len() + self.inequalities.len())?;
        Ok(Branch {
            unknowns: self.unknowns.clone(),
            inequalities: self.inequalities.clone(),
            tableau: self.tableau.copied(meter)?,
            goals: self.goals.clone(),
        })
    }

    pub fn accept(
        &mut self,
        claim: &Claim,
        depth: Depth,
        given: &mut Given,
        solver: &Solver,
    ) -> MeteredResult<()> {
        match claim {
            Claim::AtLeastZero(sum) => self.accept_sum(sum, depth, given, solver)?,
            Claim::All(parts) => {
                for part in parts.iter() {
                    self.accept(part, depth, given, solver)?;
                }
            }
            Claim::Any(_) | Claim::Never(_) => self.goals.push(Goal {
                claim: claim.clone(),
                depth,
            }),
        }
        Ok(())
    }

    /// Accepts that `sum` is at least zero. A quotient that is new here brings its definition.
    pub fn accept_sum(
        &mut self,
        sum: &Affine,
        depth: Depth,
        given: &mut Given,
        solver: &Solver,
    ) -> MeteredResult<()> {
        let mut pending = vec![(sum.clone(), depth)];
        while let Some((sum, depth)) = pending.pop() {
            let sum = given.put_in(&sum, &solver.unknowns).tightened();
            if sum.terms.is_empty() && !sum.constant.is_negative() {
                continue;
            }
            let mut coefficients = vec![BigInt::ZERO; self.unknowns.len()];
            for (unknown, coefficient) in sum.terms {
                if let Some(place) = self.unknowns.iter().position(|&known| known == unknown) {
                    coefficients[place] = coefficient;
                    continue;
                }
                coefficients.push(coefficient);
                self.unknowns.push(unknown);
                self.tableau.add_variable();
                solver.meter.spend(self.inequalities.len())?;
                let definition = solver.unknowns.definition(unknown);
                pending.extend(definition.into_iter().map(|sum| (sum, 0)));
            }
            let form = Form {
                coefficients,
                constant: sum.constant,
            };
            self.tableau.add(&form, solver.meter)?;
            self.inequalities.push((Rc::new(form), depth));
        }
        Ok(())
    }

    /// A rational solution of the inequalities, or else the depths of some that have none.
    pub fn rational_point(
        &mut self,
        given: &Given,
        meter: &Meter,
    ) -> MeteredResult<Result<Point, BTreeSet<Depth>>> {
        Ok(match self.tableau.solve(meter)? {
            Feasibility::Feasible => Ok(self.point(self.tableau.point(), given)),
            Feasibility::Infeasible(places) => {
                let depth = |place: usize| self.inequalities[place].1;
                Err(places.into_iter().map(depth).collect())
            }
        })
    }

    /// An integer solution of the inequalities. [`Branch::rational_point`] must have found a point.
    pub fn integer_point(&self, given: &Given, meter: &Meter) -> MeteredResult<Option<Point>> {
        let rational = self.tableau.point();
        let numerators = if rational.first_fraction().is_none() {
            Some(rational.rounded_down())
        } else {
            let forms = self.inequalities.iter().map(|(form, _)| Form::clone(form));
            integer_solution(&Vec::from_iter(forms), self.unknowns.len(), meter)?
        };
        let point = numerators.map(|numerators| RationalPoint {
            numerators,
            denominator: BigInt::one(),
        });
        Ok(point.map(|point| self.point(point, given)))
    }

    /// The point that has these values for the variables of the tableau.
    fn point(&self, values: RationalPoint, given: &Given) -> Point {
        let mut point = given.point.clone();
        for numerator in point.numerators.values_mut() {
            *numerator *= &values.denominator;
        }
        let unknowns = self.unknowns.iter().copied();
        point.numerators.extend(unknowns.zip(values.numerators));
        point.denominator = values.denominator;
        point
    }
}
