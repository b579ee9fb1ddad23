//! Exported pictures. Their layout is free, so these tests count what is drawn.

use crate::harness::Folder;

fn home_after(script: &str) -> Folder {
    let home = Folder::new();
    home.walnut(&[], script).success();
    home
}

#[test]
fn each_state_has_a_circle_and_an_accepting_one_has_two() {
    let home = home_after(r#"def a "Ek n=3*k"; export $a svg; export $a tikz;"#);
    assert_eq!(home.read("Result/a.svg").matches("<circle").count(), 3 + 1);
    assert_eq!(
        home.read("Result/a.tikz").matches(r"\node[state").count(),
        3
    );
}

#[test]
fn a_comment_stays_text_in_the_label() {
    let home = home_after("def a \"Ek n=3*k\n# \" ]; \\\n\"; export $a svg;");
    let graph = home.read("Result/a.gv");
    let label = graph.lines().find(|line| line.starts_with("label"));
    assert_eq!(label, Some(r#"label = "(n): Ek n=3*k # \" ]; \\";"#));
    assert_eq!(home.read("Result/a.svg").matches("<circle").count(), 3 + 1);
}

#[test]
fn a_sentence_and_a_word_are_drawn() {
    let home = home_after(r#"def v "1=1"; export $v svg; export DEJ svg;"#);
    assert_eq!(home.read("Result/v.svg").matches(">TRUE<").count(), 1);
    assert_eq!(home.read("Result/DEJ.svg").matches("<circle").count(), 3);
}

#[test]
fn a_dense_automaton_is_drawn() {
    let home = home_after(r#"def a "?msd_10 Ey x=31*y"; export $a svg;"#);
    let picture = home.read("Result/a.svg");
    assert_eq!(picture.matches("<circle").count(), 31 + 1);
    // Each state has an arrow for each digit, and one more arrow marks the start.
    assert_eq!(picture.matches("marker-end").count(), 31 * 10 + 1);
}

/// Draws an automaton of 9 states, with a shell script that has this `body` for `dot`.
#[cfg(unix)]
fn drawn_by(body: Option<&str>, flags: &str) -> (Folder, crate::harness::Outcome) {
    run_with_dot(body, flags, r#"def a "n%9=0"; export $a svg;"#)
}

#[cfg(unix)]
fn run_with_dot(
    body: Option<&str>,
    flags: &str,
    script: &str,
) -> (Folder, crate::harness::Outcome) {
    let home = Folder::new();
    if let Some(body) = body {
        home.write("dot", &format!("#!/bin/sh\n{body}\n"));
        home.shell("chmod +x dot", "").success();
    }
    let line = format!(r#"WALNUT_DOT=./dot "$0" {flags}"#);
    let outcome = home.shell(&line, script);
    (home, outcome)
}

#[test]
#[cfg(unix)]
fn dot_draws_where_it_is_installed() {
    let (home, outcome) = drawn_by(Some(r#"echo "<svg>$1 $(grep -c doublecircle)</svg>""#), "");
    outcome.success();
    assert_eq!(home.read("Result/a.svg"), "<svg>-Tsvg 1</svg>\n");
}

#[test]
#[cfg(unix)]
fn without_a_working_dot_our_layout_serves_with_a_note() {
    for (body, note) in [
        (None, "WALNUT_DOT names ./dot, which is not there"),
        (Some("exit 3"), "`dot` failed"),
        (Some("echo nothing"), "`dot` gave no picture"),
    ] {
        let (home, outcome) = drawn_by(body, "");
        assert_eq!(outcome.status, Some(0));
        assert!(outcome.stderr.contains(note), "{}", outcome.stderr);
        assert_eq!(home.read("Result/a.svg").matches("<circle").count(), 9 + 1);
    }
}

#[test]
#[cfg(unix)]
fn a_slow_dot_leaves_half_of_the_time_budget_to_our_layout() {
    let (home, outcome) = drawn_by(Some("exec sleep 600"), "--timeout 10");
    assert!(outcome.stderr.contains("timed out"), "{}", outcome.stderr);
    assert_eq!(home.read("Result/a.svg").matches("<circle").count(), 9 + 1);
}

#[test]
#[cfg(unix)]
fn a_note_says_when_installing_dot_would_help() {
    for (modulus, has_note) in [(7, false), (9, true)] {
        let script = format!(r#"def a "n%{modulus}=0"; export $a svg;"#);
        let outcome = Folder::new().shell(r#"unset WALNUT_DOT; PATH=. "$0""#, &script);
        assert_eq!(outcome.stderr.contains("`dot` installed"), has_note);
    }
}

#[test]
#[cfg(unix)]
fn tikz_takes_its_positions_from_dot_if_that_places_everything() {
    let node = "node start 0 1 0.1 0.1 start solid point black grey\nnode 0 1 1 0.5 0.5 0";
    let arrow = r#"edge 0 0 4 1 2 1 3 2 3 2 2 "0, 1" 1 4 solid black"#;
    let script = r#"def a "n=n"; export $a tikz;"#;
    let (home, outcome) = run_with_dot(Some(&format!("echo '{node}\n{arrow}'")), "", script);
    outcome.success();
    let figure = home.read("Result/a.tikz");
    assert!(figure.contains("at (0.00, 4.75) {$0, 1$}"), "{figure}");

    let (_, outcome) = run_with_dot(Some(&format!("echo '{node}'")), "", script);
    assert!(outcome.stderr.contains("`dot` gave no picture"));
}

#[test]
fn a_long_label_is_wrapped_as_dot_demands() {
    let home = home_after(r#"def h "?msd_100 x<y"; export $h gv;"#);
    let graph = home.read("Result/h.gv");
    assert_eq!(graph.matches("[99,99]").count(), 2);
    let lines = graph.lines().flat_map(|line| line.split(r"\n"));
    assert!(lines.map(str::len).max().unwrap() < 1_100);
}

#[test]
fn tikz_has_no_character_that_babel_makes_active() {
    let home = home_after(r#"def a "x<y"; export $a tikz;"#);
    assert!(!home.read("Result/a.tikz").contains(['<', '>', '"']));
}

#[test]
#[cfg(target_os = "linux")]
fn dot_ends_with_the_prover() {
    // The pipe stays open for as long as `dot` lives, so `cat` ends only once it has gone.
    let body = "exec 3>alive; kill -TERM $PPID; exec sleep 600";
    let home = Folder::new();
    home.write("dot", &format!("#!/bin/sh\n{body}\n"));
    let line =
        r#"chmod +x dot; mkfifo alive; timeout 100 cat alive & WALNUT_DOT=./dot "$0"; wait $!"#;
    let outcome = home.shell(line, "export T svg;");
    assert_eq!(outcome.status, Some(0), "{outcome:?}");
}
