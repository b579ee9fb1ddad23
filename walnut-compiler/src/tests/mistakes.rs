//! The errors and warnings for what people get wrong, with their hints.

use super::harness::{check, check_in, session, sole_diagnostic};

#[test]
fn an_error_shows_its_place() {
    let error = sole_diagnostic(&mut session(), "\n\neval \"RSS[n]=1\";");
    let expected = [
        "there is no word `RSS`",
        " --> <script>:3:7",
        r#"3 | eval "RSS[n]=1";"#,
        "  |       ^^^",
        "  = hint: did you mean `RS`?",
    ];
    assert_eq!(error.to_string(), expected.join("\n"));
}

#[test]
fn an_unknown_name_gets_a_suggestion() {
    check(
        "An T[2*n]=T[n];",
        &[
            "error: there is no command `An`",
            r#"hint: a statement goes in quotes, as in `eval "An n>=0";`"#,
        ],
    );
    check(
        r#"evl "1=1";"#,
        &[
            "error: there is no command `evl`",
            "hint: did you mean `eval`?",
        ],
    );
    check(
        r#"eval "?msd_fob n=1";"#,
        &[
            "error: there is no number system `fob`",
            "hint: did you mean `fib`?",
        ],
    );
    check(
        r#"eval "$T(n)";"#,
        &[
            "error: there is no automaton `T`",
            "hint: `T` is a word: index it as in `T[n]`",
        ],
    );
    check(
        r#"eval "EVEN[n]=1";"#,
        &[
            "error: `EVEN` starts like a quantifier",
            "hint: put a dot before such a word: `.EVEN[n]`",
        ],
    );
}

#[test]
fn a_malformed_predicate_is_explained() {
    check(
        r#"eval "x+y+z";"#,
        &[
            "error: this is a number, where a statement is needed",
            "hint: compare it with something, as in `T[n]=1` or `x+y>0`",
        ],
    );
    check(
        r#"eval "(~T[x])=0";"#,
        &[
            "error: this is a number, where a statement is needed",
            "hint: compare it with something, as in `T[n]=1` or `x+y>0`",
        ],
    );
    for power in ["n < 2^70", "2^k = n", "x=1 & n = k^2"] {
        let error = sole_diagnostic(&mut session(), &format!(r#"eval "{power}";"#));
        assert!(
            error.message().starts_with("`^` is exclusive or"),
            "{power}"
        );
    }
    check(r#"eval "(x+y=0";"#, &["error: this `(` is never closed"]);
    check(
        r#"eval "1<x<3";"#,
        &[
            "error: comparisons cannot be chained",
            "hint: write `a<b & b<c`",
        ],
    );
    check(
        r#"eval "x=2n";"#,
        &[
            "error: expected an operator, found `n`",
            "hint: write a product with `*`, as in `2*n`",
        ],
    );
}

#[test]
fn impossible_arithmetic_is_explained() {
    check(
        r#"eval "x*y=1";"#,
        &[
            "error: two variables cannot be multiplied",
            "hint: one factor must be a constant or a letter; with full multiplication nothing \
             would be decidable",
        ],
    );
    check(r#"eval "x/T[x]=1";"#, &["error: division by zero"]);
    check(
        r#"eval "x>_1";"#,
        &[
            "error: the negative value -1 reaches a variable in msd_2, which has no negative \
             numbers",
            "hint: move it to the other side of the comparison, or work in `?msd_neg_2`",
        ],
    );
    check(
        r#"eval "MW[n+1]=1";"#,
        &[
            "error: an input of MW is in both msd_3 and msd_2, whose digits differ",
            "hint: MW reads msd_3: start the predicate with `?msd_3`",
        ],
    );
}

#[test]
fn a_malformed_command_is_explained() {
    check(
        r#"eval t"a=1";"#,
        &[
            "error: a space must separate the name from the quote",
            "hint: the form is: eval [NAME] [VARIABLE ...] \"PREDICATE\";  or  def NAME(VARIABLE, \
             ...) \"PREDICATE\";  or  eval VARIABLE=FIRST..LAST ... \"EXPRESSION\";",
        ],
    );
    check(
        r#"eval t n "i=1";"#,
        &["error: there are no matrices for `n`, which is not a free variable of the result"],
    );
    check(
        r#"def f(i) "i<j";"#,
        &[
            "error: the free variable `j` is missing from the parameters",
            "hint: add it to them, or quantify it with `Ej` or `Aj`",
        ],
    );
}

#[test]
fn a_malformed_pattern_is_explained() {
    check(
        r#"reg r msd_2 "(01";"#,
        &["error: malformed regular expression: unclosed group"],
    );
    check(
        r#"reg r msd_2 "1{2 3}";"#,
        &["error: expected `}`, found `3`"],
    );
    check(
        r#"reg r msd_2 msd_2 "01";"#,
        &[
            "error: this symbol does not have one digit for each of the 2 tracks",
            "hint: write a symbol as [0,0]",
        ],
    );
}

#[test]
fn a_failed_definition_hides_the_older_one() {
    check(
        r#"def a "n=1"; def a "n="; eval "$a(1)";"#,
        &[
            "a(n): 2 states, finite, 1 value",
            "  1",
            "error: expected a term or a formula, found the end",
            "error: the automaton `a` cannot be used, because its definition failed",
            "hint: define it again; an older definition would not be the one that was meant",
        ],
    );
}

#[test]
fn an_unused_variable_gets_a_warning() {
    check(
        r#"eval "Ex y=1";"#,
        &[
            "warning: `x` is quantified but never used",
            "hint: remove it, or check its spelling and the reach of the quantifier",
            "(y): 2 states, finite, 1 value",
            "  1",
        ],
    );
}

#[test]
fn a_mix_of_systems_gets_a_warning() {
    // The binary digits of `n+1` have no 11, and end in 1.
    check(
        r#"eval "F[n+1]=1";"#,
        &[
            "warning: F reads its input in msd_fib, but here it is written in msd_2, so the same \
             digits mean two different numbers",
            "hint: F reads msd_fib: start the predicate with `?msd_fib`",
            "(n): 3 states, infinite",
            "  0, 4, 8, 16, 20, 32, 36, 40, 64, 68, ...",
        ],
    );
    check(
        r#"eval "Ea a=1 & ?lsd_2 b=1";"#,
        &[
            "warning: this quantifies over a mix of msd and lsd tracks, where a value that needs \
             more digits than the others can be missed",
            "hint: bring the tracks into one direction with `reverse`",
            "(b): 2 states, finite, 1 value",
            "  1",
        ],
    );
}

#[test]
fn an_automaton_that_is_no_set_of_numbers_gets_a_warning() {
    check(
        r#"reg r msd_2 "10*"; eval "$r(n)";"#,
        &[
            "r: 2 states",
            "warning: $r is not closed under padding: its answer on a number depends on the zeros \
             around it",
            "hint: allow any number of zeros, as in \"0*10*\" for msd, or repair it with \
             `fixleadzero`",
            "(n): 2 states, infinite",
            "  1, 2, 4, 8, 16, 32, 64, 128, 256, 512, ...",
        ],
    );
    // The states accept digit strings, none of which is a number.
    check(
        r#"reg r msd_fib "0*11"; eval "?msd_fib $r(n)";"#,
        &[
            "r: 3 states",
            "warning: $r accepts digit strings that are not valid in msd_fib, which can be \
             taken for values",
            r#"hint: define it again with only the valid ones, as in `def r "?msd_fib $r(n) & n=n";`"#,
            "(n): 3 states, empty",
        ],
    );
}

#[test]
fn each_command_has_its_own_warnings_and_a_note_appears_once() {
    let mut session = session();
    for report in session.run(r#"eval "F[1]=1"; eval "F[4]=1 & F[1]=1";"#) {
        let [warning] = report.diagnostics() else {
            panic!("{report:?}");
        };
        assert!(
            warning
                .message()
                .starts_with("F reads its input in msd_fib")
        );
    }
    check_in(
        &mut session,
        r#"[strategy 1 BRZ] eval "1=1"; [earlyExistTermination]eval "1=1";"#,
        &[
            "note: this prefix is accepted and ignored: the engine chooses its own methods",
            "TRUE",
            "TRUE",
        ],
    );
}

#[test]
fn a_fault_in_the_head_of_a_standalone_item_is_shown_there() {
    let error = |items: &[&str]| {
        crate::Session::default()
            .standalone(crate::Language::C, items)
            .unwrap_err()
    };
    assert_eq!(
        error(&["f(x y): x=y"]).location(),
        Some(("<predicate>", 1, 5))
    );
    assert_eq!(
        error(&["n=0", "n=1"]).message(),
        "two functions would be called `holds`"
    );
    let file = crate::Session::default()
        .standalone(crate::Language::C, &["xor: a!=b"])
        .unwrap();
    assert_eq!(
        file.warnings()[0].message(),
        "`xor` is taken in C++, or by some C compilers or headers"
    );
}
