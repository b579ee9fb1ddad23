//! Nondeterministic automata, which arise from projection and from reversal.
//!
//! To *project* is to erase some tracks from every symbol. Suppose that a state goes to `p` on
//! `(0, 1)` and to `q` on `(1, 1)`. With the first track erased it goes to both on `1`. The result
//! accepts `y` if the original accepts `(x, y)` for some `x`, so projection is the existential
//! quantifier.
//!
//! An [`Nfa`] has the same flat tables as a [`Dfa`], so the conversion from a `Dfa` copies nothing.
//! There are no empty moves, but there may be several start states.

use super::dfa::row_range;
use super::incoming::Incoming;
use super::{Alphabet, Dfa, Edge, Label, StateId, Symbol, cost, explore};
use crate::meter::{Meter, MeteredResult};
use crate::narrowing::narrow;

/// A nondeterministic automaton. Its rows are in no particular order, and may repeat a transition.
/// The label of a set of states is the greatest label among its members.
#[derive(Clone, Debug)]
pub struct Nfa {
    pub(super) alphabet: Alphabet,
    pub labels: Vec<Label>,
    pub starts: Vec<StateId>,
    /// Where each row begins in `edges`, and then where the last one ends.
    pub(super) offsets: Vec<u32>,
    pub(super) edges: Vec<Edge>,
}

impl From<Dfa> for Nfa {
    fn from(dfa: Dfa) -> Nfa {
        Nfa {
            alphabet: dfa.alphabet,
            labels: dfa.labels,
            starts: vec![StateId::START],
            offsets: dfa.offsets,
            edges: dfa.edges,
        }
    }
}

impl Nfa {
    /// Forgets every track of `dfa` but those in `keep`, which come out in that order.
    pub fn project(dfa: &Dfa, keep: &[usize], meter: &Meter) -> MeteredResult<Nfa> {
        meter.reserve(dfa.bytes())?;
        meter.spend(cost::light_pass(dfa.transitions()))?;
        let (alphabet, selection) = dfa.alphabet.select(keep);
        let projected = |edge: &Edge| Edge {
            symbol: selection.apply(edge.symbol),
            target: edge.target,
        };
        Ok(Nfa {
            alphabet,
            labels: dfa.labels.clone(),
            starts: vec![StateId::START],
            offsets: dfa.offsets.clone(),
            edges: dfa.edges.iter().map(projected).collect(),
        })
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub fn states(&self) -> usize {
        self.labels.len()
    }

    /// Every state, in order.
    #[inline(always)]
    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + Clone + use<> {
        StateId::first(self.states())
    }

    pub fn transitions(&self) -> usize {
        self.edges.len()
    }

    #[inline(always)]
    pub fn row(&self, state: StateId) -> &[Edge] {
        &self.edges[row_range(&self.offsets, state.index())]
    }

    #[inline(always)]
    pub(super) fn is_accepting(&self, state: StateId) -> bool {
        self.labels[state] != 0
    }

    pub fn accepting(&self) -> impl Iterator<Item = StateId> {
        self.state_ids().filter(|&state| self.is_accepting(state))
    }

    /// An equivalent automaton with one start state, in the tables of a [`Dfa`] so that it can be
    /// written to a file. Its rows need not be deterministic.
    pub fn with_one_start(&self, meter: &Meter) -> MeteredResult<Dfa> {
        // `None` is the new start state, which acts as all the old ones together.
        let expand = |state: &Option<StateId>, row: &mut Vec<(Symbol, Option<StateId>)>| {
            let members = match state {
                Some(state) => std::slice::from_ref(state),
                None => &self.starts[..],
            };
            for &member in members {
                let edges = self.row(member).iter();
                row.extend(edges.map(|edge| (edge.symbol, Some(edge.target))));
            }
            row.sort_unstable();
            row.dedup();
            let accepts = members.iter().any(|&member| self.is_accepting(member));
            Ok(Label::from(accepts))
        };
        explore(self.alphabet.clone(), None, meter, expand)
    }

    /// The same automaton, in which state `k` is the old `order[k]`. Returns the new numbers too.
    pub(super) fn renumbered(&self, order: &[StateId]) -> (Nfa, Vec<StateId>) {
        let mut numbers = vec![StateId::NONE; self.states()];
        for (number, &old) in self.state_ids().zip(order) {
            numbers[old] = number;
        }
        let mut nfa = Nfa {
            alphabet: self.alphabet.clone(),
            labels: order.iter().map(|&old| self.labels[old]).collect(),
            starts: self.starts.iter().map(|&old| numbers[old]).collect(),
            offsets: vec![0],
            edges: Vec::with_capacity(self.transitions()),
        };
        for &old in order {
            nfa.edges.extend(self.row(old).iter().map(|edge| Edge {
                symbol: edge.symbol,
                target: numbers[edge.target],
            }));
            nfa.offsets.push(narrow::<u32>(nfa.edges.len()));
        }
        (nfa, numbers)
    }

    /// The automaton of the reversed strings. Each of its accepting states has label 1.
    pub fn reversed(&self, meter: &Meter) -> MeteredResult<Nfa> {
        meter.reserve_each(self.transitions(), size_of::<Edge>())?;
        let reversed_edge = |source, edge: Edge| Edge {
            symbol: edge.symbol,
            target: source,
        };
        let incoming = Incoming::new(&self.offsets, &self.edges, meter, reversed_edge)?;
        let mut labels = vec![0; self.states()];
        for &start in &self.starts {
            labels[start] = 1;
        }
        Ok(Nfa {
            alphabet: self.alphabet.clone(),
            labels,
            starts: self.accepting().collect(),
            offsets: incoming.offsets,
            edges: incoming.entries,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::dfa;

    #[test]
    fn projection_keeps_every_transition() {
        let pairs = dfa(&[2, 2], &[(0, &[(1, 0), (3, 1)]), (1, &[])]);
        let meter = Meter::default();
        let second_track = Nfa::project(&pairs, &[1], &meter).unwrap();
        assert_eq!(second_track.alphabet().radices(), [2]);
        assert_eq!(
            second_track.row(StateId::START),
            dfa(&[2], &[(0, &[(1, 0), (1, 1)])]).row(StateId::START)
        );
    }

    #[test]
    fn the_reverse_starts_from_every_accepting_state() {
        let meter = Meter::default();
        let forward = Nfa::from(dfa(&[2], &[(0, &[(0, 1)]), (5, &[(1, 2)]), (1, &[])]));
        let reversed = forward.reversed(&meter).unwrap();
        assert_eq!(reversed.starts, [1, 2].map(StateId::new));
        let expected = dfa(&[2], &[(0, &[(0, 1), (1, 2)]), (1, &[]), (0, &[(0, 1)])]);
        assert_eq!(reversed.with_one_start(&meter), Ok(expected));
    }
}
