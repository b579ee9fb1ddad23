//! Lists the unpadded strings of an automaton, by length and then in lexicographic order.
//!
//! Each length takes three passes:
//!
//! 1. Going forwards, find the *layers*. Layer `i` is the set of states that strings of `i` symbols
//!    reach.
//! 2. Going backwards, keep only the *useful* transitions, which lie on an accepted string of this
//!    length.
//! 3. Search the useful transitions depth first, trying symbols in order. Every branch ends in a
//!    string, so there are no dead ends.
//!
//! Only the states in the layers are visited, so the first few strings of a huge automaton are
//! cheap.

use std::cmp::Ordering;

use super::unpadded::{End, Place, Unpadded};
use crate::automata::bit_set::{self, ReusableSet};
use crate::automata::{StateId, Symbol, cost};
use crate::meter::{Meter, MeteredResult};

#[derive(Clone, Copy)]
struct Transition {
    source: StateId,
    symbol: Symbol,
    target: StateId,
}

impl Unpadded<'_> {
    /// Up to `most` strings, by length and then in the order of their symbols read from
    /// `significant`.
    pub fn first(&self, most: usize, significant: End) -> MeteredResult<Vec<Vec<Symbol>>> {
        self.next(None, most, significant)
    }

    /// Like [`Unpadded::first`], but only those that come after `last`, which is one of them.
    pub fn next(
        &self,
        last: Option<&[Symbol]>,
        most: usize,
        significant: End,
    ) -> MeteredResult<Vec<Vec<Symbol>>> {
        let mut strings = Vec::new();
        if self.has_empty_string() && most > 0 && last.is_none() {
            strings.push(Vec::new());
        }
        let mut layers = vec![vec![StateId::START]];
        let mut marks = ReusableSet::with_words(bit_set::words_for(self.dfa.states()));
        while strings.len() < most && !layers[layers.len() - 1].is_empty() {
            let position = layers.len() - 1;
            let mut has_strings = false;
            for &state in &layers[position] {
                let degree = self.dfa.row(state).len();
                self.meter.spend(cost::VISIT_STATE + degree)?;
                for edge in self.edges(state, Place::at(position)) {
                    has_strings |= self.can_be_last(edge);
                    marks.insert(edge.target.index());
                }
            }
            let mut next_layer = take_states(&mut marks);
            next_layer.retain(|&state| self.can_continue(state));
            if has_strings && last.is_none_or(|last| last.len() <= layers.len()) {
                let lister = Lister {
                    transitions: self.useful_transitions(&layers, &mut marks)?,
                    from: significant,
                };
                let last = last.filter(|last| last.len() == layers.len());
                lister.list(last, most, &mut strings, self.meter)?;
            }
            layers.push(next_layer);
        }
        Ok(strings)
    }

    /// For each position, the transitions that lie on accepted strings as long as `layers`.
    /// `wanted` is working space, empty before and after.
    fn useful_transitions(
        &self,
        layers: &[Vec<StateId>],
        wanted: &mut ReusableSet,
    ) -> MeteredResult<Vec<Vec<Transition>>> {
        let mut useful = vec![Vec::new(); layers.len()];
        for (position, layer) in layers.iter().enumerate().rev() {
            let is_last = position + 1 == layers.len();
            for &source in layer {
                let degree = self.dfa.row(source).len();
                self.meter.spend(cost::VISIT_STATE + degree)?;
                for edge in self.edges(source, Place::at(position)) {
                    let is_useful = if is_last {
                        self.can_be_last(edge)
                    } else {
                        wanted.contains(edge.target.index())
                    };
                    if is_useful {
                        useful[position].push(Transition {
                            source,
                            symbol: edge.symbol,
                            target: edge.target,
                        });
                    }
                }
            }
            wanted.clear();
            for transition in &useful[position] {
                wanted.insert(transition.source.index());
            }
        }
        wanted.clear();
        Ok(useful)
    }
}

/// Empties `set`, and returns its states in increasing order, in which their rows are fastest to
/// read.
fn take_states(set: &mut ReusableSet) -> Vec<StateId> {
    let mut states = Vec::new();
    let mut push = |state| states.push(StateId::from_index(state));
    set.drain(|word| bit_set::for_each_in_word(word.index as usize, word.bits, &mut push));
    states
}

/// One way to extend a partial string: a symbol, and the state on its far side.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    symbol: Symbol,
    state: StateId,
}

/// Lists the strings of one length in order, by a depth-first search from their most significant
/// end.
///
/// If that end is the back, the search follows transitions in reverse, where one symbol can lead to
/// several states. So it keeps a set of states at each depth.
struct Lister {
    /// The useful transitions of each position.
    transitions: Vec<Vec<Transition>>,
    from: End,
}

impl Lister {
    /// Appends the strings after `last` until there are `most`.
    fn list(
        &self,
        mut last: Option<&[Symbol]>,
        most: usize,
        strings: &mut Vec<Vec<Symbol>>,
        meter: &Meter,
    ) -> MeteredResult<()> {
        let length = self.transitions.len();
        let mut string = vec![Symbol::FIRST; length];
        // For each depth, the choices that have not been tried.
        let mut stack = vec![self.choices(0, |_| true)];
        while strings.len() < most
            && let Some(untried) = stack.last_mut()
        {
            let Some(&Choice { symbol, .. }) = untried.last() else {
                stack.pop();
                continue;
            };
            let first_with_symbol = untried.partition_point(|choice| choice.symbol > symbol);
            let taken = untried.drain(first_with_symbol..);
            let states: Vec<StateId> = taken.rev().map(|choice| choice.state).collect();
            let depth = stack.len();
            let position = self.position(depth - 1);
            string[position] = symbol;
            // Until the search has passed `last`, the symbols chosen so far are those of `last`.
            match last.map(|last| symbol.cmp(&last[position])) {
                Some(Ordering::Less) => continue,
                Some(Ordering::Equal) if depth == length => {
                    last = None;
                    continue;
                }
                _ => {}
            }
            if depth == length {
                meter.spend(length)?;
                strings.push(string.clone());
            } else {
                let candidates = self.transitions[self.position(depth)].len();
                meter.spend(cost::sort_choices(candidates))?;
                stack.push(self.choices(depth, |state| states.binary_search(&state).is_ok()));
            }
        }
        Ok(())
    }

    /// The position in the string that is `depth` symbols from the significant end.
    fn position(&self, depth: usize) -> usize {
        match self.from {
            End::Front => depth,
            End::Back => self.transitions.len() - 1 - depth,
        }
    }

    /// The choices at `depth` from the current states, in decreasing order.
    fn choices(&self, depth: usize, is_current: impl Fn(StateId) -> bool) -> Vec<Choice> {
        let mut choices = Vec::new();
        for transition in &self.transitions[self.position(depth)] {
            let (near, far) = match self.from {
                End::Front => (transition.source, transition.target),
                End::Back => (transition.target, transition.source),
            };
            if is_current(near) {
                choices.push(Choice {
                    symbol: transition.symbol,
                    state: far,
                });
            }
        }
        choices.sort_unstable_by(|one, other| other.cmp(one));
        choices.dedup();
        choices
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::automata::samples::{accepts, random_dfa, strings, zeros_at};
    use crate::testing::seeds;

    #[test]
    fn unpadded_strings_are_listed_in_order() {
        let meter = Meter::default();
        let mut numerals = strings(2, 10);
        numerals.retain(|string| string.first() != Some(&Symbol::FIRST));
        for (seed, end) in seeds(200).zip([End::Front, End::Back].into_iter().cycle()) {
            let dfa = random_dfa(&mut Rng::with_seed(seed), &[2], 4);
            let dfa = dfa.minimized(&meter).unwrap();
            let mut expected = numerals.clone();
            if end == End::Back {
                for string in &mut expected {
                    string.reverse();
                }
            }
            expected.retain(|string| accepts(&dfa, string));
            let unpadded = Unpadded::new(&dfa, zeros_at(end), &meter).unwrap();
            assert_eq!(unpadded.first(expected.len(), end).unwrap(), expected);
            for (index, last) in expected.iter().enumerate().step_by(37) {
                let rest = &expected[index + 1..];
                assert_eq!(unpadded.next(Some(last), rest.len(), end).unwrap(), rest);
            }
        }
    }
}
