//! The literal evaluator against integers, and every fast path against the literal evaluator.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::generator::{Generator, Home, Reach, SETTINGS};
use super::{run, seeds, session, stored};
use crate::automata::MethodName;
use crate::logic::Strategy;
use crate::numeration::Automaton;
use crate::{Report, Session, Severity};

/// A formula whose literal evaluation takes more steps than this is skipped.
const FUEL: u64 = 6_000_000;

fn prepared(home: &Home, strategy: Strategy) -> Session {
    let mut session = home.session();
    session.strategy = strategy;
    session
}

/// `None` if it is too much work.
fn evaluate(session: &mut Session, command: &str, fuel: u64) -> Option<(Arc<Automaton>, Report)> {
    session.fuel = fuel;
    let report = session.run(command).remove(0);
    session.fuel = u64::MAX;
    match report
        .diagnostics()
        .iter()
        .find(|diagnostic| diagnostic.is_failure())
    {
        Some(error) if error.severity() == Severity::OverBudget => None,
        Some(error) => panic!("{error}\nin {command}"),
        None => Some((stored(session, "p"), report)),
    }
}

#[test]
fn literal_results_agree_with_integers() {
    for setting in SETTINGS {
        let home = setting.home();
        let mut session = prepared(&home, Strategy::Literal);
        let mut checked = 0;
        for seed in seeds(24) {
            let formula = Generator::new(seed, setting, Reach::Decidable)
                .formula(2, [0, 0, 1, 2][seed as usize % 4]);
            let text = format!("?{} a=a & b=b & {}", setting.system, formula.text);
            if evaluate(&mut session, &format!("def p(a, b) \"{text}\";"), FUEL).is_none() {
                continue;
            }
            let automaton = session
                .automaton(&format!("?{} $p(a,b)", setting.system))
                .unwrap();
            let tables = automaton.predicate::<2>().unwrap();
            let range = if setting.is_signed() { -7..8 } else { 0..15 };
            for (a, b) in range
                .clone()
                .flat_map(|a| range.clone().map(move |b| (a, b)))
                .chain([(301, 2), (3, 310), (305, 299)])
            {
                assert_eq!(
                    tables.contains_i128([a.into(), b.into()]),
                    (formula.holds)([a, b, 0, 0]),
                    "{text} at a={a}, b={b}"
                );
            }
            checked += 1;
        }
        assert!(
            checked >= 3,
            "{} was checked on {checked} formulas",
            setting.system
        );
    }
}

#[test]
fn every_strategy_agrees_with_the_literal_one() {
    let forced = [
        MethodName::Subsets,
        MethodName::DoubleReversal,
        MethodName::Inclusion,
        MethodName::Induction,
    ]
    .map(Strategy::Forced);
    let strategies = [
        &[Strategy::default(), Strategy::Planned { first_fuel: 1 }][..],
        &forced,
    ]
    .concat();
    let mut methods = BTreeSet::new();
    for setting in SETTINGS {
        let home = setting.home();
        let mut literal = prepared(&home, Strategy::Literal);
        let mut sessions: Vec<Session> = strategies
            .iter()
            .map(|&strategy| prepared(&home, strategy))
            .collect();
        for seed in seeds(12) {
            let mut generator = Generator::new(
                seed,
                setting,
                if seed % 2 == 0 {
                    Reach::Wild
                } else {
                    Reach::Decidable
                },
            );
            let command = format!(
                "def p \"?{} {}\"::",
                setting.system,
                generator
                    .formula(1 + usize::from(seed % 3 > 0), 1 + seed as u32 / 3 % 3)
                    .text
            );
            let Some((expected, _)) = evaluate(&mut literal, &command, FUEL) else {
                continue;
            };
            for session in &mut sessions {
                let Some((found, report)) = evaluate(session, &command, 5 * FUEL) else {
                    continue;
                };
                assert!(
                    found.dfa == expected.dfa
                        && format!("{:?}", found.tracks) == format!("{:?}", expected.tracks),
                    "{:?} differs on {command}",
                    session.strategy
                );
                methods.extend(
                    [
                        "subset",
                        "reversal",
                        "by inclusion",
                        "by induction",
                        "search",
                    ]
                    .into_iter()
                    .filter(|method| report.output().contains(method)),
                );
            }
        }
    }
    assert_eq!(methods.len(), 5, "only {methods:?} ran");
}

/// Equality of factors on random morphisms, in many phrasings.
#[test]
fn phrasings_of_one_predicate_agree() {
    let phrasings = [
        "~Ek n>k & W[k+j]!=W[i+k]",
        "At t+1<=n => W[i+t]=W[j+t]",
        "Au,v (u>=i & u<i+n & u+j=v+i) => W[u]=W[v]",
        "Au (u>=i & u<i+n) => W[u]=W[(u+j)-i]",
        "At (t>=1 & t<=n) => W[(i+t)-1]=W[(j+t)-1]",
        "At 2*t<2*n => (W[i+t]<=W[j+t] & W[j+t]<=W[i+t])",
        "At t<n => W[(i+n)-(t+1)]=W[(j+n)-(t+1)]",
    ];
    for seed in seeds(6) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let rules: Vec<String> = (0..3)
            .map(|letter| {
                format!(
                    "{letter}->{}{}",
                    if letter == 0 { 0 } else { rng.u8(..3) },
                    rng.u8(1..3)
                )
            })
            .collect();
        let (system, turn) = if seed % 2 == 0 {
            ("msd_2", "")
        } else {
            ("lsd_2", "reverse W W;")
        };
        let mut session = session();
        run(
            &mut session,
            &format!("morphism m \"{}\"; promote W m; {turn}", rules.join(" ")),
        );
        session.strategy = Strategy::Literal;
        let Some((expected, _)) = evaluate(
            &mut session,
            &format!("def p \"?{system} At t<n => W[i+t]=W[j+t]\";"),
            10 * FUEL,
        ) else {
            continue;
        };
        for strategy in [Strategy::default(), Strategy::Forced(MethodName::Induction)] {
            session.strategy = strategy;
            for phrasing in phrasings {
                let (found, _) = evaluate(
                    &mut session,
                    &format!("def p \"?{system} {phrasing}\";"),
                    u64::MAX,
                )
                .unwrap();
                assert!(found.dfa == expected.dfa, "{phrasing} on {rules:?}");
            }
        }
    }
}

#[test]
fn the_number_of_threads_does_not_show() {
    let script = r#"def p "?lsd_2 2*a+3*b+c<=19*d & 5*a+b+4*d<=17*c & 7*b+3*c+d<=13*a & 3*a+c+2*d<=11*b";
        def same "At t<n => RS[i+t]=RS[j+t]"; def q "Ek k+m<=n & $same(i,j+k,m)"; def r "?msd_fib Ex n=55*x+3";"#;
    let [one, three] = [1, 3].map(|threads| {
        let mut session = Session::new(crate::Options {
            threads: Some(threads),
            ..Default::default()
        });
        run(&mut session, script);
        ["p", "q", "r"].map(|name| stored(&session, name).dfa.clone())
    });
    assert!(one == three && one[0].states() > 10_000);
}
