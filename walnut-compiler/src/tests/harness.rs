//! Makes sessions, runs scripts in them, and compares all that they say with what is expected.
//!
//! A case is a script and its whole transcript. So a warning or an error that the case does not
//! list makes it fail.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use tempfile::TempDir;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, System, SystemName};

use crate::base::diagnostic::Span;
use crate::library::Callee;
use crate::syntax::Name;
use crate::{Diagnostic, Options, Session, Severity};

/// A session that has no files.
pub fn session() -> Session {
    Session::new(Options {
        threads: Some(1),
        ..Options::default()
    })
}

/// A session that has no files, and has [`run`] these definitions.
#[track_caller]
pub fn session_after(definitions: &str) -> Session {
    let mut session = session();
    run(&mut session, definitions);
    session
}

/// A temporary Walnut home.
pub struct Home(TempDir);

impl Home {
    pub fn empty() -> Home {
        Home(tempfile::tempdir().unwrap())
    }

    pub fn with_file(self, name: &str, contents: impl AsRef<[u8]>) -> Home {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// A new run of Walnut that reads this home and writes into it.
    pub fn session(&self) -> Session {
        Session::new(Options {
            home: Some(self.path().into()),
            output: Some(self.path().into()),
            ..Options::default()
        })
    }

    /// A new run on one thread that writes nothing, and so leaves the home as it is for others.
    pub fn reading_session(&self) -> Session {
        Session::new(Options {
            home: Some(self.path().into()),
            threads: Some(1),
            ..Options::default()
        })
    }
}

/// Runs a script in a new session. Its [`transcript`] must be exactly these lines.
#[track_caller]
pub fn check(script: &str, expected: &[&str]) {
    check_in(&mut session(), script, expected);
}

/// Runs a script. Its [`transcript`] must be exactly these lines.
#[track_caller]
pub fn check_in(session: &mut Session, script: &str, expected: &[&str]) {
    let found = transcript(session, script);
    let expected = text_of(expected);
    // Some scripts have millions of characters, so only the start is shown.
    assert!(
        found == expected,
        "\n--- script\n{script:.500}\n--- expected\n{expected}--- found\n{found}"
    );
}

/// For each command its diagnostics with their hints, and then its output with the times masked.
pub fn transcript(session: &mut Session, script: &str) -> String {
    let mut text = String::new();
    for report in session.run(script) {
        for diagnostic in report.diagnostics() {
            text += &described(diagnostic);
        }
        text += &with_times_masked(report.output());
    }
    text
}

fn described(diagnostic: &Diagnostic) -> String {
    let label = match diagnostic.severity() {
        Severity::Note => "note",
        Severity::Warning => "warning",
        Severity::Error => "error",
        Severity::OverBudget => "over budget",
        Severity::Cancelled => "cancelled",
    };
    let message = diagnostic.message();
    match diagnostic.hint() {
        Some(hint) => format!("{label}: {message}\nhint: {hint}\n"),
        None => format!("{label}: {message}\n"),
    }
}

/// Writes `_ms` for each time that ends a line, since it differs from run to run.
pub fn with_times_masked(text: &str) -> String {
    let mut masked = String::new();
    for line in text.split_inclusive('\n') {
        match line.strip_suffix("ms\n") {
            Some(start) if start.ends_with(char::is_numeric) => {
                masked += start.trim_end_matches(char::is_numeric);
                masked += "_ms\n";
            }
            _ => masked += line,
        }
    }
    masked
}

pub fn text_of(lines: &[&str]) -> String {
    lines.iter().map(|line| format!("{line}\n")).collect()
}

/// Runs a script that must give no diagnostic, and returns what it prints.
#[track_caller]
pub fn run(session: &mut Session, script: &str) -> String {
    let mut output = String::new();
    for report in session.run(script) {
        if let Some(diagnostic) = report.diagnostics().first() {
            panic!("{diagnostic}\nin {script}");
        }
        output += report.output();
    }
    output
}

/// The one diagnostic that a script must give.
#[track_caller]
pub fn sole_diagnostic(session: &mut Session, script: &str) -> Diagnostic {
    let mut diagnostics = Vec::new();
    for report in session.run(script) {
        diagnostics.extend_from_slice(report.diagnostics());
    }
    assert_eq!(diagnostics.len(), 1, "{diagnostics:?}\nin {script}");
    diagnostics.remove(0)
}

/// The automaton of this name, or else the word.
#[track_caller]
pub fn stored(session: &Session, name: &str) -> Arc<Automaton> {
    let name = Name {
        text: name.to_string(),
        span: Span::default(),
    };
    let meter = Meter::default();
    match session.library.callee(&name, &meter) {
        Ok(Callee::Built(automaton)) => automaton,
        _ => session.library.word(&name, &meter).unwrap(),
    }
}

/// The msd system of a family such as `fib`.
#[track_caller]
pub fn stored_system(session: &Session, family: &str) -> Arc<System> {
    let name = SystemName::parse(family);
    session.library.system(&name, &Meter::default()).unwrap()
}

pub fn are_identical(first: &Automaton, second: &Automaton) -> bool {
    let tracks = |automaton: &Automaton| format!("{:?}", automaton.tracks);
    first.dfa == second.dfa && tracks(first) == tracks(second)
}
