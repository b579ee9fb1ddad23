//! Counts and lists the accepted words that carry no padding, shortest first.
//!
//! Work follows the layers of states reached by words of each length, so the first words of a huge automaton are cheap.

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::{Dfa, Edge, NONE, StateId, Symbol};
use crate::base::meter::{Meter, MeteredResult};

/// An end of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Front,
    Back,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    Finite(BigUint),
    /// Every `prefix cycle* suffix` is accepted.
    Infinite {
        prefix: Vec<Symbol>,
        cycle: Vec<Symbol>,
        suffix: Vec<Symbol>,
    },
}

/// The accepted words that do not have the padding symbol at the padded end.
pub(crate) struct Unpadded<'a> {
    dfa: &'a Dfa,
    padding: Option<(Symbol, End)>,
    /// The states from which a non-empty word can be finished.
    unfinished: Vec<bool>,
    meter: &'a Meter,
}

impl<'a> Unpadded<'a> {
    pub fn new(
        dfa: &'a Dfa,
        padding: Option<(Symbol, End)>,
        meter: &'a Meter,
    ) -> MeteredResult<Self> {
        let mut words = Unpadded {
            dfa,
            padding,
            unfinished: Vec::new(),
            meter,
        };
        let last = (0..dfa.states() as StateId)
            .map(|state| dfa.row(state).iter().any(|edge| words.can_end(edge)))
            .collect();
        words.unfinished = dfa.reaching(last, meter)?;
        Ok(words)
    }

    fn can_end(&self, edge: &Edge) -> bool {
        self.dfa.label(edge.target) != 0 && self.padding != Some((edge.symbol, End::Back))
    }

    fn steps(&self, state: StateId, is_first: bool) -> impl Iterator<Item = &'a Edge> + use<'a> {
        let banned = self
            .padding
            .filter(|padding| is_first && padding.1 == End::Front)
            .map(|padding| padding.0);
        self.dfa
            .row(state)
            .iter()
            .filter(move |edge| Some(edge.symbol) != banned)
    }

    /// Up to `most` words, by length and then in the order of their symbols read from `significant`.
    pub fn first(&self, most: usize, significant: End) -> MeteredResult<Vec<Vec<Symbol>>> {
        let mut words = if self.dfa.label(0) != 0 && most > 0 {
            vec![Vec::new()]
        } else {
            Vec::new()
        };
        let mut layers: Vec<Vec<StateId>> = vec![vec![0]];
        let mut last_layer_of = vec![0; self.dfa.states()];
        while words.len() < most && !layers[layers.len() - 1].is_empty() {
            let length = layers.len();
            let mut next = Vec::new();
            let mut ends = false;
            for &state in &layers[length - 1] {
                self.meter.spend(self.dfa.row(state).len() + 4)?;
                for edge in self.steps(state, length == 1) {
                    ends |= self.can_end(edge);
                    if self.unfinished[edge.target as usize]
                        && std::mem::replace(&mut last_layer_of[edge.target as usize], length)
                            != length
                    {
                        next.push(edge.target);
                    }
                }
            }
            if ends {
                self.spell(&self.useful_steps(&layers)?, significant, most, &mut words)?;
            }
            layers.push(next);
        }
        Ok(words)
    }

    /// For each position, the transitions `(source, symbol, target)` on accepted words as long as `layers`.
    fn useful_steps(
        &self,
        layers: &[Vec<StateId>],
    ) -> MeteredResult<Vec<Vec<(StateId, Symbol, StateId)>>> {
        let mut steps = vec![Vec::new(); layers.len()];
        let mut wanted = FxHashSet::default();
        for (position, layer) in layers.iter().enumerate().rev() {
            let is_last = position + 1 == layers.len();
            for &state in layer {
                self.meter.spend(2 * self.dfa.row(state).len() + 4)?;
                let useful = |edge: &&Edge| {
                    if is_last {
                        self.can_end(edge)
                    } else {
                        wanted.contains(&edge.target)
                    }
                };
                steps[position].extend(
                    self.steps(state, position == 0)
                        .filter(useful)
                        .map(|edge| (state, edge.symbol, edge.target)),
                );
            }
            wanted.clear();
            wanted.extend(steps[position].iter().map(|step| step.0));
        }
        Ok(steps)
    }

    /// Appends the words that `steps` spell. Every step lies on one, so the search never backs out empty-handed.
    fn spell(
        &self,
        steps: &[Vec<(StateId, Symbol, StateId)>],
        from: End,
        most: usize,
        words: &mut Vec<Vec<Symbol>>,
    ) -> MeteredResult<()> {
        let length = steps.len();
        let position = |depth: usize| {
            if from == End::Front {
                depth
            } else {
                length - 1 - depth
            }
        };
        // The ways on from the sorted states `here`, the least symbol last.
        let choices = |depth: usize, here: Option<&[StateId]>| {
            let oriented = |&(source, symbol, target)| {
                if from == End::Front {
                    (source, symbol, target)
                } else {
                    (target, symbol, source)
                }
            };
            let open = steps[position(depth)]
                .iter()
                .map(oriented)
                .filter(|step| here.is_none_or(|here| here.binary_search(&step.0).is_ok()));
            let mut choices: Vec<(Symbol, StateId)> = open.map(|step| (step.1, step.2)).collect();
            choices.sort_unstable_by(|a, b| b.cmp(a));
            choices.dedup();
            choices
        };
        let mut word = vec![0; length];
        let mut stack = vec![choices(0, None)];
        while words.len() < most
            && let Some(open) = stack.last_mut()
        {
            let Some(&(symbol, _)) = open.last() else {
                stack.pop();
                continue;
            };
            let here: Vec<StateId> = open
                .drain(open.partition_point(|choice| choice.0 > symbol)..)
                .rev()
                .map(|choice| choice.1)
                .collect();
            word[position(stack.len() - 1)] = symbol;
            if stack.len() == length {
                self.meter.spend(length)?;
                words.push(word.clone());
            } else {
                self.meter.spend(steps[position(stack.len())].len() + 8)?;
                stack.push(choices(stack.len(), Some(&here)));
            }
        }
        Ok(())
    }

    pub fn size(&self) -> MeteredResult<Size> {
        // A depth-first search either closes a cycle or lists the states with each one after its successors.
        let mut depth_of = vec![NONE; self.dfa.states()];
        let mut done = vec![false; self.dfa.states()];
        let mut stack = vec![(0, self.steps(0, true))];
        let mut word = Vec::new();
        let mut order = Vec::new();
        while let Some((state, steps)) = stack.last_mut() {
            let state = *state;
            self.meter.spend(2)?;
            let Some(edge) = steps
                .find(|edge| self.unfinished[edge.target as usize] && !done[edge.target as usize])
            else {
                stack.pop();
                if word.pop().is_some() {
                    done[state as usize] = true;
                    order.push(state);
                }
                continue;
            };
            word.push(edge.symbol);
            if depth_of[edge.target as usize] != NONE {
                let cycle = word.split_off(depth_of[edge.target as usize] as usize);
                return Ok(Size::Infinite {
                    prefix: word,
                    cycle,
                    suffix: self.shortest_ending(edge.target)?,
                });
            }
            depth_of[edge.target as usize] = word.len() as u32;
            stack.push((edge.target, self.steps(edge.target, false)));
        }
        let mut endings = vec![BigUint::ZERO; self.dfa.states()];
        let count = |endings: &[BigUint], state, is_first| -> BigUint {
            self.steps(state, is_first)
                .map(|edge| &endings[edge.target as usize] + u8::from(self.can_end(edge)))
                .sum()
        };
        for state in order {
            endings[state as usize] = count(&endings, state, false);
            self.meter.spend(
                self.dfa.row(state).len() * (8 + endings[state as usize].bits() as usize / 64),
            )?;
        }
        Ok(Size::Finite(
            count(&endings, 0, true) + u8::from(self.dfa.label(0) != 0),
        ))
    }

    fn shortest_ending(&self, from: StateId) -> MeteredResult<Vec<Symbol>> {
        let mut search = super::search::Search::new();
        let mut node = 0;
        search.reach(from.into(), 0, 0);
        loop {
            let row = self.dfa.row(search.nodes.keys()[node] as StateId);
            if let Some(last) = row.iter().find(|edge| self.can_end(edge)) {
                return Ok([search.path(node), vec![last.symbol]].concat());
            }
            self.meter.spend(2 * row.len())?;
            search.nodes.make_room(row.len(), self.meter)?;
            row.iter()
                .for_each(|edge| search.reach(edge.target.into(), node, edge.symbol));
            node += 1;
        }
    }
}
