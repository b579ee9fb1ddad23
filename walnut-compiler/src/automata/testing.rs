//! Small automata and plain definitions, for the tests of this folder.

use fastrand::Rng;

use super::{Alphabet, Dfa, Label, StateId, Symbol};
use crate::base::meter::{Budget, Meter};

/// A state written out: its label, and its transitions as symbol and target.
pub(super) type StateRow<'a> = (Label, &'a [(Symbol, StateId)]);

pub(super) fn dfa(radices: &[u32], states: &[StateRow]) -> Dfa {
    let mut dfa = Dfa::under_construction(Alphabet::new(radices.to_vec()).unwrap());
    for &(label, row) in states {
        for &(symbol, target) in row {
            dfa.push_edge(symbol, target);
        }
        dfa.end_state(label).unwrap();
    }
    dfa
}

/// About one transition in five is missing, and one state in three accepts.
pub(super) fn random_dfa(rng: &mut Rng, radices: &[u32], states: u32) -> Dfa {
    let mut dfa = Dfa::under_construction(Alphabet::new(radices.to_vec()).unwrap());
    for _ in 0..states {
        for symbol in 0..dfa.alphabet().size() {
            if rng.u8(..5) > 0 {
                dfa.push_edge(symbol, rng.u32(..states));
            }
        }
        dfa.end_state(Label::from(rng.u8(..3) == 0)).unwrap();
    }
    dfa
}

/// Every string of up to `longest` symbols, by length and then in lexicographic order.
pub(super) fn strings(symbols: u32, longest: usize) -> Vec<Vec<Symbol>> {
    let mut strings = vec![Vec::new()];
    let mut next = 0;
    while strings[next].len() < longest {
        for symbol in 0..symbols {
            let mut longer = strings[next].clone();
            longer.push(symbol);
            strings.push(longer);
        }
        next += 1;
    }
    strings
}

pub(super) fn accepts(dfa: &Dfa, string: &[Symbol]) -> bool {
    dfa.run(string.iter().copied()) != 0
}

pub(super) fn meter_with_threads(threads: usize) -> Meter {
    Meter::new(Budget {
        threads,
        ..Budget::default()
    })
}
