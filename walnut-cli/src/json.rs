//! A report as one line of JSON; `docs/command-line.md` describes the fields.

use serde_json::{Map, Value as Json, json};
use walnut_compiler::internal::{Bounds, ShownBound, ShownGrowth};
use walnut_compiler::{Diagnostic, Report, Severity, Value};

/// Many readers hold every JSON number in an `f64`, which has all the integers up to this one.
const LARGEST_EXACT_INTEGER: u64 = 1 << f64::MANTISSA_DIGITS;

pub fn line(report: &Report) -> String {
    let details = &report.details;
    let command = (!details.command.is_empty()).then_some(&details.command);
    let values: Vec<Json> = details.values.iter().map(|row| tuple(row)).collect();
    let diagnostics: Vec<Json> = report.diagnostics().iter().map(diagnostic).collect();
    let object = json!({
        "command": command,
        "name": details.name,
        "status": status(report),
        "verdict": report.verdict(),
        "counterexample": report.counterexample().map(assignment),
        "witness": report.witness().map(assignment),
        "arguments": details.arguments,
        "states": details.states,
        "rank": details.rank,
        "size": details.size.as_deref().map(number_or_string),
        "values": values,
        "recurrence": details.recurrence.as_deref().map(tuple),
        "closed_form": details.closed_form,
        "growth": details.growth.as_ref().map(growth),
        "bounds": details.bounds.as_deref().map(bounds),
        "density": details.density.as_deref().map(bound),
        "terms": details.terms.map(|[inferred, confirmed]| json!({"inferred": inferred, "confirmed": confirmed})),
        "time": details.time.as_secs_f64(),
        "output": report.output(),
        "diagnostics": diagnostics,
    });
    format!("{object}\n")
}

fn status(report: &Report) -> &'static str {
    let mut diagnostics = report.diagnostics().iter();
    let Some(failure) = diagnostics.find(|diagnostic| diagnostic.is_failure()) else {
        return "ok";
    };
    match failure.severity() {
        Severity::OverBudget => "over_budget",
        Severity::Cancelled => "cancelled",
        _ => "error",
    }
}

fn diagnostic(diagnostic: &Diagnostic) -> Json {
    let severity = match diagnostic.severity() {
        Severity::Note => "note",
        Severity::Warning => "warning",
        _ => "error",
    };
    let location = diagnostic.location();
    json!({
        "severity": severity,
        "message": diagnostic.message(),
        "hint": diagnostic.hint(),
        "file": location.map(|(file, _, _)| file),
        "line": location.map(|(_, line, _)| line),
        "column": location.map(|(_, _, column)| column),
    })
}

fn bounds(bounds: &Bounds) -> Json {
    let named = bounds.named().into_iter();
    named.map(|(name, each)| (name, each.map(bound))).collect()
}

fn bound(bound: &ShownBound) -> Json {
    let family = bound.family.as_ref().map(|family| {
        let members: Vec<Json> = family
            .members
            .iter()
            .map(|member| assignment(member))
            .collect();
        json!({"digits": family.digits, "members": members})
    });
    json!({
        "decimal": bound.decimal,
        "exact": bound.exact,
        "enclosure": bound.enclosure,
        "attained": bound.attained.as_deref().map(assignment),
        "family": family,
    })
}

fn growth(growth: &ShownGrowth) -> Json {
    json!({"exponent": growth.exponent, "logarithms": growth.logarithms, "exact": growth.is_exact})
}

/// An object that gives each variable its value.
fn assignment(variables: &[(String, Value)]) -> Json {
    let mut object = Map::new();
    for (name, value) in variables {
        object.insert(name.clone(), number_or_string(&value.to_string()));
    }
    Json::Object(object)
}

fn tuple(entries: &[String]) -> Json {
    entries.iter().map(|text| number_or_string(text)).collect()
}

/// A number if every reader of JSON keeps it exact, and otherwise a string.
fn number_or_string(text: &str) -> Json {
    match text.parse::<i64>() {
        Ok(number) if number.unsigned_abs() <= LARGEST_EXACT_INTEGER => number.into(),
        // Digits that spell no number come in quotes, and JSON adds its own.
        _ => text.trim_matches('"').into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_exact_integers_are_numbers() {
        for (text, expected) in [
            ("9007199254740992", "9007199254740992"),
            ("-9007199254740992", "-9007199254740992"),
            ("9007199254740993", r#""9007199254740993""#),
            ("infinite", r#""infinite""#),
            (r#""1 0""#, r#""1 0""#),
        ] {
            assert_eq!(number_or_string(text).to_string(), expected);
        }
    }
}
