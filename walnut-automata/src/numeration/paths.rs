//! Linear equations between the numbers that paths in trees spell, after Carton, Couvreur, Delacourt and
//! Ollinger. Adders are such, and so are conversions from one system to another.
//!
//! A path spells the weight of all the leaves to its left. So a digit is worth the weight under the children
//! that it skips. That depends on how many digits are still to come, so it is a sequence. All such sequences
//! obey one linear recurrence, and are determined by their first few terms. A state of the automaton holds
//! those terms for the whole equation, and the node that each path has reached. There are finitely many
//! states if the recurrence is of Pisot type.
//!
//! If the recurrence links only every `p`-th term, the terms fall into `p` phases, one for each remainder of the number of
//! digits to come. Only the true phase stays small, so each is given up by itself.
//!
//! The terms are exact, so what is accepted is a solution. A state is dropped if no further digits seem able
//! to bring it back to zero, which is tried only up to some length. So callers check that no solution is lost.

#![expect(
    clippy::arithmetic_side_effects,
    reason = "weights and factors are bounded, and so are the terms of a state that is kept"
)]

use std::iter::Sum;

use num_bigint::BigInt;

use super::pisot::{PisotRecurrence, check_pisot, largest_root};
use crate::algebra::lattice::Lattice;
use crate::automata::{Alphabet, Dfa, Edge, Label, StateId, Symbol, explore};
use crate::meter::{Meter, MeteredResult};
use crate::numeration::error::{Result, refuse};

/// Weights are followed until they reach this, which is far beyond where a sum can still come back.
const HEAVIEST: i128 = 1 << 44;
/// The factors of the recurrence stay below this, so that their products with weights fit `i128`.
const FACTOR_LIMIT: i64 = 1 << 24;
const HIGHEST_ORDER: usize = 64;

/// The strings that lead an automaton to a label, as paths in a tree whose nodes are its states.
pub struct Paths<'a> {
    pub tree: &'a Dfa,
    /// What a leaf of each state weighs. It is 0 for a state without a label.
    pub weights: Vec<u32>,
}

impl<'a> Paths<'a> {
    /// The `n`-th string of each length spells `n`.
    pub fn counted(tree: &'a Dfa) -> Self {
        let weights = tree.labels().iter().map(|&label| (label != 0).into());
        Paths {
            tree,
            weights: weights.collect(),
        }
    }

    /// The factor by which the weights grow with each digit, roughly.
    pub fn growth(&self, meter: &Meter) -> Result<f64> {
        Ok(largest_root(&recurrence(&[self], meter)?))
    }

    /// Refuses the tree unless its weights obey a recurrence of Pisot type.
    pub fn pisot_recurrence(&self, meter: &Meter) -> Result<PisotRecurrence> {
        check_pisot(&recurrence(&[self], meter)?)
    }
}

/// For each node of `tree`, the sum of the `weights` of its children.
pub fn one_level_up<'w, Weight: Sum<&'w Weight>>(tree: &Dfa, weights: &'w [Weight]) -> Vec<Weight> {
    let of_children = |node| {
        tree.row(node)
            .iter()
            .map(|edge| &weights[edge.target])
            .sum()
    };
    tree.state_ids().map(of_children).collect()
}

/// The factors of the shortest recurrence that the weights under all nodes obey, for the nearest term first.
///
/// It is the first linear relation among the vectors of weights at depths 0, 1, 2, ...
/// Each vector is extended by a tag, which is a unit vector, so that the tag of a combination shows
/// how it was made.
fn recurrence(trees: &[&Paths], meter: &Meter) -> Result<Vec<i64>> {
    let leaves =
        |paths: &&Paths| Vec::from_iter(paths.weights.iter().map(|&one| BigInt::from(one)));
    let mut weights = Vec::from_iter(trees.iter().map(leaves));
    let nodes: usize = weights.iter().map(Vec::len).sum();
    let highest = nodes.min(HIGHEST_ORDER);
    let mut lattice = Lattice::default();
    for depth in 0..=highest {
        // Later depths are tagged further left, so that a relation lists the nearest term first.
        let tag = nodes + highest - depth;
        let mut tagged = weights.concat();
        tagged.resize(nodes + highest + 1, BigInt::ZERO);
        tagged[tag] = BigInt::from(1);
        lattice.add(tagged, meter)?;

        let is_relation =
            |row: &&Vec<BigInt>| row[..nodes].iter().all(|entry| *entry == BigInt::ZERO);
        if let Some(relation) = lattice.basis().find(is_relation) {
            match factors_of(&relation[tag + 1..]) {
                Some(factors) => return Ok(factors),
                None => break,
            }
        }
        for (paths, weights) in trees.iter().zip(&mut weights) {
            *weights = one_level_up(paths.tree, weights);
        }
    }
    refuse!("the recurrence of this morphism's lengths is too large for a number system")
}

/// Moves the earlier terms of a relation to its other side; `None` if a factor is too large.
fn factors_of(earlier_terms: &[BigInt]) -> Option<Vec<i64>> {
    let mut factors = Vec::new();
    for coefficient in earlier_terms {
        let factor = i64::try_from(-coefficient).ok()?;
        if factor.abs() >= FACTOR_LIMIT {
            return None;
        }
        factors.push(factor);
    }
    Some(factors)
}

/// The minimal automaton of the tuples of paths whose numbers, each times its sign, add up to zero.
pub fn equation(terms: &[(i8, &Paths)], meter: &Meter) -> Result<Dfa> {
    let factors = recurrence(&Vec::from_iter(terms.iter().map(|term| term.1)), meter)?;
    let period = check_pisot(&factors)?.period;
    let leaves = |paths: &Paths| Vec::from_iter(paths.weights.iter().map(|&one| i128::from(one)));
    let term = |&(sign, paths)| Term {
        sign: i128::from(sign),
        paths,
        lightest: lightest_leaf(paths),
        by_depth: vec![leaves(paths)],
    };
    let mut terms: Vec<Term> = terms.iter().map(term).collect();
    let heaviest = |terms: &[Term], depth: usize| {
        let weights = terms.iter().flat_map(|term| &term.by_depth[depth]);
        weights.copied().max().unwrap_or(0)
    };
    let mut depth = 0;
    while heaviest(&terms, depth) < HEAVIEST {
        for term in &mut terms {
            meter.spend(term.paths.tree.transitions())?;
            term.by_depth
                .push(one_level_up(term.paths.tree, &term.by_depth[depth]));
        }
        depth += 1;
    }
    if depth <= factors.len() {
        refuse!("the images of this morphism grow too fast for a number system");
    }
    Ok(Equation {
        terms,
        factors,
        period,
    }
    .automaton(meter)?
    .minimized(meter)?)
}

fn lightest_leaf(paths: &Paths) -> i128 {
    let leaves = paths.tree.labels().iter().zip(&paths.weights);
    let weights = leaves.filter(|(label, _)| **label != 0).map(|leaf| *leaf.1);
    weights.min().unwrap_or(0).into()
}

struct Term<'a> {
    sign: i128,
    paths: &'a Paths<'a>,
    lightest: i128,
    /// `by_depth[n][node]` is the weight of the leaves that are `n` levels below the node.
    by_depth: Vec<Vec<i128>>,
}

struct Equation<'a> {
    terms: Vec<Term<'a>>,
    factors: Vec<i64>,
    period: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// Where each path has led.
    nodes: Vec<StateId>,
    /// What the digits so far contribute to the sum, if 0, 1, 2, ... more digits come.
    excess: Vec<i128>,
    /// Bit `r` is set if the sum cannot become zero with `r` more digits, modulo the period. Those terms are then 0.
    lost_phases: u64,
}

impl Equation<'_> {
    fn automaton(&self, meter: &Meter) -> MeteredResult<Dfa> {
        let radices = self
            .terms
            .iter()
            .map(|term| term.paths.tree.alphabet().size());
        let alphabet = Alphabet::new(radices.collect())?;
        let start = State {
            nodes: vec![StateId::START; self.terms.len()],
            excess: vec![0; self.factors.len()],
            lost_phases: 0,
        };
        explore(alphabet.clone(), start, meter, |state, row| {
            // The earlier digits move up one place.
            let mut next = state.clone();
            next.excess.push(self.next_term(&state.excess));
            next.excess.remove(0);
            next.lost_phases =
                state.lost_phases >> 1 | (state.lost_phases & 1) << (self.period - 1);
            let mut add = |digits: &[u32], next: &State| {
                meter.spend(self.terms[0].by_depth.len() * self.factors.len())?;
                if let Some(next) = self.in_hopeful_phases(next) {
                    row.push((alphabet.symbol(digits.iter().copied()), next));
                }
                Ok(())
            };
            self.each_successor(&mut next, &mut Vec::new(), &mut add)?;
            let mut ends = self.terms.iter().zip(&state.nodes);
            let are_leaves = ends.all(|(term, &node)| term.paths.tree.label(node) != 0);
            Ok(Label::from(
                are_leaves && state.lost_phases & 1 == 0 && state.excess[0] == 0,
            ))
        })
    }

    /// Lets each track that is not yet among the `digits` read one, in the order of the symbols.
    fn each_successor(
        &self,
        state: &mut State,
        digits: &mut Vec<u32>,
        visit: &mut impl FnMut(&[u32], &State) -> MeteredResult<()>,
    ) -> MeteredResult<()> {
        let track = digits.len();
        let Some(term) = self.terms.get(track) else {
            return visit(digits, state);
        };
        let before = state.clone();
        for &Edge { symbol, target } in term.paths.tree.row(before.nodes[track]) {
            digits.push(Symbol::as_u32(symbol));
            state.nodes[track] = target;
            self.each_successor(state, digits, visit)?;
            digits.pop();
            // The later digits skip this child.
            for (excess, weights) in state.excess.iter_mut().zip(&term.by_depth) {
                *excess += term.sign * weights[target];
            }
        }
        *state = before;
        Ok(())
    }

    /// The term that follows `terms` by the recurrence.
    fn next_term(&self, terms: &[i128]) -> i128 {
        let nearest_first = terms.iter().rev().zip(&self.factors);
        nearest_first
            .map(|(term, &factor)| term * i128::from(factor))
            .sum()
    }

    /// Gives up the phases in which the excess cannot become zero. `None` if that is all of them.
    fn in_hopeful_phases(&self, state: &State) -> Option<State> {
        let is_lost =
            |phase: &usize| state.lost_phases >> phase & 1 == 1 || !self.can_cancel(state, *phase);
        let lost_phases = (0..self.period)
            .filter(is_lost)
            .fold(0_u64, |bits, phase| bits | 1 << phase);
        if lost_phases.count_ones() as usize == self.period {
            return None;
        }
        let mut state = State {
            lost_phases,
            ..state.clone()
        };
        for (to_come, excess) in state.excess.iter_mut().enumerate() {
            if lost_phases >> (to_come % self.period) & 1 == 1 {
                *excess = 0;
            }
        }
        Some(state)
    }

    /// Whether some number of further digits, in this `phase`, could bring the excess to zero. From a node they spell at
    /// least 0, and at most the weight under it without that of the last leaf.
    fn can_cancel(&self, state: &State, phase: usize) -> bool {
        let mut excess = state.excess.clone();
        (0..self.terms[0].by_depth.len()).any(|to_come| {
            excess.push(self.next_term(&excess));
            if to_come % self.period != phase {
                return false;
            }
            let [mut least, mut most] = [excess[to_come]; 2];
            for (term, &node) in self.terms.iter().zip(&state.nodes) {
                let reach = term.by_depth[to_come][node] - term.lightest;
                if reach < 0 {
                    return false;
                }
                least += (term.sign * reach).min(0);
                most += (term.sign * reach).max(0);
            }
            (least..=most).contains(&0)
        })
    }
}
