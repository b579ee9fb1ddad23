//! Predicates and scripts: the manual's examples, the corners, and the messages.

use super::{check, session, transcript};

#[test]
fn the_manuals_examples_hold() {
    const SUM: &str = r#"def sum10 "x+y=10";"#;
    check(&[
        (
            r#"eval four "a=4";"#,
            "four(a): 4 states, finite, 1 value\n  4\n",
        ),
        (r#"eval t "?lsd_3 a<5";"#, "  0, 1, 2, 3, 4\n"),
        (
            r#"eval t "b=a+1";"#,
            "t(a, b): 2 states, infinite\n  (0, 1), (1, 2),",
        ),
        (
            r#"eval "Ei n>0 & (Ak k<n => T[i+k]=T[i+n+k])";"#,
            "1, 2, 3, 4, 6, 8, 12, 16, 24, 32, ...",
        ),
        (
            r#"eval "~(Ei,n n>0 & (Ak k<=n => T[i+k]=T[i+n+k]))";"#,
            "TRUE\n",
        ),
        (r#"eval "Ax Ey x=2*y | x=2*y+1";"#, "TRUE\n"),
        (r#"eval "(Ex x<0) & y=2";"#, "FALSE\n"),
        (r#"eval "(Ax x<x+1) & y=2";"#, "1 value\n  2\n"),
        (r#"eval "0<=(a-1+1)";"#, "  1, 2,"),
        (
            &format!(r#"{SUM} eval "Ea a>=8 & $sum10(b,a)";"#),
            "  0, 1, 2\n",
        ),
        (&format!(r#"{SUM} eval "$sum10(a,a)";"#), "1 value\n  5\n"),
        (
            &format!(r#"{SUM} eval "$sum10(a-2,3*a)";"#),
            "1 value\n  3\n",
        ),
        (
            &format!(r#"{SUM} eval "Eb $sum10(a,b+3=10)";"#),
            "1 value\n  3\n",
        ),
        (
            &format!(r#"{SUM} eval "$sum10(a=b,4)";"#),
            "exactly one free variable, but this has 2",
        ),
        (
            &format!(r#"{SUM} eval "$sum10(x,y,z)";"#),
            "$sum10 takes 2 arguments, but is given 3",
        ),
        (
            r##"macro pal "?%0 Ak k<n => %1[i+k] = %1[i+n-1-k]"; eval "Ei #pal(msd_2,T)";"##,
            "0, 1, 2, 3, 4, 6, 8, 10,",
        ),
        (
            r#"reg p {0,1} "0*10*"; eval "?lsd_2 $p(a) & a<20";"#,
            "1, 2, 4, 8, 16\n",
        ),
        (
            r#"reg p {0,1} "0*10*"; eval "?msd_3 $p(a) & a<20";"#,
            "`a` is in both {0, 1} and msd_3, whose digits differ",
        ),
        (r#"reg p {2,3} "2.*2"; test p 3;"#, "22\n222\n232\n"),
        (r#"eval "a=b+1":"#, "2 states - "),
        (
            r#"eval "At t<n => T[i+t]=T[j+t]"::"#,
            "method: learned, proved by induction",
        ),
    ]);
}

#[test]
fn operators_mean_what_the_docs_say() {
    check(&[
        (r#"eval "n=1 | n=2 & n=3";"#, "empty"),
        (r#"eval "1=2 => 1=1 => 1=2";"#, "FALSE"),
        (r#"eval "a=1 & Ex x=a | x=2";"#, "1 value\n  1\n"),
        (r#"eval "n=(2-3)+5";"#, "  4\n"),
        (r#"eval "?msd_neg_2 x=_7/2";"#, "  -4\n"),
        (r#"eval "i=0 & (T[i-1]=@0 | T[i-1]!=@0)";"#, "empty"),
        (r#"eval "n<4 & T[n]-T[n+1]=_1";"#, "2 values\n  0, 3\n"),
        (r#"eval "T[T[n]+1]=1 & 7/(T[n]+1)=3 & n<3";"#, "  1, 2\n"),
        (
            r#"eval "?3 n=2"; eval "?msd5 n=2"; eval "?lsd n=2"; eval "?fib n=3";"#,
            "4 states",
        ),
        (r#"eval "Ix T[x]=1";"#, "TRUE"),
        (r#"eval "?lsd_fib Ix x<5";"#, "FALSE"),
        (r#"eval "`(n=6)";"#, "  6\n"),
        (r#"word EVEN[n] "Ek n=2*k"; eval ".EVEN[4]=1";"#, "TRUE"),
        (
            r#"eval "Ex x=123456789012345678901234567890 & T[x]=0";"#,
            "x = 123456789012345678901234567890",
        ),
        (
            r#"eval "?lsd_trib x>100000 & x<=100002";"#,
            "  100001, 100002\n",
        ),
        (r#"eval "Ex T[x=1]=1 & x=x & (Ex x=2)";"#, "TRUE"),
        (r#"reg r msd_5 ".[4-9]+[^0-3]"; test r 2;"#, "144\n244\n"),
        (
            r#"reg r {-1,0,10} "[10][-1]{2}|7"; test r 2;"#,
            "[10][-1][-1]\n",
        ),
        (r#"reg r {0,1} "@11"; test r 3;"#, "\n11\n011\n111\n"),
        (r##"reg r {0,1} "#|1#|0#*|~#&1"; test r 2;"##, "\n0\n1\n"),
        (
            r#"reg r {0,1} ".*1 & ~(.*11.*)"; test r 4;"#,
            "1\n01\n001\n101\n",
        ),
    ]);
}

#[test]
fn differences_from_walnut_8() {
    check(&[
        (r#"eval "Ix x<y";"#, "(y): 1 state, empty"),
        (
            r#"reg a {0,1} "0"; reg b {0,1} "1"; concat c a b; test c 5;"#,
            "only 1 non-empty input\n",
        ),
        (
            r#"morphism m "0->0100000000 1->1000000000"; promote V m; convert W msd_1000 V; describe W;"#,
            "msd_1000",
        ),
        (r#"eval "0*x=0";"#, "(x): 1 state, infinite"),
        (r#"eval "T[a][b=1";"#, "this `[` is never closed"),
        ("eval \"Ak\nk<n => k<2\";", "  0, 1, 2\n"),
        (
            r#"eval "Ex y=1";"#,
            "Warning: `x` is quantified but never used",
        ),
        (
            r#"def Even "Ek n=2*k"; def less "a<b"; eval "$less($Even(x),3)";"#,
            "  0, 2\n",
        ),
        (
            r#"eval "?lsd_2 T[n]=1";"#,
            "Warning: T reads its input in msd_2, but here it is written in lsd_2",
        ),
        (r#"eval "F[n+1]=1";"#, "write `?msd_fib` before it"),
        (
            r#"eval "Ea a=1 & ?lsd_2 b=1";"#,
            "Warning: this quantifies over a mix of msd and lsd",
        ),
        (
            r#"reg r msd_2 "10*"; eval "$r(n)";"#,
            "Warning: $r is not closed under padding",
        ),
        (
            r#"reg r msd_fib "0*11"; eval "?msd_fib $r(n)";"#,
            "Warning: $r accepts digit strings that are not valid",
        ),
        (
            r#"def a "n=1"; def a "n="; eval "$a(1)";"#,
            "cannot be used, because its definition failed",
        ),
        (
            r#"reg a msd_2 "(10)*"; fixleadzero b a; values b 4;"#,
            "0, 2, 10, 42\n",
        ),
        (r#"reg a msd_2 "[0-9]*"; values a 3;"#, "0, 1, 2\n"),
    ]);
}

#[test]
fn a_warning_appears_once() {
    let said = transcript(
        &mut session(),
        r#"eval "?lsd_2 T[n]=T[m]"; eval "?lsd_2 T[n]=1"; [strategy 1 BRZ] eval "1=1"; [earlyExistTermination]eval "1=1";"#,
    );
    assert_eq!(
        (
            said.matches("Warning").count(),
            said.matches("Note").count()
        ),
        (1, 1),
        "{said}"
    );
    assert!(said.ends_with("TRUE\nTRUE\n"), "{said}");
}

#[test]
fn errors_show_the_place_and_a_hint() {
    check(&[
        (
            "\n\neval \"RSS[n]=1\";",
            "there is no word `RSS`\n --> <script>:3:7\n3 | eval \"RSS[n]=1\";\n  |       ^^^\n  = hint: did you mean `RS`?",
        ),
        (r#"evl "1=1";"#, "did you mean `eval`?"),
        (r#"eval "?msd_fob n=1";"#, "did you mean `fib`?"),
        (r#"eval "$T(n)";"#, "`T` is a word"),
        (r#"eval "MW[n+1]=1";"#, "start the predicate with `?msd_3`"),
        (
            r#"eval "x+y+z";"#,
            "this is a number, where a statement is needed",
        ),
        (
            r#"eval "(~x)=0";"#,
            "this is a number, where a statement is needed",
        ),
        (r#"eval "(x+y=0";"#, "this `(` is never closed"),
        (r#"eval "x*y=1";"#, "two variables cannot be multiplied"),
        (r#"eval "x/T[x]=1";"#, "division by zero"),
        (
            r#"eval "x>_1";"#,
            "the negative value -1 reaches a variable",
        ),
        (r#"eval "1<x<3";"#, "comparisons cannot be chained"),
        (r#"eval "x=2n";"#, "as in `2*n`"),
        (r#"eval "EVEN[n]=1";"#, "`.EVEN[n]`"),
        (r#"eval t"a=1";"#, "a space must separate"),
        ("def a \"n=1\"\ndef b \"n=2\";", "is a `;` missing"),
        (r#"eval t n "i=1";"#, "no matrices for `n`"),
        (r#"def f(i) "i<j";"#, "the free variable `j` is missing"),
        (r#"reg r msd_2 "(01";"#, "unclosed group"),
        (r#"reg r msd_2 msd_2 "01";"#, "write a symbol as [0,0]"),
    ]);
}

#[test]
fn scripts_are_read_as_people_write_them() {
    check(&[
        ("eval “¬∃k k+1≤n ∧ k≠0”;", "  0, 1\n"),
        ("[Walnut]$ eval\u{a0}\"˜(n−1<1)\" # why\n;", "  0, 2, 3,"),
        ("eval \"?msd_ﬁb n=1 |\n# \"not\"; this\n n=2\"", "  1, 2\n"),
        (r#"eval "1=2"; eval "1=1"; // eval "1=2";"#, "FALSE\nTRUE\n"),
        (
            "eval \"1=1\"; test the next one too\neval \"1=2\";",
            "is skipped",
        ),
        (
            "eval \"1=1\"; test the next one too\neval \"1=2\";",
            "FALSE",
        ),
    ]);
    assert_eq!(transcript(&mut session(), r#"exit; eval "1=1";"#), "");
}

#[test]
fn limits_are_refused_and_what_is_below_them_works() {
    let nested = |open: &str, depth: usize, close: &str| {
        format!("eval \"{}n=1{}\";", open.repeat(depth), close.repeat(depth))
    };
    let chain = |count: usize| {
        (0..count)
            .map(|index| format!("x{index}<x{}", index + 1))
            .collect::<Vec<_>>()
            .join(" & ")
    };
    let variables = |count: usize| {
        (0..count)
            .map(|index| format!("x{index}"))
            .collect::<Vec<_>>()
            .join(",")
    };
    check(&[
        (&nested("(", 1_000_000, ")"), "nested more than 2000 deep"),
        (&nested("~", 1_000_000, ""), "nested more than 2000 deep"),
        (&nested("n=1 & ~~(", 600, ")"), "1 value"),
        (&nested("T[", 1990, "]=1"), "1 value"),
        (&nested("n=1 | n=0 & ", 3000, ""), "1 value"),
        (
            &format!("eval \"E{} {}\";", variables(200), chain(200)),
            "  200, 201,",
        ),
        (
            &format!("eval \"{}\";", chain(70).replace('<', "=")),
            "too large to build",
        ),
        (
            &format!(
                "reg r msd_2 \"{}1{}\";",
                "(".repeat(100_000),
                ")".repeat(100_000)
            ),
            "malformed regular expression",
        ),
        (r##"macro m "#m(%0)"; eval "#m(1)";"##, "more than 64 deep"),
        (
            r##"macro m "#m(%0%0%0)"; eval "#m(1)";"##,
            "expand to more than 4 MB",
        ),
        (r#"eval "?msd_4000000000 n=1";"#, "must be from 2 to 65536"),
        (
            &format!("eval \"n={}\";", "9".repeat(20_001)),
            "at most 20000 digits",
        ),
    ]);
}
