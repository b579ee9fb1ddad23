//! A system of inequalities whose variables may be changed, with a record of the way back.
//!
//! Each change is *unimodular*: it maps the integer points one to one onto the integer points. For
//! example, with `y = y' - x` the equation `3x + 2y = 7` becomes `x + 2y' = 7`. With `x = x' - 2y'`
//! that becomes `x' = 7`, and a variable is gone.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::form::{Form, rounded_quotient, steps_to_multiply};
use crate::algebra::lattice::{Vector, dot};
use crate::meter::{Meter, MeteredResult};

#[derive(Clone)]
pub(super) struct Polyhedron {
    pub variables: usize,
    pub inequalities: Vec<Form>,
    /// Each original variable, in terms of the present ones.
    originals: Vec<Form>,
}

/// What [`Polyhedron::tidy`] has noticed.
enum Finding {
    Contradiction,
    /// The inequality at this place can only hold with equality.
    Equation(usize),
    Nothing,
}

impl Polyhedron {
    pub fn new(inequalities: &[Form], variables: usize) -> Polyhedron {
        let mut inequalities = inequalities.to_vec();
        for form in &mut inequalities {
            form.coefficients.resize(variables, BigInt::ZERO);
        }
        let original = |index| Form::variable(index, variables);
        Polyhedron {
            variables,
            inequalities,
            originals: (0..variables).map(original).collect(),
        }
    }

    /// The original variables at a `point` of the present ones.
    pub fn original_point(&self, point: &[BigInt]) -> Vector {
        let value = |form: &Form| dot(&form.coefficients, point) + &form.constant;
        self.originals.iter().map(value).collect()
    }

    /// Removes a variable for each equation. Returns `false` if that shows that there is no integer
    /// point.
    pub fn solve_equations(&mut self, meter: &Meter) -> MeteredResult<bool> {
        loop {
            let equation = match self.tidy(meter)? {
                Finding::Contradiction => return Ok(false),
                Finding::Nothing => return Ok(true),
                Finding::Equation(equation) => equation,
            };
            self.isolate(equation, self.variables, meter)?;
            // The coefficients were coprime, so the one that is left is 1 or -1.
            let Form {
                coefficients,
                constant,
            } = &self.inequalities[equation];
            let value = -constant * &coefficients[self.variables - 1];
            self.fix_last(&value);
        }
    }

    /// Tightens the inequalities, and keeps only the strongest of those that are parallel.
    fn tidy(&mut self, meter: &Meter) -> MeteredResult<Finding> {
        let mut strongest: BTreeMap<Vector, BigInt> = BTreeMap::new();
        for mut form in std::mem::take(&mut self.inequalities) {
            meter.spend(2 * form.steps())?;
            form.tighten();
            if form.is_constant() {
                if form.constant.is_negative() {
                    return Ok(Finding::Contradiction);
                }
            } else if (strongest.get(&form.coefficients)).is_none_or(|known| form.constant < *known)
            {
                strongest.insert(form.coefficients, form.constant);
            }
        }
        let mut finding = Finding::Nothing;
        for (place, (coefficients, constant)) in strongest.iter().enumerate() {
            let form = Form {
                coefficients: coefficients.clone(),
                constant: constant.clone(),
            };
            match strongest.get(&form.negated().coefficients) {
                Some(opposite) if *opposite < -constant => return Ok(Finding::Contradiction),
                Some(opposite) if *opposite == -constant => finding = Finding::Equation(place),
                _ => {}
            }
            self.inequalities.push(form);
        }
        Ok(finding)
    }

    /// Changes the first `count` variables so that the inequality at `place` has only the last of
    /// them. This is Euclid's algorithm on its coefficients. Returns `false` if it has none of them.
    pub fn isolate(&mut self, place: usize, count: usize, meter: &Meter) -> MeteredResult<bool> {
        loop {
            let coefficients = self.inequalities[place].coefficients[..count].to_vec();
            let present = || (0..count).filter(|&variable| !coefficients[variable].is_zero());
            let Some(least) = present().min_by_key(|&each| coefficients[each].magnitude()) else {
                return Ok(false);
            };
            if present().count() == 1 {
                self.swap(least, count - 1);
                return Ok(true);
            }
            for other in present().filter(|&other| other != least) {
                let factor = rounded_quotient(&coefficients[other], &coefficients[least]);
                self.subtract(other, &factor, least, meter)?;
            }
        }
    }

    fn forms(&mut self) -> impl Iterator<Item = &mut Form> {
        self.inequalities.iter_mut().chain(&mut self.originals)
    }

    pub fn swap(&mut self, one: usize, other: usize) {
        for form in self.forms() {
            form.coefficients.swap(one, other);
        }
    }

    /// Subtracts `factor` times the column of `source` from the column of `target`.
    pub fn subtract(
        &mut self,
        target: usize,
        factor: &BigInt,
        source: usize,
        meter: &Meter,
    ) -> MeteredResult<()> {
        let mut steps = 0;
        for form in self.forms() {
            steps += steps_to_multiply(&form.coefficients[source]);
            if !form.coefficients[source].is_zero() {
                let multiple = factor * &form.coefficients[source];
                form.coefficients[target] -= multiple;
            }
        }
        meter.spend(steps)
    }

    /// Puts in a value for the last variable.
    pub fn fix_last(&mut self, value: &BigInt) {
        self.variables -= 1;
        for form in self.forms() {
            let coefficient = form.coefficients.pop().expect("a variable is left");
            form.constant += coefficient * value;
        }
    }
}
