//! The routes that use arithmetic, against the literal evaluator and against integers.

use fastrand::Rng;
use walnut_automata::testing::seeds;

use super::generator::{LinearFormula, LinearGenerator};
use super::harness::{are_identical, check, run, session, stored};
use super::routes::{conclusion, forced, has_won};
use super::tally::Tally;
use crate::Session;
use crate::logic::Strategy;

pub(super) const BY_ARITHMETIC: &str = "by arithmetic";
pub(super) const LISTED: &str = "listed by arithmetic";
pub(super) const CANDIDATES: &str = "by trying the solutions of its constraints";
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
                has_bits: false,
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

/// Whether the route by arithmetic gave a whole answer. That must be the first witness among the integers.
fn has_first_witness(tally: &mut Tally, session: &mut Session, formula: &LinearFormula) -> bool {
    const BITS: u32 = 4;
    let command = format!(r#"eval "Ea,b a<2**{BITS} & b<2**{BITS} & a+b>5 & {formula}"::"#);
    let Some(report) = tally.attempt(session, "msd_2", &command) else {
        return false;
    };
    // The bits of `a` and `b` alternate in the rank of a pair.
    let alternate = |rank: i128| (0..BITS).map(|bit| (rank >> (2 * bit) & 1) << bit).sum();
    let mut pairs = (0..1 << (2 * BITS)).map(|rank| [alternate(rank >> 1), alternate(rank)]);
    let expected = match pairs.find(|&[a, b]: &[i128; 2]| a + b > 5 && formula.holds(&[a, b])) {
        Some([a, b]) => format!("TRUE\nwitness: a = {a}, b = {b}\n"),
        None => "FALSE\n".to_string(),
    };
    // The witness is an extra, which may have run out of fuel.
    assert!(
        expected.starts_with(conclusion(&report)),
        "{command}: {expected}"
    );
    has_won(BY_ARITHMETIC, &report) && conclusion(&report) == expected
}

#[test]
fn huge_coefficients_give_the_first_witness_among_the_integers() {
    let mut tally = Tally::new(BY_ARITHMETIC, FUEL);
    let mut session = session();
    session.strategy = forced(BY_ARITHMETIC, None);
    let mut outcomes = [0; 2];
    for seed in seeds(120) {
        let mut generator = LinearGenerator {
            rng: Rng::with_seed(seed),
            most_coefficient: 1 << [5, 20, 70][(seed % 3) as usize],
            has_division: true,
            has_bits: false,
            bound: Some(6),
            most_quantifiers: 2,
        };
        let formula = generator.formula(2);
        outcomes[usize::from(has_first_witness(&mut tally, &mut session, &formula))] += 1;
    }
    tally.assert_few_were_skipped();
    assert!(outcomes[1] > 10 * outcomes[0], "{outcomes:?}");
}

#[test]
fn operations_on_bits_give_the_first_witness_among_the_integers() {
    let mut tally = Tally::new(BY_ARITHMETIC, FUEL);
    let mut session = session();
    session.strategy = forced(BY_ARITHMETIC, None);
    let mut outcomes = [0; 2];
    for seed in seeds(120) {
        let mut generator = LinearGenerator {
            rng: Rng::with_seed(seed),
            most_coefficient: 2,
            has_division: true,
            has_bits: true,
            bound: Some(3),
            most_quantifiers: usize::from(seed % 3 == 0),
        };
        let formula = generator.formula(u32::from(seed % 3 < 2));
        outcomes[usize::from(has_first_witness(&mut tally, &mut session, &formula))] += 1;
    }
    tally.assert_few_were_skipped();
    assert!(outcomes[1] > 3 * outcomes[0], "{outcomes:?}");
}

#[test]
fn long_shifts_and_masks_are_cheap() {
    let mut session = session();
    session.fuel = FUEL / 10;
    for (sentence, expected) in [
        ("Aa,b (a<2**32 & b<2**32) => or(a<<32, b)>>32=a", "TRUE\n"),
        (
            "Ax x<2**64 => or((x>>32)<<32, and(x, 0xFFFFFFFF))=x",
            "TRUE\n",
        ),
        ("Ax,y xor(x,y)>>32=xor(x>>32, y>>32)", "TRUE\n"),
        (
            "Ax x<2**32 => xor(x<<20, if(x>5, 2**52-1, 0))>=x",
            "FALSE\ncounterexample: x = 4294963201\n",
        ),
        ("Aa,b (a=1 & b<2**33) => or(a<<33, b<<1)>>33=a", "TRUE\n"),
        (
            "Aa,b a=2 => or(a<<32, b)>>32=a",
            "FALSE\ncounterexample: a = 2, b = 4294967296\n",
        ),
        // A negative operand makes the comparison false, and not wrong.
        (
            "Ex,y and(x-2**40, y<<30)=2**30",
            "TRUE\nwitness: x = 1100585369600, y = 1\n",
        ),
    ] {
        assert_eq!(
            run(&mut session, &format!(r#"eval "{sentence}";"#)),
            expected,
            "{sentence}"
        );
    }
}

#[test]
fn boxes_give_the_automaton_of_the_literal_evaluator() {
    const BOUNDS: [&str; 3] = ["a<7 & b<6 &", "a>5 | b>4 |", "a=a & b=2 &"];
    let mut tallies = ["the literal evaluator", LISTED].map(|name| Tally::new(name, FUEL));
    let mut outcomes = [0; 2];
    for system in ["msd_2", "lsd_3", "msd_neg_2", "msd_fib"] {
        let [mut literal, mut listing] = [session(), session()];
        literal.strategy = Strategy::Literal;
        listing.strategy = forced(LISTED, None);
        for (seed, bounds) in seeds(21).zip(BOUNDS.into_iter().cycle()) {
            let mut generator = LinearGenerator {
                rng: Rng::with_seed(seed),
                most_coefficient: 2,
                has_division: system != "msd_fib",
                has_bits: false,
                bound: None,
                most_quantifiers: usize::from(seed % 2 == 0),
            };
            let command = format!(r#"def p "?{system} {bounds} {}"::"#, generator.formula(1));
            if tallies[0].attempt(&mut literal, system, &command).is_some()
                && let Some(report) = tallies[1].attempt(&mut listing, system, &command)
            {
                assert!(
                    are_identical(&stored(&listing, "p"), &stored(&literal, "p")),
                    "{command}"
                );
                outcomes[usize::from(has_won(LISTED, &report))] += 1;
            }
        }
    }
    tallies.iter().for_each(Tally::assert_few_were_skipped);
    assert!(outcomes[1] > outcomes[0], "{outcomes:?}");
}

#[test]
fn boxes_hold_the_integers_that_satisfy_huge_constraints() {
    const END: i128 = 7;
    let mut session = session();
    session.strategy = forced(LISTED, None);
    for seed in seeds(20) {
        let mut generator = LinearGenerator {
            rng: Rng::with_seed(seed),
            most_coefficient: 1 << 70,
            has_division: true,
            has_bits: false,
            bound: Some(4),
            most_quantifiers: 1,
        };
        let formula = generator.formula(1);
        let text = format!("a<{END} & b<{END} & {formula}");
        let automaton = session.automaton(&text).unwrap();
        let tables = automaton.predicate::<2>().unwrap();
        for pair in (0..=END).flat_map(|a| (0..=END).map(move |b| [a, b])) {
            let expected = !pair.contains(&END) && formula.holds(&pair);
            assert_eq!(tables.contains_i128(pair), expected, "{text} at {pair:?}");
        }
    }
}

#[test]
fn candidates_give_the_verdict_and_the_evidence_of_the_literal_evaluator() {
    const SENTENCES: [&str; 4] = [
        "Ea,b W[a]!=W[b+1] & W[a+b]=1 & a+b>3 & ",
        "Ab,a ~(a<4 & b<5 & W[a]=W[2*b] & W[b+1]=1 & ",
        "Ea,b,c a+b<7 & c<a & W[a+c]=W[b]+1 & ",
        "Ea,b a<5 & b<6 & (At t<a => W[t]=W[t+b]) & a>1 & ",
    ];
    let mut outcomes = [0; 2];
    for (system, word) in [("msd_2", "T"), ("msd_fib", "F"), ("lsd_2", "PR")] {
        let [mut literal, mut trying] = [session(), session()];
        literal.strategy = Strategy::Literal;
        trying.strategy = forced(CANDIDATES, None);
        for (seed, start) in seeds(16).zip(SENTENCES.into_iter().cycle()) {
            let mut generator = LinearGenerator {
                rng: Rng::with_seed(seed),
                most_coefficient: 2,
                has_division: system != "msd_fib",
                has_bits: false,
                bound: None,
                most_quantifiers: 0,
            };
            let end = if start.contains('~') { ")" } else { "" };
            let sentence = format!("{}{}{end}", start.replace('W', word), generator.formula(0));
            let command = format!(r#"eval "?{system} {sentence}"::"#);
            let [expected, found] =
                [&mut literal, &mut trying].map(|each| each.run(&command).remove(0));
            assert_eq!(conclusion(&found), conclusion(&expected), "{command}");
            if has_won(CANDIDATES, &found) {
                outcomes[usize::from(found.verdict().unwrap())] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 8), "{outcomes:?}");
}

#[test]
fn a_wrong_multiplier_has_its_least_counterexample() {
    check(
        r#"eval "Ax x<2**32 => (2863311531*x)/2**33 = x/3";
           eval "Ax x<2**32 => (613566757*x)/2**32 = x/7";
           eval "?msd_trib En n%1009=5 & n%1013=7 & n%1019=11 & n%1021=13";
           eval "?msd_neg_2 Ax (x+2**63>=0 & x<2**63) => 0-x<2**63";
           eval "An n>60000 => Ex,y,z n=601*x+902*y+2003*z";"#,
        &[
            "TRUE",
            "FALSE",
            "counterexample: x = 1431655770",
            "TRUE",
            "witness: n = 950420091477",
            "FALSE",
            "counterexample: x = -9223372036854775808",
            "FALSE",
            "counterexample: n = 60032",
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

#[test]
fn the_variables_of_an_opened_definition_meet_no_others() {
    check(
        r#"def even "Ez x=2*z"; def idle "$even(x) & y=y & z=z";
           eval "$idle(4,0,0)";
           eval "Ex,y,z $idle(x,y,z) & x>3";
           eval "Ax,y,z $idle(x,y,z) <=> $even(x)";
           eval "Ex,y,a,b $even(x) & 10000019*x=9999991*y+7 & x<10**7 & T[a]=0 & T[b]=0";"#,
        &[
            "even(x): 2 states, infinite",
            "  0, 2, 4, 6, 8, 10, 12, 14, 16, 18, ...",
            "idle(x, y, z): 2 states, infinite",
            "  (0, 0, 0), (0, 0, 1), (0, 1, 0), (0, 1, 1), (0, 0, 2), ...",
            "TRUE",
            "TRUE",
            "witness: x = 4, y = 0, z = 0",
            "TRUE",
            "TRUE",
            "witness: x = 2499998, y = 2500005, a = 0, b = 0",
        ],
    );
}
