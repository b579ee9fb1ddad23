//! Each failure has the kind that a program would look for.

use std::time::Duration;

use super::harness::Home;
use crate::{DiagnosticKind, Options, Session};

const HARD: &str = r#"def p "?msd_trib Ak k<n => TR[i+k]=TR[j+k]";"#;

#[test]
fn a_failure_has_the_kind_of_its_cause() {
    use DiagnosticKind::{File, Name, Other, Syntax};
    let home = Home::empty()
        .with_file("Word Automata Library/BAD.txt", "msd_2\n0 0\n7 -> 0\n")
        .with_file("Automata Library/foreign.txt", "msd_nothing\n0 0\n")
        .with_file("Morphism Library/bad.txt", "0 01")
        .with_file("terms.txt", "1, 2, x");
    for (script, kind) in [
        (r#"eval "x=";"#, Syntax),
        (r#"eval "x=1;"#, Syntax),
        (r#"evl "x=1";"#, Syntax),
        (r#"def a "x=1" def b "x=2";"#, Syntax),
        (r#"reg a msd_2 "(0";"#, Syntax),
        (r#"morphism m "0 1";"#, Syntax),
        (r#"eval "$nothing(1)";"#, Name),
        (r#"eval "NOTHING[1]=1";"#, Name),
        (r##"eval "#nothing(1)";"##, Name),
        (r#"eval "?msd_nothing 1=1";"#, Name),
        (r#"eval "?msd_1 1=1";"#, Name),
        ("promote W nothing;", Name),
        ("describe nothing;", Name),
        (r#"eval "BAD[1]=1";"#, File),
        (r#"eval "$foreign(1)";"#, File),
        ("promote W bad;", File),
        ("load nothing;", File),
        (r#"guess W "terms.txt";"#, File),
        (r#"assert "1=2";"#, Other),
        (r#"eval "T[1][2]=1";"#, Other),
    ] {
        let error = home.reading_session().try_run(script).unwrap_err();
        assert_eq!(error.kind(), kind, "{script}: {error}");
    }
}

#[test]
fn a_name_whose_definition_failed_is_a_fault_of_names() {
    let reports = Session::default().run(r#"def a "x="; eval "$a(1)";"#);
    assert_eq!(reports[1].diagnostics()[0].kind(), DiagnosticKind::Name);
}

#[test]
fn time_memory_and_cancellation_are_told_apart() {
    let kind_under = |options| Session::new(options).try_run(HARD).unwrap_err().kind();
    let no_time = Options {
        timeout: Some(Duration::ZERO),
        ..Options::default()
    };
    let no_memory = Options {
        max_memory: Some(1),
        ..Options::default()
    };
    assert_eq!(kind_under(no_time), DiagnosticKind::Time);
    assert_eq!(kind_under(no_memory), DiagnosticKind::Memory);
    let mut session = Session::default();
    session.monitor().cancel();
    assert_eq!(
        session.try_run(HARD).unwrap_err().kind(),
        DiagnosticKind::Cancelled
    );
}
