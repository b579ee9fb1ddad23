//! A report as JSON; `page/report.ts` has its type.

use serde_json::{Value as Json, json};
use walnut_compiler::{Diagnostic, Drawing, Report, Severity};

/// The part that is known before the command runs.
pub fn command(report: &Report) -> Json {
    let place = report
        .location()
        .map(|(file, line, column)| json!({"file": file, "line": line, "column": column}));
    json!({"text": report.text(), "place": place})
}

pub fn json(report: &Report) -> String {
    let picture = report
        .automaton()
        .and_then(|automaton| automaton.draw(Drawing::Graphviz).ok());
    let diagnostics: Vec<Json> = report.diagnostics().iter().map(diagnostic).collect();
    let origin = &report.details.origin;
    let commands: Vec<&str> = origin.commands.values().map(AsRef::as_ref).collect();
    let files: Vec<&str> = origin.files.iter().map(AsRef::as_ref).collect();
    let object = json!({
        "command": command(report),
        "name": report.name(),
        "arguments": report.arguments(),
        "verdict": report.verdict(),
        "states": report.states(),
        "seconds": report.time().as_secs_f64(),
        "output": report.output(),
        "graphviz": picture.as_ref().map(|picture| picture.text()),
        "obstacleToPicture": report.details.obstacle_to_picture,
        "plot": report.details.plot,
        "origin": {"commands": commands, "files": files},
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
        "excerpt": diagnostic.excerpt().map(|(line, carets)| format!("{line}\n{carets}")),
        "missingFile": diagnostic.missing_file(),
        "place": place,
    })
}
