//! `--json`: one object for each command. Later releases may add fields, but change none.

use serde_json::{Value as Json, json};

use crate::harness::{Folder, Outcome};

/// The objects printed, without their times, which differ from run to run.
fn objects(outcome: &Outcome) -> Vec<Json> {
    let mut objects = Vec::new();
    for line in outcome.stdout.lines() {
        let mut object: Json = serde_json::from_str(line).unwrap();
        let time = object.as_object_mut().unwrap().remove("time").unwrap();
        assert!(time.is_f64(), "{line}");
        objects.push(object);
    }
    objects
}

/// The object of an `eval` that has nothing to say, with these fields in place of its own.
fn object_with(fields: Json) -> Json {
    let mut object = json!({
        "command": "eval",
        "name": null,
        "status": "ok",
        "verdict": null,
        "counterexample": null,
        "witness": null,
        "arguments": [],
        "states": null,
        "rank": null,
        "size": null,
        "values": [],
        "recurrence": null,
        "closed_form": null,
        "growth": null,
        "bounds": null,
        "density": null,
        "terms": null,
        "output": "",
        "diagnostics": [],
    });
    for (name, value) in fields.as_object().unwrap() {
        object[name] = value.clone();
    }
    object
}

#[test]
fn there_is_one_object_for_each_command() {
    const HUGE: &str = "99999999999999999999";
    let script = format!("eval \"An n!=6\";\ndef a \"x<2 & y={HUGE}\";\neval \"W[0]=1\";");
    let sentence = json!({
        "verdict": false,
        "counterexample": {"n": 6},
        "states": 1,
        "output": "FALSE\ncounterexample: n = 6\n",
    });
    // The constant has 67 bits, and there is one more state for before the first.
    let definition = json!({
        "command": "def",
        "name": "a",
        "arguments": ["x", "y"],
        "states": 68,
        "size": 2,
        "values": [[0, HUGE], [1, HUGE]],
        "output": format!("a(x, y): 68 states, finite, 2 values\n  (0, {HUGE}), (1, {HUGE})\n"),
    });
    let failure = json!({
        "status": "error",
        "diagnostics": [{
            "severity": "error",
            "message": "there is no word `W`",
            "hint": "`list;` shows what is defined",
            "file": "<stdin>",
            "line": 3,
            "column": 7,
        }],
    });
    let outcome = Folder::new().walnut(&["--json"], script);
    assert_eq!(
        objects(&outcome),
        [sentence, definition, failure].map(object_with)
    );
    assert_eq!(outcome.diagnostics(), ["error: there is no word `W`"]);
    assert_eq!(outcome.status, Some(1));
}

/// Scripts that were written against release f6383ed depend on these.
#[test]
fn the_released_flags_and_fields_remain() {
    let arguments = [
        "--home-dir=.",
        "--session-dir=s",
        "--global-session",
        "--max-memory=1G",
        "--timeout=10m",
        "--threads=1",
        "--literal",
        "--json",
        "-",
    ];
    let released = json!({
        "command": "eval",
        "name": "a",
        "status": "ok",
        "verdict": true,
        "counterexample": null,
        "witness": {"x": 1},
        "arguments": [],
        "states": 1,
        "rank": null,
        "size": null,
        "values": [],
        "output": "TRUE\nwitness: x = 1\n",
        "diagnostics": [{
            "severity": "warning",
            "message": "`y` is quantified but never used",
            "hint": "remove it, or check its spelling and the reach of the quantifier",
            "file": "<stdin>",
            "line": 1,
            "column": 12,
        }],
    });
    let outcome = Folder::new().walnut(&arguments, r#"eval a "Ex,y x=1";"#);
    let object = objects(&outcome).remove(0);
    for (field, value) in released.as_object().unwrap() {
        assert_eq!(object.get(field), Some(value), "{field}");
    }
}

#[test]
fn a_bound_has_its_decimal_its_exact_text_and_its_witness() {
    let outcome = Folder::new().walnut(
        &["--json"],
        r#"bounds "y/x" "x>0 & y>x & y<=2*x"; density "n%3=0";"#,
    );
    let [bounds, density] = &objects(&outcome)[..] else {
        panic!("{outcome:?}")
    };
    let attained = json!({"x": 1, "y": 2});
    let supremum = json!({"decimal": "2.000000000000000", "exact": "2", "enclosure": null, "attained": attained, "family": null});
    assert_eq!(bounds["bounds"]["sup"], supremum);
    assert_eq!(
        bounds["bounds"]["inf"]["family"]["members"]
            .as_array()
            .unwrap()
            .len(),
        4
    );
    assert_eq!(density["density"]["exact"], "1/3");
}
