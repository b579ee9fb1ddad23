//! The ways to start it, its exit statuses, and where it writes.

use std::fs;

use serde_json::{Value, json};

use crate::{entries, folder, walnut};

#[test]
fn one_question_writes_nothing() {
    let home = folder();
    let ran = walnut(home.path(), &["eval", "An T[n]=T[2*n]"], "");
    assert_eq!(
        (ran.status, ran.out.as_str(), ran.err.as_str()),
        (Some(0), "TRUE\n", "")
    );
    assert!(entries(home.path()).is_empty());
}

#[test]
fn a_piped_script_goes_on_after_an_error() {
    let script = "eval \"1=2\";\neval \"1=\";\neval \"1=1\"";
    let utf16: Vec<u8> = format!("\u{feff}{script}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for input in [script.as_bytes(), &utf16] {
        let ran = walnut(folder().path(), &[], input);
        assert_eq!((ran.status, ran.out.as_str()), (Some(1), "FALSE\nTRUE\n"));
        assert_eq!(
            ran.err,
            "error: expected a term or a formula, found the end\n --> <stdin>:2:9\n2 | eval \"1=\";\n  |         ^\n"
        );
    }
}

#[test]
fn the_session_folder_is_written_and_read_first() {
    let home = folder();
    fs::create_dir(home.path().join("Command Files")).unwrap();
    fs::write(home.path().join("Command Files/one.txt"), r#"def a "n=1";"#).unwrap();
    assert_eq!(
        walnut(home.path(), &["one.txt", "--global-session"], "").status,
        Some(0)
    );
    assert_eq!(
        entries(&home.path().join("Result")),
        ["a.gv", "a.txt", "a_log.txt"]
    );
    let elsewhere = folder();
    let flag = format!("--home-dir={}", home.path().display());
    walnut(
        elsewhere.path(),
        &[&flag, "--session-dir", "s"],
        r#"def a "$a(n-1)";"#,
    );
    assert_eq!(
        walnut(
            elsewhere.path(),
            &[&flag, "--session-dir=s", "eval", "$a(2)"],
            ""
        )
        .out,
        "TRUE\n"
    );
    assert_eq!(
        walnut(elsewhere.path(), &[&flag, "eval", "$a(1)"], "").out,
        "TRUE\n"
    );
    assert_eq!(
        entries(&elsewhere.path().join("s")),
        ["Automata Library", "Result"]
    );
}

#[test]
fn bad_usage_has_status_2() {
    for arguments in [
        &["--nope"][..],
        &["missing.txt"],
        &["--timeout", "soon"],
        &["--max-memory=-1"],
        &["--threads=0"],
        &["--home-dir=missing"],
        &["eval"],
    ] {
        let ran = walnut(folder().path(), arguments, "");
        assert!(
            ran.status == Some(2) && ran.err.starts_with("error") && ran.out.is_empty(),
            "{arguments:?}: {ran:?}"
        );
    }
}

#[test]
fn it_names_its_version_and_completes_its_flags() {
    assert_eq!(
        walnut(folder().path(), &["--version"], "").out,
        format!("walnut {}\n", env!("CARGO_PKG_VERSION"))
    );
    assert!(
        walnut(folder().path(), &["completions", "bash"], "")
            .out
            .contains("--session-dir")
    );
}

#[test]
fn json_has_one_object_for_each_command() {
    let ran = walnut(
        folder().path(),
        &["--json"],
        r#"eval "An n!=6"; def a "x<2 & y=99999999999999999999"; eval "W[0]=1";"#,
    );
    let objects: Vec<Value> = ran
        .out
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(
        (
            &objects[0]["verdict"],
            &objects[0]["counterexample"],
            objects[0]["time"].is_f64()
        ),
        (&json!(false), &json!({"n": 6}), true)
    );
    assert_eq!(
        (
            &objects[1]["arguments"],
            &objects[1]["size"],
            &objects[1]["values"][1]
        ),
        (
            &json!(["x", "y"]),
            &json!(2),
            &json!([1, "99999999999999999999"])
        )
    );
    assert_eq!(
        (
            &objects[2]["status"],
            &objects[2]["diagnostics"][0]["line"],
            objects.len(),
            ran.status
        ),
        (&json!("error"), &json!(1), 3, Some(1))
    );
}

#[test]
fn pictures_have_a_circle_for_each_state_and_text_stays_text() {
    let home = folder();
    let ran = walnut(
        home.path(),
        &[],
        "def a \"Ek n=3*k\n# \" ]; \\\n\"; export $a svg; export $a tikz; def v \"1=1\"; export $v svg; export DEJ svg;",
    );
    let read = |name: &str| fs::read_to_string(home.path().join("Result").join(name)).unwrap();
    assert_eq!(
        (
            ran.status,
            read("a.svg").matches("<circle").count(),
            read("a.tikz").matches("\\node[state").count()
        ),
        (Some(0), 4, 3)
    );
    assert!(
        read("a.gv").contains(r#"label = "(n): Ek n=3*k # \" ]; \\";"#)
            && read("v.svg").contains(">TRUE<")
    );
}

#[test]
fn no_name_leaves_the_folder() {
    let outer = folder();
    fs::create_dir(outer.path().join("home")).unwrap();
    let script = r#"def ../x "n=1"; macro /tmp/x "1"; ost ../x [] [1]; def a "n=1"; export $a ../gv; [export * ../x] def b "n=1"; eval "?msd_../../x n=1";"#;
    assert_eq!(
        walnut(&outer.path().join("home"), &[], script)
            .err
            .matches("error:")
            .count(),
        6
    );
    assert_eq!(entries(outer.path()), ["home"]);
}

/// Scripts that were written against release f6383ed depend on these.
#[test]
fn the_released_flags_and_fields_remain() {
    let home = folder();
    let flags = [
        "--home-dir=.",
        "--session-dir=s",
        "--global-session",
        "--max-memory=1G",
        "--timeout=10m",
    ];
    let arguments = [&flags[..], &["--threads=1", "--literal", "--json", "-"]].concat();
    let ran = walnut(home.path(), &arguments, r#"eval a "Ex,y x=1";"#);
    let mut object: Value = serde_json::from_str(&ran.out).unwrap();
    assert!(object["time"].take().is_f64() && object["diagnostics"][0]["hint"].take().is_string());
    let released = json!({
        "command": "eval", "name": "a", "status": "ok", "verdict": true, "counterexample": null, "witness": {"x": 1},
        "arguments": [], "states": 1, "rank": null, "size": null, "values": [], "output": "TRUE\nwitness: x = 1\n",
    });
    for (field, value) in released.as_object().unwrap() {
        assert_eq!(object.get(field), Some(value), "{field}");
    }
    for field in ["severity", "message", "file", "line", "column"] {
        assert!(!object["diagnostics"][0][field].is_null(), "{field}");
    }
}
