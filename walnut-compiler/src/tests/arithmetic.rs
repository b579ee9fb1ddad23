//! The route by arithmetic, against the literal evaluator and against integers.

use fastrand::Rng;
use walnut_automata::testing::seeds;

use super::generator::LinearGenerator;
use super::harness::{check, run, session};
use super::routes::{conclusion, forced};
use super::tally::Tally;
use crate::logic::Strategy;

pub(super) const BY_ARITHMETIC: &str = "by arithmetic";
const FUEL: u64 = 100_000_000;

#[test]
fn verdicts_and_witnesses_are_those_of_the_literal_evaluator() {
    const PREFIXES: [&str; 3] = ["Ea,b a+b>9 &", "Ab,a a>b+20 =>", "Aa a=a & Eb"];
    let mut tallies = ["the literal evaluator", BY_ARITHMETIC].map(|name| Tally::new(name, FUEL));
    let mut verdicts = [0; 2];
    for system in ["msd_2", "lsd_3", "msd_neg_2", "msd_fib"] {
        let [mut literal, mut solving] = [session(), session()];
        literal.strategy = Strategy::Literal;
        solving.strategy = forced(BY_ARITHMETIC, None);
        for (seed, prefix) in seeds(45).zip(PREFIXES.into_iter().cycle()) {
            let mut generator = LinearGenerator {
                rng: Rng::with_seed(seed),
                most_coefficient: if system == "msd_2" { 4 } else { 2 },
                has_division: system != "msd_fib",
                bound: None,
                most_quantifiers: if system == "msd_2" { 2 } else { 1 },
            };
            let formula = generator.formula(2);
            let command = format!(r#"eval "?{system} {prefix} (a=a & b=b & {formula})"::"#);
            let Some(expected) = tallies[0].attempt(&mut literal, system, &command) else {
                continue;
            };
            let Some(found) = tallies[1].attempt(&mut solving, system, &command) else {
                continue;
            };
            assert_eq!(conclusion(&found), conclusion(&expected), "{command}");
            verdicts[usize::from(found.verdict().unwrap())] += 1;
        }
    }
    tallies.iter().for_each(Tally::assert_few_were_skipped);
    assert!(verdicts.iter().all(|&count| count > 30), "{verdicts:?}");
}

#[test]
fn huge_coefficients_give_the_first_witness_among_the_integers() {
    const BITS: u32 = 4;
    let mut tally = Tally::new(BY_ARITHMETIC, FUEL);
    let mut session = session();
    session.strategy = forced(BY_ARITHMETIC, None);
    for seed in seeds(120) {
        let mut generator = LinearGenerator {
            rng: Rng::with_seed(seed),
            most_coefficient: 1 << [5, 20, 70][(seed % 3) as usize],
            has_division: true,
            bound: Some(6),
            most_quantifiers: 2,
        };
        let formula = generator.formula(2);
        let command = format!(r#"eval "Ea,b a<2**{BITS} & b<2**{BITS} & a+b>5 & {formula}"::"#);
        let Some(report) = tally.attempt(&mut session, "msd_2", &command) else {
            continue;
        };
        // The bits of `a` and `b` alternate in the rank of a pair.
        let alternate = |rank: i128| (0..BITS).map(|bit| (rank >> (2 * bit) & 1) << bit).sum();
        let mut pairs = (0..1 << (2 * BITS)).map(|rank| [alternate(rank >> 1), alternate(rank)]);
        let expected = match pairs.find(|&[a, b]: &[i128; 2]| a + b > 5 && formula.holds(&[a, b])) {
            Some([a, b]) => format!("TRUE\nwitness: a = {a}, b = {b}\n"),
            None => "FALSE\n".to_string(),
        };
        assert_eq!(conclusion(&report), expected, "{command}");
    }
    tally.assert_few_were_skipped();
}

#[test]
fn a_wrong_multiplier_has_its_least_counterexample() {
    check(
        r#"eval "Ax x<2**32 => (2863311531*x)/2**33 = x/3";
           eval "Ax x<2**32 => (613566757*x)/2**32 = x/7";
           eval "?msd_trib En n%1009=5 & n%1013=7 & n%1019=11 & n%1021=13";
           eval "?msd_neg_2 Ax (x+2**63>=0 & x<2**63) => 0-x<2**63";"#,
        &[
            "TRUE",
            "FALSE",
            "counterexample: x = 1431655770",
            "TRUE",
            "witness: n = 950420091477",
            "FALSE",
            "counterexample: x = -9223372036854775808",
        ],
    );
}

#[test]
fn definitions_with_quantifiers_are_seen_through() {
    let mut session = session();
    run(
        &mut session,
        r#"def third(x,q) "q=x/3"; def even "Ek n=2*k"; def both(x,q) "$third(x,q) & $even(q)";"#,
    );
    session.fuel = FUEL / 100;
    let script = r#"eval "Ax x<2**32 => (2863311531*x)/2**33 = $third(x)";
        eval "Ax,q (x<2**32 & $both(x,q)) => $even((2863311531*x)/2**33)";
        eval "Ex $both(x-2**40, 1000003*x) | $even(1000003*x-2**70)";"#;
    let expected = "TRUE\nTRUE\nTRUE\nwitness: x = 1180588078953176\n";
    assert_eq!(run(&mut session, script), expected);
}
