//! The literal evaluator against integers on random terms, and the planner against it.

use walnut_automata::meter::Stop;
use walnut_automata::testing::seeds;

use super::random::{Comparison, SYSTEMS, definitions};
use crate::Session;
use crate::logic::Strategy;
use crate::tests::harness::{are_identical, session_after, stored};

const FUEL: u64 = 8_000_000;

/// Whether `command` ran. It may be too hard, or have a negative letter that reaches a variable.
fn ran(session: &mut Session, command: &str) -> bool {
    session.fuel = FUEL;
    let outcome = session.try_run(command);
    session.fuel = u64::MAX;
    match outcome {
        Ok(_) => true,
        Err(error)
            if error.stop() == Some(Stop::OutOfFuel) || error.message().contains("negative") =>
        {
            false
        }
        Err(error) => panic!("{error}"),
    }
}

#[test]
fn random_terms_agree_with_integers() {
    const DEPTHS: [u32; 4] = [1, 2, 2, 3];
    let (mut tried, mut checked) = (0, 0);
    for (offset, system) in (0..).step_by(1 << 20).zip(SYSTEMS) {
        let mut planned = session_after(&definitions(system));
        let mut literal = session_after(&definitions(system));
        literal.strategy = Strategy::Literal;
        let least = if system.contains("neg") { -6 } else { 0 };
        for (seed, depth) in seeds(40).zip(DEPTHS.into_iter().cycle()) {
            let comparison = Comparison::random(seed + offset, system, depth);
            let command = format!(r#"def p(a, b) "?{system} a=a & b=b & {comparison}";"#);
            tried += 1;
            if !ran(&mut planned, &command) {
                continue;
            }
            let automaton = planned.automaton(&format!("?{system} $p(a,b)")).unwrap();
            let tables = automaton.predicate::<2>().unwrap();
            for pair in (least..13).flat_map(|a| (least..13).map(move |b| [a, b])) {
                let found = tables.contains_i128(pair.map(i128::from));
                assert_eq!(
                    found,
                    comparison.holds(system, pair),
                    "{command} at {pair:?}"
                );
            }
            if ran(&mut literal, &command) {
                assert!(
                    are_identical(&stored(&planned, "p"), &stored(&literal, "p")),
                    "{command}"
                );
                checked += 1;
            }
        }
    }
    assert!(
        2 * checked > tried,
        "only {checked} of {tried} were checked"
    );
}
