//! Words that are made from their definitions, against plain arithmetic.

mod beatty;
mod images;
mod series;
mod tables;

use walnut_automata::meter::Meter;
use walnut_automata::numeration::{encoded, letter_of};

use super::harness::stored;
use crate::Session;

/// The letter of a stored word at these indices.
fn letter_at(session: &Session, name: &str, indices: &[usize]) -> Option<i32> {
    let word = stored(session, name);
    let numbers = Vec::from_iter(indices.iter().map(|&index| index.into()));
    let input = encoded(&word.tracks, &numbers, &Meter::default())
        .unwrap()
        .unwrap();
    letter_of(word.dfa.run(input))
}

fn prefix(session: &Session, name: &str, length: usize) -> Vec<i32> {
    (0..length)
        .map(|index| letter_at(session, name, &[index]).unwrap())
        .collect()
}

/// The message of the last command, which must fail.
fn refusal(script: &str) -> String {
    let reports = super::harness::session().run(script);
    reports
        .last()
        .unwrap()
        .failure()
        .expect(script)
        .message()
        .to_string()
}
