//! Tests of the whole pipeline. Set `WALNUT_ROUNDS` to repeat the generated ones that many times, on new seeds.

mod built_in;
mod commands;
mod files;
mod generator;
mod language;
mod meaning;
mod properties;
mod queries;
mod scripts;
mod systems;

use std::fs;
use std::path::Path;
use std::sync::Arc;

use crate::base::diagnostic::Span;
use crate::base::meter::Meter;
use crate::numeration::Automaton;
use crate::syntax::Name;
use crate::{Options, Session};

pub(crate) fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("WALNUT_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

fn session() -> Session {
    Session::new(Options {
        threads: Some(1),
        ..Options::default()
    })
}

/// Everything that a script prints, with its diagnostics.
fn transcript(session: &mut Session, script: &str) -> String {
    let text = |report: crate::Report| {
        let diagnostics = report
            .diagnostics()
            .iter()
            .map(|diagnostic| format!("{:?}: {diagnostic}\n", diagnostic.severity()));
        diagnostics.collect::<String>() + report.output()
    };
    session.run(script).into_iter().map(text).collect()
}

/// Runs a script that must not fail, nor warn.
#[track_caller]
fn run(session: &mut Session, script: &str) {
    for report in session.run(script) {
        assert!(
            report.diagnostics().is_empty(),
            "{}\nin {script}",
            report.diagnostics()[0]
        );
    }
}

/// Each script's transcript must contain the text beside it.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let wrong = cases
        .iter()
        .map(|(script, expected)| (script, expected, transcript(&mut session(), script)))
        .filter(|(_, expected, got)| !got.contains(**expected));
    let wrong: String = wrong
        .map(|(script, expected, got)| format!("\n--- {script}\nexpected: {expected}\ngot: {got}"))
        .collect();
    assert!(wrong.is_empty(), "{wrong}");
}

fn stored(session: &Session, name: &str) -> Arc<Automaton> {
    let name = Name {
        text: name.to_string(),
        span: Span::default(),
    };
    session
        .library
        .predicate(&name, &Meter::default())
        .or_else(|_| session.library.word(&name, &Meter::default()))
        .unwrap()
}

fn session_in(home: &Path) -> Session {
    Session::new(Options {
        home: Some(home.into()),
        output: Some(home.into()),
        ..Options::default()
    })
}

fn home_with(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let home = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = home.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    home
}

/// What the last command prints. No command may fail.
#[track_caller]
fn printed(session: &mut Session, script: &str) -> String {
    let mut reports = session.run(script);
    for error in reports.iter().flat_map(|report| report.diagnostics()) {
        assert!(!error.is_failure(), "{error}\nin {script}");
    }
    reports.pop().unwrap().output().to_string()
}

/// The messages of a script's warnings. No command may fail.
#[track_caller]
fn warnings(session: &mut Session, script: &str) -> Vec<String> {
    let reports = session.run(script);
    let diagnostics = reports.iter().flat_map(|report| report.diagnostics());
    let message = |warning: &crate::Diagnostic| {
        assert!(!warning.is_failure(), "{warning}\nin {script}");
        warning.message().to_string()
    };
    diagnostics.map(message).collect()
}

/// The messages of a script's errors.
fn errors(session: &mut Session, script: &str) -> Vec<String> {
    let reports = session.run(script);
    let diagnostics = reports.iter().flat_map(|report| report.diagnostics());
    diagnostics
        .filter(|diagnostic| diagnostic.is_failure())
        .map(|error| error.message().to_string())
        .collect()
}
