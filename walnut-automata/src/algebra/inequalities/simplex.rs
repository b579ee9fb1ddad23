//! The simplex method, in exact arithmetic.
//!
//! Each inequality has a *slack*, which is the value of its form and must not be negative. The
//! tableau picks as many unknowns as there are variables, from among the variables and the slacks.
//! These are its *columns*, and each *row* gives one of the other unknowns in terms of them. With
//! every column at zero, the rows describe a point. A *pivot* exchanges a row with a column, and so
//! moves to another point.
//!
//! Ties are broken by Bland's rule, which cannot cycle. All entries share one denominator, and are
//! determinants of the input, so that no fraction has to be reduced (Edmonds; Bareiss).

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::form::Form;
use crate::algebra::lattice::Vector;
use crate::meter::{Meter, MeteredResult};

/// Bland's rule takes the least unknown, in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Unknown {
    /// A variable, which may have either sign.
    Variable(usize),
    /// The slack of the inequality that was added at this place.
    Slack(usize),
    /// The form that is being maximized.
    Objective,
}

#[derive(Clone)]
struct Row {
    unknown: Unknown,
    /// The unknown times the tableau's denominator, in terms of the columns.
    form: Form,
}

/// A system of inequalities over the rationals. To take some back, keep a clone from before.
#[derive(Clone)]
pub struct Tableau {
    /// Positive.
    denominator: BigInt,
    columns: Vec<Unknown>,
    rows: Vec<Row>,
}

pub enum Feasibility {
    Feasible,
    /// The inequalities that were added at these places contradict each other.
    Infeasible(Vec<usize>),
}

/// Fractions with one positive denominator.
pub struct RationalPoint {
    pub numerators: Vector,
    pub denominator: BigInt,
}

impl RationalPoint {
    /// The first coordinate that is not an integer.
    pub fn first_fraction(&self) -> Option<usize> {
        let is_fraction = |numerator: &BigInt| !numerator.is_multiple_of(&self.denominator);
        self.numerators.iter().position(is_fraction)
    }

    pub fn rounded_down(&self) -> Vector {
        let floor = |numerator: &BigInt| numerator.div_floor(&self.denominator);
        self.numerators.iter().map(floor).collect()
    }
}

impl Tableau {
    /// The system without inequalities.
    pub fn new(variables: usize) -> Tableau {
        Tableau {
            denominator: BigInt::one(),
            columns: (0..variables).map(Unknown::Variable).collect(),
            rows: Vec::new(),
        }
    }

    pub fn add_variable(&mut self) {
        self.columns.push(Unknown::Variable(self.columns.len()));
        for row in &mut self.rows {
            row.form.coefficients.push(BigInt::ZERO);
        }
    }

    /// Demands that `form` is at least zero. Call [`Tableau::solve`] before any other question.
    pub fn add(&mut self, form: &Form, meter: &Meter) -> MeteredResult<()> {
        self.add_row(Unknown::Slack(self.rows.len()), form, meter)
    }

    /// A clone, charged to the meter.
    pub fn copied(&self, meter: &Meter) -> MeteredResult<Tableau> {
        let cells = self.rows.len().saturating_mul(self.columns.len() + 1);
        meter.reserve_each(cells, size_of::<BigInt>())?;
        meter.spend(cells)?;
        Ok(self.clone())
    }

    fn add_row(&mut self, unknown: Unknown, form: &Form, meter: &Meter) -> MeteredResult<()> {
        let factor_of = |unknown: Unknown| match unknown {
            Unknown::Variable(index) => form.coefficients.get(index).filter(|each| !each.is_zero()),
            _ => None,
        };
        let direct = |&column: &Unknown| match factor_of(column) {
            Some(factor) => factor * &self.denominator,
            None => BigInt::ZERO,
        };
        let mut sum = Form {
            coefficients: self.columns.iter().map(direct).collect(),
            constant: &form.constant * &self.denominator,
        };
        for row in &self.rows {
            let Some(factor) = factor_of(row.unknown) else {
                continue;
            };
            meter.spend(row.form.steps())?;
            for (total, entry) in sum.coefficients.iter_mut().zip(&row.form.coefficients) {
                *total += factor * entry;
            }
            sum.constant += factor * &row.form.constant;
        }
        meter.spend(sum.steps() + self.rows.len())?;
        self.rows.push(Row { unknown, form: sum });
        Ok(())
    }

    /// Moves to a point that satisfies every inequality, if there is one.
    pub fn solve(&mut self, meter: &Meter) -> MeteredResult<Feasibility> {
        loop {
            let violated = self.slack_rows().filter(|&row| self.is_negative(row));
            let Some(row) = violated.min_by_key(|&row| self.rows[row].unknown) else {
                return Ok(Feasibility::Feasible);
            };
            match self.column_that_raises(row) {
                Some(column) => self.pivot(row, column, meter)?,
                None => return Ok(Feasibility::Infeasible(self.slacks_in(row))),
            }
        }
    }

    /// The point at which the tableau stands.
    pub fn point(&self) -> RationalPoint {
        let mut numerators = vec![BigInt::ZERO; self.columns.len()];
        for row in &self.rows {
            if let Unknown::Variable(index) = row.unknown {
                numerators[index] = row.form.constant.clone();
            }
        }
        RationalPoint {
            numerators,
            denominator: self.denominator.clone(),
        }
    }

    /// The greatest value of `form` in a solved system, rounded down; `None` if it has no bound.
    pub fn maximum(&mut self, form: &Form, meter: &Meter) -> MeteredResult<Option<BigInt>> {
        let objective = self.rows.len();
        self.add_row(Unknown::Objective, form, meter)?;
        let mut is_bounded = true;
        while is_bounded && let Some(column) = self.column_that_raises(objective) {
            let is_upwards = self.entry(objective, column).is_positive();
            match self.row_that_limits(column, is_upwards) {
                Some(row) => self.pivot(row, column, meter)?,
                None => is_bounded = false,
            }
        }
        let value = self.rows.remove(objective).form.constant;
        Ok(is_bounded.then(|| value.div_floor(&self.denominator)))
    }

    fn entry(&self, row: usize, column: usize) -> &BigInt {
        &self.rows[row].form.coefficients[column]
    }

    fn is_negative(&self, row: usize) -> bool {
        self.rows[row].form.constant.is_negative()
    }

    fn slack_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(|&row| matches!(self.rows[row].unknown, Unknown::Slack(_)))
    }

    /// A column that may move so that the unknown of `row` grows. A slack can only move up.
    fn column_that_raises(&self, row: usize) -> Option<usize> {
        let raises = |&column: &usize| match self.columns[column] {
            Unknown::Variable(_) => !self.entry(row, column).is_zero(),
            _ => self.entry(row, column).is_positive(),
        };
        let columns = (0..self.columns.len()).filter(raises);
        columns.min_by_key(|&column| self.columns[column])
    }

    /// The row whose slack reaches zero first as `column` moves.
    fn row_that_limits(&self, column: usize, is_upwards: bool) -> Option<usize> {
        let falls = |&row: &usize| {
            let entry = self.entry(row, column);
            !entry.is_zero() && entry.is_negative() == is_upwards
        };
        // A slack lasts for its value divided by its rate, so the two fractions are cross-multiplied.
        let distance = |row: usize, other: usize| {
            let scaled = self.rows[row].form.constant.magnitude();
            let scaled = scaled * self.entry(other, column).magnitude();
            (scaled, self.rows[row].unknown)
        };
        let falling = self.slack_rows().filter(falls);
        falling.min_by(|&one, &other| distance(one, other).cmp(&distance(other, one)))
    }

    /// The inequalities that a row relates.
    fn slacks_in(&self, row: usize) -> Vec<usize> {
        let columns = (0..self.columns.len()).filter(|&column| !self.entry(row, column).is_zero());
        let unknowns = columns.map(|column| self.columns[column]);
        let place = |unknown| match unknown {
            Unknown::Slack(place) => Some(place),
            _ => None,
        };
        let unknowns = unknowns.chain([self.rows[row].unknown]);
        unknowns.filter_map(place).collect()
    }

    /// Solves `row` for the unknown of `column`, and puts that into the other rows.
    fn pivot(&mut self, row: usize, column: usize, meter: &Meter) -> MeteredResult<()> {
        // The row says `d*b = p*x + rest`. So `p*x = d*b - rest`, and `|p|` is the new denominator.
        let pivot = self.entry(row, column).clone();
        let mut solved = self.rows[row].form.negated();
        solved.coefficients[column] = self.denominator.clone();
        if pivot.is_negative() {
            solved = solved.negated();
        }
        let old = std::mem::replace(&mut self.denominator, pivot.abs());
        let new = &self.denominator;
        let keeps_denominator = *new == old;
        let steps_of_solved = solved.steps();
        for (index, Row { form, .. }) in self.rows.iter_mut().enumerate() {
            if index == row || (keeps_denominator && form.coefficients[column].is_zero()) {
                continue;
            }
            meter.spend(form.steps() + steps_of_solved)?;
            let factor = std::mem::take(&mut form.coefficients[column]);
            let entries = form.coefficients.iter_mut().chain([&mut form.constant]);
            for (entry, added) in entries.zip(solved.coefficients.iter().chain([&solved.constant]))
            {
                if !new.is_one() && !entry.is_zero() {
                    *entry *= new;
                }
                if !factor.is_zero() && !added.is_zero() {
                    *entry += &factor * added;
                }
                if !old.is_one() && !entry.is_zero() {
                    *entry /= &old;
                }
            }
        }
        self.rows[row].form = solved;
        std::mem::swap(&mut self.rows[row].unknown, &mut self.columns[column]);
        meter.spend(steps_of_solved + self.rows.len())
    }
}
