//! Counts at other indices, their linear combinations, and their recurrences.

use fastrand::Rng;
use num_bigint::BigInt;
use walnut_automata::testing::seeds;

use super::harness::{check_in, run, session, session_after};

#[test]
fn random_combinations_have_the_values_of_their_summands() {
    for seed in seeds(16) {
        let mut rng = Rng::with_seed(seed);
        let system = ["msd_2", "lsd_2", "msd_3", "msd_fib", "lsd_fib"][rng.usize(..5)];
        let (modulus, scale, shift) = (rng.i64(2..4), rng.i64(1..3), rng.i64(0..4));
        // In Fibonacci a quotient would make the rank run into the hundreds.
        let divisor = if system.ends_with("fib") { 1 } else { 2 };
        let [a, b, c] = [(); 3].map(|()| rng.i64(0..4));
        let script = format!(
            r#"count c n "?{system} i<n & i%{modulus}=0";
               word W[n] "?{system} n%2";
               count d[m][n] "{a}*c[{scale}*n+{shift}] - (c[m+n/{divisor}] - m)*{b} + _{c}*W[n+1] + 5";"#
        );
        let mut session = session();
        run(&mut session, &script);
        let combination = session.saved_count("d").unwrap();
        let multiples_below = |n: i64| (n + modulus - 1) / modulus;
        for _ in 0..40 {
            let [m, n] = [(); 2].map(|()| rng.i64(0..1 << 40) >> rng.u32(..40));
            let expected = a * multiples_below(scale * n + shift)
                - (multiples_below(m + n / divisor) - m) * b
                - c * ((n + 1) % 2)
                + 5;
            let found = combination.value(&[m.into(), n.into()]);
            assert_eq!(found, Ok(BigInt::from(expected)), "{script} at {m}, {n}");
        }
    }
}

const FACTORS: &str = r#"count c n "Aj j<i => Et t<n & T[i+t]!=T[j+t]";"#;

#[test]
fn a_bounded_combination_is_a_word() {
    check_in(
        &mut session_after(FACTORS),
        r#"word D[n] "c[n+1] - c[n]"; values D 8; count e[n] "c[n-1]"; values e 3;"#,
        &[
            "D: 6 states",
            "1, 2, 2, 4, 2, 4, 4, 2",
            "warning: this has no value at n = 0, and counts as 0 there",
            "hint: a difference has no value below 0 in an index, a shift, a division that rounds, `if`, \
             `min` or `max`; and a partial function has none at some places",
            "e(n): rank 7",
            "0, 1, 2",
        ],
    );
}

#[test]
fn a_word_takes_precedence_over_a_count_of_its_name() {
    let mut session = session_after(r#"count T n "i<n"; word W[n] "T[n]";"#);
    check_in(&mut session, "values W 4;", &["0, 1, 1, 0"]);
}

#[test]
fn a_recurrence_comes_with_its_first_terms() {
    check_in(
        &mut session_after(FACTORS),
        r#"recurrence c "10*";"#,
        &[
            "a(k) is c at n = 1, 2, 4, 8, 16, 32, 64, 128, ...",
            "a(k) = 3*a(k-1) - 2*a(k-2) for k >= 3",
            "a(0), a(1), ... = 2, 4, 10, 22, 46, 94, 190, 382, ...",
            "a(k) = 3*2^k - 2 for k >= 1",
            "Its greatest terms have the order 2^k, which is n.",
        ],
    );
    let mut session = session_after(r#"count below n "?lsd_fib i<n";"#);
    let printed = run(&mut session, r#"recurrence below "1(00)+1";"#);
    assert!(
        printed.contains("a(k) = 4*a(k-1) - 4*a(k-2) + a(k-3) for k >= 3"),
        "{printed}"
    );
}

#[test]
fn what_is_no_count_or_no_family_is_refused() {
    let mut session = session_after(&format!(r#"{FACTORS} count f n "?msd_fib i<n";"#));
    for (command, message) in [
        (r#"count d[n] "c[n]/n""#, "a constant is needed here"),
        (r#"count d[n] "c[n]%c[n]""#, "a constant is needed here"),
        (
            r#"count d[n] "c[n][n]""#,
            "c takes 1 argument, but is given 2",
        ),
        (
            r#"count d[n] "?msd_3 c[n]""#,
            "c reads msd_2 here, but this index is in msd_3",
        ),
        (
            r#"count d[n] "c[n] + f[n]""#,
            "`n` is in msd_fib here, but in msd_2 before",
        ),
        (
            r#"recurrence c "1*0*""#,
            "this must be digits, of which exactly one run is repeated with `*`",
        ),
        (r#"recurrence c "12*""#, "2 is not a digit of msd_2"),
        (
            r#"recurrence f "1*""#,
            "with 2 repetitions these digits spell no number in msd_fib",
        ),
    ] {
        assert_eq!(session.run(command)[0].diagnostics()[0].message(), message);
    }
}
