//! Each proof passes the right answer, and refutes every wrong one near it with real mistakes.

use std::sync::Arc;

use fastrand::Rng;

use super::*;
use crate::automata::learn::testing::{examples, wrong_neighbours};
use crate::automata::simulation::Simulation;
use crate::automata::stepper::Stepper;
use crate::automata::testing::{accepts, nth_from_end, random_nfa, string};
use crate::automata::{Alphabet, Dfa, Nfa, Symbol, by_subsets};
use crate::base::meter::{Meter, MeteredResult};
use crate::tests::{seeds, session_after, stored};

/// What each of the three searches for a surplus finds.
fn surpluses(guess: &Dfa, nfa: &Nfa) -> MeteredResult<Vec<Vec<Vec<Symbol>>>> {
    let meter = Meter::default();
    let mut simulation = Simulation::new(nfa, &meter)?;
    simulation.run(&meter)?;
    let mut found = Vec::new();
    for simulation in [None, Some(&simulation)] {
        let dominance = Arc::new(Dominance::new(nfa, simulation, &meter)?);
        found.push(AntichainSearch::new(Arc::new(guess.clone()), dominance).run(&meter)?);
    }
    let forward = Arc::new(Stepper::new(nfa, &meter)?);
    let backward = Stepper::backward(nfa, &meter)?;
    found.push(CongruenceSearch::new(guess.clone(), forward, &backward, &meter)?.run(&meter)?);
    Ok(found)
}

fn check_neighbours(nfa: &Nfa, answer: &Dfa) -> MeteredResult<()> {
    let meter = Meter::default();
    assert!(missing_from_guess(answer, nfa, &meter)?.is_empty());
    assert!(surpluses(answer, nfa)?.iter().all(Vec::is_empty));
    for guess in wrong_neighbours(answer) {
        let missing = missing_from_guess(&guess, nfa, &meter)?;
        for surplus in surpluses(&guess, nfa)? {
            assert!(
                missing.len() + surplus.len() > 0,
                "{guess:?} passes for {answer:?}"
            );
            for string in missing.iter().chain(&surplus) {
                assert_ne!(accepts(&guess, string), accepts(answer, string));
            }
        }
    }
    Ok(())
}

#[test]
fn the_answer_to_a_quantifier_is_proved_and_each_wrong_neighbour_is_refuted() -> MeteredResult<()> {
    for example in examples() {
        check_neighbours(&example.nfa, &example.answer)?;
    }
    Ok(())
}

#[test]
fn the_same_holds_in_other_systems() -> MeteredResult<()> {
    let meter = Meter::default();
    for formula in [
        "?msd_fib a<b & F[a]=F[b+1]",
        "?lsd_fib b=2*a+1",
        "?msd_trib b=a+2 & TR[a]=@1",
        "?lsd_3 b=5*a+2",
        "?msd_neg_2 b=3*a & a<0",
    ] {
        let session = session_after(&format!(r#"def p "{formula}";"#));
        let nfa = Nfa::project(&stored(&session, "p").dfa, &[1], &meter)?;
        let answer = by_subsets(nfa.clone(), &meter)?;
        assert!(answer.states() > 2, "{formula}");
        check_neighbours(&nfa, &answer)?;
    }
    Ok(())
}

#[test]
fn the_same_holds_of_random_automata_and_their_reverses() -> MeteredResult<()> {
    const MOST_STATES: usize = 12;
    let meter = Meter::default();
    let mut checked = 0;
    for seed in seeds(40) {
        let nfa = random_nfa(&mut Rng::with_seed(seed), 2 + seed as u32 % 2, 5);
        for nfa in [nfa.reversed(&meter)?, nfa] {
            let answer = by_subsets(nfa.clone(), &meter)?;
            if (2..=MOST_STATES).contains(&answer.states()) {
                check_neighbours(&nfa, &answer)?;
                checked += 1;
            }
        }
    }
    assert!(checked >= 20, "{checked}");
    Ok(())
}

#[test]
fn each_direction_finds_its_counterexample() -> MeteredResult<()> {
    let nfa = nth_from_end(2);
    let too_little = Dfa::nothing(Alphabet::single(2));
    assert_eq!(
        missing_from_guess(&too_little, &nfa, &Meter::default())?,
        [string([1, 0])]
    );
    let too_much = Dfa::everything(Alphabet::single(2));
    for surplus in surpluses(&too_much, &nfa)? {
        assert_eq!(surplus, [string([])]);
    }
    Ok(())
}
