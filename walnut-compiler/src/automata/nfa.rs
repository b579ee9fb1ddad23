//! Nondeterministic automata: what projection and reversal make of deterministic ones.

use super::{Alphabet, Dfa, Edge, Label, StateId, Symbol};
use crate::base::meter::{Meter, MeteredResult};

/// Rows are unordered and may repeat a transition. A set of states has the greatest label of its members.
#[derive(Clone, Debug)]
pub(crate) struct Nfa {
    pub(super) alphabet: Alphabet,
    pub labels: Vec<Label>,
    pub starts: Vec<StateId>,
    pub(super) offsets: Vec<u32>,
    pub(super) edges: Vec<Edge>,
}

impl From<Dfa> for Nfa {
    fn from(dfa: Dfa) -> Nfa {
        Nfa {
            alphabet: dfa.alphabet,
            labels: dfa.labels,
            starts: vec![0],
            offsets: dfa.offsets,
            edges: dfa.edges,
        }
    }
}

impl Nfa {
    /// Forgets every track of `dfa` but those in `keep`, which come out in that order.
    pub fn project(dfa: &Dfa, keep: &[usize], meter: &Meter) -> MeteredResult<Nfa> {
        meter.reserve(dfa.bytes())?;
        meter.spend(dfa.transitions() / 2)?;
        let (alphabet, selection) = dfa.alphabet.select(keep);
        let edges = dfa
            .edges
            .iter()
            .map(|edge| Edge {
                symbol: selection.apply(edge.symbol),
                ..*edge
            })
            .collect();
        Ok(Nfa {
            alphabet,
            labels: dfa.labels.clone(),
            starts: vec![0],
            offsets: dfa.offsets.clone(),
            edges,
        })
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub fn states(&self) -> usize {
        self.labels.len()
    }

    pub fn transitions(&self) -> usize {
        self.edges.len()
    }

    #[inline(always)]
    pub fn row(&self, state: StateId) -> &[Edge] {
        &self.edges
            [self.offsets[state as usize] as usize..self.offsets[state as usize + 1] as usize]
    }

    pub fn accepting(&self) -> impl Iterator<Item = StateId> {
        (0..)
            .zip(&self.labels)
            .filter(|&(_, &label)| label != 0)
            .map(|(state, _)| state)
    }

    /// The same rows behind a single start state, for writing; they need not be deterministic.
    pub fn with_one_start(&self, meter: &Meter) -> MeteredResult<Dfa> {
        super::explore(
            self.alphabet.clone(),
            None,
            meter,
            |state: &Option<StateId>, row| {
                let states = state
                    .as_ref()
                    .map_or(&self.starts[..], std::slice::from_ref);
                row.extend(
                    states
                        .iter()
                        .flat_map(|&state| self.row(state))
                        .map(|edge| (edge.symbol, Some(edge.target))),
                );
                row.sort_unstable();
                row.dedup();
                Ok(Label::from(
                    states.iter().any(|&state| self.labels[state as usize] != 0),
                ))
            },
        )
    }

    /// Accepts the mirror images, with label 1.
    pub fn reversed(&self, meter: &Meter) -> MeteredResult<Nfa> {
        meter.reserve(8 * self.transitions())?;
        let mut offsets = vec![0u32; self.states() + 2];
        self.edges
            .iter()
            .for_each(|edge| offsets[edge.target as usize + 2] += 1);
        for state in 2..offsets.len() {
            offsets[state] += offsets[state - 1];
        }
        let mut edges = vec![
            Edge {
                symbol: 0,
                target: 0
            };
            self.transitions()
        ];
        for state in 0..self.states() as StateId {
            meter.spend(self.row(state).len())?;
            for edge in self.row(state) {
                let next = &mut offsets[edge.target as usize + 1];
                edges[*next as usize] = Edge {
                    symbol: edge.symbol,
                    target: state,
                };
                *next += 1;
            }
        }
        offsets.pop();
        let mut labels = vec![0; self.states()];
        self.starts
            .iter()
            .for_each(|&state| labels[state as usize] = 1);
        Ok(Nfa {
            alphabet: self.alphabet.clone(),
            labels,
            starts: self.accepting().collect(),
            offsets,
            edges,
        })
    }

    /// The states that `from` reaches by `symbol` alone, in any number of steps.
    pub fn closure(&self, from: &[StateId], symbol: Symbol) -> Vec<StateId> {
        let mut seen = vec![false; self.states()];
        let mut reached = from.to_vec();
        reached.retain(|&state| !std::mem::replace(&mut seen[state as usize], true));
        let mut done = 0;
        while let Some(&state) = reached.get(done) {
            let steps = self
                .row(state)
                .iter()
                .filter(|edge| edge.symbol == symbol)
                .map(|edge| edge.target);
            reached.extend(
                steps.filter(|&target| !std::mem::replace(&mut seen[target as usize], true)),
            );
            done += 1;
        }
        reached
    }

    /// Makes the number of leading `padding` symbols irrelevant: a word is accepted if it is with some number.
    pub fn ignore_leading(&mut self, padding: Symbol) {
        self.starts = self.closure(&self.starts, padding);
        let mut entered = vec![false; self.states()];
        for edge in self
            .starts
            .iter()
            .flat_map(|&state| self.row(state))
            .filter(|edge| edge.symbol == padding)
        {
            entered[edge.target as usize] = true;
        }
        if self.starts.iter().all(|&state| entered[state as usize]) {
            return;
        }
        // A state of its own waits out the padding, since a start state may also be entered later.
        let waiting = self.states() as StateId;
        self.starts.push(waiting);
        self.edges.extend(self.starts.iter().map(|&target| Edge {
            symbol: padding,
            target,
        }));
        self.offsets.push(self.edges.len() as u32);
        self.labels.push(0);
    }

    /// Accepts a word if it is accepted with some number of `padding` symbols after it.
    pub fn supply_trailing(&mut self, padding: Symbol) {
        let mut steps: Vec<(StateId, StateId)> = Vec::new();
        for state in (0..self.states() as StateId).filter(|&state| self.labels[state as usize] == 0)
        {
            steps.extend(
                self.row(state)
                    .iter()
                    .filter(|edge| edge.symbol == padding)
                    .map(|edge| (edge.target, state)),
            );
        }
        steps.sort_unstable();
        let mut pending: Vec<StateId> = self.accepting().collect();
        while let Some(state) = pending.pop() {
            let into = &steps[steps.partition_point(|step| step.0 < state)..];
            for &(_, source) in into.iter().take_while(|step| step.0 == state) {
                if self.labels[source as usize] == 0 {
                    self.labels[source as usize] = self.labels[state as usize];
                    pending.push(source);
                }
            }
        }
    }
}
