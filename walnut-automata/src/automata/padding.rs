//! Repairs the padding of a nondeterministic automaton after a projection.
//!
//! All tracks have one length, so shorter numbers are padded with zeros. Take `y = 2x`, most
//! significant digit first. It accepts `x = 3` only as `011` beside `y = 110`, or with still more
//! zeros. Erasing `y` leaves an automaton that accepts `011` but not `11`, although both spell 3.
//!
//! The repair is to accept a string whenever the automaton accepts it with more padding. For
//! leading zeros, every state that zeros lead to from a start becomes a start. For trailing zeros,
//! every state from which zeros lead to acceptance becomes accepting.

use super::{Edge, Nfa, StateId, Symbol};
use crate::narrowing::narrow;

/// A transition on the padding symbol. The order of the fields sorts them by target.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct PaddingMove {
    target: StateId,
    source: StateId,
}

impl Nfa {
    fn targets(&self, state: StateId, symbol: Symbol) -> impl Iterator<Item = StateId> {
        self.row(state)
            .iter()
            .filter(move |edge| edge.symbol == symbol)
            .map(|edge| edge.target)
    }

    /// The states that `from` reaches by `symbol` alone, in any number of steps.
    pub(crate) fn closure(&self, from: &[StateId], symbol: Symbol) -> Vec<StateId> {
        let mut seen = vec![false; self.states()];
        let mut reach = |state: StateId, reached: &mut Vec<StateId>| {
            if !seen[state] {
                seen[state] = true;
                reached.push(state);
            }
        };
        let mut reached = Vec::with_capacity(from.len());
        for &state in from {
            reach(state, &mut reached);
        }
        let mut done = 0;
        while let Some(&state) = reached.get(done) {
            for target in self.targets(state, symbol) {
                reach(target, &mut reached);
            }
            done += 1;
        }
        reached
    }

    /// Makes the number of leading `padding` symbols irrelevant: a string is accepted if it is with
    /// some number of them.
    pub fn ignore_leading(&mut self, padding: Symbol) {
        // The closure lets a string have less padding than before. The rest of this function lets
        // it have more.
        self.starts = self.closure(&self.starts, padding);
        if self.padding_returns_to_every_start(padding) {
            return;
        }
        // A new start state loops on the padding. A loop on an old start state would be wrong,
        // since that state may also be entered in the middle of a string.
        let waiting = StateId::from_index(self.states());
        self.starts.push(waiting);
        for &target in &self.starts {
            self.edges.push(Edge {
                symbol: padding,
                target,
            });
        }
        self.offsets.push(narrow::<u32>(self.edges.len()));
        self.labels.push(0);
    }

    fn padding_returns_to_every_start(&self, padding: Symbol) -> bool {
        let mut entered = vec![false; self.states()];
        for &start in &self.starts {
            for target in self.targets(start, padding) {
                entered[target] = true;
            }
        }
        self.starts.iter().all(|&start| entered[start])
    }

    /// Accepts a string if it is accepted with some number of `padding` symbols after it.
    pub fn supply_trailing(&mut self, padding: Symbol) {
        let moves = self.padding_moves_of_rejecting_states(padding);
        // Labels spread backwards along those moves.
        let mut pending: Vec<StateId> = self.accepting().collect();
        while let Some(state) = pending.pop() {
            let first = moves.partition_point(|step| step.target < state);
            for step in moves[first..]
                .iter()
                .take_while(|step| step.target == state)
            {
                if !self.is_accepting(step.source) {
                    self.labels[step.source] = self.labels[state];
                    pending.push(step.source);
                }
            }
        }
    }

    /// Sorted by target.
    fn padding_moves_of_rejecting_states(&self, padding: Symbol) -> Vec<PaddingMove> {
        let mut moves = Vec::new();
        for source in self.state_ids() {
            if self.is_accepting(source) {
                continue;
            }
            for target in self.targets(source, padding) {
                moves.push(PaddingMove { target, source });
            }
        }
        moves.sort_unstable();
        moves
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::determinize;
    use crate::meter::Meter;
    use crate::testing::dfa;

    /// Accepts only 0100.
    fn one_string() -> Nfa {
        let chain = dfa(
            &[2],
            &[
                (0, &[(0, 1)]),
                (0, &[(1, 2)]),
                (0, &[(0, 3)]),
                (0, &[(0, 4)]),
                (1, &[]),
            ],
        );
        chain.into()
    }

    #[test]
    fn any_number_of_leading_zeros_will_do() {
        let mut nfa = one_string();
        nfa.ignore_leading(Symbol::FIRST);
        let expected = dfa(
            &[2],
            &[
                (0, &[(0, 0), (1, 1)]),
                (0, &[(0, 2)]),
                (0, &[(0, 3)]),
                (1, &[]),
            ],
        );
        assert_eq!(determinize(nfa, &Meter::default()), Ok(expected));
    }

    #[test]
    fn trailing_zeros_may_be_left_off() {
        let mut nfa = one_string();
        nfa.supply_trailing(Symbol::FIRST);
        assert_eq!(nfa.labels, [0, 0, 1, 1, 1]);
    }
}
