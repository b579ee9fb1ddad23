//! Names that differ only in case. These hold on any disk; `.ci/run` repeats them on one that ignores case.

use std::fs;

use crate::{folder, walnut};

#[test]
fn a_file_of_another_spelling_shadows_no_built_in_word() {
    let home = folder();
    let definitions =
        r#"word t[n] "7"; morphism m "0->001 1->01"; numeration f m; ost FIB [] [3];"#;
    let questions =
        r#"values T 4; values F 4; values t 2; values f 4; def a "?msd_fib n=4"; test a 1;"#;
    let answers =
        "0, 1, 1, 0\n0, 1, 0, 0\n7, 7\n0, 0, 1, 0\na(n): 4 states, finite, 1 value\n  4\n101\n";
    assert!(
        walnut(home.path(), &[], format!("{definitions} {questions}"))
            .out
            .ends_with(answers)
    );
    assert_eq!(walnut(home.path(), &[], questions).out, answers);
}

#[test]
fn two_spellings_are_two_definitions_in_this_run_and_the_next() {
    for threads in ["--threads=1", "--threads=2"] {
        let home = folder();
        let definitions = r#"def a "n=0"; def pq "n=1"; def Pq "n=9"; def PQ "n=3"; def Pq "n=2"; export $PQ ba;"#;
        let question = r#"assert "$pq(1) & $Pq(2) & $PQ(3)";"#;
        let ran = walnut(home.path(), &[threads], format!("{definitions} {question}"));
        assert_eq!(ran.status, Some(0), "{ran:?}");
        assert_eq!(walnut(home.path(), &[], question).out, "TRUE\n");
        assert!(
            walnut(home.path(), &[], "list;")
                .out
                .starts_with("automata: PQ Pq a pq\n")
        );
        assert!(
            walnut(home.path(), &["eval", "$pQ(1)"], "")
                .err
                .contains("there is no automaton `pQ`")
        );
        for folder in ["Automata Library", "Result"] {
            let text = fs::read_to_string(home.path().join(folder).join("pq.txt")).unwrap();
            assert_eq!(text, "msd_2\n\n0 0\n0 -> 0\n1 -> 1\n\n1 1\n");
        }
    }
}

#[test]
fn a_side_file_opens_on_any_disk() {
    let home = folder();
    fs::create_dir(home.path().join("Automata Library")).unwrap();
    fs::write(
        home.path().join("Automata Library/P~86023fcf.txt"),
        "true\n",
    )
    .unwrap();
    assert_eq!(walnut(home.path(), &["eval", "$P()"], "").out, "TRUE\n");
}
