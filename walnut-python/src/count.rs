//! Counts.

use pyo3::prelude::*;
use walnut_compiler::internal::values;
use walnut_compiler::{self as compiler, BigInt, Monitor};

use crate::automaton::bits_of;
use crate::interruptible::{attempt, query};
use crate::report::{Diagnostic, diagnostics};
use crate::stored::Stored;

/// So many products of entries take about a millisecond.
const BRIEF_PRODUCTS: u64 = 50_000;

type Matrix = Vec<Vec<BigInt>>;

#[pyclass(frozen, module = "walnut_prover._native")]
pub struct Count {
    pub inner: compiler::Count,
    pub monitor: Monitor,
}

#[pymethods]
impl Count {
    fn arguments(&self) -> &[String] {
        self.inner.arguments()
    }

    fn systems(&self) -> Vec<String> {
        self.inner.systems()
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        diagnostics(self.inner.warnings())
    }

    fn stored(&self, python: Python) -> PyResult<Stored> {
        let store = || values::Stored::of_count(&self.inner);
        Ok(attempt(python, &self.monitor, store)?.into())
    }

    fn rank(&self) -> usize {
        self.inner.rank()
    }

    fn initial(&self) -> &[BigInt] {
        self.inner.initial()
    }

    fn terminal(&self) -> &[BigInt] {
        self.inner.terminal()
    }

    fn matrices(&self, python: Python) -> Vec<(Vec<i32>, Matrix)> {
        python.detach(|| self.inner.matrices().collect())
    }

    fn value(&self, python: Python, arguments: Vec<BigInt>) -> PyResult<BigInt> {
        let entries = (self.inner.rank() as u64).pow(2).max(1);
        let is_brief = bits_of(&arguments).saturating_mul(entries) <= BRIEF_PRODUCTS;
        query(python, &self.monitor, is_brief, || {
            self.inner.value(&arguments)
        })
    }
}
