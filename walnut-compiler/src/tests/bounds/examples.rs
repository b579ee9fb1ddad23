//! Known constants, sentences about them, and mistakes.

use crate::tests::harness::{check, run, session, session_after, sole_diagnostic};

const WYTHOFF: &str = r#"beatty a "(1+sqrt(5))/2";"#;

/// The exact text of each bound, with a `!` if it is attained, or `-` if it is missing.
fn exact(definitions: &str, command: &str) -> String {
    let report = session_after(definitions)
        .try_run(command)
        .unwrap()
        .remove(0);
    let bounds = report.details.bounds.unwrap();
    let text = |(_, bound): (_, Option<&crate::commands::ShownBound>)| match bound {
        None => "-".to_string(),
        Some(bound) => {
            bound
                .exact
                .clone()
                .unwrap_or(bound.decimal.chars().take(8).collect())
                + if bound.attained.is_some() { "!" } else { "" }
        }
    };
    bounds.named().map(text).join("; ")
}

#[test]
fn the_critical_exponent_of_the_fibonacci_word_is_shown_with_its_family() {
    check(
        r#"bounds "n/p" "?msd_fib n>=p & p>0 & Ei At t+p<n => F[i+t]=F[i+t+p]";"#,
        &[
            "inf:    1, attained at n = 1, p = 1",
            "liminf: 1",
            "        along (n, p) = (1, 1), (4, 4), (12, 12), (33, 33), ..., with the digits 1(01)* and 1(01)*",
            "limsup: (5 + sqrt(5))/2 = 3.618033988749895",
            "        along (n, p) = (26, 8), (73, 21), (196, 55), (518, 144), ..., with the digits 1001(01)*000 and 10(00)*000",
            "sup:    (5 + sqrt(5))/2 = 3.618033988749895, never reached",
        ],
    );
}

#[test]
fn known_bounds_are_found() {
    let powers = "p>0 & Ei At t+p<n => W[i+t]=W[i+t+p]";
    for (definitions, arguments, expected) in [
        (
            "reverse W T;",
            format!(r#""n/p" "?lsd_2 {powers}""#),
            "0!; 0; 2; 2!",
        ),
        (
            "minimize W TR;",
            format!(r#""n/p" "?msd_trib {powers}""#),
            "0!; 0; root(2*x^3 - 12*x^2 + 22*x - 13); root(2*x^3 - 12*x^2 + 22*x - 13)",
        ),
        (
            "ost W [] [2];",
            format!(r#""n/p" "?msd_W {powers}""#),
            "0!; 0; 3 + sqrt(2); 3 + sqrt(2)",
        ),
        (
            r#"count c n "Aj j<i => Et t<n & T[i+t]!=T[j+t]";"#,
            r#""c[n]/n - 3" "n>0""#.into(),
            "-1!; 0; 1/3; 1/3",
        ),
        (
            WYTHOFF,
            r#""n*(1+sqrt(5))/2 - $a(n)" "?msd_fib n>0""#.into(),
            "0; 0; 1; 1",
        ),
        (
            r#"beatty b "sqrt(3)";"#,
            r#""-$b(n) + n*sqrt(3)" "?msd_b n>=0""#.into(),
            "0!; 0; 1; 1",
        ),
        (
            r#"word L[n] "T[n]-3";"#,
            r#""L[n]/2""#.into(),
            "-3/2!; -3/2; -1; -1!",
        ),
        ("", r#""y/x" "x>0 & y>x""#.into(), "1; 1; inf; inf"),
        ("", r#""y/x" "x=1 | (x>1 & y=x)""#.into(), "0!; 1; 1; inf"),
        ("", r#""y/(x-9)" "x<9 & y=2""#.into(), "-2!; -; -; -2/9!"),
        (
            "",
            r#""x-y" "?msd_neg_2 x<y & y<x+5""#.into(),
            "-4!; -4; -1; -1!",
        ),
        (
            r#"count z n "?msd_trib i<n & TR[i]=0";"#,
            r#""z[n]*root(x^3-x^2-x-1) - n""#.into(),
            "-0.84830; -0.84830; 1.428659; 1.428659",
        ),
    ] {
        assert_eq!(
            exact(definitions, &format!("bounds {arguments};")),
            expected,
            "{arguments}"
        );
    }
}

#[test]
fn known_densities_are_found() {
    for (pattern, predicate, expected) in [
        ("(0|1)*111(00)*", "~$r(n)", ["5/6"; 2]),
        ("0*11(0|1)*", "$r(n)", ["1/3", "1/2"]),
        ("0*1((0|1)(0|1))*", "$r(n)", ["1/3", "2/3"]),
        ("0", "?lsd_fib n%7=2", ["1/7"; 2]),
        ("0", "?msd_fib F[n]=1", ["(3 - sqrt(5))/2"; 2]),
        ("0", "?msd_trib TR[n]=0", ["root(x^3 + x^2 + x - 1)"; 2]),
        ("0", "T[n]=T[n+37] & T[3*n]=1 & n<0", ["0"; 2]),
    ] {
        let found = exact(
            &format!(r#"reg r msd_2 "{pattern}";"#),
            &format!(r#"density "{predicate}";"#),
        );
        assert_eq!(
            found,
            format!("-; {}; -", expected.join("; ")),
            "{predicate}"
        );
    }
}

#[test]
fn a_sentence_may_compare_with_an_irrational_number() {
    let mut session = session_after(&format!(
        r#"{WYTHOFF} reverse $r $a; count z n "?msd_trib i<n & TR[i]=0";"#
    ));
    for (sentence, expected) in [
        ("?msd_fib An,y $a(n,y) => n*(1+sqrt(5))/2 - y < 1", "TRUE"),
        (
            "?lsd_fib An,y $r(n,y) => (0 <= n*(1+sqrt(5))/2 - y & n*(1+sqrt(5))/2 - y < 1)",
            "TRUE",
        ),
        (
            "?msd_fib An n*(1+sqrt(5))/2 > $a(n)",
            "FALSE counterexample: n = 0",
        ),
        (
            "?lsd_fib An n*(1+sqrt(5))/2 - $r(n) < 999/1000",
            "FALSE counterexample: n = 987",
        ),
        ("?msd_fib En n>0 & $a(n)/n >= (1+sqrt(5))/2", "FALSE"),
        (
            "?msd_fib En,m n*sqrt(5) - m > 1/3 & n*sqrt(5) - m < 34/100",
            "TRUE witness: n = 209, m = 467",
        ),
        (
            "?lsd_pell Ax,y (Ek x=2*k+1) => (x*sqrt(2)-y < 0 & x*sqrt(2)-y > -30)",
            "FALSE counterexample: x = 1, y = 0",
        ),
        ("An (n+1)/(-n-1) < sqrt(1)", "TRUE"),
        ("?msd_fib An,m n*sqrt(5) < m => n*sqrt(5) <= m+1", "TRUE"),
        ("?msd_fib En,m n>0 & n*sqrt(5) = m", "FALSE"),
        ("?msd_fib An n*sqrt(20) < 9 <=> n<=2", "TRUE"),
        (
            "?msd_fib An n > -sqrt(5) & (n >= 3*sqrt(5) <=> n>6)",
            "TRUE",
        ),
        ("?msd_trib An z[n]*root(x^3-x^2-x-1) - n < 143/100", "TRUE"),
        ("root(x^2-3*x+2, 1) = 1 & sqrt(9/4) = 3/2", "TRUE"),
    ] {
        let said = run(&mut session, &format!(r#"eval "{sentence}";"#));
        assert_eq!(said.trim().replace('\n', " "), expected, "{sentence}");
    }
}

#[test]
fn a_conjecture_fails_late() {
    let script = r#"morphism m "0->1 1->101010"; numeration s m; count seen a "?msd_s k<a & s[k]=0"; guess $f seen;
        def position(n,a) "?msd_s s[a-1]=0 & $f(a,n)";"#;
    let said = run(
        &mut session_after(script),
        r#"eval "?msd_s An n*(9+sqrt(21))/6 - $position(n) < 2";"#,
    );
    assert_eq!(said, "FALSE\ncounterexample: n = 8933313\n");
}

#[test]
fn the_names_of_roots_stay_free_for_variables() {
    run(&mut session(), r#"assert "Asqrt,root sqrt+root>=root";"#);
}

#[test]
fn each_mistake_is_named() {
    for (command, reason) in [
        (r#"bounds "n" "n<0""#, "no tuple satisfies"),
        (
            r#"bounds "n/(p-3)" "n=p""#,
            "the denominator is 0 at n = 3, p = 3",
        ),
        (
            r#"bounds "1/(2*n-3)""#,
            "positive at n = 2, and negative at n = 0",
        ),
        (
            r#"bounds "n*sqrt(2)" "?msd_fib n>0""#,
            "`sqrt(2)` lies outside the field of msd_fib",
        ),
        (r#"bounds "n*sqrt(2)""#, "only the rational numbers"),
        (r#"bounds "n*m" "n<m""#, "neither linear"),
        (r#"bounds "n/m + m/n" "n<m""#, "neither linear"),
        (r#"bounds "n/q" "n>0""#, "`q` is not a free variable"),
        (r#"bounds "n/(2-2)""#, "division by zero"),
        (r#"bounds "7""#, "no free variable"),
        (r#"bounds "n/m" "n>0 & ?msd_3 m>0""#, "do not grow alike"),
        (r#"bounds "n/m" "n>0 & ?lsd_2 m>0""#, "one direction"),
        (r#"bounds "n*sqrt(n)""#, "takes a constant"),
        (r#"bounds "n*sqrt(-2)""#, "not real"),
        (r#"bounds "n*root(x^2+1)""#, "has 0 real roots"),
        (r#"bounds "n*root(x^2-y)""#, "one variable"),
        (r#"bounds "n*root(x^99-2)""#, "the degree may be at most"),
        (r#"bounds "T[sqrt(4)]""#, "an integer is needed"),
        (r#"density "n<m""#, "one free variable"),
        (r#"density "?msd_neg_2 n>0""#, "natural numbers"),
        (r#"def p "?msd_fib n*sqrt(5) < m""#, "only a sentence"),
        (r#"eval "?msd_fib An Em n*sqrt(5) < m""#, "only a sentence"),
        (r#"eval "?msd_fib An,m 1/(n-m) < sqrt(5)""#, "either sign"),
    ] {
        let error = sole_diagnostic(&mut session(), &format!("{command};"));
        assert!(
            error.message().contains(reason) && error.location().is_some(),
            "{command}: {error}"
        );
    }
    let error = sole_diagnostic(
        &mut session_after(WYTHOFF),
        r#"bounds "1/(n*(1+sqrt(5))/2 - $a(n))" "?msd_fib n>0";"#,
    );
    assert!(error.message().contains("arbitrarily close to 0"));
    assert!(run(&mut session(), r#"bounds "n" "n<5";"#).contains("only finitely many tuples"));
}
