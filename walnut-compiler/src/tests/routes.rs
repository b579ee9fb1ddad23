//! Each route of the planner, forced wherever it applies, against the literal evaluator.

use std::collections::BTreeSet;

use walnut_automata::automata::MethodName;
use walnut_automata::testing::seeds;

use super::generator::{RangeGenerator, SETTINGS, Setting, home_for, range_definitions};
use super::harness::{Home, are_identical, session, stored};
use super::tally::Tally;
use crate::logic::{Strategy, route_names};
use crate::{Report, Session};

/// The steps that the literal evaluator may take on one formula, and a route that may not suit it.
const LITERAL_FUEL: u64 = 100_000_000;
const ROUTE_FUEL: u64 = 2 * LITERAL_FUEL;

/// A search for small values need not end, so it gets little fuel.
const SEARCH_FUEL: u64 = 1_000_000;

const SMALL_VALUES: &str = "by trying small values";
/// The routes that the generated ranges do not suit. The first has a test below, and the second is
/// tested in `coefficients.rs`. The others have the files from which their names come.
const TESTED_APART: [&str; 10] = [
    SMALL_VALUES,
    "with the few values of a variable put in",
    super::arithmetic::BY_ARITHMETIC,
    super::arithmetic::CANDIDATES,
    super::arithmetic::LISTED,
    super::naming::NAMED,
    super::naming::PARTIAL_SUMS,
    super::positions::BY_POSITION,
    super::stepping::STEPPED,
    super::stepping::BUILT_WHOLE,
];

/// The strategy that takes this route wherever it applies, and determinizes by `method` if given.
pub(super) fn forced(route: &'static str, method: Option<MethodName>) -> Strategy {
    assert!(route_names().contains(&route), "no route is named {route}");
    Strategy::Forced { route, method }
}

/// Whether the trace of `report` shows a race that this route has won.
pub(super) fn has_won(route: &str, report: &Report) -> bool {
    report.output().contains(&format!("route: {route}, for "))
}

/// The parity of the ones, on a track that names no system.
const SET_WORD: &str = "{0,1}\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 1\n1 -> 0\n";

/// Small systems, since the literal evaluator has to finish: total, partial and untyped words.
const ARENAS: [(&str, &[&str]); 3] = [
    ("msd_2", &["T", "PD", "PART", "SET"]),
    ("lsd_2", &["SET", "PART", "TWIN"]),
    ("msd_fib", &["F", "F", "PART"]),
];

fn home(system: &str) -> Home {
    let setting: &Setting = SETTINGS
        .iter()
        .find(|setting| setting.system == system)
        .unwrap();
    home_for(setting).with_file("Word Automata Library/SET.txt", SET_WORD)
}

/// The definitions are made in the session, so that the planner can see through them.
fn session_with(strategy: Strategy, home: &Home, system: &str) -> Session {
    let mut session = home.reading_session();
    for report in session.run(&range_definitions(system)) {
        assert!(!report.failed(), "{report:?}");
    }
    session.strategy = strategy;
    session
}

/// The verdict and its evidence, or the summary.
pub(super) fn conclusion(report: &Report) -> &str {
    let (_, after_log) = report
        .output()
        .split_once("total computation time")
        .unwrap();
    after_log.split_once('\n').unwrap().1
}

/// The last line of either is an extra, which may have run out of fuel.
fn conclude_alike(first: &Report, second: &Report) -> bool {
    let mut pairs = conclusion(first).lines().zip(conclusion(second).lines());
    pairs.all(|(first, second)| first == second)
}

#[test]
fn every_route_agrees_with_the_literal_evaluator() {
    let mut strategies = vec![Strategy::default(), Strategy::Planned { first_fuel: 1 }];
    let mut routes = route_names();
    routes.retain(|route| !TESTED_APART.contains(route));
    strategies.extend(routes.iter().map(|route| forced(route, None)));
    let mut literal_tally = Tally::new("the literal strategy", LITERAL_FUEL);
    let tally_for = |strategy| Tally::new(format!("{strategy:?}"), ROUTE_FUEL);
    let mut tallies: Vec<Tally> = strategies.iter().map(tally_for).collect();
    let mut logs = String::new();
    for (system, words) in ARENAS {
        let home = home(system);
        let mut literal = session_with(Strategy::Literal, &home, system);
        let session_for = |&strategy| session_with(strategy, &home, system);
        let mut sessions: Vec<Session> = strategies.iter().map(session_for).collect();
        for seed in seeds(40) {
            let formula = RangeGenerator::new(seed, words).formula();
            let command = format!(r#"def p "?{system} {formula}"::"#);
            let Some(expected) = literal_tally.attempt(&mut literal, system, &command) else {
                continue;
            };
            for (session, tally) in sessions.iter_mut().zip(&mut tallies) {
                let Some(report) = tally.attempt(session, system, &command) else {
                    continue;
                };
                let agrees = are_identical(&stored(session, "p"), &stored(&literal, "p"));
                assert!(agrees, "{:?} differs on {command}", session.strategy);
                assert!(conclude_alike(&report, &expected), "{command}");
                logs += report.output();
            }
        }
    }
    literal_tally.assert_few_were_skipped();
    tallies.iter().for_each(Tally::assert_few_were_skipped);
    for route in routes {
        assert!(
            logs.contains(&format!("route: {route}, for ")),
            "`{route}` applied to no generated formula: test it apart, and list it in TESTED_APART"
        );
    }
}

#[test]
fn no_route_takes_a_variable_of_a_negative_base_to_be_at_least_zero() {
    const FORMULAS: [&str; 6] = [
        "Et 3*t<2*n & 5*t>4*n",
        "Et t<n & t+5>0 & W[i+t]!=W[j+t]",
        "Et t<n & t>i & t!=j & W[t]=1",
        "Et t<n & t+3>0 & (W[t+1]=W[n] | W[2*t]=1)",
        "Eu,v u+n=v+i & u<i & v+4>n & W[u]=W[v]",
        "n<0 & Ex x<3 & x+2>0 & m=1001*x+n",
    ];
    let home = Home::empty().with_file("Word Automata Library/W.txt", SET_WORD);
    let automaton = |strategy, formula| {
        let mut session = home.reading_session();
        session.strategy = strategy;
        let command = format!(r#"def p "?msd_neg_2 {formula}";"#);
        session.try_run(&command).unwrap();
        stored(&session, "p")
    };
    for formula in FORMULAS {
        let expected = automaton(Strategy::Literal, formula);
        for route in route_names() {
            let found = automaton(forced(route, None), formula);
            assert_eq!(found.dfa, expected.dfa, "`{route}` on {formula}");
        }
    }
}

#[test]
fn no_two_routes_have_the_same_name() {
    let names = route_names();
    assert_eq!(BTreeSet::from_iter(&names).len(), names.len(), "{names:?}");
}

#[test]
fn small_values_give_the_verdict_and_the_evidence_of_the_literal_evaluator() {
    const PREFIXES: [&str; 5] = [
        "Ea,b,n n>=a+2 & b>a &",
        "Ea,b,n n>2 &",
        "Ab,n,a (a<9 & b<5 & n<7) =>",
        "En,a n<6 & a<12 & Ab b<=a =>",
        "Aa,b,n a>b+1 =>",
    ];
    let mut tally = Tally::new("the literal strategy", LITERAL_FUEL);
    let mut cases = 0;
    let mut settled = 0;
    for (system, words) in ARENAS {
        let home = home(system);
        let mut literal = session_with(Strategy::Literal, &home, system);
        let mut searching = session_with(forced(SMALL_VALUES, None), &home, system);
        searching.fuel = SEARCH_FUEL;
        for (seed, prefix) in seeds(40).zip(PREFIXES.into_iter().cycle()) {
            let formula = RangeGenerator::new(seed, words).quantifier();
            let command = format!(r#"eval "?{system} {prefix} a=a & b=b & n=n & {formula}"::"#);
            let Some(expected) = tally.attempt(&mut literal, system, &command) else {
                continue;
            };
            let report = searching.run(&command).remove(0);
            cases += 1;
            if report.output().contains(&format!("route: {SMALL_VALUES}")) {
                assert!(conclude_alike(&report, &expected), "{command}");
                settled += usize::from(conclusion(&expected) == conclusion(&report));
            }
        }
    }
    tally.assert_few_were_skipped();
    assert!(2 * settled > cases, "{settled} of {cases}");
}

#[test]
fn a_part_on_sets_of_symbols_does_not_change_which_system_wins() {
    let script = r#"reg s {0,1} "0*1"; def p "?msd_fib ($s(i) & T[j]=1) & j>4";"#;
    let [planned, literal] = [Strategy::default(), Strategy::Literal].map(|strategy| {
        let mut session = session();
        session.strategy = strategy;
        let _ = session.run(script);
        stored(&session, "p")
    });
    assert_eq!(planned.tracks[1].to_string(), "msd_2");
    assert!(are_identical(&planned, &literal));
}
