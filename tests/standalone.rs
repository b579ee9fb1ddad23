//! Snapshots of the source files that `walnut compile` writes, in every output language.
//!
//! After changing a template, run this with `INSTA_UPDATE=always` and review `tests/snapshots`.
//! That the sources compile and answer rightly is tested with the command.

use walnut_compiler::internal::SourceForm;
use walnut_compiler::{Language, Options, Session};

/// Each with the suffix of its snapshots.
const LANGUAGES: [(Language, &str); 2] = [(Language::Rust, "rust"), (Language::C, "c")];

/// `insta` ignores white space at the end of a snapshot, and this mark keeps it in view.
const END_MARK: &str = "<end of file>";

#[derive(Default)]
struct Case {
    /// Commands to run first.
    setup: &'static str,
    text: &'static str,
    function_name: Option<&'static str>,
    with_main: bool,
}

fn assert_snapshots(snapshot_name: &str, case: Case) {
    let mut session = Session::new(Options::default());
    for report in session.run(case.setup) {
        assert!(!report.failed(), "{:?}", report.diagnostics());
    }
    for (language, suffix) in LANGUAGES {
        let form = SourceForm {
            language,
            name: case.function_name,
            with_main: case.with_main,
        };
        let (report, source) = session.source(&[case.text], form);
        let Some(source) = source else {
            panic!("{:?}", report.diagnostics());
        };
        let snapshot = source.code().to_string() + END_MARK;
        insta::assert_snapshot!(format!("{snapshot_name}_{suffix}"), snapshot, case.text);
    }
}

#[test]
fn a_predicate() {
    let case = Case {
        text: "y = 2*x & T[x] = 1",
        ..Case::default()
    };
    assert_snapshots("predicate", case);
}

#[test]
fn a_predicate_of_signed_and_unsigned_lsd_arguments_with_main() {
    let case = Case {
        text: "(?lsd_neg_2 a < 0) & (?lsd_3 b = 1) & (?lsd_neg_fib c = 0)",
        function_name: Some("mixed"),
        with_main: true,
        ..Case::default()
    };
    assert_snapshots("mixed_with_main", case);
}

#[test]
fn a_sentence_with_main() {
    let case = Case {
        text: "An T[2*n] = T[n]",
        with_main: true,
        ..Case::default()
    };
    assert_snapshots("sentence_with_main", case);
}

#[test]
fn a_word() {
    let case = Case {
        text: "RS",
        ..Case::default()
    };
    assert_snapshots("word", case);
}

#[test]
fn a_partial_word_with_main() {
    let case = Case {
        setup: r#"morphism m "0->01 1->0"; promote PARTIAL m;"#,
        text: "PARTIAL",
        with_main: true,
        ..Case::default()
    };
    assert_snapshots("partial_word_with_main", case);
}

#[test]
fn a_predicate_in_a_custom_system() {
    let case = Case {
        setup: r#"morphism m "0->001 1->01"; numeration own m;"#,
        text: "?msd_own Ek n = 2*k",
        function_name: Some("is_even"),
        ..Case::default()
    };
    assert_snapshots("custom_system", case);
}
