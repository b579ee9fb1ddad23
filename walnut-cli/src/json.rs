//! A report as one line of JSON; `docs/command-line.md` describes the fields.

use serde_json::{Map, Value, json};
use walnut_compiler::{Diagnostic, Report, Severity};

fn diagnostic(diagnostic: &Diagnostic) -> Value {
    let severity = match diagnostic.severity() {
        Severity::Note => "note",
        Severity::Warning => "warning",
        _ => "error",
    };
    let place = diagnostic.location();
    json!({
        "severity": severity,
        "message": diagnostic.message(),
        "hint": diagnostic.hint(),
        "file": place.map(|place| place.0),
        "line": place.map(|place| place.1),
        "column": place.map(|place| place.2),
    })
}

/// A number while every reader of JSON keeps it exact, and a string beyond that.
fn value(text: &str) -> Value {
    text.parse::<i64>()
        .ok()
        .filter(|number| number.unsigned_abs() <= 1 << 53)
        .map_or_else(|| text.trim_matches('"').into(), Value::from)
}

pub fn line(report: &Report) -> String {
    let details = &report.details;
    let assignment = |values: &Vec<(String, String)>| {
        values
            .iter()
            .map(|(name, text)| (name.clone(), value(text)))
            .collect::<Map<_, _>>()
    };
    let status = match report
        .diagnostics()
        .iter()
        .find(|diagnostic| diagnostic.is_failure())
        .map(Diagnostic::severity)
    {
        None => "ok",
        Some(Severity::OverBudget) => "over_budget",
        Some(Severity::Cancelled) => "cancelled",
        Some(_) => "error",
    };
    let object = json!({
        "command": Some(&details.command).filter(|command| !command.is_empty()),
        "name": details.name,
        "status": status,
        "verdict": report.verdict(),
        "counterexample": details.counterexample.as_ref().map(assignment),
        "witness": details.witness.as_ref().map(assignment),
        "arguments": details.arguments,
        "states": details.states,
        "rank": details.rank,
        "size": details.size.as_deref().map(value),
        "values": details.values.iter().map(|tuple| tuple.iter().map(|text| value(text)).collect()).collect::<Vec<Vec<_>>>(),
        "time": details.time.as_secs_f64(),
        "output": report.output(),
        "diagnostics": report.diagnostics().iter().map(diagnostic).collect::<Vec<_>>(),
    });
    format!("{object}\n")
}
