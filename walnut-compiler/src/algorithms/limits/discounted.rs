//! The greatest discounted sum of an infinite path from each node of a graph, by Howard's policy iteration.
//!
//! A *policy* chooses one arrow at each node, so its paths end in cycles, whose sums are geometric series. It is optimal
//! if no other arrow does better at any node. That is checked exactly; floats only propose the first policy.

use std::collections::VecDeque;

use walnut_automata::automata::Symbol;
use walnut_automata::meter::{Meter, MeteredResult};

use crate::algorithms::reals::Number;

/// The rounds of value iteration that propose the first policy. They stop early once nothing changes.
const MOST_ROUGH_ROUNDS: usize = 400;

#[derive(Clone, Copy)]
pub(super) struct Arrow {
    pub symbol: Symbol,
    pub target: usize,
    /// Its place in a list of weights.
    pub weight: usize,
    /// Whether what follows it is discounted. Every cycle has such an arrow.
    pub is_discounted: bool,
}

/// A path that ends in a cycle.
pub(super) struct Lasso {
    pub stem: Vec<Arrow>,
    pub cycle: Vec<Arrow>,
}

impl Lasso {
    /// The path from `node` that takes the `chosen` arrow at each.
    pub fn following(mut node: usize, chosen: impl Fn(usize) -> Arrow) -> Lasso {
        let mut positions = rustc_hash::FxHashMap::default();
        let mut stem = Vec::new();
        loop {
            if let Some(position) = positions.insert(node, stem.len()) {
                return Lasso {
                    cycle: stem.split_off(position),
                    stem,
                };
            }
            stem.push(chosen(node));
            node = chosen(node).target;
        }
    }

    /// The node at which the cycle begins and ends.
    pub fn knot(&self) -> usize {
        self.cycle[self.cycle.len() - 1].target
    }
}

/// Each arrow is turned round, and keeps all else.
pub(super) fn reversed(arrows: &[Vec<Arrow>]) -> Vec<Vec<Arrow>> {
    let mut reversed = vec![Vec::new(); arrows.len()];
    for (node, row) in arrows.iter().enumerate() {
        row.iter().for_each(|arrow| {
            reversed[arrow.target].push(Arrow {
                target: node,
                ..*arrow
            })
        });
    }
    reversed
}

/// Keeps the arrows that lie on infinite paths.
pub(super) fn without_dead_ends(mut arrows: Vec<Vec<Arrow>>) -> Vec<Vec<Arrow>> {
    let incoming = reversed(&arrows);
    let mut degrees = Vec::from_iter(arrows.iter().map(Vec::len));
    let mut dead = Vec::from_iter((0..arrows.len()).filter(|&node| degrees[node] == 0));
    while let Some(node) = dead.pop() {
        for back in &incoming[node] {
            degrees[back.target] -= 1;
            dead.extend((degrees[back.target] == 0).then_some(back.target));
        }
    }
    arrows
        .iter_mut()
        .for_each(|row| row.retain(|arrow| degrees[arrow.target] > 0));
    arrows
}

/// Shortest paths from some roots.
pub(super) struct Reached {
    pub nodes: Vec<bool>,
    parents: Vec<Option<(usize, Symbol)>>,
}

impl Reached {
    /// The roots are the first so many nodes. Only the arrows that are `allowed`, at the node that they leave, are taken.
    pub fn new(
        arrows: &[Vec<Arrow>],
        roots: usize,
        mut allowed: impl FnMut(usize, &Arrow) -> MeteredResult<bool>,
    ) -> MeteredResult<Reached> {
        let mut nodes = Vec::from_iter((0..arrows.len()).map(|node| node < roots));
        let mut parents = vec![None; arrows.len()];
        let mut pending = VecDeque::from_iter(0..roots);
        while let Some(node) = pending.pop_front() {
            for arrow in &arrows[node] {
                if allowed(node, arrow)? && !std::mem::replace(&mut nodes[arrow.target], true) {
                    parents[arrow.target] = Some((node, arrow.symbol));
                    pending.push_back(arrow.target);
                }
            }
        }
        Ok(Reached { nodes, parents })
    }

    pub fn string_to(&self, node: usize) -> Vec<Symbol> {
        let back = std::iter::successors(self.parents[node], |(parent, _)| self.parents[*parent]);
        let mut string = Vec::from_iter(back.map(|(_, symbol)| symbol));
        string.reverse();
        string
    }
}

/// How paths are summed. The `discount` lies between 0 and 1.
pub(super) struct Sums<'a> {
    pub weights: Vec<Number>,
    pub discount: Number,
    pub meter: &'a Meter<'a>,
}

impl Sums<'_> {
    /// The sum of a path that takes `arrow`, and then has the sum `rest`.
    pub fn through(&self, arrow: &Arrow, rest: &Number) -> MeteredResult<Number> {
        self.meter.spend(3 * rest.cost())?;
        let weight = &self.weights[arrow.weight];
        Ok(match arrow.is_discounted {
            true => weight + &(rest * &self.discount),
            false => weight + rest,
        })
    }

    fn along(&self, path: &[Arrow], rest: Number) -> MeteredResult<Number> {
        path.iter()
            .rev()
            .try_fold(rest, |rest, arrow| self.through(arrow, &rest))
    }

    fn around(&self, cycle: &[Arrow]) -> MeteredResult<Number> {
        let field = self.discount.field();
        let discounts = cycle.iter().filter(|arrow| arrow.is_discounted).count();
        let once = self.along(cycle, field.zero())?;
        self.meter.spend(100 * once.cost())?;
        Ok(once.over(&(&field.integer(1) - &self.discount.power(discounts))))
    }

    pub fn of_lasso(&self, lasso: &Lasso) -> MeteredResult<Number> {
        self.along(&lasso.stem, self.around(&lasso.cycle)?)
    }
}

pub(super) struct Optimum<'a> {
    pub sums: Sums<'a>,
    /// The greatest sum from each node, or 0 if it has no arrow.
    pub values: Vec<Number>,
    policy: Vec<Option<Arrow>>,
}

/// The arrows of optimal paths from the first few nodes.
pub(super) struct Tight {
    pub arrows: Vec<Vec<Arrow>>,
    pub reached: Reached,
    /// The least that is lost by leaving them.
    pub least_slack: Option<Number>,
}

impl<'a> Optimum<'a> {
    /// The `arrows` have no dead ends.
    pub fn of(arrows: &[Vec<Arrow>], sums: Sums<'a>) -> MeteredResult<Self> {
        let mut optimum = Optimum {
            policy: rough_policy(arrows, &sums)?,
            values: Vec::new(),
            sums,
        };
        loop {
            optimum.evaluate()?;
            if !optimum.improve(arrows)? {
                return Ok(optimum);
            }
        }
    }

    fn evaluate(&mut self) -> MeteredResult<()> {
        let zero = self.sums.discount.field().zero();
        let mut values = Vec::from_iter(
            self.policy
                .iter()
                .map(|choice| choice.is_none().then(|| zero.clone())),
        );
        let mut is_seen = vec![false; values.len()];
        for first in 0..values.len() {
            let (mut path, mut node) = (Vec::new(), first);
            while values[node].is_none() && !std::mem::replace(&mut is_seen[node], true) {
                path.push(node);
                node = self.chosen(node).target;
            }
            if values[node].is_none() {
                values[node] = Some(self.sums.around(&self.lasso(node).cycle)?);
                path.retain(|&other| other != node);
            }
            for &node in path.iter().rev() {
                let arrow = self.chosen(node);
                let rest = values[arrow.target]
                    .as_ref()
                    .expect("later nodes have their values");
                values[node] = Some(self.sums.through(&arrow, rest)?);
            }
        }
        self.values = values.into_iter().flatten().collect();
        Ok(())
    }

    /// Returns whether the policy has changed.
    fn improve(&mut self, arrows: &[Vec<Arrow>]) -> MeteredResult<bool> {
        let mut has_changed = false;
        for (node, row) in arrows.iter().enumerate().filter(|(_, row)| row.len() > 1) {
            let mut best = self.values[node].clone();
            for arrow in row {
                let value = self.through(arrow)?;
                if value > best {
                    (best, self.policy[node], has_changed) = (value, Some(*arrow), true);
                }
            }
        }
        Ok(has_changed)
    }

    /// The greatest sum of a path that begins with `arrow`.
    pub fn through(&self, arrow: &Arrow) -> MeteredResult<Number> {
        self.sums.through(arrow, &self.values[arrow.target])
    }

    fn chosen(&self, node: usize) -> Arrow {
        self.policy[node].expect("the node has an arrow")
    }

    /// An optimal path.
    pub fn lasso(&self, node: usize) -> Lasso {
        Lasso::following(node, |node| self.chosen(node))
    }

    pub fn tight(&self, arrows: &[Vec<Arrow>], roots: usize) -> MeteredResult<Tight> {
        let mut tight = vec![Vec::new(); arrows.len()];
        let mut least_slack: Option<Number> = None;
        let reached = Reached::new(arrows, roots, |node, arrow| {
            let slack = &self.values[node] - &self.through(arrow)?;
            let is_tight = slack.is_zero();
            if is_tight {
                tight[node].push(*arrow);
            } else if least_slack.as_ref().is_none_or(|least| slack < *least) {
                least_slack = Some(slack);
            }
            Ok(is_tight)
        })?;
        Ok(Tight {
            arrows: tight,
            reached,
            least_slack,
        })
    }
}

fn rough_policy(arrows: &[Vec<Arrow>], sums: &Sums) -> MeteredResult<Vec<Option<Arrow>>> {
    let weights = Vec::from_iter(sums.weights.iter().map(Number::roughly));
    let discount = sums.discount.roughly();
    let mut values = vec![0.0; arrows.len()];
    let mut policy = Vec::from_iter(arrows.iter().map(|row| row.first().copied()));
    for _ in 0..MOST_ROUGH_ROUNDS {
        let mut has_changed = false;
        for (node, row) in arrows
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, row)| !row.is_empty())
        {
            sums.meter.spend(2 * row.len())?;
            let mut best = f64::NEG_INFINITY;
            for arrow in row {
                let value = weights[arrow.weight]
                    + values[arrow.target] * if arrow.is_discounted { discount } else { 1.0 };
                if value > best {
                    (best, policy[node]) = (value, Some(*arrow));
                }
            }
            has_changed |= std::mem::replace(&mut values[node], best) != best;
        }
        if !has_changed {
            break;
        }
    }
    Ok(policy)
}
