//! Predicates and words.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyTuple};
use walnut_compiler::internal::values;
use walnut_compiler::{self as compiler, BigInt, Drawing, Monitor};

use crate::batch::{Batches, Column, MISSING};
use crate::interruptible::{attempt, query};
use crate::members::Members;
use crate::report::{Diagnostic, diagnostics, exception, object};
use crate::stored::Stored;

/// Arguments with no more bits take well under a millisecond in any system.
const BRIEF_BITS: u64 = 1_000;
/// A function's value comes from a product of its automaton with the digits of the arguments. One
/// with no more transitions than this takes about a millisecond.
const BRIEF_PRODUCT: u64 = 20_000;

#[pyclass(frozen, module = "walnut_prover._native")]
pub struct Automaton {
    pub inner: compiler::Automaton,
    monitor: Monitor,
    /// The first query may have to go through the whole automaton.
    has_answered: AtomicBool,
    /// Whether that has been proved.
    is_function: AtomicBool,
    batches: Batches,
}

impl Automaton {
    pub fn new(inner: compiler::Automaton, monitor: &Monitor) -> Automaton {
        Automaton {
            inner,
            monitor: monitor.clone(),
            has_answered: AtomicBool::new(false),
            is_function: AtomicBool::new(false),
            batches: Batches::default(),
        }
    }

    fn outputs_at(&self, python: Python, columns: &[Column], length: usize) -> PyResult<Vec<i32>> {
        (self.batches).outputs(python, &self.inner, &self.monitor, columns, length)
    }

    /// The automaton that `make` returns, which must have the budgets of this one.
    fn derived(
        &self,
        python: Python,
        make: impl FnOnce() -> Result<compiler::Automaton, compiler::Diagnostic> + Send,
    ) -> PyResult<Automaton> {
        let made = attempt(python, &self.monitor, make)?;
        Ok(Automaton::new(made, &self.monitor))
    }
}

pub fn bits_of(arguments: &[BigInt]) -> u64 {
    arguments.iter().map(BigInt::bits).sum()
}

#[pymethods]
impl Automaton {
    fn arguments(&self) -> &[String] {
        self.inner.arguments()
    }

    fn with_arguments(&self, python: Python, names: Vec<String>) -> PyResult<Automaton> {
        let named = values::with_arguments(&self.inner, names);
        let named = named.map_err(|error| exception(python, error))?;
        Ok(Automaton::new(named, &self.monitor))
    }

    fn stored(&self, python: Python) -> PyResult<Stored> {
        let store = || values::Stored::of_automaton(&self.inner);
        Ok(attempt(python, &self.monitor, store)?.into())
    }

    fn systems(&self) -> Vec<String> {
        self.inner.systems()
    }

    fn is_word(&self) -> bool {
        self.inner.is_word()
    }

    fn states(&self) -> usize {
        self.inner.states()
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        diagnostics(self.inner.warnings())
    }

    fn transitions(&self) -> Vec<(usize, Vec<i32>, usize)> {
        let transitions = self.inner.transitions();
        transitions
            .map(|edge| (edge.source, edge.digits, edge.target))
            .collect()
    }

    fn outputs(&self) -> Vec<Option<i32>> {
        self.inner.outputs().collect()
    }

    fn output_at(&self, python: Python, arguments: Vec<BigInt>) -> PyResult<Option<i32>> {
        let is_brief = self.has_answered.load(Relaxed) && bits_of(&arguments) <= BRIEF_BITS;
        let output = query(python, &self.monitor, is_brief, || {
            self.inner.output_at(&arguments)
        })?;
        self.has_answered.store(true, Relaxed);
        Ok(output)
    }

    fn value_at(&self, python: Python, arguments: Vec<BigInt>) -> PyResult<Option<BigInt>> {
        let transitions = values::transition_count(&self.inner) as u64;
        let is_short = (bits_of(&arguments) + 1).saturating_mul(transitions) <= BRIEF_PRODUCT;
        let is_brief = self.is_function.load(Relaxed) && is_short;
        let value = query(python, &self.monitor, is_brief, || {
            values::value_at(&self.inner, &arguments)
        })?;
        self.is_function.store(true, Relaxed);
        Ok(value)
    }

    /// A word's letters, or a predicate's truths.
    fn listed_outputs<'py>(
        &self,
        python: Python<'py>,
        columns: Vec<Column>,
        length: usize,
    ) -> PyResult<Bound<'py, PyList>> {
        let outputs = self.outputs_at(python, &columns, length)?;
        if self.inner.is_word() {
            let letter = |output| (output != MISSING).then_some(output);
            PyList::new(python, outputs.into_iter().map(letter))
        } else {
            PyList::new(python, outputs.into_iter().map(|output| output == 1))
        }
    }

    /// Each output as an `i32` in the byte order of this machine; `None` if a letter is missing.
    fn packed_outputs<'py>(
        &self,
        python: Python<'py>,
        columns: Vec<Column>,
        length: usize,
    ) -> PyResult<Option<Bound<'py, PyBytes>>> {
        let outputs = self.outputs_at(python, &columns, length)?;
        if outputs.contains(&MISSING) {
            return Ok(None);
        }
        let packed: Vec<_> = outputs.into_iter().map(i32::to_ne_bytes).collect();
        Ok(Some(PyBytes::new(python, packed.as_flattened())))
    }

    fn size(&self, python: Python) -> PyResult<Option<BigInt>> {
        attempt(python, &self.monitor, || self.inner.size())
    }

    fn listing(&self, python: Python) -> PyResult<Listing> {
        Ok(Listing {
            inner: self
                .inner
                .listing()
                .map_err(|error| exception(python, error))?,
            monitor: self.monitor.clone(),
        })
    }

    fn members(&self, python: Python) -> PyResult<Members> {
        let members = attempt(python, &self.monitor, || values::Members::of(&self.inner))?;
        Ok(Members {
            inner: members.into(),
            monitor: self.monitor.clone(),
        })
    }

    fn intersection(&self, python: Python, other: &Automaton) -> PyResult<Automaton> {
        self.derived(python, || values::intersection(&self.inner, &other.inner))
    }

    fn union(&self, python: Python, other: &Automaton) -> PyResult<Automaton> {
        self.derived(python, || values::union(&self.inner, &other.inner))
    }

    fn complement(&self, python: Python) -> PyResult<Automaton> {
        self.derived(python, || values::complement(&self.inner))
    }

    fn draw(&self, python: Python, format: &str) -> PyResult<(String, Option<Diagnostic>)> {
        let format = match format {
            "gv" => Drawing::Graphviz,
            "svg" => Drawing::Svg,
            "tikz" => Drawing::Tikz,
            _ => return Err(PyValueError::new_err("the formats are gv, svg and tikz")),
        };
        let picture = attempt(python, &self.monitor, || self.inner.draw(format))?;
        Ok((
            picture.text().to_string(),
            picture.note().map(Diagnostic::from),
        ))
    }
}

#[pyclass(module = "walnut_prover._native")]
pub struct Listing {
    inner: compiler::Listing,
    monitor: Monitor,
}

#[pymethods]
impl Listing {
    fn take<'py>(
        &mut self,
        python: Python<'py>,
        most: usize,
    ) -> PyResult<Vec<Bound<'py, PyTuple>>> {
        let tuples = attempt(python, &self.monitor, || self.inner.take(most))?;
        let mut objects = Vec::new();
        for tuple in &tuples {
            let entries = tuple.iter().map(|value| object(python, value));
            objects.push(PyTuple::new(
                python,
                entries.collect::<PyResult<Vec<_>>>()?,
            )?);
        }
        Ok(objects)
    }
}
