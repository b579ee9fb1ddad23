//! How a script is read: text from elsewhere, comments, and where commands end, also when a quote
//! or a terminator is missing.

use super::harness::check;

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
                         def NAME(VARIABLE, ...) \"PREDICATE\";";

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
            "error: expected a term or an operator, found `:`",
            "hint: is a closing quote missing before this?",
            "TRUE",
        ],
    );
}
