//! The strings of an automaton as paths, with the most significant digits first.
//!
//! A *place* is a state of the automaton, with the state of each [`Spelling`]. Place 0 reads the padding. From the level
//! `first_level` on, the worth of a digit follows a formula that depends on the *phase* of its level, which is its remainder
//! modulo the `period`. A *node* is a place in a phase. The *core* has the nodes from which arbitrarily long strings of that
//! phase are accepted.

use std::collections::VecDeque;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use walnut_automata::automata::{Alphabet, Dfa, StateId, Symbol};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{Automaton, Direction};

use super::discounted::{Arrow, Lasso, without_dead_ends};
use super::spelling::Spelling;
use super::{Form, Scale};
use crate::algorithms::reals::Number;
use crate::algorithms::recurrence::Family;

/// The place before the first significant digit. Its node in phase 0 has the same number.
pub(super) const START: usize = 0;
const STEPS_PER_EDGE: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub symbol: Symbol,
    pub target: usize,
    /// Edges of one kind are worth the same.
    pub kind: usize,
}

pub(crate) struct Graph<'a> {
    pub(super) scale: &'a Scale,
    pub(super) meter: &'a Meter<'a>,
    pub(super) alphabet: Alphabet,
    /// The tracks that a [`Form`] has factors for, in that order.
    pub(super) spellings: Vec<(usize, Spelling)>,
    /// The edges of each place, in the order of their symbols.
    pub(super) edges: Vec<Vec<Edge>>,
    pub(super) accepts: Vec<bool>,
    /// For each kind, the state and the digit of each spelling.
    pub(super) kinds: Vec<Vec<(StateId, Symbol)>>,
    pub(super) first_level: usize,
    pub(super) period: usize,
    /// The factor by which places grow in a period.
    pub(super) growth: Number,
    /// The arrows of each node of the core. Their weights are indexed by the kind, and the phase of the target.
    pub(super) core: Vec<Vec<Arrow>>,
    /// For each level up to the first regular one, and each place, whether a string of that length is accepted.
    can_end: Vec<Vec<bool>>,
    /// For each node that does not end at the first level, the first arrow of a shortest way to one that does.
    towards_end: Vec<Option<Arrow>>,
}

/// An automaton that reads the most significant digit first, and need not be deterministic.
struct Reader {
    rows: Vec<Vec<(Symbol, StateId)>>,
    /// The edges of all the initial states.
    first_row: Vec<(Symbol, StateId)>,
    accepts: Vec<bool>,
    accepts_zero: bool,
}

impl Reader {
    /// The `dfa` must ignore padding.
    fn new(dfa: &Dfa, direction: Direction) -> Reader {
        let is_msd = direction == Direction::Msd;
        let mut rows = vec![Vec::new(); dfa.states()];
        for state in dfa.state_ids() {
            for edge in dfa.row(state) {
                let (from, to) = if is_msd {
                    (state, edge.target)
                } else {
                    (edge.target, state)
                };
                rows[from].push((edge.symbol, to));
            }
        }
        let accepting = Vec::from_iter(dfa.labels().iter().map(|&label| label != 0));
        let starting = Vec::from_iter(dfa.state_ids().map(|state| state == StateId::START));
        let (initial, accepts) = if is_msd {
            (starting, accepting)
        } else {
            (accepting, starting)
        };
        let first_rows = rows
            .iter()
            .zip(initial)
            .filter(|(_, is_initial)| *is_initial);
        let mut first_row: Vec<_> = first_rows.flat_map(|(row, _)| row).copied().collect();
        first_row.retain(|(symbol, _)| *symbol != Symbol::FIRST);
        first_row.push((Symbol::FIRST, StateId::NONE));
        rows.iter_mut()
            .chain([&mut first_row])
            .for_each(|row| row.sort_unstable());
        Reader {
            rows,
            first_row,
            accepts,
            accepts_zero: dfa.label(StateId::START) != 0,
        }
    }
}

impl<'a> Graph<'a> {
    /// Forms will have a factor for each of the `tracks`, which must have this `scale`. All tracks of the `predicate` are
    /// numbers in one direction, and it accepts some tuple.
    pub fn new(
        predicate: &Automaton,
        tracks: &[usize],
        scale: &'a Scale,
        meter: &'a Meter<'a>,
    ) -> MeteredResult<Self> {
        let system = |track: usize| predicate.tracks[track].system().expect("it is a number");
        let spellings = tracks
            .iter()
            .map(|&track| (track, Spelling::of(system(track))));
        // The discount of the conjugate must be positive.
        let alternates = scale
            .only_conjugate()
            .is_some_and(|conjugate| !conjugate.is_positive());
        let period = scale.period * if alternates { 2 } else { 1 };
        let dfa = predicate.on_numbers(meter)?;
        Graph::with_spellings(
            (&dfa, system(0).direction()),
            spellings.collect(),
            (scale, period),
            meter,
        )
    }

    /// The `period` is a multiple of that of the `scale`.
    pub(super) fn with_spellings(
        (dfa, direction): (&Dfa, Direction),
        spellings: Vec<(usize, Spelling)>,
        (scale, period): (&'a Scale, usize),
        meter: &'a Meter<'a>,
    ) -> MeteredResult<Self> {
        let mut first_level = 0;
        for (_, spelling) in &spellings {
            first_level = first_level.max(spelling.first_regular_level(scale, meter)?);
        }
        let mut graph = Graph {
            scale,
            meter,
            alphabet: dfa.alphabet().clone(),
            spellings,
            edges: Vec::new(),
            accepts: Vec::new(),
            kinds: Vec::new(),
            first_level,
            period,
            growth: scale.field.generator().power(period / scale.period),
            core: Vec::new(),
            can_end: Vec::new(),
            towards_end: Vec::new(),
        };
        meter.reserve_each(dfa.transitions(), 2 * period * size_of::<Arrow>())?;
        graph.find_places(&Reader::new(dfa, direction))?;
        graph.find_core()?;
        graph.extend_spellings(first_level + period + scale.field.degree() * scale.period)?;
        Ok(graph)
    }

    fn find_places(&mut self, reader: &Reader) -> MeteredResult<()> {
        let mut places = vec![(StateId::NONE, vec![StateId::START; self.spellings.len()])];
        let mut place_numbers = FxHashMap::default();
        let mut kind_numbers = FxHashMap::default();
        while let Some((state, spelt)) = places.get(self.edges.len()).cloned() {
            let (row, accepts) = match state {
                StateId::NONE => (&reader.first_row, reader.accepts_zero),
                _ => (&reader.rows[state], reader.accepts[state]),
            };
            self.meter
                .grow(STEPS_PER_EDGE * (row.len() + 1), places.len())?;
            let mut edges = Vec::new();
            for &(symbol, target) in row {
                let digits = self
                    .spellings
                    .iter()
                    .map(|(track, _)| Symbol::new(self.alphabet.digit(symbol, *track)));
                let kind = Vec::from_iter(spelt.iter().copied().zip(digits));
                let next = |((_, spelling), &(state, digit)): (&(usize, Spelling), _)| {
                    spelling.tree.next(state, digit)
                };
                let spelt = Vec::from_iter(self.spellings.iter().zip(&kind).map(next));
                if spelt.contains(&StateId::NONE) {
                    continue;
                }
                let target = match target {
                    StateId::NONE => START,
                    _ => *place_numbers
                        .entry((target, spelt))
                        .or_insert_with_key(|place| {
                            places.push(place.clone());
                            places.len() - 1
                        }),
                };
                let kind = *kind_numbers.entry(kind).or_insert_with_key(|kind| {
                    self.kinds.push(kind.clone());
                    self.kinds.len() - 1
                });
                edges.push(Edge {
                    symbol,
                    target,
                    kind,
                });
            }
            self.edges.push(edges);
            self.accepts.push(accepts);
        }
        Ok(())
    }

    fn find_core(&mut self) -> MeteredResult<()> {
        self.can_end = vec![self.accepts.clone()];
        for level in 0..self.first_level {
            self.meter
                .spend(self.edges.len() * self.kinds.len().min(STEPS_PER_EDGE))?;
            let can_end =
                |edges: &Vec<Edge>| edges.iter().any(|edge| self.can_end[level][edge.target]);
            self.can_end.push(self.edges.iter().map(can_end).collect());
        }
        let nodes = self.edges.len() * self.period;
        let mut arrows = Vec::new();
        for node in 0..nodes {
            let (edges, phase) = (
                &self.edges[node / self.period],
                (node + self.period - 1) % self.period,
            );
            self.meter.spend(STEPS_PER_EDGE * (edges.len() + 1))?;
            arrows.push(Vec::from_iter(edges.iter().map(|edge| Arrow {
                symbol: edge.symbol,
                target: edge.target * self.period + phase,
                weight: edge.kind * self.period + phase,
                is_discounted: phase + 1 == self.period,
            })));
        }
        let incoming = super::discounted::reversed(&arrows);
        let mut is_live = Vec::from_iter((0..nodes).map(|node| {
            node % self.period == 0 && self.can_end[self.first_level][node / self.period]
        }));
        let mut pending = VecDeque::from_iter((0..nodes).filter(|&node| is_live[node]));
        self.towards_end = vec![None; nodes];
        while let Some(node) = pending.pop_front() {
            for back in &incoming[node] {
                if !std::mem::replace(&mut is_live[back.target], true) {
                    self.towards_end[back.target] = Some(Arrow {
                        target: node,
                        ..*back
                    });
                    pending.push_back(back.target);
                }
            }
        }
        arrows
            .iter_mut()
            .for_each(|row| row.retain(|arrow| is_live[arrow.target]));
        self.core = without_dead_ends(arrows);
        Ok(())
    }

    pub(super) fn is_start(&self, node: usize) -> bool {
        node / self.period == START
    }

    /// Whether it accepts only finitely many tuples.
    pub fn is_finite(&self) -> bool {
        self.core[self.period..].iter().all(Vec::is_empty)
    }

    fn extend_spellings(&self, last: usize) -> MeteredResult<()> {
        self.spellings
            .iter()
            .try_for_each(|(_, spelling)| spelling.extend(last, self.meter))
    }

    fn spelt_worth(&self, kind: usize, level: usize) -> Vec<BigInt> {
        let digits = self.spellings.iter().zip(&self.kinds[kind]);
        digits
            .map(|((_, spelling), &(state, digit))| spelling.worth(state, digit, level))
            .collect()
    }

    /// What each kind of edge adds to `form` at this `level`.
    pub(super) fn worths(&self, form: &Form, level: usize) -> MeteredResult<Vec<Number>> {
        self.extend_spellings(level)?;
        let worth = |kind| {
            let worth = form.weighted(&self.spelt_worth(kind, level));
            self.meter.spend(2 * self.spellings.len() * worth.cost())?;
            Ok(worth)
        };
        (0..self.kinds.len()).map(worth).collect()
    }

    /// For each kind and phase, the `c` for which an edge adds about `c * growth^j` to `form`, `j` periods above the first level.
    pub(super) fn leading(&self, form: &Form) -> MeteredResult<Vec<Number>> {
        let mut leading = Vec::new();
        for digits in &self.kinds {
            for level in self.first_level..self.first_level + self.period {
                let mut sum = form.field().zero();
                for (((_, spelling), &(state, digit)), factor) in
                    self.spellings.iter().zip(digits).zip(&form.factors)
                {
                    sum = &sum
                        + &(factor
                            * &self
                                .scale
                                .leading(level, |level| spelling.worth(state, digit, level)));
                    self.meter.spend(8 * sum.cost())?;
                }
                leading.push(sum);
            }
        }
        Ok(leading)
    }

    /// The weights of the arrows of the core. Those are the `leading` terms in the scale of the node that an arrow leaves.
    pub(super) fn weights(&self, mut leading: Vec<Number>) -> Vec<Number> {
        let discount = self.growth.inverse();
        for weight in leading
            .iter_mut()
            .skip(self.period - 1)
            .step_by(self.period)
        {
            *weight = &*weight * &discount;
        }
        leading
    }

    /// A short string that is accepted from `node`, if any is.
    pub(super) fn ending(&self, mut node: usize) -> Vec<Symbol> {
        let mut string = Vec::new();
        while let Some(arrow) = self.towards_end[node] {
            string.push(arrow.symbol);
            node = arrow.target;
        }
        let mut place = node / self.period;
        for can_end in self.can_end[..self.first_level].iter().rev() {
            let edge = self.edges[place]
                .iter()
                .find(|edge| can_end[edge.target])
                .expect("the place can end");
            string.push(edge.symbol);
            place = edge.target;
        }
        string
    }

    /// The strings that begin with `before`, follow the `lasso` for a while, and then end.
    pub(super) fn family(&self, mut before: Vec<Symbol>, lasso: &Lasso) -> Family {
        before.extend(lasso.stem.iter().map(|arrow| arrow.symbol));
        Family {
            before,
            repeated: lasso.cycle.iter().map(|arrow| arrow.symbol).collect(),
            after: self.ending(lasso.knot()),
        }
    }

    /// The numbers of an accepted `string` that a form has factors for.
    pub fn numbers(&self, string: &[Symbol]) -> MeteredResult<Vec<BigInt>> {
        self.extend_spellings(string.len())?;
        let number = |(track, spelling): &(usize, Spelling)| {
            self.meter
                .spend(string.len() * (STEPS_PER_EDGE + string.len() / 16))?;
            let (mut state, mut number) = (StateId::START, BigInt::ZERO);
            for (level, &symbol) in string.iter().rev().enumerate().rev() {
                let digit = Symbol::new(self.alphabet.digit(symbol, *track));
                number += spelling.worth(state, digit, level);
                state = spelling.tree.next(state, digit);
            }
            Ok(number)
        };
        self.spellings.iter().map(number).collect()
    }
}
