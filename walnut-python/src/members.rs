//! The members of a predicate in increasing order.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use walnut_compiler::internal::values;
use walnut_compiler::{BigInt, Diagnostic, Monitor};

use crate::interruptible::attempt;

/// So many steps take about a millisecond.
const BRIEF_STEPS: u64 = 200_000;

#[pyclass(frozen, module = "walnut_prover._native")]
pub struct Members {
    pub inner: Mutex<values::Members>,
    pub monitor: Monitor,
}

impl Members {
    /// A short argument may lead to a long search. So a query is first tried with little fuel, and
    /// gets a thread only if that fails.
    fn attempt<T: Send>(
        &self,
        python: Python,
        work: impl Fn(&mut values::Members) -> Result<T, Diagnostic> + Sync,
    ) -> PyResult<T> {
        if let Ok(mut members) = self.inner.try_lock() {
            members.fuel = BRIEF_STEPS;
            if let Ok(answer) = work(&mut members) {
                return Ok(answer);
            }
        }
        attempt(python, &self.monitor, || {
            let mut members = self.inner.lock().unwrap_or_else(PoisonError::into_inner);
            members.fuel = u64::MAX;
            work(&mut members)
        })
    }
}

#[pymethods]
impl Members {
    /// Python has checked that the rank is not negative.
    fn nth(&self, python: Python, rank: BigInt) -> PyResult<Option<BigInt>> {
        self.attempt(python, |members| members.nth(rank.magnitude().clone()))
    }

    fn next_from(&self, python: Python, start: BigInt) -> PyResult<Option<BigInt>> {
        self.attempt(python, |members| members.next_from(&start))
    }

    fn count_below(&self, python: Python, bound: BigInt) -> PyResult<BigInt> {
        let count = self.attempt(python, |members| members.count_below(&bound))?;
        Ok(count.into())
    }
}
