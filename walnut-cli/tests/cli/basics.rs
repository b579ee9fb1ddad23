//! The ways to start it, its exit statuses, and where it writes.

use crate::harness::{Folder, Outcome, text_of};

#[test]
fn one_question_writes_nothing() {
    let home = Folder::new();
    let answer = home.walnut(&["eval", "An T[n]=T[2*n]"], "").success();
    assert_eq!(answer, "TRUE\n");
    assert!(home.entries(".").is_empty());
}

#[test]
fn a_piped_script_goes_on_after_an_error() {
    let script = "eval \"1=2\";\neval \"1=\";\neval \"1=1\"";
    let marked = format!("\u{feff}{script}");
    let in_utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let expected = Outcome {
        status: Some(1),
        stdout: text_of(&["FALSE", "TRUE"]),
        stderr: text_of(&[
            "error: expected a term or a formula, found the end",
            " --> <stdin>:2:9",
            r#"2 | eval "1=";"#,
            "  |         ^",
        ]),
    };
    for input in [script.as_bytes(), &in_utf16] {
        assert_eq!(Folder::new().walnut(&[], input), expected);
    }
}

#[test]
fn a_script_is_found_among_the_command_files() {
    let home = Folder::new();
    home.write("Command Files/one.txt", r#"def a "n=1";"#);
    let answer = home.walnut(&["one.txt", "--global-session"], "").success();
    assert_eq!(answer, "a(n): 2 states, finite, 1 value\n  1\n");
    assert_eq!(home.entries("Result"), ["a.gv", "a.txt", "a_log.txt"]);
}

#[test]
fn the_session_folder_is_written_and_read_first() {
    let home = Folder::new();
    home.walnut(&[], r#"def a "n=1";"#).success();

    let elsewhere = Folder::new();
    let home_flag = format!("--home-dir={}", home.path().display());
    let arguments = [&home_flag, "--session-dir", "s"];
    elsewhere
        .walnut(&arguments, r#"def a "$a(n-1)";"#)
        .success();
    assert_eq!(elsewhere.entries("s"), ["Automata Library", "Result"]);

    let in_session = elsewhere.walnut(&[&home_flag, "--session-dir=s", "eval", "$a(2)"], "");
    assert_eq!(in_session.success(), "TRUE\n");
    let in_home = elsewhere.walnut(&[&home_flag, "eval", "$a(1)"], "");
    assert_eq!(in_home.success(), "TRUE\n");
}

#[test]
fn bad_usage_has_status_2() {
    for (command_line, message) in [
        ("--nope", "unexpected argument '--nope' found"),
        (
            "missing.txt",
            "there is no script missing.txt, here or in Command Files/",
        ),
        ("a.txt eval 1=1", "give a script or a subcommand, not both"),
        (
            "eval",
            "the following required arguments were not provided:",
        ),
        (
            "--timeout soon",
            "invalid value 'soon' for '--timeout <TIME>': expected a time such as 30, 500ms or 10m",
        ),
        (
            "--max-memory=-1",
            "invalid value '-1' for '--max-memory <SIZE>': expected a size such as 500M or 2G",
        ),
        (
            "--threads=0",
            "invalid value '0' for '--threads <N>': 0 is not in 1..=65535",
        ),
        (
            "--home-dir=missing",
            "invalid value 'missing' for '--home-dir <DIR>': there is no such folder",
        ),
    ] {
        let arguments: Vec<&str> = command_line.split(' ').collect();
        let outcome = Folder::new().walnut(&arguments, "");
        outcome.check(2, "", &[&format!("error: {message}")]);
    }
}

#[test]
fn it_names_its_version() {
    let version = Folder::new().walnut(&["--version"], "").success();
    assert_eq!(version, format!("walnut {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn it_completes_its_flags() {
    let script = Folder::new().walnut(&["completions", "bash"], "").success();
    // The rest of the script is up to `clap_complete`.
    assert!(script.contains("--session-dir"), "{script}");
}

#[test]
fn no_name_leaves_the_folder() {
    let outer = Folder::new();
    std::fs::create_dir(outer.path().join("home")).unwrap();
    let script = r#"def ../x "n=1";
        macro /tmp/x "1";
        ost ../x [] [1];
        def a "n=1";
        export $a ../gv;
        [export * ../x] def b "n=1";
        eval "?msd_../../x n=1";"#;
    outer.walnut(&["--home-dir=home"], script).check(
        1,
        "a(n): 2 states, finite, 1 value\n  1\n",
        &[
            "error: expected a name that starts with a letter, found `.`",
            "error: expected a name that starts with a letter, found `/`",
            "error: expected a name that starts with a letter, found `.`",
            "error: expected a format, found `.`",
            "error: expected a format, found `.`",
            "error: expected the name of a word, found `.`",
        ],
    );
    assert_eq!(outer.entries("."), ["home"]);
}
