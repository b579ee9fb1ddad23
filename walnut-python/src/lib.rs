//! The module `walnut_prover._native`: the compiler's API, one call for one call.
//!
//! What makes it feel like Python is in `python/walnut_prover`, where `_native.pyi` has the types of
//! these items.

mod automaton;
mod batch;
mod count;
mod interruptible;
mod members;
mod report;
mod session;
mod stored;
mod tuning;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::exceptions::PyValueError;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::automaton::{Automaton, Listing};
    #[pymodule_export]
    use crate::count::Count;
    #[pymodule_export]
    use crate::members::Members;
    #[pymodule_export]
    use crate::report::{Diagnostic, Report};
    #[pymodule_export]
    use crate::session::Session;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `walnut` command, and returns its exit status.
    #[pyfunction]
    fn command(words: Vec<OsString>) -> u8 {
        walnut_cli::run(words)
    }

    #[pyfunction]
    fn parse_seconds(text: &str) -> PyResult<f64> {
        let time = walnut_cli::parse_duration(text).map_err(PyValueError::new_err)?;
        Ok(time.as_secs_f64())
    }

    #[pyfunction]
    fn parse_bytes(text: &str) -> PyResult<u64> {
        walnut_cli::parse_size(text).map_err(PyValueError::new_err)
    }
}
