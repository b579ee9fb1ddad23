//! The tables of `eval n=0..9 "..."`.

use super::harness::{check, session, session_after, sole_diagnostic};
use crate::Session;

/// The cells of a table, in order.
#[track_caller]
fn cells(session: &mut Session, table: &str) -> String {
    let report = session.run(&format!("eval {table};")).remove(0);
    assert_eq!(report.diagnostics(), [], "{table}");
    let values = report.details.values.iter();
    let values: Vec<&str> = values.map(|row| row.last().unwrap().as_str()).collect();
    values.join(" ")
}

#[test]
fn the_last_variable_heads_the_columns_and_the_others_the_slices() {
    check(
        r#"def n=8..11 "T[n]-n%2*100";"#,
        &["n: 8    9 10  11", "   1 -100  0 -99"],
    );
    check(
        r#"eval k=7 i=0..1, j=1..0 "T[i+j]=@1";"#,
        &[
            "k=7:",
            "  i=0:",
            "    j: 1 0",
            "       1 0",
            "  i=1:",
            "    j: 1 0",
            "       1 1",
        ],
    );
    check(r#"eval i=3 j=4..4 "T[i+j]";"#, &["1"]);
}

#[test]
fn a_term_is_computed_over_the_integers() {
    let mut session = session_after(r#"count ones n "i<n & T[i]=1";"#);
    for (table, expected) in [
        (r#"n=-2..2 "n*n-1""#, "3 0 -1 0 3"),
        (r#"n=_1..2 "T[n]""#, "? 0 1 1"),
        (r#"n=-1..1 "6/n""#, "-6 ? 6"),
        (r#"n=0..7 "F[n]""#, "0 1 0 0 1 0 1 0"),
        (r#"n=0..3 "T[n!=2]""#, "0 1 ? 0"),
        (r#"n=0..2 "T[T[n]+99999999999999999999999*n]""#, "0 1 0"),
        (r#"n=0..5 "2*ones[n]-n""#, "0 -1 0 1 0 1"),
    ] {
        assert_eq!(cells(&mut session, table), expected, "{table}");
    }
}

#[test]
fn a_predicate_gives_what_its_automaton_says() {
    let mut session = session_after(r#"def even "?msd_fib Ek n=2*k";"#);
    for (table, expected) in [
        (r#"n=0..2 "n-1<5""#, "0 1 1"),
        (r#"n=2..-2 "?msd_neg_2 n<0""#, "0 0 0 1 1"),
        (r#"n=3..6 "$even(n)""#, "0 1 0 1"),
        (r#"n=0..3 "?lsd_3 Ek n=3*k""#, "1 0 0 1"),
        (r#"n=0..1 "Ex x>5""#, "1 1"),
        (r#"n=0..3 "`(n=2)""#, "0 0 1 0"),
    ] {
        assert_eq!(cells(&mut session, table), expected, "{table}");
    }
}

#[test]
fn the_ranges_spare_the_rest_of_an_automaton() {
    let mut session = session();
    session.fuel = 10_000_000;
    let table = r#"x=0..3 "Ey y=99999989*x & y%2=1""#;
    assert_eq!(cells(&mut session, table), "0 1 0 1");
}

#[test]
fn a_faulty_table_is_explained() {
    for (table, message) in [
        (r#"i=0..3 "T[i+j]""#, "the free variable `j` has no range"),
        (r#"n=0 n=1 "n""#, "`n` is listed twice"),
        (r#"n=0.. "n""#, "expected a number, found `\"`"),
        (
            r#"n=-1..1 "n<1""#,
            "this variable is in msd_2, which has no number -1",
        ),
        (
            r#"i=0..9999 j=0..9999 "i""#,
            "a table may have at most 10000000 cells",
        ),
    ] {
        let error = sole_diagnostic(&mut session(), &format!("eval {table};"));
        assert_eq!(error.message(), message);
    }
}

#[test]
fn an_index_is_written_in_the_system_in_force() {
    let mut session = session();
    assert_eq!(
        cells(&mut session, r#"n=0..3 "?msd_fib F[n+1]""#),
        "1 0 0 1"
    );
    let report = session.run(r#"eval n=2 "F[n+1]";"#).remove(0);
    assert_eq!((report.output(), report.diagnostics().len()), ("?\n", 1));
    assert!(session.run(r#"eval n=2 "?msd_3 F[n+1]";"#)[0].failed());
}
