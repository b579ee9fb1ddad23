//! The prover as a worker of the page calls it. Each worker does one job, and is then thrown away.

#![cfg(target_arch = "wasm32")]

mod host;
mod report;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use walnut_compiler::internal::{FrontEnd, Origin, SourceForm};
use walnut_compiler::{Diagnostic, Drawing, Language, Options, Session, Severity};
use wasm_bindgen::prelude::*;

use host::Surroundings;

/// Runs a script. `Surroundings.started` hears of each command, and `Surroundings.report` gets its
/// report.
#[wasm_bindgen]
pub fn run(surroundings: Surroundings, max_memory: f64, script: &str) {
    let mut session = session(surroundings, max_memory);
    session.settings().announce =
        Some(|report| host::started(&report::command(report).to_string()));
    session.run_each(script, |report| {
        host::report(&report::json(&report));
        // The memory of WebAssembly never shrinks, so every later command would fail too.
        let is_over_budget = |found: &Diagnostic| found.severity() == Severity::OverBudget;
        if report.diagnostics().iter().any(is_over_budget) {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    });
}

/// The source of a checker for an `item` such as `same(i, j, n): $same`. The `commands` and
/// `files` are those that it rests on.
#[wasm_bindgen]
pub fn checker(
    surroundings: Surroundings,
    max_memory: f64,
    item: &str,
    #[wasm_bindgen(unchecked_param_type = r#""c" | "rs""#)] extension: &str,
    with_main: bool,
    commands: Vec<String>,
    files: Vec<String>,
) -> Result<String, JsError> {
    let origin = Origin {
        commands: (0..).zip(commands.into_iter().map(Arc::from)).collect(),
        files: files.into_iter().map(Arc::from).collect(),
    };
    let form = SourceForm {
        language: match extension {
            "c" => Language::C,
            _ => Language::Rust,
        },
        name: None,
        with_main,
        origin: Some(&origin),
    };
    let (report, file) = session(surroundings, max_memory).source(&[item], form);
    let error = report.diagnostics().iter().find(|found| found.is_failure());
    let code = file.map(|file| file.code().to_string());
    code.ok_or_else(|| JsError::new(error.map_or("", Diagnostic::message)))
}

/// A TikZ figure of an `item` such as `T` or `$same`.
#[wasm_bindgen]
pub fn figure(surroundings: Surroundings, max_memory: f64, item: &str) -> Result<String, JsError> {
    let mut session = session(surroundings, max_memory);
    let automaton = if item.starts_with('$') {
        session.automaton_without_tables(item)
    } else {
        session.word_without_tables(item)
    };
    match automaton.and_then(|automaton| automaton.draw(Drawing::Tikz)) {
        Ok(picture) => Ok(picture.text().to_string()),
        Err(error) => Err(JsError::new(error.message())),
    }
}

fn session(surroundings: Surroundings, max_memory: f64) -> Session {
    let mut options = Options::default();
    options.home = Some(PathBuf::new());
    options.output = options.home.clone();
    options.max_memory = Some(max_memory as u64);
    let mut session = Session::new(options);
    session.name_budgets("Stop", "Memory");
    host::connect(surroundings, session.monitor());
    session
}
