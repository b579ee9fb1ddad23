//! Small automata, and slow but obviously correct versions of the algorithms, for the tests of this
//! folder.

use fastrand::Rng;

use super::bit_set::{self, BitWord};
use super::{Dfa, End, Nfa, Padding, StateId, Symbol};
use crate::meter::{Budget, Meter};
use crate::testing::{self, dfa};

pub(super) fn random_dfa(rng: &mut Rng, radices: &[u32], states: u32) -> Dfa {
    testing::random_dfa(|end| rng.u32(..end), radices, states)
}

/// Has up to two transitions for each state and symbol.
pub(super) fn random_nfa(rng: &mut Rng, symbols: u32, states: u32) -> Nfa {
    let with_hidden_track = random_dfa(rng, &[symbols, 2], states);
    Nfa::project(&with_hidden_track, &[0], &Meter::default()).unwrap()
}

/// Accepts the binary strings whose `n`th symbol from the end is 1. State 0 waits, and the states
/// from 1 to `n` count. The minimal deterministic automaton has `2^n` states.
pub(super) fn nth_from_end(n: u32) -> Nfa {
    let mut rows = dfa(&[2], &[(0, &[(0, 0), (1, 0), (1, 1)])]);
    for state in 1..n {
        for symbol in rows.alphabet().symbols() {
            rows.push_edge(symbol, StateId::new(state + 1));
        }
        rows.end_state(0).unwrap();
    }
    rows.end_state(1).unwrap();
    rows.into()
}

pub(super) fn string<const LENGTH: usize>(symbols: [u32; LENGTH]) -> Vec<Symbol> {
    symbols.map(Symbol::new).into()
}

/// Every string of up to `longest` symbols, by length and then in lexicographic order.
pub(super) fn strings(symbols: u32, longest: usize) -> Vec<Vec<Symbol>> {
    let mut strings = vec![Vec::new()];
    let mut next = 0;
    while strings[next].len() < longest {
        for symbol in 0..symbols {
            let mut longer = strings[next].clone();
            longer.push(Symbol::new(symbol));
            strings.push(longer);
        }
        next += 1;
    }
    strings
}

pub(super) fn zeros_at(end: End) -> Option<Padding> {
    let zero = Symbol::FIRST;
    Some(Padding { zero, end })
}

pub(super) fn accepts(dfa: &Dfa, string: &[Symbol]) -> bool {
    dfa.run(string.iter().copied()) != 0
}

pub(super) fn nfa_accepts(nfa: &Nfa, string: &[Symbol]) -> bool {
    let mut states = nfa.starts.clone();
    for &symbol in string {
        let edges = states.iter().flat_map(|&state| nfa.row(state));
        let taken = edges.filter(|edge| edge.symbol == symbol);
        states = taken.map(|edge| edge.target).collect();
        states.sort_unstable();
        states.dedup();
    }
    states.iter().any(|&state| nfa.is_accepting(state))
}

pub(super) fn members(set: &[BitWord]) -> Vec<usize> {
    let mut members = Vec::new();
    bit_set::for_each_member(set, |member| members.push(member));
    members
}

pub(super) fn meter_with_threads(threads: usize) -> Meter<'static> {
    Meter::new(Budget {
        threads,
        ..Budget::default()
    })
}
