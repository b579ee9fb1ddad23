//! Each command, on an example whose answer is known.

use fastrand::Rng;
use walnut_automata::testing::seeds;

use super::harness::{are_identical, check, check_in, run, session, session_after, stored};
use crate::logic::Strategy;

#[test]
fn a_morphism_is_promoted() {
    check(
        r#"morphism m "0->0[10], [10]->[-1]0 [-1]->00"; promote W m; values W 6;"#,
        &["W: 3 states", "0, 10, -1, 0, 0, 0"],
    );
    check(
        r#"morphism m "0->01; 1->10;"; promote W m; values W 4;"#,
        &["W: 2 states", "0, 1, 1, 0"],
    );
}

#[test]
fn a_uniform_morphism_is_applied() {
    check(
        r#"morphism m "0->012 1->210"; image W m F; values W 9;"#,
        &["W: 21 states", "0, 1, 2, 2, 1, 0, 0, 1, 2"],
    );
}

#[test]
fn words_are_combined_and_joined() {
    let mut session = session_after(r#"def a "Ek n=2*k"; def b "Ek n=3*k";"#);
    check_in(
        &mut session,
        "combine W a b=-7; values W 7;",
        &["W: 5 states", "-7, 0, 1, -7, 1, 0, -7"],
    );
    check(
        r#"join W T[b] VTM[a]; assert "Aa,b W[a][b]=T[b]+(1-T[b])*VTM[a]";"#,
        &["W: 8 states", "TRUE"],
    );
    check(
        r#"join W SCA[a][a]; assert "?msd_3 Aa W[a]=CA[a]";"#,
        &["W: 2 states", "TRUE"],
    );
}

#[test]
fn words_move_between_systems() {
    check(
        "reverse W RF; values W 9;",
        &["W: 13 states", "0, 0, 1, 0, 0, 1, 1, 0, 1"],
    );
    check(
        r#"convert A8 lsd_8 HC; convert W msd_4 A8; assert "?msd_4 An W[n]=HC[n]";"#,
        &["A8: 18 states", "W: 8 states", "TRUE"],
    );
    check(
        r#"def a "n<5"; convert $b lsd_4 $a; values $b 9;"#,
        &[
            "a(n): 4 states, finite, 5 values",
            "  0, 1, 2, 3, 4",
            "b: 3 states",
            "0, 1, 2, 3, 4",
        ],
    );
    check(
        "convert W msd_5 T;",
        &["error: msd_2 cannot be converted to msd_5: both bases must be powers of one number"],
    );
    check(
        r#"alphabet W msd_fib T; assert "?msd_fib An W[n]=FTM[n]";"#,
        &["W: 4 states", "TRUE"],
    );
    check(
        r#"rsplit N[-] F; split W N[-]; assert "?msd_fib An W[n]=F[n]"; values N 4;"#,
        &[
            "N: 7 states",
            "W: 2 states",
            "TRUE",
            "0 -> 0",
            "1 -> 0",
            "-1 -> 1",
            "2 -> 0",
        ],
    );
}

#[test]
fn a_transducer_runs_along_a_word() {
    check(
        r#"transduce W RUNSUM2 PR; assert "?lsd_2 An W[n+1]=W[n] <=> PR[n+1]=0";"#,
        &["W: 7 states", "TRUE"],
    );
    check(
        r#"def a "?msd_pell Ek n=3*k"; transduce W RUNSUM2 $a; values W 8;"#,
        &[
            "a(n): 18 states, infinite",
            "  0, 3, 6, 9, 12, 15, 18, 21, 24, 27, ...",
            "W: 72 states",
            "1, 1, 1, 0, 0, 0, 1, 1",
        ],
    );
    check(
        "transduce W RUNSUM2 TR;",
        &["error: RUNSUM2 has no transition for the letter 2 of TR"],
    );
}

#[test]
fn an_expression_makes_a_word() {
    check(
        r#"word G[n] "?msd_fib F[2*n+5] - F[n]"; values G 6;"#,
        &["G: 14 states", "0, -1, 1, 0, -1, 0"],
    );
    check(
        r#"word G[j][i] "i - 3*(i/3) + T[j]"; eval "G[1][5]=3";"#,
        &["G: 6 states", "TRUE"],
    );
    check(
        r#"word G[n] "T[n-1]";"#,
        &[
            "warning: the expression of G has no value at n = 0, so its letter there is 0",
            "hint: a difference has no value where it would be negative, and a partial word or \
             function has none at some places",
            "G: 5 states",
        ],
    );
    check(
        r#"word G[n] "n";"#,
        &[
            "error: this expression takes infinitely many values, or more than 4096",
            "hint: a word has finitely many letters; for a function, define the predicate `y = \
             ...`",
        ],
    );
}

#[test]
fn languages_are_combined() {
    let mut session = session_after(r#"reg a {0,1} "01*"; reg b {0,1} "1|011";"#);
    check_in(
        &mut session,
        "union c a b; test c 4;",
        &["c: 3 states", "0", "1", "01", "011"],
    );
    check_in(
        &mut session,
        "intersect c a b; test c 1;",
        &["c: 4 states", "011"],
    );
    check_in(
        &mut session,
        "concat c b a; test c 2;",
        &["c: 5 states", "10", "101"],
    );
    check_in(
        &mut session,
        "star c b; test c 4;",
        &["c: 3 states", "1", "11", "011", "111"],
    );
    check_in(
        &mut session,
        "leftquo c a b; regex c;",
        &["c: 1 state", "1*"],
    );
    check_in(
        &mut session,
        "rightquo c a b; regex c;",
        &["c: 2 states", "(01*)?"],
    );
}

#[test]
fn a_star_is_in_the_plain_base() {
    check(
        r#"def a "?msd_fib n=1"; star c a; describe $c;"#,
        &[
            "a(n): 2 states, finite, 1 value",
            "  1",
            "c: 2 states",
            "automaton c: 2 states, 4 transitions",
            "tracks: msd_2",
        ],
    );
}

#[test]
fn trailing_zeros_may_be_left_out() {
    check(
        r#"reg a lsd_2 "1100"; fixtrailzero c a; test c 1;"#,
        &["a: 5 states", "c: 5 states", "11"],
    );
}

#[test]
fn a_verdict_comes_with_its_least_example() {
    check(
        r#"eval "An n<6 | n>9";"#,
        &["FALSE", "counterexample: n = 6"],
    );
    check(
        r#"eval "?lsd_fib ~En,i n>i+3 & i>1";"#,
        &["FALSE", "counterexample: n = 6, i = 2"],
    );
    check(
        r#"eval "?lsd_2 Ex x>10 & Ek x=7*k";"#,
        &["TRUE", "witness: x = 14"],
    );
    check(
        r#"assert "An T[n]=0";"#,
        &[
            "error: this statement is false; counterexample: n = 1",
            "FALSE",
            "counterexample: n = 1",
        ],
    );
}

#[test]
fn arguments_come_in_the_order_given() {
    check(
        r#"def f(b, a) "a<b & b<100000";"#,
        &[
            "f(b, a): 54 states, finite, 4999950000 values",
            "  (1, 0), (2, 0), (2, 1), (3, 0), (3, 1), ...",
        ],
    );
    check(
        r#"def f(b, a) "a=b+1"; eval "$f(1,2)";"#,
        &[
            "f(b, a): 2 states, infinite",
            "  (0, 1), (1, 2), (2, 3), (3, 4), (4, 5), ...",
            "TRUE",
        ],
    );
}

#[test]
fn an_automaton_is_looked_at() {
    check(
        r#"def a "?lsd_2 n>2"; test a 4; inf a;"#,
        &[
            "a(n): 4 states, infinite",
            "  3, 4, 5, 6, 7, 8, 9, 10, 11, 12, ...",
            "11",
            "001",
            "011",
            "101",
            "a accepts infinitely many values, among them 00(0)*1",
        ],
    );
    check(
        r#"def a "n<9"; inf a;"#,
        &[
            "a(n): 6 states, finite, 9 values",
            "  0, 1, 2, 3, 4, 5, 6, 7, 8",
            "a accepts finitely many values: 9",
        ],
    );
    check(
        r#"def a "Ek n=997*k"; regex a;"#,
        &[
            "a(n): 997 states, infinite",
            "  0, 997, 1994, 2991, 3988, 4985, 5982, 6979, 7976, 8973, ...",
            "error: an expression for a would be too long: over 20000 characters",
            "hint: `values $a 20;` and `export $a gv;` show it in other ways",
        ],
    );
}

#[test]
fn what_is_defined_and_built_in_is_listed() {
    let mut session = session_after(r#"def a "n=1"; macro m "x";"#);
    check_in(
        &mut session,
        "list;",
        &[
            "automata: a",
            "built-in words: T TTM VTM PD RS P PR PF FOLD BS SB P2 CA SC SCA MW TH HC DEJ LE F \
             FTM RF TR NA KP PI",
            "macros: m",
            "built-in transducers: RUNSUM2 RUNSUM3 RUNSUM4",
            "built-in number systems: fib neg_fib trib pell nara kim pisot4 2, 3, ... neg_2, \
             neg_3, ...",
        ],
    );
}

#[test]
fn a_printed_regex_reads_back() {
    const SYSTEMS: [&str; 4] = ["msd_2", "lsd_3", "msd_12", "msd_fib"];
    for (seed, system) in seeds(40).zip(SYSTEMS.into_iter().cycle()) {
        let mut rng = Rng::with_seed(seed);
        let (arity, predicate) = match rng.u8(..3) {
            0 => (1, format!("Ek n={}*k+{}", rng.u8(1..3), rng.u8(..9))),
            1 => (1, format!("n>{} & n<{}", rng.u8(..9), rng.u8(..40))),
            _ => (2, format!("x+{}<y", rng.u8(..2))),
        };
        let mut session = session_after(&format!(r#"def a "?{system} {predicate}";"#));
        let pattern = run(&mut session, "regex a;");
        let tracks = vec![system; arity].join(" ");
        run(&mut session, &format!(r#"reg b {tracks} "{pattern}";"#));
        let agrees = stored(&session, "a").dfa == stored(&session, "b").dfa;
        assert!(agrees, "{predicate} in {system}: {pattern}");
    }
}

#[test]
fn the_factors_of_thue_morse_are_counted() {
    let mut session = session_after(r#"def same "At t<n => T[i+t]=T[j+t]";"#);
    check_in(
        &mut session,
        r#"count c n "Aj j<i => ~$same(i,j,n)"; values c 9;"#,
        &["c(n): rank 5", "1, 2, 4, 6, 10, 12, 16, 20, 22"],
    );
    check_in(
        &mut session,
        r#"count d n "i<2*n | i=0"; equal c d;"#,
        &[
            "d(n): rank 3",
            "FALSE",
            "counterexample: n = 4",
            "there c is 10 and d is 8",
        ],
    );
}

#[test]
fn counts_are_exact() {
    check(
        r#"count c n "?lsd_fib i<n & j<n"; values c 6;"#,
        &["c(n): rank 12", "0, 1, 4, 9, 16, 25"],
    );
    check(
        r#"count c n "?lsd_2 i<9*n+2"; count d n "i<=9*n+1"; equal c d;"#,
        &["c(n): rank 2", "d(n): rank 2", "TRUE"],
    );
    check(
        r#"count c a b "a<=i & i<b"; values c 3;"#,
        &[
            "c(a, b): rank 3",
            "(0, 0) -> 0",
            "(0, 1) -> 1",
            "(1, 0) -> 0",
        ],
    );
    check(
        r#"count c n "i<n & i>n"; values c 2;"#,
        &["c(n): rank 0", "0, 0"],
    );
    check(
        r#"count c n "i<n | n=5";"#,
        &[
            "error: this count is infinite at n = 5",
            "hint: bound i, or count only first occurrences",
        ],
    );
}

#[test]
fn a_bounded_count_is_a_word() {
    check(
        r#"count c n "n<=i & i<n+3 & T[i]=1"; word W c; assert "An W[n]=T[n]+T[n+1]+T[n+2]";"#,
        &["c(n): rank 4", "W: 6 states", "TRUE"],
    );
    check(
        r#"count c n "i<n"; word W c;"#,
        &[
            "c(n): rank 2",
            "error: c seems to take infinitely many values: it is no word of up to 200000 states",
            "hint: `values c 50;` shows how it grows",
        ],
    );
}

#[test]
fn a_continued_fraction_makes_a_system() {
    // The weights are 1, 3, 4, 7, 18 and 25.
    check(
        r#"ost o [0 3 1] [1 2]; def a "?msd_o n=25"; test a 1;"#,
        &[
            "msd_o: digits 0 to 2, and a proved adder of 60 states",
            "o: the Sturmian word, a word of 11 states",
            "a(n): 7 states, finite, 1 value",
            "  25",
            "100000",
        ],
    );
    // The weights are those of `fib`, and 12 is 1 + 3 + 8.
    check(
        r#"ost o [] [1]; def a "?lsd_o n=12"; test a 1;"#,
        &[
            "msd_o: digits 0 to 1, and a proved adder of 16 states",
            "o: the Sturmian word, a word of 2 states",
            "a(n): 6 states, finite, 1 value",
            "  12",
            "10101",
        ],
    );
    check(
        "ost o [0 1] [];",
        &["error: the period of a continued fraction cannot be empty"],
    );
}

#[test]
fn a_pisot_morphism_makes_a_system() {
    check(
        r#"morphism m "0->01 1->02 2->0"; numeration s m; values s 8; eval "?msd_s Ex 2*x=26";"#,
        &[
            "msd_s: another name for msd_trib",
            "s: the fixed point, a word of 3 states",
            "0, 1, 0, 2, 0, 1, 0, 0",
            "TRUE",
            "witness: x = 13",
        ],
    );
    check(
        r#"morphism m "0->01 1->21 2->0"; numeration s m; values s 7;"#,
        &[
            "msd_s: digits 0 to 1, and a proved adder of 138 states",
            "s: the fixed point, a word of 3 states",
            "0, 1, 2, 1, 0, 2, 1",
        ],
    );
}

#[test]
fn any_other_morphism_is_refused() {
    // The eigenvalues are the roots of x^2 - x - 3.
    check(
        r#"morphism m "0->0111 1->0"; numeration s m;"#,
        &[
            "error: this morphism is not Pisot: beside 2.3028 it has an eigenvalue of size \
             1.3028, which is not below 1",
            "hint: a Dumont-Thomas system has an adder when the lengths of the images grow like \
             the powers of a Pisot number",
        ],
    );
    check(
        r#"morphism m "0->01 1->1"; numeration s m;"#,
        &[
            "error: this morphism is not Pisot: its images do not grow exponentially",
            "hint: a Dumont-Thomas system has an adder when the lengths of the images grow like \
             the powers of a Pisot number",
        ],
    );
}

/// The planner refuses to run for a literal session, so each command here proves that it has none.
#[test]
fn commands_with_arithmetic_of_their_own_need_no_planner() {
    let script = r#"morphism m "0->010 1->112"; image W m F; rsplit N[-] T; split S N[-];"#;
    let [planned, literal] = [Strategy::default(), Strategy::Literal].map(|strategy| {
        let mut session = session();
        session.strategy = strategy;
        run(&mut session, script);
        session
    });
    for name in ["W", "N", "S"] {
        assert!(
            are_identical(&stored(&planned, name), &stored(&literal, name)),
            "{name}"
        );
    }
}
