//! Predicates and patterns: the manual's examples, the corners, and where Walnut 8 differs.

use super::harness::{check, check_in, session_after};

#[test]
fn an_open_predicate_shows_its_first_values() {
    check(
        r#"eval four "a=4";"#,
        &["four(a): 4 states, finite, 1 value", "  4"],
    );
    check(
        r#"eval t "?lsd_3 a<5";"#,
        &["t(a): 3 states, finite, 5 values", "  0, 1, 2, 3, 4"],
    );
    check(
        r#"eval t "b=a+1";"#,
        &[
            "t(a, b): 2 states, infinite",
            "  (0, 1), (1, 2), (2, 3), (3, 4), (4, 5), ...",
        ],
    );
    check(
        r#"eval "0<=(a-1+1)";"#,
        &[
            "(a): 2 states, infinite",
            "  1, 2, 3, 4, 5, 6, 7, 8, 9, 10, ...",
        ],
    );
}

#[test]
fn thue_morse_has_squares_and_palindromes_but_no_overlaps() {
    check(
        r#"eval "Ei n>0 & (Ak k<n => T[i+k]=T[i+n+k])";"#,
        &[
            "(n): 3 states, infinite",
            "  1, 2, 3, 4, 6, 8, 12, 16, 24, 32, ...",
        ],
    );
    check(
        r#"macro pal "?%0 Ak k<n => %1[i+k] = %1[i+n-1-k]"; eval "Ei #pal(msd_2,T)";"#,
        &[
            "(n): 4 states, infinite",
            "  0, 1, 2, 3, 4, 6, 8, 10, 12, 14, ...",
        ],
    );
    check(
        r#"eval "~(Ei,n n>0 & (Ak k<=n => T[i+k]=T[i+n+k]))";"#,
        &["TRUE"],
    );
}

#[test]
fn a_remainder_has_the_sign_of_the_divisor() {
    for sentence in [
        "An n % 7 = n - 7*(n/7)",
        "An 1 + 2*n%4*3 = 1 + ((2*n)%4)*3",
        "?msd_fib An n%3=0 <=> Ek n=3*k",
        "?msd_neg_2 Ax x=_7 => x%3=2 & x%_3=_1",
        "_7 % 3 = 2 & 7 % _3 = _2",
        "An n % (T[n]+2) < 3 & T[n]%2 = T[n]",
    ] {
        check(&format!(r#"eval "{sentence}";"#), &["TRUE"]);
    }
}

#[test]
fn in_a_template_a_percent_sign_before_a_digit_is_an_argument() {
    check(
        r#"macro m "%0 % 5 = %0%%1"; eval "An #m(n, 5)";"#,
        &["TRUE"],
    );
}

#[test]
fn a_closed_part_is_a_constant() {
    check(r#"eval "Ax Ey x=2*y | x=2*y+1";"#, &["TRUE"]);
    check(r#"eval "(Ex x<0) & y=2";"#, &["FALSE"]);
    check(
        r#"eval "(Ax x<x+1) & y=2";"#,
        &["(y): 3 states, finite, 1 value", "  2"],
    );
}

#[test]
fn an_argument_is_a_term_or_a_predicate() {
    let mut session = session_after(r#"def sum10 "x+y=10";"#);
    check_in(
        &mut session,
        r#"eval "Ea a>=8 & $sum10(b,a)";"#,
        &["(b): 3 states, finite, 3 values", "  0, 1, 2"],
    );
    check_in(
        &mut session,
        r#"eval "$sum10(a,a)";"#,
        &["(a): 4 states, finite, 1 value", "  5"],
    );
    check_in(
        &mut session,
        r#"eval "$sum10(a-2,3*a)";"#,
        &["(a): 3 states, finite, 1 value", "  3"],
    );
    check_in(
        &mut session,
        r#"eval "Eb $sum10(a,b+3=10)";"#,
        &["(a): 3 states, finite, 1 value", "  3"],
    );
    check_in(
        &mut session,
        r#"eval "$sum10(a=b,4)";"#,
        &[
            "error: a predicate as an argument needs exactly one free variable, but this has 2 \
             free variables",
        ],
    );
    check_in(
        &mut session,
        r#"eval "$sum10(x,y,z)";"#,
        &[
            "error: $sum10 takes 2 arguments, but is given 3",
            "hint: its tracks are msd_2 msd_2",
        ],
    );
}

#[test]
fn an_alphabet_fits_a_system_with_the_same_digits() {
    let mut session = session_after(r#"reg p {0,1} "0*10*";"#);
    check_in(
        &mut session,
        r#"eval "?lsd_2 $p(a) & a<20";"#,
        &["(a): 6 states, finite, 5 values", "  1, 2, 4, 8, 16"],
    );
    check_in(
        &mut session,
        r#"eval "?msd_3 $p(a) & a<20";"#,
        &["error: `a` is in both msd_3 and {0, 1}, whose digits differ"],
    );
}

#[test]
fn colons_show_the_steps() {
    check(
        r#"eval "a=b+1":"#,
        &[
            "a=b+1: 2 states - _ms",
            "total computation time: _ms",
            "(a, b): 2 states, infinite",
            "  (1, 0), (2, 1), (3, 2), (4, 3), (5, 4), ...",
        ],
    );
    check(
        r#"eval "At t<n => T[i+t]=T[j+t]"::"#,
        &[
            "      t+i=_t2: 2 states - _ms",
            "      method: subset construction, 4 subsets, from 4 nondeterministic states",
            "    T[t+i]: 4 states - _ms",
            "  T[t+i]=T[t+j]: 8 states - _ms",
            "  method: learned, proved by induction, from 16 nondeterministic states",
            "Et t<n & ~T[t+i]=T[t+j]: 15 states - _ms",
            "~<15 states>(n,i,j): 14 states - _ms",
            "route: through a lemma, for Et t<n & ~T[t+i]=T[t+j] - _ms",
            "  1. through a lemma (good: the bucket is a lemma already): won",
            "route: in the given direction, for ~(Et t<n & ~T[t+i]=T[t+j]) - _ms",
            "  1. in the given direction (plain: it always applies): won",
            "  2. in the other direction (poor: nothing suggests smaller automata there): had no turn",
            "total computation time: _ms",
            "(i, j, n): 14 states, infinite",
            "  (0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 0, 0), (1, 1, 0), ...",
        ],
    );
}

#[test]
fn operators_bind_as_the_docs_say() {
    let reports =
        super::harness::session().run(r#"eval "1=1 | 1=1 & 1=2"; eval "1=2 => 1=1 => 1=2";"#);
    assert!(reports.iter().all(|report| report.verdict() == Some(false)));
    check(
        r#"eval "a=1 & Ex x=a | x=2";"#,
        &["(a): 2 states, finite, 1 value", "  1"],
    );
    check(
        r#"eval "Ex T[x=1]=1 & x=x & (Ex x=2)";"#,
        &["TRUE", "witness: x = 1"],
    );
}

#[test]
fn constants_are_integers_of_any_size() {
    check(
        r#"eval "n=(2-3)+5";"#,
        &["(n): 4 states, finite, 1 value", "  4"],
    );
    check(
        r#"eval "?msd_neg_2 x=_7/2";"#,
        &["(x): 5 states, finite, 1 value", "  -4"],
    );
    check(
        r#"eval "Ex x=123456789012345678901234567890 & T[x]=0";"#,
        &["TRUE", "witness: x = 123456789012345678901234567890"],
    );
    check(
        r#"eval "?lsd_trib x>100000 & x<=100002";"#,
        &["(x): 22 states, finite, 2 values", "  100001, 100002"],
    );
}

#[test]
fn letters_are_integers() {
    check(
        r#"eval "i=0 & (T[i-1]=@0 | T[i-1]!=@0)";"#,
        &["(i): 1 state, empty"],
    );
    check(
        r#"eval "n<4 & T[n]-T[n+1]=_1";"#,
        &["(n): 3 states, finite, 2 values", "  0, 3"],
    );
    check(
        r#"eval "T[T[n]+1]=1 & 7/(T[n]+1)=3 & n<3";"#,
        &["(n): 3 states, finite, 2 values", "  1, 2"],
    );
    check(
        r#"word EVEN[n] "Ek n=2*k"; eval ".EVEN[4]=1";"#,
        &["EVEN: 2 states", "TRUE"],
    );
}

#[test]
fn systems_have_short_names() {
    check(
        r#"eval "?3 n=2";"#,
        &["(n): 2 states, finite, 1 value", "  2"],
    );
    check(
        r#"eval "?msd5 n=2";"#,
        &["(n): 2 states, finite, 1 value", "  2"],
    );
    check(
        r#"eval "?lsd n=2";"#,
        &["(n): 3 states, finite, 1 value", "  2"],
    );
    check(
        r#"eval "?fib n=3";"#,
        &["(n): 4 states, finite, 1 value", "  3"],
    );
}

#[test]
fn there_may_be_infinitely_many() {
    check(r#"eval "Ix T[x]=1";"#, &["TRUE"]);
    check(r#"eval "?lsd_fib Ix x<5";"#, &["FALSE"]);
}

#[test]
fn reversal_keeps_the_number() {
    check(
        r#"eval "`(n=6)";"#,
        &["(n): 4 states, finite, 1 value", "  6"],
    );
}

#[test]
fn patterns_mean_what_the_docs_say() {
    check(
        r#"reg p {2,3} "2.*2"; test p 3;"#,
        &["p: 3 states", "22", "222", "232"],
    );
    check(
        r#"reg r msd_5 ".[4-9]+[^0-3]"; test r 2;"#,
        &["r: 4 states", "144", "244"],
    );
    check(
        r#"reg r {-1,0,10} "[10][-1]{2}|7"; test r 2;"#,
        &[
            "r: 4 states",
            "note: r accepts only 1 non-empty input",
            "[10][-1][-1]",
        ],
    );
    check(
        r#"reg r {0,1} "@11"; test r 3;"#,
        &["r: 3 states", "11", "011", "111"],
    );
    check(
        r##"reg r {0,1} "#|1#|0#*|~#&1"; test r 2;"##,
        &["r: 2 states", "0", "1"],
    );
    check(
        r#"reg r {0,1} ".*1 & ~(.*11.*)"; test r 4;"#,
        &["r: 2 states", "1", "01", "001", "101"],
    );
}

#[test]
fn predicates_on_which_walnut_8_differs() {
    check(r#"eval "Ix x<y";"#, &["(y): 1 state, empty"]);
    check(
        r#"eval "0*x=0";"#,
        &[
            "(x): 1 state, infinite",
            "  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, ...",
        ],
    );
    check(r#"eval "T[a][b=1";"#, &["error: this `[` is never closed"]);
    check(
        "eval \"Ak\nk<n => k<2\";",
        &["(n): 3 states, finite, 3 values", "  0, 1, 2"],
    );
    let mut session = session_after(r#"def Even "Ek n=2*k"; def less "a<b";"#);
    check_in(
        &mut session,
        r#"eval "$less($Even(x),3)";"#,
        &["(x): 3 states, finite, 2 values", "  0, 2"],
    );
}

#[test]
fn commands_on_which_walnut_8_differs() {
    check(
        r#"reg a {0,1} "0"; reg b {0,1} "1"; concat c a b; test c 5;"#,
        &[
            "a: 2 states",
            "b: 2 states",
            "c: 3 states",
            "note: c accepts only 1 non-empty input",
            "01",
        ],
    );
    check(
        r#"morphism m "0->0100000000 1->1000000000";
        promote V m; convert W msd_1000 V; describe W;"#,
        &[
            "V: 2 states",
            "W: 2 states",
            "word W: 2 states, 2000 transitions, letters 0 1",
            "tracks: msd_1000",
        ],
    );
    check(
        r#"reg a msd_2 "(10)*"; fixleadzero b a; values b 4;"#,
        &["a: 2 states", "b: 3 states", "0, 2, 10, 42"],
    );
    check(
        r#"reg a msd_2 "[0-9]*"; values a 3;"#,
        &["a: 1 state", "0, 1, 2"],
    );
}
