//! The prover as a worker of the page calls it. Each worker does one job, and is then thrown away.

#![cfg(target_arch = "wasm32")]

mod host;
mod report;

use std::ops::ControlFlow;
use std::path::PathBuf;

use walnut_compiler::{Diagnostic, Drawing, Language, Options, Session, Severity};
use wasm_bindgen::prelude::*;

use host::Surroundings;

/// Runs a script, and hands each report to `Surroundings.report`.
#[wasm_bindgen]
pub fn run(surroundings: Surroundings, max_memory: f64, script: &str) {
    session(surroundings, max_memory).run_each(script, |report| {
        host::report(&report::json(&report));
        // The memory of WebAssembly never shrinks, so every later command would fail too.
        let is_over_budget = |own: &Diagnostic| own.severity() == Severity::OverBudget;
        if report.diagnostics().iter().any(is_over_budget) {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    });
}

/// The text of a checker or a TikZ figure, for an `item` such as `T` or `$same`. A checker may have
/// a head, as in `same(i, j, n): $same`.
#[wasm_bindgen]
pub fn translate(
    surroundings: Surroundings,
    max_memory: f64,
    item: &str,
    #[wasm_bindgen(unchecked_param_type = r#""c" | "rs" | "tikz""#)] extension: &str,
) -> Result<String, JsError> {
    let mut session = session(surroundings, max_memory);
    let text = match extension {
        "c" => checker(&mut session, item, Language::C),
        "rs" => checker(&mut session, item, Language::Rust),
        _ => figure(&mut session, item),
    };
    text.map_err(|error| JsError::new(error.message()))
}

fn checker(session: &mut Session, item: &str, language: Language) -> Result<String, Diagnostic> {
    Ok(session.standalone(language, &[item])?.code().to_string())
}

fn figure(session: &mut Session, item: &str) -> Result<String, Diagnostic> {
    let automaton = if item.starts_with('$') {
        session.automaton_without_tables(item)?
    } else {
        session.word_without_tables(item)?
    };
    Ok(automaton.draw(Drawing::Tikz)?.text().to_string())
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
