//! Snapshots of the source files that `walnut compile` writes, in every output language.
//!
//! After changing a template, run this with `INSTA_UPDATE=always` and review `tests/snapshots`.
//! That the sources compile and answer rightly is tested with the command.

use walnut_compiler::internal::{FrontEnd, SourceForm};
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

/// The entries of the tables would bury the code. Running the programs tests those.
fn without_entries(code: &str) -> String {
    let mut kept = String::new();
    let mut is_in_table = false;
    for line in code.split_inclusive('\n') {
        is_in_table &= line.starts_with(' ');
        if !is_in_table {
            kept += line;
        }
        is_in_table |= line.ends_with(" = [\n") || line.ends_with(" = {\n");
    }
    kept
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
            origin: None,
        };
        let (report, source) = session.source(&[case.text], form);
        let Some(source) = source else {
            panic!("{:?}", report.diagnostics());
        };
        let snapshot = without_entries(source.code()) + END_MARK;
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
fn a_periodic_set() {
    let case = Case {
        text: "is_leap(year): year%4 = 0 & (year%100 != 0 | year%400 = 0)",
        ..Case::default()
    };
    assert_snapshots("periodic", case);
}

#[test]
fn a_function() {
    let case = Case {
        text: "third(n) -> t: Ek k = n/3 & t = k",
        ..Case::default()
    };
    assert_snapshots("function", case);
}

#[test]
fn several_results_by_arithmetic() {
    let case = Case {
        text: "split(a, b) -> x, y: x+y = a & x = b/2",
        ..Case::default()
    };
    assert_snapshots("arithmetic", case);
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
        text: "?msd_own own[n] = 0",
        function_name: Some("has_zero"),
        ..Case::default()
    };
    assert_snapshots("custom_system", case);
}

fn head_of(session: &mut Session, item: &str) -> String {
    let file = session.standalone(Language::C, &[item]).unwrap();
    let (head, _) = file.code().split_once("\n\n").unwrap();
    head.to_string()
}

#[test]
fn the_head_has_the_definitions_that_an_item_rests_on() {
    let mut session = Session::default();
    session
        .try_run(
            r#"def a "n=1"; def unused "n=2"; ost s [0 2] [1]; def b "$a(n) & (?msd_s Em m=1)";
           def a "n=3";"#,
        )
        .unwrap();
    let expected = r#"//     After these definitions:
//         def a "n=1";
//         ost s [0 2] [1];
//         def b "$a(n) & (?msd_s Em m=1)";
//
"#;
    assert!(head_of(&mut session, "$b").contains(expected));
    assert!(head_of(&mut session, "$b(n+1)").contains(expected));
    assert!(!head_of(&mut session, "n=1").contains("definitions"));
}

#[test]
fn the_head_has_no_formula_for_a_file_that_may_have_been_edited() {
    let home = tempfile::tempdir().unwrap();
    let mut options = Options::default();
    options.output = Some(home.path().to_path_buf());
    let mut session = Session::new(options);
    session.try_run(r#"def a "n=1";"#).unwrap();
    assert!(head_of(&mut session, "$a").contains("n=1"));
    std::fs::write(home.path().join("Automata Library/a.txt"), "msd_2\n0 0\n").unwrap();
    session.refresh();
    let head = head_of(&mut session, "$a");
    assert!(head.contains("Automata Library/a.txt") && !head.contains("n=1"));
}
