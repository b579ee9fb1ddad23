//! A session that any thread may use, one at a time.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use walnut_compiler::internal::values;
use walnut_compiler::{self as compiler, BigInt, Language, Monitor, Options};

use crate::automaton::Automaton;
use crate::count::Count;
use crate::interruptible::{attempt, watch};
use crate::report::{Diagnostic, Report, diagnostics};
use crate::stored::Stored;

#[pyclass(frozen, module = "walnut_prover._native")]
pub struct Session {
    inner: Mutex<compiler::Session>,
    monitor: Monitor,
}

impl Session {
    /// Must not be called with the interpreter attached, since it may wait for long.
    fn lock(&self) -> MutexGuard<'_, compiler::Session> {
        let mut session = self.inner.lock().unwrap_or_else(PoisonError::into_inner);
        // A notebook stays open while its user edits files.
        session.refresh();
        session
    }

    fn attempt<T: Send>(
        &self,
        python: Python,
        work: impl FnOnce(&mut compiler::Session) -> Result<T, compiler::Diagnostic> + Send,
    ) -> PyResult<T> {
        attempt(python, &self.monitor, || work(&mut self.lock()))
    }

    fn report(&self, inner: compiler::Report) -> Report {
        let monitor = self.monitor.clone();
        Report { inner, monitor }
    }

    fn count_of(&self, inner: compiler::Count) -> Count {
        let monitor = self.monitor.clone();
        Count { inner, monitor }
    }
}

#[pymethods]
impl Session {
    #[new]
    fn new(
        home: Option<PathBuf>,
        seconds: Option<f64>,
        max_memory: Option<u64>,
        threads: Option<usize>,
        literal: bool,
    ) -> Session {
        let mut options = Options::default();
        options.home = Some(home.clone().unwrap_or_default());
        options.output = home;
        // A time that is too long for a `Duration` never runs out.
        options.timeout = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        options.max_memory = Some(max_memory.unwrap_or_else(walnut_cli::default_memory_budget));
        options.threads = threads;
        options.literal = literal;
        let mut session = compiler::Session::new(options);
        session.name_budgets("Session(timeout=...)", "Session(max_memory=...)");
        Session {
            monitor: session.monitor(),
            inner: Mutex::new(session),
        }
    }

    /// Calls `receive` with each report, soon after its command has ended.
    fn run(&self, script: &str, keep_going: bool, receive: &Bound<PyAny>) -> PyResult<()> {
        let (sender, reports) = mpsc::channel();
        let on_report = |report: compiler::Report| {
            let stops = report.failed() && !keep_going;
            if sender.send(report).is_err() || stops {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        };
        let hand_over = || {
            for report in reports.try_iter() {
                receive.call1((self.report(report),))?;
            }
            Ok(())
        };
        let work = || self.lock().run_each(script, on_report);
        watch(receive.py(), &self.monitor, work, hand_over).inspect_err(|_| {
            // These commands have run too. The first exception is the one to raise.
            let _ = hand_over();
        })
    }

    fn decide(&self, python: Python, sentence: &str) -> PyResult<Report> {
        let report = self.attempt(python, |session| session.decide(sentence))?;
        Ok(self.report(report))
    }

    fn guess(
        &self,
        python: Python,
        head: &str,
        first: usize,
        terms: Vec<BigInt>,
    ) -> PyResult<Report> {
        let report = self.attempt(python, |session| session.guess_long(head, first, terms))?;
        Ok(self.report(report))
    }

    fn automaton(&self, python: Python, predicate: &str) -> PyResult<Automaton> {
        let made = self.attempt(python, |session| values::predicate(session, predicate))?;
        Ok(Automaton::new(made, &self.monitor))
    }

    fn define(&self, python: Python, name: &str, automaton: &Automaton) -> PyResult<Automaton> {
        let defined = self.attempt(python, |session| {
            values::define(session, name, &automaton.inner)
        })?;
        Ok(Automaton::new(defined, &self.monitor))
    }

    fn word(&self, python: Python, name: &str) -> PyResult<Automaton> {
        let word = self.attempt(python, |session| session.word_without_tables(name))?;
        Ok(Automaton::new(word, &self.monitor))
    }

    fn count(&self, python: Python, parameters: Vec<String>, predicate: &str) -> PyResult<Count> {
        let parameters: Vec<&str> = parameters.iter().map(String::as_str).collect();
        let count = self.attempt(python, |session| session.count(&parameters, predicate))?;
        Ok(self.count_of(count))
    }

    fn saved_count(&self, python: Python, name: &str) -> PyResult<Count> {
        let count = self.attempt(python, |session| session.saved_count(name))?;
        Ok(self.count_of(count))
    }

    fn restored_predicate(&self, python: Python, stored: Stored) -> PyResult<Automaton> {
        let stored = values::Stored::from(stored);
        let predicate = self.attempt(python, |session| stored.predicate(session))?;
        Ok(Automaton::new(predicate, &self.monitor))
    }

    fn restored_word(&self, python: Python, stored: Stored) -> PyResult<Automaton> {
        let stored = values::Stored::from(stored);
        let word = self.attempt(python, |session| stored.word(session))?;
        Ok(Automaton::new(word, &self.monitor))
    }

    fn restored_count(
        &self,
        python: Python,
        stored: Stored,
        has_parameters: bool,
    ) -> PyResult<Count> {
        let stored = values::Stored::from(stored);
        let count = self.attempt(python, |session| stored.count(has_parameters, session))?;
        Ok(self.count_of(count))
    }

    fn standalone(
        &self,
        python: Python,
        language: &str,
        items: Vec<String>,
    ) -> PyResult<(String, Vec<Diagnostic>)> {
        let language = match language {
            "c" => Language::C,
            "rust" => Language::Rust,
            _ => return Err(PyValueError::new_err(r#"the languages are "c" and "rust""#)),
        };
        let items: Vec<&str> = items.iter().map(String::as_str).collect();
        let file = self.attempt(python, |session| session.standalone(language, &items))?;
        Ok((file.code().to_string(), diagnostics(file.warnings())))
    }
}
