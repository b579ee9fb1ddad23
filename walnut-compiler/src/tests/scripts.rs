//! How a script is read: text from elsewhere, comments, and where commands end, also when a quote
//! or a terminator is missing.

use super::harness::{check, session, session_after};

#[test]
fn text_that_is_pasted_from_a_paper_works() {
    check(
        "eval “¬∃k k+1≤n ∧ k≠0”;",
        &["(n): 2 states, finite, 2 values", "  0, 1"],
    );
    check(
        "[Walnut]$ eval\u{a0}\"˜(n−1<1)\" # why\n;",
        &[
            "(n): 3 states, infinite",
            "  0, 2, 3, 4, 5, 6, 7, 8, 9, 10, ...",
        ],
    );
    check(
        "eval \"?msd_ﬁb n=1 |\n# \"not\"; this\n n=2\"",
        &["(n): 3 states, finite, 2 values", "  1, 2"],
    );
}

#[test]
fn text_after_a_terminator_is_a_comment_or_gets_a_warning() {
    check(
        r#"eval "1=2"; eval "1=1"; // eval "1=2";"#,
        &["FALSE", "TRUE"],
    );
    check(
        "eval \"1=1\"; test the next one too\neval \"1=2\";",
        &[
            "TRUE",
            "warning: this text after a command is skipped",
            "hint: start a comment with `#`",
            "FALSE",
        ],
    );
}

#[test]
fn a_misspelt_command_after_another_is_an_error() {
    check(
        r#"eval "1=1"; asert "1=2";"#,
        &[
            "TRUE",
            "error: there is no command `asert`",
            "hint: did you mean `assert`?",
        ],
    );
}

#[test]
fn nothing_runs_after_exit() {
    check(r#"exit; eval "1=1";"#, &[]);
}

const EVAL_HINT: &str = "hint: the form is: eval [NAME] [VARIABLE ...] \"PREDICATE\";  or  \
                         def NAME(VARIABLE, ...) \"PREDICATE\";  or  \
                         eval VARIABLE=FIRST..LAST ... \"EXPRESSION\";";

#[test]
fn a_missing_closing_quote_costs_one_command() {
    const ERROR: &str = "error: this quote is never closed";
    const REG_HINT: &str = r#"hint: the form is: reg NAME TRACK ... "PATTERN";"#;
    const MACRO_HINT: &str = r#"hint: the form is: macro NAME "TEMPLATE";"#;
    const LOAD_HINT: &str = "hint: the form is: load FILE;";
    const MORPHISM_HINT: &str = r#"hint: the form is: morphism NAME "LETTER->LETTERS ...";"#;
    const TWO_MORE: &str = "eval \"1=2\";\neval \"1=1 &\n2=2\";";
    for (faulty, hint) in [
        ("eval a \"1=1;\n", EVAL_HINT),
        ("eval a “1=1;  \n\n", EVAL_HINT),
        ("eval a \"1=1 &\n 2=2;\n", EVAL_HINT),
        ("eval a \"1=1; # a note\n", EVAL_HINT),
        ("eval a \"1=1; a note\n", EVAL_HINT),
        ("eval a \"1=1; ", EVAL_HINT),
        ("eval a \"1=1\n", EVAL_HINT),
        ("reg a msd_2 \"0*;\n", REG_HINT),
        ("macro a \"%0=1;\n", MACRO_HINT),
        ("load \"a.txt;\n", LOAD_HINT),
        ("morphism m \"0->01\n1->10;\n", MORPHISM_HINT),
        ("morphism m \"0->01; 1->10; ", MORPHISM_HINT),
    ] {
        check(
            &format!("{faulty}{TWO_MORE}"),
            &[ERROR, hint, "FALSE", "TRUE"],
        );
    }
    check(
        &format!("eval a \"1=1::\n{TWO_MORE}"),
        &[
            ERROR,
            EVAL_HINT,
            "total computation time: _ms",
            "FALSE",
            "TRUE",
        ],
    );
}

#[test]
fn a_missing_opening_quote_costs_one_command() {
    check(
        "eval a 1=1\";\neval \"1=2\";",
        &[
            "error: expected a predicate in quotes, found `1`",
            EVAL_HINT,
            "FALSE",
        ],
    );
}

#[test]
fn what_only_looks_like_an_end_is_none() {
    check(
        "morphism m \"0->01; 1->10\n\";\npromote W m; eval \"An W[n]=T[n]\";",
        &["W: 2 states", "TRUE"],
    );
    check(
        "eval \"Etest,list\ntest=1 &\n# eval \"1=2\";\nlist=2\";",
        &["TRUE", "witness: test = 1, list = 2"],
    );
    check(
        r#"eval "Ex: x=1"; eval "1=1";"#,
        &[
            "error: expected a term or a formula, found `:`",
            "hint: is a closing quote missing before this?",
            "TRUE",
        ],
    );
}

#[test]
fn a_missing_terminator_costs_one_command() {
    for faulty in [
        "values T 3\n",
        "values T 3 ",
        "values T # no number\n\n",
        "def a \"n=1\"\n",
        "def a \"n=1 &\nn=1\" ",
        "union c b b\n",
        "list\n",
        "load a.txt\n",
        "eval \"1=1\"\n[Walnut]$ ",
    ] {
        for next in [
            r#"def b "T[n]=0";"#,
            "def b\n\"T[n]=\n0\";",
            "union b evil;",
        ] {
            let mut session = session_after(r#"def b "T[n]=1"; def evil "T[n]=0";"#);
            let reports = session.run(&format!("{faulty}{next}\neval \"$b(1)\";"));
            assert_eq!(reports.len(), 3, "{faulty}{next}");
            let [error] = reports[0].diagnostics() else {
                panic!("{reports:?}");
            };
            assert_eq!(error.message(), "a `;` is missing after this command");
            let last_line = reports[0].text().lines().count();
            assert_eq!(error.location().unwrap().1, last_line, "{faulty}");
            assert_eq!(reports[2].verdict(), Some(false), "{faulty}{next}");
        }
    }
}

#[test]
fn each_missing_terminator_fails_its_own_definition() {
    let reports = session().run(
        "word T[n] \"1\"\nword RS[n] \"1\"\n[strategy 1 BRZ]\ndef a \"n=1\";
         eval \"T[0]=0\"; eval \"RS[0]=0\"; eval \"$a(1)\";",
    );
    let failures: Vec<bool> = reports.iter().map(|report| report.failed()).collect();
    assert_eq!(failures, [true, true, false, true, true, false]);
}

#[test]
fn no_slip_in_a_definition_leaves_the_older_one_in_use() {
    for slip in [
        r#"dfe b "T[n]=0";"#,
        r#"Def b "T[n]=0";"#,
        r#"define b "T[n]=0";"#,
        r#"defb "T[n]=0";"#,
        r#"b = "T[n]=0";"#,
        r#"def $b "T[n]=0";"#,
        r#"> def b "T[n]=0";"#,
        r#"[stratgy 1 BRZ] def b "T[n]=0";"#,
        "unoin b evil;",
        "concatenate b evil evil;",
        r#"regex b msd_2 "0*";"#,
        r#"def: b "T[n]=0";"#,
        r#"list; valeus T 3; def b "T[n]=0"; list;"#,
        r#"list; define b "T[n]=0"; # a note"#,
        r#"list; dfe b "T[n]=0""#,
        r#"list; [stratgy 1 BRZ] def b "T[n]=0";"#,
        "list; def b\n# a note\n\"T[n]=0\";",
        "eval \"1=1\"\ndefine b \"T[n]=0\";",
        r#"eval "1=1" dfe b "T[n]=0";"#,
        r#"dfe a "1=1" def b "T[n]=0";"#,
        "list; unoin b evil;",
        "list; def b\n\"T[n]=0\";",
        "values T 3\ndfe b \"T[n]=0\";",
        "values T 3\ndef b T[n]=0;",
        "% a note\ndef b \"T[n]=0\";",
        "def a \"n=1\ndef b \"T[n]=\n0\";",
    ] {
        let mut session = session_after(r#"def b "T[n]=1"; def evil "T[n]=0";"#);
        let reports = session.run(&format!("{slip}\neval \"$b(1)\";"));
        let last = reports.last().unwrap();
        assert!(last.failed() || last.verdict() == Some(false), "{slip}");
    }
}

#[test]
fn a_slip_elsewhere_leaves_the_names_alone() {
    for slip in [
        "valuse T 3;",
        "show word T;",
        "list; reverses T exactly: see the paper",
        "list; combined T and P; see above",
        r#"list; % word T[n] "1";"#,
        r#"list; was word T[n] "1";"#,
        "list; word T is nice",
        "list; def T\nlist;",
    ] {
        let reports = session().run(&format!("{slip}\neval \"T[0]=0\";"));
        assert_eq!(reports.last().unwrap().verdict(), Some(true), "{slip}");
    }
}

#[test]
fn a_keyword_may_still_be_a_name_at_the_start_of_a_line() {
    let mut session = session_after(
        r#"def star "n=1"; def a "n=2"; union c a
                                       star a a;"#,
    );
    assert_eq!(session.run(r#"eval "$c(1)";"#)[0].verdict(), Some(true));
}

#[test]
fn no_part_runs_of_a_command_that_fails_for_another_reason() {
    for command in [
        "union c none star a a;",
        "union c none\nstar a a;",
        "union c none\nexit;",
    ] {
        let mut session = session_after(r#"def star "n=1"; def exit "n=1"; def a "n=2";"#);
        let reports = session.run(&format!("{command} values $a;"));
        let message = reports[0].diagnostics()[0].message();
        assert_eq!(message, "there is no automaton `none`");
        assert_eq!(reports[1].output(), "2\n");
    }
}
