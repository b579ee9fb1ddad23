//! Counts the unpadded strings of an automaton.
//!
//! The language is infinite exactly if some accepted string passes through a cycle. A depth-first
//! search over the live states either finds such a cycle or orders the states topologically.
//!
//! A cycle is reported as three strings `u`, `v` and `w` such that all of `u v* w` is accepted, as
//! in the pumping lemma. Without a cycle, the number of strings from a state is the sum over its
//! successors, which the topological order lets us compute in one pass.

use num_bigint::BigUint;

use super::unpadded::{Place, Unpadded};
use crate::automata::explore_packed::PackedRow;
use crate::automata::search::Search;
use crate::automata::{Edge, Label, StateId, Symbol, cost};
use crate::meter::MeteredResult;
use crate::narrowing::narrow;

/// Beyond this length, the search checks every transition for a cycle before it follows one. This
/// decides which cycle is reported, so it is not a tuning value.
const LONG_PATH: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Size {
    Finite(BigUint),
    /// Every `prefix cycle* suffix` is accepted.
    Infinite {
        prefix: Vec<Symbol>,
        cycle: Vec<Symbol>,
        suffix: Vec<Symbol>,
    },
}

/// What the depth-first search finds.
enum Shape {
    /// `prefix` leads to `state`, and `cycle` from there back to it.
    Cyclic {
        prefix: Vec<Symbol>,
        cycle: Vec<Symbol>,
        state: StateId,
    },
    /// The states that matter, each after its successors.
    Acyclic(Vec<StateId>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    NotYet,
    /// The state is on the current path, after this many symbols.
    OnPath(u32),
    Finished,
}

impl Unpadded<'_> {
    pub fn size(&self) -> MeteredResult<Size> {
        Ok(match self.shape()? {
            Shape::Cyclic {
                prefix,
                cycle,
                state,
            } => Size::Infinite {
                prefix,
                cycle,
                suffix: self.shortest_ending(state)?,
            },
            Shape::Acyclic(order) => Size::Finite(self.count(&order)?),
        })
    }

    fn shape(&self) -> MeteredResult<Shape> {
        let mut visits = vec![Visit::NotYet; self.dfa.states()];
        // The root is the start state before the first symbol, where fewer transitions may be open.
        // It is never marked, so that the start state is searched in full if it is entered again.
        let mut stack = vec![(StateId::START, self.edges(StateId::START, Place::First))];
        let mut path = Vec::new();
        let mut order = Vec::new();
        // Whether the last state of the stack has just been entered.
        let mut is_new = false;
        while let Some((state, untried)) = stack.last_mut() {
            self.meter.spend(cost::lookups(1))?;
            let is_open = |state| self.can_continue(state) && visits[state] != Visit::Finished;
            // In a huge automaton the first transitions can lead on for millions of steps before
            // they close a cycle. One of the others does much sooner.
            let closes_cycle = |edge: &&Edge| matches!(visits[edge.target], Visit::OnPath(_));
            let mut closing = None;
            if path.len() > LONG_PATH && std::mem::take(&mut is_new) {
                closing = self.edges(*state, Place::Later).find(closes_cycle);
            }
            let Some(edge) = closing.or_else(|| untried.find(|edge| is_open(edge.target))) else {
                let is_root = path.pop().is_none();
                if !is_root {
                    visits[*state] = Visit::Finished;
                    order.push(*state);
                }
                stack.pop();
                continue;
            };
            path.push(edge.symbol);
            if let Visit::OnPath(depth) = visits[edge.target] {
                let cycle = path.split_off(depth as usize);
                return Ok(Shape::Cyclic {
                    prefix: path,
                    cycle,
                    state: edge.target,
                });
            }
            visits[edge.target] = Visit::OnPath(narrow::<u32>(path.len()));
            stack.push((edge.target, self.edges(edge.target, Place::Later)));
            is_new = true;
        }
        Ok(Shape::Acyclic(order))
    }

    fn count(&self, order: &[StateId]) -> MeteredResult<BigUint> {
        // For each state, the ways to finish a string from it with one symbol or more.
        let mut endings = vec![BigUint::ZERO; self.dfa.states()];
        for &state in order {
            let count = self.count_endings(state, Place::Later, &endings);
            let terms = self.dfa.row(state).len();
            self.meter.spend(cost::big_sum(terms, count.bits()))?;
            endings[state] = count;
        }
        let non_empty = self.count_endings(StateId::START, Place::First, &endings);
        Ok(non_empty + u8::from(self.has_empty_string()))
    }

    fn count_endings(&self, state: StateId, place: Place, endings: &[BigUint]) -> BigUint {
        let mut count = BigUint::ZERO;
        for edge in self.edges(state, place) {
            count += &endings[edge.target];
            count += u8::from(self.can_be_last(edge));
        }
        count
    }

    /// A shortest way to finish a string from `state`, which must have one.
    fn shortest_ending(&self, state: StateId) -> MeteredResult<Vec<Symbol>> {
        debug_assert!(self.can_continue(state));
        let dfa = self.dfa;
        let can_be_last = self.test_of_last_edges();
        let last_edge = |key: u64| {
            let mut row = dfa.row(StateId::new(narrow(key))).iter();
            row.find(|edge| can_be_last(edge))
        };
        let expand = |key, row: &mut PackedRow| {
            let edges = dfa.row(StateId::new(narrow(key))).iter();
            row.extend(edges.map(|edge| (edge.symbol, edge.target.as_u64())));
            Label::from(last_edge(key).is_some())
        };
        let mut search = Search::new(&[state.as_u64()], expand, self.meter)?;
        let hit = search.next_hit(usize::MAX, self.meter)?;
        let node = hit.expect("the state has an ending");
        let mut ending = search.string_to(node);
        ending.extend(last_edge(search.key_of(node)).map(|edge| edge.symbol));
        Ok(ending)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::automata::End;
    use crate::automata::samples::{accepts, random_dfa, string, strings, zeros_at};
    use crate::meter::Meter;
    use crate::testing::{dfa, seeds};

    #[test]
    fn a_cycle_of_padding_counts_only_at_the_other_end() {
        let meter = Meter::default();
        let zeros_then_one = dfa(&[2], &[(0, &[(0, 0), (1, 1)]), (1, &[])]);
        let size = |end| Unpadded::new(&zeros_then_one, zeros_at(end), &meter)?.size();
        assert_eq!(size(End::Front), Ok(Size::Finite(1u8.into())));
        let infinite = Size::Infinite {
            prefix: string([0]),
            cycle: string([0]),
            suffix: string([1]),
        };
        assert_eq!(size(End::Back), Ok(infinite));
    }

    #[test]
    fn unpadded_strings_are_counted_or_pumped() {
        let meter = Meter::default();
        let strings = strings(2, 10);
        for (seed, end) in seeds(200).zip([End::Front, End::Back].into_iter().cycle()) {
            let dfa = random_dfa(&mut Rng::with_seed(seed), &[2], 4);
            let dfa = dfa.minimized(&meter).unwrap();
            let is_wanted = |string: &[Symbol]| {
                let outermost = match end {
                    End::Front => string.first(),
                    End::Back => string.last(),
                };
                outermost != Some(&Symbol::FIRST) && accepts(&dfa, string)
            };
            let unpadded = Unpadded::new(&dfa, zeros_at(end), &meter).unwrap();
            match unpadded.size().unwrap() {
                Size::Finite(count) => {
                    let wanted: Vec<_> =
                        strings.iter().filter(|string| is_wanted(string)).collect();
                    assert_eq!(count, wanted.len().into());
                    // A longer string would pass a state twice.
                    assert!(wanted.iter().all(|string| string.len() <= 5));
                }
                Size::Infinite {
                    prefix,
                    cycle,
                    suffix,
                } => {
                    assert!(!cycle.is_empty());
                    for times in 0..3 {
                        assert!(is_wanted(
                            &[&prefix[..], &cycle.repeat(times), &suffix].concat()
                        ));
                    }
                }
            }
        }
    }
}
