//! Constraints that are stepped beside a domain, against the literal evaluator and against integers.

use fastrand::Rng;
use walnut_automata::testing::seeds;

use super::generator::LinearGenerator;
use super::harness::{are_identical, run, session_after, stored};
use super::routes::forced;
use super::tally::Tally;
use crate::logic::Strategy;

pub(super) const STEPPED: &str = "with its large constraints stepped";
pub(super) const BUILT_WHOLE: &str = "with each part built whole";
const FUEL: u64 = 100_000_000;

fn generator(seed: u64, most_coefficient: i128) -> LinearGenerator {
    LinearGenerator {
        rng: Rng::with_seed(seed),
        most_coefficient,
        has_division: false,
        has_bits: false,
        bound: None,
        most_quantifiers: 0,
    }
}

/// The numbers with a single 1, and those that have the digits 101 and no other 1. Also a word.
fn sparse_sets(system: &str) -> String {
    format!(
        r#"ost own [0] [1 2];
           reg single_digits {system} "0*10*"; def single "?{system} $single_digits(n) & n=n";
           reg double_digits {system} "0*1010*"; def double "?{system} $double_digits(n) & n=n";
           word W[n] "?{system} $single(n) | $double(n+1)";"#
    )
}

#[test]
fn stepping_agrees_with_the_literal_evaluator() {
    const DOMAINS: [&str; 3] = ["$single(a) & W[b]=0", "W[a]=W[b]", "$double(a)"];
    const OTHERS: [&str; 6] = [
        "a=a",
        "W[2*a+1]!=W[b]",
        "~$single(3*a-b)",
        "2*a+b>500",
        "(2*a+300>b & 2*a<b+400)",
        "a/3!=b",
    ];
    let mut tally = Tally::new("the literal evaluator", FUEL);
    for system in [
        "msd_2",
        "lsd_2",
        "msd_fib",
        "lsd_fib",
        "msd_neg_2",
        "msd_own",
    ] {
        let strategies = [
            Strategy::Literal,
            forced(STEPPED, None),
            forced(BUILT_WHOLE, None),
        ];
        let mut sessions = strategies.map(|strategy| {
            let mut session = session_after("");
            session.try_run(&sparse_sets(system)).unwrap();
            session.strategy = strategy;
            session
        });
        let mut traces = String::new();
        for seed in seeds(12) {
            let domain = DOMAINS[(seed / 2 % 3) as usize];
            let other = OTHERS[(seed % 6) as usize];
            let formula = generator(seed, 2).formula((seed % 2) as u32);
            let command = format!(r#"def p "?{system} {domain} & {other} & {formula}"::"#);
            let [literal, planned @ ..] = &mut sessions;
            if tally.attempt(literal, system, &command).is_none() {
                continue;
            }
            for session in planned {
                traces += &run(session, &command);
                assert!(
                    are_identical(&stored(session, "p"), &stored(literal, "p")),
                    "{command}"
                );
            }
        }
        assert!(traces.contains(&format!("route: {STEPPED}")), "{system}");
    }
    tally.assert_few_were_skipped();
}

#[test]
fn huge_coefficients_agree_with_integers() {
    const PLACES: usize = 24;
    let systems = [
        ("msd_2", vec![1, 2], vec![2, 0]),
        ("lsd_2", vec![1, 2], vec![2, 0]),
        ("msd_fib", vec![1, 2], vec![1, 1]),
        ("msd_trib", vec![1, 2, 4], vec![1, 1, 1]),
    ];
    for (system, mut weights, factors) in systems {
        while weights.len() < PLACES + 2 {
            let next = weights.iter().rev().zip(&factors);
            weights.push(
                next.map(|(weight, factor): (&i128, &i128)| weight * factor)
                    .sum(),
            );
        }
        let mut session = session_after("");
        session.try_run(&sparse_sets(system)).unwrap();
        for seed in seeds(3) {
            let formula = generator(seed, 1 << 70).formula(1);
            let command = format!(r#"def p "?{system} $single(a) & $double(b) & {formula}";"#);
            session.fuel = 10 * FUEL;
            run(&mut session, &command);
            let automaton = session.automaton(&format!("?{system} $p(a,b)")).unwrap();
            let tables = automaton.predicate::<2>().unwrap();
            for &a in &weights[..PLACES] {
                for b in weights.windows(3).map(|three| three[0] + three[2]) {
                    let found = tables.contains_i128([a, b]);
                    assert_eq!(found, formula.holds(&[a, b]), "{command} at {a}, {b}");
                }
            }
        }
    }
}

/// The critical exponent of the Tribonacci word is 3.19148788395311...
#[test]
fn a_ratio_is_cheap_however_many_digits_it_has() {
    let mut session = session_after(
        r#"def period(n,p) "?msd_trib p>0 & Ei At t+p<n => TR[i+t]=TR[i+t+p]";
           def long(p,n) "?msd_trib $period(n,p) & ~$period(n+1,p) & n>=3*p";"#,
    );
    session.fuel = FUEL / 2;
    for (claim, verdict) in [
        ("10**12*n<=3191487883953*p", "FALSE"),
        ("10**12*n<=3191487883954*p", "TRUE"),
        ("n<=3192*p/1000", "TRUE"),
        ("(1000*n)/3191<p", "FALSE"),
    ] {
        let output = run(
            &mut session,
            &format!(r#"eval "?msd_trib An,p $long(p,n) => {claim}";"#),
        );
        assert_eq!(output.lines().next(), Some(verdict), "{claim}");
    }
}
