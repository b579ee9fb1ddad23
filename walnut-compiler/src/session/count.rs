//! A count that has left its session.

use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::numeration::{Track, encoded};

use super::Session;
use super::compile::{placed, sole_operand};
use crate::algorithms::counts;
use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::base::query_budget::QueryBudget;
use crate::commands::solutions;
use crate::formats::{Matrices, Row, dense};

/// A function from numbers to integers, as a linear representation of the least rank.
///
/// Its value is the [`initial`](Self::initial) row, times the [matrix](Self::matrices) of each
/// tuple of digits in the order of reading, times the [`terminal`](Self::terminal) column.
///
/// ```
/// let mut session = walnut_compiler::Session::default();
/// let factors = session.count(&["n"], "Aj j<i => Et t<n & T[i+t] != T[j+t]")?;
/// assert_eq!(factors.value(&[5.into()])?, 12.into());
/// assert_eq!(factors.initial().len(), factors.rank());
/// # Ok::<(), walnut_compiler::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Count {
    pub(super) matrices: Arc<Matrices>,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) budget: QueryBudget,
}

impl Session {
    /// For each value of the `parameters`, counts the values of the other free variables for which
    /// the predicate holds.
    ///
    /// # Errors
    ///
    /// If the predicate is faulty, or the count is infinite somewhere; if it passes a budget, or is
    /// cancelled.
    pub fn count(&mut self, parameters: &[&str], predicate: &str) -> Result<Count> {
        let (matrices, warnings) = self.work_on(predicate, |run| {
            solutions(run, &placed(parameters, run), run.statement.span)
        })?;
        let matrices = Arc::new(matrices);
        Ok(Count {
            matrices,
            warnings,
            budget: self.query_budget(),
        })
    }

    /// A count that a command has defined.
    ///
    /// # Errors
    ///
    /// If there is no such count, or its file is faulty.
    pub fn saved_count(&mut self, name: &str) -> Result<Count> {
        let (matrices, warnings) = self.work_on(name, |run| {
            let operand = sole_operand(name, run.statement.span)?;
            run.library.count(&operand.name, run.meter)
        })?;
        Ok(Count {
            matrices,
            warnings,
            budget: self.query_budget(),
        })
    }
}

impl Count {
    /// The names of its arguments, in order.
    pub fn arguments(&self) -> &[String] {
        &self.matrices.variables
    }

    /// The number system of each argument, such as `msd_2`.
    pub fn systems(&self) -> Vec<String> {
        self.matrices.tracks.iter().map(Track::to_string).collect()
    }

    /// Why it may not mean what was intended.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Its value for integers of any size.
    ///
    /// # Errors
    ///
    /// If it has another number of arguments, or one is no number of its system. Also if it passes
    /// a budget of its session, or is cancelled.
    pub fn value(&self, arguments: &[BigInt]) -> Result<BigInt> {
        let meter = &self.budget.meter();
        let Some(input) = encoded(&self.matrices.tracks, arguments, meter)? else {
            fail!("an argument is negative, but its system has no negative numbers");
        };
        Ok(counts::value(&self.matrices, &input, meter)?)
    }

    /// The length of its vectors.
    pub fn rank(&self) -> usize {
        self.matrices.rank()
    }

    /// The row vector.
    pub fn initial(&self) -> &[BigInt] {
        &self.matrices.initial
    }

    /// The column vector.
    pub fn terminal(&self) -> &[BigInt] {
        &self.matrices.terminal
    }

    /// Each tuple of digits, with the rows of its matrix.
    ///
    /// ```
    /// let below = walnut_compiler::Session::default().count(&["n"], "i < n")?;
    /// let (digits, rows) = below.matrices().last().unwrap();
    /// assert_eq!((digits, rows.len()), (vec![1], 2));
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    pub fn matrices(&self) -> impl Iterator<Item = (Vec<i32>, Vec<Vec<BigInt>>)> {
        let count = &self.matrices;
        let dense = |row: &Row| dense(row, count.rank());
        let each = count.symbols().zip(&count.matrices);
        each.map(move |(symbol, rows)| (count.digits(symbol), rows.iter().map(dense).collect()))
    }
}

impl std::fmt::Debug for Count {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Count")
            .field("arguments", &self.arguments())
            .field("rank", &self.rank())
            .finish_non_exhaustive()
    }
}
