//! A report as JSON; `page/report.ts` has its type.

use serde_json::{Value as Json, json};
use walnut_compiler::{Diagnostic, Drawing, Report, Severity};

pub fn json(report: &Report) -> String {
    let place = report
        .location()
        .map(|(file, line, column)| json!({"file": file, "line": line, "column": column}));
    let picture = report
        .automaton()
        .and_then(|own| own.draw(Drawing::Graphviz).ok());
    let diagnostics: Vec<Json> = report.diagnostics().iter().map(diagnostic).collect();
    let object = json!({
        "command": report.text(),
        "place": place,
        "name": report.name(),
        "arguments": report.arguments(),
        "verdict": report.verdict(),
        "states": report.states(),
        "seconds": report.time().as_secs_f64(),
        "output": report.output(),
        "graphviz": picture.as_ref().map(|own| own.text()),
        "diagnostics": diagnostics,
    });
    object.to_string()
}

fn diagnostic(diagnostic: &Diagnostic) -> Json {
    let severity = match diagnostic.severity() {
        Severity::Note => "note",
        Severity::Warning => "warning",
        _ => "error",
    };
    let place = diagnostic.location().map(|(file, line, column)| {
        json!({"file": file, "line": line, "column": column, "width": diagnostic.width()})
    });
    json!({
        "severity": severity,
        "isOverBudget": diagnostic.severity() == Severity::OverBudget,
        "message": diagnostic.message(),
        "hint": diagnostic.hint(),
        "text": diagnostic.to_string(),
        "place": place,
    })
}
