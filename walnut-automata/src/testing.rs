//! Helpers that the tests of this crate share with those of the compiler.
//!
//! This module is always compiled. Behind a feature, it would make `cargo test` build this crate
//! twice: with the feature for the tests, and without it for the macro.

use std::ops::Range;

use crate::automata::{Alphabet, Dfa, Label, StateId, Symbol};
use crate::meter::Meter;

/// The seeds of a generated test that takes `count` of them in each round. The variable
/// `WALNUT_ROUNDS` gives the number of rounds.
pub fn seeds(count: u64) -> Range<u64> {
    let rounds = match std::env::var("WALNUT_ROUNDS") {
        Ok(rounds) => rounds.parse().expect("WALNUT_ROUNDS is a number"),
        Err(_) => 1,
    };
    0..count * rounds
}

/// A state written out: its label, and its transitions as symbol and target.
pub type StateRow<'a> = (Label, &'a [(u32, u32)]);

/// The automaton with these states, on tracks that have `radices` digits.
pub fn dfa(radices: &[u32], states: &[StateRow]) -> Dfa {
    let mut dfa = Dfa::under_construction(Alphabet::new(radices.to_vec()).unwrap());
    for &(label, row) in states {
        for &(symbol, target) in row {
            dfa.push_edge(Symbol::new(symbol), StateId::new(target));
        }
        dfa.end_state(label).unwrap();
    }
    dfa
}

/// About one transition in five is missing, and one state in three accepts. `below` draws a random
/// number that is less than its argument.
pub fn random_dfa(mut below: impl FnMut(u32) -> u32, radices: &[u32], states: u32) -> Dfa {
    let mut dfa = Dfa::under_construction(Alphabet::new(radices.to_vec()).unwrap());
    for _ in 0..states {
        for symbol in dfa.alphabet().symbols() {
            if below(5) > 0 {
                dfa.push_edge(symbol, StateId::new(below(states)));
            }
        }
        dfa.end_state(Label::from(below(3) == 0)).unwrap();
    }
    dfa
}

/// Every automaton that one change makes of `answer`, minimized, if it accepts another language.
/// A change flips a label, or redirects, adds or removes a transition.
pub fn wrong_neighbours(answer: &Dfa) -> Vec<Dfa> {
    let next = |state, symbol| answer.next(state, symbol);
    let label = |state| answer.label(state);
    let mut guesses = Vec::new();
    for changed in answer.state_ids() {
        let flipped = |state| label(state) ^ Label::from(state == changed);
        guesses.push(rebuilt(answer, flipped, next));
        for changed_symbol in answer.alphabet().symbols() {
            for target in answer.state_ids().chain([StateId::NONE]) {
                let redirected = |state, symbol| {
                    if (state, symbol) == (changed, changed_symbol) {
                        target
                    } else {
                        next(state, symbol)
                    }
                };
                guesses.push(rebuilt(answer, label, redirected));
            }
        }
    }
    let minimized = |guess: Dfa| guess.minimized(&Meter::default()).unwrap();
    let minimal = guesses.into_iter().map(minimized);
    minimal.filter(|guess| guess != answer).collect()
}

/// An automaton with the states and the alphabet of `original`, but these labels and transitions.
fn rebuilt(
    original: &Dfa,
    label: impl Fn(StateId) -> Label,
    next: impl Fn(StateId, Symbol) -> StateId,
) -> Dfa {
    let mut dfa = Dfa::under_construction(original.alphabet().clone());
    for state in original.state_ids() {
        for symbol in original.alphabet().symbols() {
            let target = next(state, symbol);
            if target != StateId::NONE {
                dfa.push_edge(symbol, target);
            }
        }
        dfa.end_state(label(state)).unwrap();
    }
    dfa
}
