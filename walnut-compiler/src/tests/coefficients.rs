//! Large coefficients cost what the answer needs, and mean what they do to the literal evaluator.

use super::harness::{are_identical, run, session, stored};
use crate::logic::Strategy;

/// Far too few for an automaton with a state for each value below one of the coefficients.
const MOST_STEPS: u64 = 20_000_000;

fn assert_planned_as_literal(formula: &str) {
    let command = format!(r#"def p "{formula}";"#);
    let [planned, literal] = [Strategy::default(), Strategy::Literal].map(|strategy| {
        let mut session = session();
        session.strategy = strategy;
        run(&mut session, &command);
        stored(&session, "p")
    });
    assert!(are_identical(&planned, &literal), "{formula}");
}

#[test]
fn factors_of_the_base_are_taken_out_without_a_change_of_meaning() {
    for system in ["msd_2", "lsd_2", "msd_6", "msd_neg_2"] {
        for formula in [
            "Ek n=96*k",
            "Ek n+5=128*k",
            "Ek 72*k+n=300",
            "Ek 64*k+7=n+m",
            "Ak n!=64*k+200",
            "n%96<5",
            "(n+m)%64!=7",
            "Ek 100<n+72*k & n+72*k<120",
        ] {
            assert_planned_as_literal(&format!("?{system} {formula}"));
        }
    }
    for formula in [
        "T[192*n+77]=T[n]",
        "RS[128*n-131]=RS[64*n+64*m]",
        "T[200-64*n]=1",
        "?msd_3 MW[81*n+100]=MW[162*n-1]",
    ] {
        assert_planned_as_literal(formula);
    }
}

#[test]
fn values_are_put_in_without_a_change_of_meaning() {
    for formula in [
        "x<3 & y=601*x+5",
        "?lsd_2 x<=9 => 601*x<y",
        "601*x+7*y=3000",
        "~(601*x+7*y<=3000) & y<50",
        "Ek k<4 & k+j<6 & T[523*k+j]=1",
        "Ak k<5 => n!=523*k-600",
        "(x<2 & y=601*x) <=> y=x",
    ] {
        assert_planned_as_literal(formula);
    }
}

#[test]
fn a_small_answer_is_cheap_whatever_its_coefficients() {
    for (formula, answer) in [
        ("1000000007*x<5000000000000", "x<5000"),
        ("n/1000000007=5", "n>=5000000035 & n<6000000042"),
        ("1000000000000*x=2000000000000*y", "x=2*y"),
        ("x=3 & y=1000000007*x", "x=3 & y=3000000021"),
        ("?msd_fib Ek k<2 & n=1000003*k", "?msd_fib n=0 | n=1000003"),
        ("100003*x+7*y=200020", "x=2 & y=2"),
        (
            "n%1099511627776<2",
            "Ek n=1099511627776*k | n=1099511627776*k+1",
        ),
        ("T[1099511627776*n+7]=1", "T[n]=0"),
        ("T[1180591620717411303424*n+7]=1", "T[n]=0"),
        (
            "n%1180591620717411303424=0 & n<1180591620717411303425",
            "n=0 | n=1180591620717411303424",
        ),
        (
            "?lsd_2 x+18446744073709551616=y+18446744073709551617",
            "?lsd_2 x=y+1",
        ),
        (
            "?msd_10 n<2000000000 & Ek n=1000000000*k+7",
            "?msd_10 n=7 | n=1000000007",
        ),
    ] {
        let mut session = session();
        session.fuel = MOST_STEPS;
        run(
            &mut session,
            &format!(r#"def p "{formula}"; def q "{answer}";"#),
        );
        assert!(
            are_identical(&stored(&session, "p"), &stored(&session, "q")),
            "{formula}"
        );
    }
}

#[test]
fn putting_in_values_takes_no_more_than_its_turns() {
    let mut session = session();
    session.fuel = MOST_STEPS;
    let output = run(&mut session, r#"eval "Ax x<16000 => Ey y=600001*x";"#);
    assert_eq!(output, "TRUE\n");
}

#[test]
fn a_sentence_that_is_decided_in_the_other_direction_has_its_evidence() {
    let script = r#"eval "Ex x>100000 & T[541*x]=RS[401*x]";"#;
    let thue = |n: u32| n.count_ones() % 2;
    let rudin = |n: u32| (n & (n >> 1)).count_ones() % 2;
    let witness = (100_001..).find(|&x| thue(541 * x) == rudin(401 * x));
    let output = run(&mut session(), script);
    assert!(
        output.contains(&format!("witness: x = {}\n", witness.unwrap())),
        "{output}"
    );
}

/// Each substitution moves a constant into a bound, and together they pass 2^64.
#[test]
fn constants_that_add_up_never_wrap() {
    const STEP: u128 = 1 << 62;
    const LINKS: u128 = 9;
    let names: Vec<String> = (0..=LINKS).map(|link| format!("x{link}")).collect();
    let links: Vec<String> = (0..LINKS)
        .rev()
        .map(|link| format!("x{}=x{link}+{STEP}", link + 1))
        .collect();
    for system in ["msd_2", "lsd_3", "msd_fib"] {
        for (bound, verdict) in [
            (5, "FALSE"),
            (LINKS * STEP, "FALSE"),
            (LINKS * STEP + 1, "TRUE"),
        ] {
            let sentence = format!(
                r#"eval "?{system} E{} x{LINKS}<{bound} & {}";"#,
                names.join(","),
                links.join(" & ")
            );
            let output = run(&mut session(), &sentence);
            assert_eq!(output.lines().next(), Some(verdict), "{sentence}");
        }
    }
}

#[test]
fn a_chain_of_remainders_costs_its_length() {
    for (formula, answer) in [
        (format!("n{}=1", "%7".repeat(40)), "n%7=1"),
        (format!("?lsd_3 n{}=m", "%12%6".repeat(15)), "?lsd_3 n%6=m"),
        (
            format!("{}n{}=2", "(1+".repeat(30), ")%5".repeat(30)),
            "n%5=2",
        ),
        (format!("n%3{}=20", "+n%3".repeat(19)), "n%3=1"),
        (
            format!("?msd_fib n/2{}=0", "-n/2+n/2".repeat(10)),
            "?msd_fib n<2",
        ),
    ] {
        let mut session = session();
        session.fuel = 5 * MOST_STEPS;
        run(
            &mut session,
            &format!(r#"def p "{formula}"; def q "{answer}";"#),
        );
        assert!(
            are_identical(&stored(&session, "p"), &stored(&session, "q")),
            "{formula}"
        );
    }
}
