//! What a command has to say.

use std::fmt::{Display, Write};
use std::time::Duration;

use crate::base::diagnostic::Diagnostic;

/// The outcome of one command.
///
/// ```
/// let mut session = walnut_compiler::Session::new(Default::default());
/// let report = &session.run(r#"eval "An T[n]=0";"#)[0];
/// assert_eq!(report.verdict(), Some(false));
/// assert_eq!(report.output(), "FALSE\ncounterexample: n = 1\n");
/// assert!(report.diagnostics().is_empty() && !report.failed());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) verdict: Option<bool>,
    pub(crate) output: String,
    pub(crate) diagnostics: Vec<Diagnostic>,
    #[doc(hidden)]
    pub details: Details,
}

/// What a command asks of whoever runs it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Effect {
    #[default]
    None,
    Clear,
    Exit,
}

#[derive(Clone, Debug, Default)]
pub struct Details {
    /// Empty if the report is about text that is no command.
    pub command: String,
    pub name: Option<String>,
    pub states: Option<usize>,
    pub rank: Option<usize>,
    pub arguments: Vec<String>,
    /// `empty`, `infinite`, or the number of tuples accepted.
    pub size: Option<String>,
    /// Tuples, each entry in decimal where its track spells numbers.
    pub values: Vec<Vec<String>>,
    pub counterexample: Option<Vec<(String, String)>>,
    pub witness: Option<Vec<(String, String)>>,
    pub time: Duration,
    pub effect: Effect,
}

impl Report {
    /// The truth of a sentence; `None` for any other command.
    pub fn verdict(&self) -> Option<bool> {
        self.verdict
    }

    /// The text that the `walnut` command prints for it. Its wording is for people, and may change.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// Its warnings, and its error if it failed.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether it failed.
    pub fn failed(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_failure)
    }

    /// Turns a success into a failure.
    pub(crate) fn withdraw(&mut self, error: Diagnostic) {
        let Details {
            command,
            name,
            time,
            ..
        } = std::mem::take(&mut self.details);
        self.verdict = None;
        self.output = String::new();
        self.details = Details {
            command,
            name,
            time,
            ..Details::default()
        };
        self.diagnostics.push(error);
    }

    pub(crate) fn say(&mut self, line: impl Display) {
        let _ = writeln!(self.output, "{line}");
    }
}

impl From<Diagnostic> for Report {
    fn from(diagnostic: Diagnostic) -> Report {
        Report {
            diagnostics: vec![diagnostic],
            ..Report::default()
        }
    }
}
