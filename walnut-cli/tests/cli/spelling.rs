//! Names that differ only in case.
//!
//! These tests hold on any disk; `.ci/run` repeats them on one that ignores case.

use crate::harness::{Folder, text_of};

#[test]
fn a_file_of_another_spelling_shadows_no_built_in_word() {
    let definitions =
        r#"word t[n] "7"; morphism m "0->001 1->01"; numeration f m; ost FIB [] [3];"#;
    let defined = text_of(&[
        "t: 1 state",
        "msd_f: digits 0 to 2, and a proved adder of 16 states",
        "f: the fixed point, a word of 2 states",
        "msd_FIB: digits 0 to 3, and a proved adder of 16 states",
        "FIB: the Sturmian word, a word of 3 states",
    ]);
    let questions =
        r#"values T 4; values F 4; values t 2; values f 4; def a "?msd_fib n=4"; test a 1;"#;
    let answers = text_of(&[
        "0, 1, 1, 0",
        "0, 1, 0, 0",
        "7, 7",
        "0, 0, 1, 0",
        "a(n): 4 states, finite, 1 value",
        "  4",
        "101",
    ]);
    let home = Folder::new();
    let first_run = home.walnut(&[], format!("{definitions} {questions}"));
    assert_eq!(first_run.success(), defined + &answers);
    assert_eq!(home.walnut(&[], questions).success(), answers);
}

#[test]
fn two_spellings_are_two_definitions_in_this_run_and_the_next() {
    let definitions =
        r#"def a "n=0"; def pq "n=1"; def Pq "n=9"; def PQ "n=3"; def Pq "n=2"; export $PQ ba;"#;
    let question = r#"assert "$pq(1) & $Pq(2) & $PQ(3)";"#;
    for threads in ["--threads=1", "--threads=2"] {
        let home = Folder::new();
        // Where the disk ignores case, notes on standard error name the side files.
        let first_run = home.walnut(&[threads], format!("{definitions} {question}"));
        assert_eq!(first_run.status, Some(0), "{first_run:?}");
        assert_eq!(first_run.stdout.lines().last(), Some("TRUE"));
        assert_eq!(home.walnut(&[], question).success(), "TRUE\n");

        let list = home.walnut(&[], "list;").success();
        assert_eq!(list.lines().next(), Some("automata: PQ Pq a pq"));
        let fourth_spelling = home.walnut(&["eval", "$pQ(1)"], "");
        fourth_spelling.check(1, "", &["error: there is no automaton `pQ`"]);

        // The first spelling keeps its files.
        for file in ["Automata Library/pq.txt", "Result/pq.txt"] {
            assert_eq!(home.read(file), "msd_2\n\n0 0\n0 -> 0\n1 -> 1\n\n1 1\n");
        }
    }
}

#[test]
fn a_side_file_opens_on_any_disk() {
    let home = Folder::new();
    home.write("Automata Library/P~86023fcf.txt", "true\n");
    assert_eq!(home.walnut(&["eval", "$P()"], "").success(), "TRUE\n");
}
