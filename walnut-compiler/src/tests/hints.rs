//! Following a hint mends the input.

use super::harness::{run, session, sole_diagnostic};

const DEFINITIONS: &str = r#"def odd "n%2=1"; reg ones msd_fib "0*1*"; count c n "i<n & i<2";
    morphism fib "0->01 1->0"; morphism mu "0->01 1->10"; macro small "%0<5";
    def mixed "(?msd_4 x=1) & y=2";"#;

/// `faulty` must give diagnostics, whose hints have `advice` in backquotes. With that put for the
/// `%%` of `mended`, the last command must give none.
#[track_caller]
fn check_mended(faulty: &str, advice: &str, mended: &str) {
    let mut session = session();
    run(&mut session, DEFINITIONS);
    let diagnostics = session.run(faulty).remove(0).diagnostics;
    assert!(!diagnostics.is_empty(), "{faulty}");
    for hint in diagnostics.iter().map(|own| own.hint().unwrap_or_default()) {
        assert!(hint.contains(&format!("`{advice}`")), "{faulty}: {hint}");
    }
    let reports = session.run(&mended.replace("%%", advice));
    assert!(reports.iter().all(|report| !report.failed()), "{mended}");
    assert_eq!(reports.last().unwrap().diagnostics(), [], "{mended}");
}

#[test]
fn a_clash_of_systems_is_mended() {
    let counting = r#"count r n "?msd_4 k<=n & RS[k]=0";"#;
    check_mended(counting, "?msd_2", r#"count r n "%% k<=n & RS[k]=0";"#);
    check_mended(
        counting,
        "convert new msd_4 RS;",
        r#"%% count r n "?msd_4 k<=n & new[k]=0";"#,
    );
    check_mended(
        r#"eval "$mixed(x+1, y+1)";"#,
        "?msd_4",
        r#"eval "$mixed(%% x+1, y+1)";"#,
    );
    check_mended(r#"eval "MW[n+1]=1";"#, "?msd_3", r#"eval "%% MW[n+1]=1";"#);
    check_mended(
        r#"eval "n>0 & F[n]=1";"#,
        "?msd_fib",
        r#"eval "%% n>0 & F[n]=1";"#,
    );
    check_mended(
        r#"eval "?msd_3 F[n+1]=1";"#,
        "?msd_fib",
        r#"eval "%% F[n+1]=1";"#,
    );
    check_mended(
        r#"eval "?lsd_2 T[n]=1";"#,
        "reverse new T;",
        r#"%% eval "?lsd_2 new[n]=1";"#,
    );
    check_mended(
        r#"eval "?msd_8 $odd(n+1)";"#,
        "convert $new msd_8 $odd;",
        r#"%% eval "?msd_8 $new(n+1)";"#,
    );
    check_mended(
        r#"eval "T[n]=PR[n]";"#,
        "reverse new PR;",
        r#"%% eval "T[n]=new[n]";"#,
    );
    check_mended(
        r#"eval "n<9 & ?msd_3 n>1";"#,
        "?msd_3",
        r#"eval "%% n<9 & n>1";"#,
    );
}

#[test]
fn a_clash_that_no_prefix_mends_gets_no_such_advice() {
    let error = sole_diagnostic(&mut session(), r#"eval "T[n]=MW[n]";"#);
    let hint = "T reads msd_2 and MW msd_3, so they cannot share a number";
    assert_eq!(error.hint(), Some(hint));
}

#[test]
fn a_name_of_the_wrong_kind_is_mended() {
    check_mended("inf T;", r#"def new "T[n]=1";"#, "%% inf new;");
    check_mended("minimize W odd;", "combine new odd;", "%% minimize W new;");
    check_mended("minimize W mu;", "promote new mu;", "%% minimize W new;");
    check_mended("equal c T;", r#"count new[n] "T[n]";"#, "%% equal c new;");
    check_mended("reverse W c;", "word new c;", "%% reverse W new;");
    check_mended("reverse a odd;", "$odd", "reverse a %%;");
    check_mended("values $T 3;", "T", "values %% 3;");
    check_mended("reverse W $T;", "T", "reverse W %%;");
    check_mended(r#"eval "odd[n]";"#, "$odd(n)", r#"eval "%%";"#);
    check_mended(r#"eval "$T(n)=1";"#, "T[n]", r#"eval "%%=1";"#);
    check_mended(r#"eval "$small(n)";"#, "#small(n)", r#"eval "%%";"#);
}

#[test]
fn a_name_like_a_quantifier_is_mended() {
    check_mended(r#"eval "x<END";"#, "end", r#"eval "x<%%";"#);
    check_mended(r#"eval "T[Index]=1";"#, "index", r#"eval "T[%%]=1";"#);
    check_mended(r#"eval "Ab+1<x";"#, "ab", r#"eval "%%+1<x";"#);
}

#[test]
fn a_doubtful_automaton_or_word_is_mended() {
    check_mended(
        r#"eval "?msd_fib An $ones(n) => n<2";"#,
        r#"def ones "?msd_fib $ones(n) & n=n";"#,
        r#"%% eval "?msd_fib An $ones(n) => n<2";"#,
    );
    check_mended(
        "promote W fib;",
        "numeration W fib;",
        r#"%% eval "?msd_W An W[n]<2";"#,
    );
}

#[test]
fn a_surprising_grouping_is_mended() {
    let with_atoms = |text: &str| {
        text.replace('a', "x=1")
            .replace('b', "y=1")
            .replace('c', "z=1")
    };
    for (faulty, mended) in [
        ("a | b & c", "a | (b & c)"),
        ("a ^ b & c", "a ^ (b & c)"),
        ("a | b ^ c", "a | (b ^ c)"),
        ("a & a | b & c", "a | (b & c)"),
        ("a => b => c", "a => (b => c)"),
    ] {
        let warning = sole_diagnostic(&mut session(), &format!("def \"{}\";", with_atoms(faulty)));
        assert!(warning.hint().unwrap().contains(mended), "{faulty}");
        run(&mut session(), &format!("def \"{}\";", with_atoms(mended)));
    }
    for clear in [
        "a & b | c",
        "(a | b) & c",
        "a ^ b | c",
        "a | Ex a & b",
        "a | b => a & c",
    ] {
        run(&mut session(), &format!("def \"{}\";", with_atoms(clear)));
    }
}
