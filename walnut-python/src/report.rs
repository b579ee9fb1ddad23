//! Reports, diagnostics and values, as Python sees them.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use walnut_compiler::internal::ShownBound;
use walnut_compiler::{self as compiler, Monitor, Severity, Value};

use crate::automaton::Automaton;

#[pyclass(frozen, get_all, module = "walnut_prover._native")]
pub struct Diagnostic {
    /// With the line and its carets.
    text: String,
    message: String,
    hint: Option<String>,
    location: Option<(String, usize, usize)>,
    is_failure: bool,
    is_over_budget: bool,
}

impl From<&compiler::Diagnostic> for Diagnostic {
    fn from(diagnostic: &compiler::Diagnostic) -> Diagnostic {
        let location = diagnostic.location();
        Diagnostic {
            text: diagnostic.to_string(),
            message: diagnostic.message().to_string(),
            hint: diagnostic.hint().map(str::to_string),
            location: location.map(|(file, line, column)| (file.to_string(), line, column)),
            is_failure: diagnostic.is_failure(),
            is_over_budget: diagnostic.severity() == Severity::OverBudget,
        }
    }
}

pub fn diagnostics(reported: &[compiler::Diagnostic]) -> Vec<Diagnostic> {
    reported.iter().map(Diagnostic::from).collect()
}

/// The classes of exceptions are written in Python.
pub fn exception(python: Python, error: compiler::Diagnostic) -> PyErr {
    let made = python
        .import("walnut_prover._errors")
        .and_then(|errors| errors.call_method1("error_of", (Diagnostic::from(&error),)));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

/// An `int`, or a tuple of digits.
pub fn object<'py>(python: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Number(number) => number.into_bound_py_any(python),
        Value::Digits(digits) => Ok(PyTuple::new(python, digits)?.into_any()),
        other => other.to_string().into_bound_py_any(python),
    }
}

fn assignment<'py>(
    python: Python<'py>,
    values: Option<&[(String, Value)]>,
) -> PyResult<Option<Bound<'py, PyDict>>> {
    let Some(values) = values else {
        return Ok(None);
    };
    let dict = PyDict::new(python);
    for (name, value) in values {
        dict.set_item(name, object(python, value)?)?;
    }
    Ok(Some(dict))
}

/// The arguments of the class `Bound`.
fn fields_of<'py>(python: Python<'py>, bound: &ShownBound) -> PyResult<Bound<'py, PyDict>> {
    let tuple = |values: &[(String, Value)]| assignment(python, Some(values));
    let members = bound.family.iter().flat_map(|family| &family.members);
    let fields = PyDict::new(python);
    fields.set_item("value", bound.float)?;
    fields.set_item("exact", &bound.exact)?;
    fields.set_item("root", &bound.root)?;
    fields.set_item("enclosure", &bound.enclosure)?;
    fields.set_item("attained", assignment(python, bound.attained.as_deref())?)?;
    fields.set_item(
        "family",
        members
            .map(|member| tuple(member))
            .collect::<PyResult<Vec<_>>>()?,
    )?;
    Ok(fields)
}

#[pyclass(frozen, module = "walnut_prover._native")]
pub struct Report {
    pub inner: compiler::Report,
    pub monitor: Monitor,
}

#[pymethods]
impl Report {
    fn text(&self) -> &str {
        self.inner.text()
    }

    fn output(&self) -> &str {
        self.inner.output()
    }

    fn name(&self) -> Option<&str> {
        self.inner.name()
    }

    fn verdict(&self) -> Option<bool> {
        self.inner.verdict()
    }

    fn counterexample<'py>(&self, python: Python<'py>) -> PyResult<Option<Bound<'py, PyDict>>> {
        assignment(python, self.inner.counterexample())
    }

    fn witness<'py>(&self, python: Python<'py>) -> PyResult<Option<Bound<'py, PyDict>>> {
        assignment(python, self.inner.witness())
    }

    fn states(&self) -> Option<usize> {
        self.inner.states()
    }

    fn seconds(&self) -> f64 {
        self.inner.time().as_secs_f64()
    }

    fn automaton(&self) -> Option<Automaton> {
        Some(Automaton::new(self.inner.automaton()?, &self.monitor))
    }

    /// The infimum, the lower and the upper limit, and the supremum.
    fn bounds<'py>(
        &self,
        python: Python<'py>,
    ) -> PyResult<Option<Vec<Option<Bound<'py, PyDict>>>>> {
        let fields =
            |(_, bound): (_, Option<_>)| bound.map(|bound| fields_of(python, bound)).transpose();
        let bounds = self.inner.details.bounds.as_ref();
        bounds
            .map(|bounds| bounds.named().into_iter().map(fields).collect())
            .transpose()
    }

    fn plot(&self) -> Option<&str> {
        self.inner.details.plot.as_deref()
    }

    fn diagnostics(&self) -> Vec<Diagnostic> {
        diagnostics(self.inner.diagnostics())
    }
}
