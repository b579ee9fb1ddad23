//! The literal evaluator against integers, and every fast path against the literal evaluator.
//!
//! Together these hold each result of the engine to plain arithmetic. Automata are minimal and
//! canonically numbered, so two of them mean the same exactly if they are equal.

use std::collections::BTreeSet;

use fastrand::Rng;
use walnut_automata::automata::MethodName;
use walnut_automata::testing::seeds;

use super::generator::{Formula, Generator, Oracle, Reach, SETTINGS, Setting, home_for};
use super::harness::{Home, are_identical, run, session_after, stored};
use super::routes::forced;
use super::tally::Tally;
use crate::logic::Strategy;
use crate::{Options, Session};

/// The steps that the literal evaluator may take on one formula. This bounds the time of a test.
const LITERAL_FUEL: u64 = 20_000_000;
/// A method that is forced where it does not suit may need many more.
const STRATEGY_FUEL: u64 = 2 * LITERAL_FUEL;

fn forced_induction() -> Strategy {
    forced("through a lemma", Some(MethodName::Induction))
}

fn strategies() -> [Strategy; 10] {
    [
        Strategy::default(),
        // With so little fuel every method is suspended and resumed many times.
        Strategy::Planned { first_fuel: 1 },
        forced("as written", Some(MethodName::Subsets)),
        forced("as written", Some(MethodName::DoubleReversal)),
        forced("as written", Some(MethodName::Inclusion)),
        forced_induction(),
        forced("in the other direction", None),
        forced("with its definitions opened and its equations solved", None),
        forced("by cases", None),
        forced("within its context", None),
    ]
}

fn session_with(strategy: Strategy, home: &Home) -> Session {
    let mut session = home.reading_session();
    session.strategy = strategy;
    session
}

#[test]
fn literal_results_agree_with_integers() {
    const DEPTHS: [u32; 4] = [0, 0, 1, 2];
    let mut tally = Tally::new("the literal evaluator", LITERAL_FUEL);
    for setting in SETTINGS {
        let system = setting.system;
        let home = home_for(setting);
        let oracle = Oracle::new(setting);
        let mut session = session_with(Strategy::Literal, &home);
        for (seed, depth) in seeds(24).zip(DEPTHS.into_iter().cycle()) {
            let formula = Generator::new(seed, setting, Reach::Decidable).formula(2, depth);
            let command = format!(r#"def p(a, b) "?{system} a=a & b=b & {formula}";"#);
            if tally.attempt(&mut session, system, &command).is_none() {
                continue;
            }
            let automaton = session.automaton(&format!("?{system} $p(a,b)")).unwrap();
            let tables = automaton.predicate::<2>().unwrap();
            for pair in sample_pairs(setting) {
                let found = tables.contains_i128(pair.map(i128::from));
                let expected = oracle.decide(&formula, pair);
                assert_eq!(found, expected, "{command} at {pair:?}");
            }
        }
    }
    tally.assert_few_were_skipped();
}

/// All small pairs, and a few around the largest constant that formulas have.
fn sample_pairs(setting: &Setting) -> Vec<[i64; 2]> {
    let small = if setting.is_signed() { -7..8 } else { 0..15 };
    let mut pairs = vec![[301, 2], [3, 310], [305, 299]];
    for a in small.clone() {
        for b in small.clone() {
            pairs.push([a, b]);
        }
    }
    pairs
}

/// How the log of a command names each way to eliminate a quantifier.
const METHODS_IN_LOGS: [&str; 5] = [
    "subset",
    "reversal",
    "by inclusion",
    "by induction",
    "search",
];

#[test]
fn every_strategy_agrees_with_the_literal_one() {
    let mut literal_tally = Tally::new("the literal strategy", LITERAL_FUEL);
    let mut tallies =
        strategies().map(|strategy| Tally::new(format!("{strategy:?}"), STRATEGY_FUEL));
    let mut methods_used = BTreeSet::new();
    for setting in SETTINGS {
        let system = setting.system;
        let home = home_for(setting);
        let mut literal = session_with(Strategy::Literal, &home);
        let mut sessions = strategies().map(|strategy| session_with(strategy, &home));
        for seed in seeds(12) {
            let formula = formula_for_strategies(seed, setting);
            let command = format!(r#"def p "?{system} {formula}"::"#);
            if literal_tally
                .attempt(&mut literal, system, &command)
                .is_none()
            {
                continue;
            }
            let expected = stored(&literal, "p");
            for (session, tally) in sessions.iter_mut().zip(&mut tallies) {
                let Some(report) = tally.attempt(session, system, &command) else {
                    continue;
                };
                let agrees = are_identical(&stored(session, "p"), &expected);
                assert!(agrees, "{:?} differs on {command}", session.strategy);
                methods_used.extend(methods_named_in(report.output()));
            }
        }
    }
    literal_tally.assert_few_were_skipped();
    for tally in tallies {
        tally.assert_few_were_skipped();
    }
    assert_eq!(methods_used, BTreeSet::from(METHODS_IN_LOGS));
}

/// The seeds go through both reaches, one or two free variables, and three depths.
fn formula_for_strategies(seed: u64, setting: &Setting) -> Formula {
    let reach = if seed.is_multiple_of(2) {
        Reach::Everything
    } else {
        Reach::Decidable
    };
    let free_variables = if seed.is_multiple_of(3) { 1 } else { 2 };
    let depth = 1 + (seed / 3 % 3) as u32;
    Generator::new(seed, setting, reach).formula(free_variables, depth)
}

fn methods_named_in(log: &str) -> impl Iterator<Item = &'static str> {
    let methods = METHODS_IN_LOGS.into_iter();
    let lines: Vec<&str> = log
        .lines()
        .filter(|line| line.contains("method: "))
        .collect();
    methods.filter(move |method| lines.iter().any(|line| line.contains(method)))
}

/// The factors of length `n` at `i` and at `j` are equal.
const EQUAL_FACTORS: &str = "At t<n => W[i+t]=W[j+t]";
const REPHRASINGS: [&str; 7] = [
    "~Ek n>k & W[k+j]!=W[i+k]",
    "At t+1<=n => W[i+t]=W[j+t]",
    "Au,v (u>=i & u<i+n & u+j=v+i) => W[u]=W[v]",
    "Au (u>=i & u<i+n) => W[u]=W[(u+j)-i]",
    "At (t>=1 & t<=n) => W[(i+t)-1]=W[(j+t)-1]",
    "At 2*t<2*n => (W[i+t]<=W[j+t] & W[j+t]<=W[i+t])",
    "At t<n => W[(i+n)-(t+1)]=W[(j+n)-(t+1)]",
];

#[test]
fn phrasings_of_one_predicate_agree() {
    let mut tally = Tally::new("the first phrasing", STRATEGY_FUEL);
    for (seed, system) in seeds(6).zip(["msd_2", "lsd_2"].into_iter().cycle()) {
        let rules = random_morphism(seed);
        let mut session = session_after(&format!(r#"morphism m "{rules}"; promote W m;"#));
        if system == "lsd_2" {
            run(&mut session, "reverse W W;");
        }
        let definition = |phrasing| format!(r#"def p "?{system} {phrasing}";"#);
        session.strategy = Strategy::Literal;
        let command = definition(EQUAL_FACTORS);
        if tally.attempt(&mut session, system, &command).is_none() {
            continue;
        }
        let expected = stored(&session, "p");
        for strategy in [Strategy::default(), forced_induction()] {
            session.strategy = strategy;
            for phrasing in REPHRASINGS {
                run(&mut session, &definition(phrasing));
                let agrees = are_identical(&stored(&session, "p"), &expected);
                assert!(agrees, "{strategy:?} differs on {phrasing} for {rules}");
            }
        }
    }
    tally.assert_few_were_skipped();
}

/// The rules of a morphism on three letters, with images of length 2 and a fixed point from 0.
fn random_morphism(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut rules = format!("0->0{}", rng.u8(1..3));
    for letter in [1, 2] {
        rules += &format!(" {letter}->{}{}", rng.u8(0..3), rng.u8(1..3));
    }
    rules
}

#[test]
fn the_number_of_threads_does_not_show() {
    /// Small automata are not shared out among threads, so one of them must be large.
    const LARGE: usize = 10_000;
    let script = r#"
        def p "?lsd_2 2*a+3*b+c<=19*d & 5*a+b+4*d<=17*c & 7*b+3*c+d<=13*a & 3*a+c+2*d<=11*b";
        def same "At t<n => RS[i+t]=RS[j+t]";
        def q "Ek k+m<=n & $same(i,j+k,m)";
        def r "?msd_fib Ex n=55*x+3";"#;
    let [alone, shared] = [1, 3].map(|threads| {
        let mut session = Session::new(Options {
            threads: Some(threads),
            ..Options::default()
        });
        run(&mut session, script);
        session
    });
    for name in ["p", "q", "r"] {
        let agrees = are_identical(&stored(&alone, name), &stored(&shared, name));
        assert!(agrees, "{name}");
    }
    assert!(stored(&alone, "p").dfa.states() > LARGE);
}
