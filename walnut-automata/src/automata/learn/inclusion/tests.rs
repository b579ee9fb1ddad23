//! Tests that each proof accepts the right answer, and refutes every wrong automaton one change
//! away from it with real counterexamples.

use std::sync::Arc;

use fastrand::Rng;

use super::*;
use crate::automata::learn::samples::examples;
use crate::automata::samples::{accepts, nth_from_end, random_nfa, string};
use crate::automata::simulation::Simulation;
use crate::automata::stepper::Stepper;
use crate::automata::{Alphabet, Dfa, Nfa, Symbol, by_subsets};
use crate::meter::{Meter, MeteredResult};
use crate::numeration::{Range, System, SystemName};
use crate::testing::{seeds, wrong_neighbours};

/// The strings that each of the three searches finds the guess to accept wrongly.
fn wrongly_accepted(guess: &Dfa, nfa: &Nfa) -> MeteredResult<Vec<Vec<Vec<Symbol>>>> {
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
    assert!(wrongly_accepted(answer, nfa)?.iter().all(Vec::is_empty));
    for guess in wrong_neighbours(answer) {
        let missing = missing_from_guess(&guess, nfa, &meter)?;
        for extra in wrongly_accepted(&guess, nfa)? {
            assert!(
                missing.len() + extra.len() > 0,
                "{guess:?} passes for {answer:?}"
            );
            for string in missing.iter().chain(&extra) {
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
    // Each is the equation `factor * a + constant = b`, from which `a` is projected away.
    for (name, factor, constant) in [
        ("msd_fib", 3, 0),
        ("lsd_fib", 2, 1),
        ("msd_trib", 1, 2),
        ("lsd_3", 5, 2),
        ("msd_neg_2", 3, 0),
    ] {
        let system = System::built_in(&SystemName::parse(name), &meter);
        let system = system.unwrap().unwrap();
        let equals = Range {
            low: Some(constant),
            high: Some(constant),
        };
        let equation = system.linear(&[-factor, 1], equals, &meter)?;
        let nfa = Nfa::project(&equation, &[1], &meter)?;
        let answer = by_subsets(nfa.clone(), &meter)?;
        assert!(answer.states() > 2, "{name}");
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
    for extra in wrongly_accepted(&too_much, &nfa)? {
        assert_eq!(extra, [string([])]);
    }
    Ok(())
}
