//! The lower and the upper density of a set of numbers.
//!
//! The members below `n` are a sum over the digits of `n`, as `n` itself is: each digit adds the members among the strings
//! that it skips. Those are, to leading order, a fixed share of the strings from each state. The shares are the
//! probabilities with which a Markov chain ends up accepting, and the densities are then the limits of a quotient.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use rustc_hash::FxHashMap;
use walnut_automata::automata::{Dfa, Label, Product, StateId};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{Automaton, Direction, mirrored, one_level_up};

use super::components::components;
use super::quotient::Leading;
use super::sparse::{Equation, Solution, solved};
use super::spelling::Spelling;
use super::{Bound, Extent, Form, Graph, Scale, Witness};
use crate::algorithms::reals::Number;

const OUTSIDER: Label = 1;
const MEMBER: Label = 2;
/// Nodes are merged only if their classes are found in so many rounds. Otherwise the graph has long chains, which are cheap to eliminate.
const MOST_LUMPING_ROUNDS: usize = 64;

/// The lower and the upper one. The `predicate` has one track, in a system of the natural numbers with this `scale`.
pub(crate) fn densities(
    predicate: &Automaton,
    scale: &Scale,
    meter: &Meter,
) -> MeteredResult<[Bound; 2]> {
    let system = predicate.tracks[0].system().expect("it is a number");
    let mut members = Arc::unwrap_or_clone(predicate.on_numbers(meter)?);
    if system.direction() == Direction::Lsd {
        members = mirrored(members, meter)?;
    }
    let valid = Spelling::of(system).tree;
    let spelling = Spelling::counting(Arc::new(labelled(&valid, &members, meter)?));
    let mut chain = Chain::new(&spelling, scale, scale.period, meter)?;
    let period = chain.common_period();
    if period > scale.period {
        chain = Chain::new(&spelling, scale, period, meter)?;
    }
    let shares = chain.final_shares()?;
    let mut known = shares.iter().flatten();
    if let Some(first) = known
        .next()
        .filter(|&first| known.all(|share| share == first))
    {
        return Ok([0, 1].map(|_| Bound {
            extent: Extent::Exactly(first.clone()),
            witness: Witness::Unnamed,
        }));
    }
    let amounts = chain.amounts(shares)?;
    let graph = Graph::with_spellings(
        (&valid, Direction::Msd),
        vec![(0, spelling)],
        (scale, period),
        meter,
    )?;
    let mut leading = Vec::new();
    for kind in &graph.kinds {
        let (state, digit) = kind[0];
        for phase in 0..period {
            let skipped = graph.spellings[0].1.skipped(state, digit);
            leading.push(skipped.fold(scale.field.zero(), |sum, state| {
                &sum + &amounts[state.index() * period + phase]
            }));
            meter.spend(system.radix() as usize * leading[leading.len() - 1].cost())?;
        }
    }
    let all = graph.leading(&Form {
        factors: vec![scale.field.integer(1)],
        constant: scale.field.zero(),
    })?;
    let upper = |members| {
        MeteredResult::Ok(
            Leading::new(&graph, members, all.clone())?
                .upper_limit()?
                .expect("numbers grow"),
        )
    };
    Ok([
        upper(leading.iter().map(|each| -each).collect())?.negated(),
        upper(leading)?,
    ])
}

/// Labels each `valid` string by whether it is among the `members`.
fn labelled(valid: &Dfa, members: &Dfa, meter: &Meter) -> MeteredResult<Dfa> {
    let label = |valid: Label, member: Label| valid * if member != 0 { MEMBER } else { OUTSIDER };
    let labelled = Product::aligned(valid, members, meter)?.labelled_union(label)?;
    labelled.minimized(meter)
}

/// Its nodes are the states in each phase, and its steps read one digit of a random long string.
struct Chain<'a> {
    spelling: &'a Spelling,
    meter: &'a Meter<'a>,
    first_level: usize,
    period: usize,
    discount: Number,
    /// The leading term of the number of strings from each node.
    sizes: Vec<Number>,
    /// One for each digit that has strings after it.
    successors: Vec<Vec<usize>>,
    components: Vec<Vec<usize>>,
    /// The place of each node in its component, after that of the component.
    places: Vec<(usize, usize)>,
}

impl<'a> Chain<'a> {
    fn new(
        spelling: &'a Spelling,
        scale: &Scale,
        period: usize,
        meter: &'a Meter<'a>,
    ) -> MeteredResult<Self> {
        let (tree, first_level) = (&spelling.tree, spelling.first_regular_level(scale, meter)?);
        meter.reserve_each(
            tree.transitions().saturating_mul(period),
            2 * size_of::<Number>(),
        )?;
        spelling.extend(
            first_level + period + scale.field.degree() * scale.period,
            meter,
        )?;
        let mut sizes = Vec::new();
        for state in tree.state_ids() {
            for level in first_level..first_level + period {
                sizes.push(scale.leading(level, |level| spelling.size(state, level)));
                meter.spend(4 * sizes[sizes.len() - 1].cost())?;
            }
        }
        let successors = Vec::from_iter((0..sizes.len()).map(|node| {
            let edges = tree.row(StateId::from_index(node / period)).iter();
            let targets =
                edges.map(|edge| edge.target.index() * period + (node + period - 1) % period);
            Vec::from_iter(targets.filter(|&target| !sizes[target].is_zero()))
        }));
        let mut components = components(&successors);
        components.retain(|nodes| !sizes[nodes[0]].is_zero());
        let mut places = vec![(0, 0); sizes.len()];
        for (component, nodes) in components.iter().enumerate() {
            nodes
                .iter()
                .enumerate()
                .for_each(|(place, &node)| places[node] = (component, place));
        }
        let discount = scale
            .field
            .generator()
            .power(period / scale.period)
            .inverse();
        Ok(Chain {
            spelling,
            meter,
            first_level,
            period,
            discount,
            sizes,
            successors,
            components,
            places,
        })
    }

    /// Whether no step leaves these `nodes`, which are a component.
    fn is_final(&self, nodes: &[usize]) -> bool {
        let mut targets = nodes.iter().flat_map(|&node| &self.successors[node]);
        targets.all(|&target| self.places[target].0 == self.places[nodes[0]].0)
    }

    /// What a step from `node` multiplies a leading term by.
    fn factor(&self, node: usize) -> Number {
        if node.is_multiple_of(self.period) {
            self.discount.clone()
        } else {
            self.discount.field().integer(1)
        }
    }

    /// The least common multiple of the periods of the final components.
    fn common_period(&self) -> usize {
        let mut depths = vec![None; self.sizes.len()];
        let mut common = self.period;
        for nodes in self.components.iter().filter(|nodes| self.is_final(nodes)) {
            let (mut period, mut pending) = (0_usize, vec![(nodes[0], 0_usize)]);
            while let Some((node, depth)) = pending.pop() {
                match depths[node] {
                    Some(known) => period = Integer::gcd(&depth.abs_diff(known), &period),
                    None => {
                        depths[node] = Some(depth);
                        pending.extend(
                            self.successors[node]
                                .iter()
                                .map(|&target| (target, depth + 1)),
                        );
                    }
                }
            }
            common = common.saturating_mul(period / period.gcd(&common));
        }
        common
    }

    /// The share of members among the long strings of each final component. Those have the period of the chain.
    fn final_shares(&self) -> MeteredResult<Vec<Option<Number>>> {
        let (tree, field) = (&self.spelling.tree, self.discount.field());
        let mut members = Vec::from_iter(
            tree.labels()
                .iter()
                .map(|&label| BigInt::from(u8::from(label == MEMBER))),
        );
        for _ in 0..self.first_level {
            members = one_level_up(tree, &members);
        }
        let mut shares = Vec::new();
        for nodes in &self.components {
            if !self.is_final(nodes) {
                shares.push(None);
                continue;
            }
            // For each node at the first level, its place, its members and all its strings.
            let ends = nodes
                .iter()
                .enumerate()
                .filter(|&(_, &node)| node.is_multiple_of(self.period));
            let ends = Vec::from_iter(ends.map(|(place, node)| {
                let state = StateId::from_index(node / self.period);
                (
                    place,
                    &members[state],
                    self.spelling.size(state, self.first_level),
                )
            }));
            let is_pure = ends.iter().all(|end| *end.1 == BigInt::ZERO)
                || ends.iter().all(|end| *end.1 == end.2);
            let visits = if is_pure {
                vec![field.integer(1); nodes.len()]
            } else {
                self.visits(nodes)?
            };
            let [mut part, mut whole] = [field.zero(), field.zero()];
            for (place, members, all) in ends {
                self.meter.spend(4 * visits[place].cost())?;
                (part, whole) = (
                    &part + &visits[place].times(members),
                    &whole + &visits[place].times(&all),
                );
            }
            shares.push(Some(part.over(&whole)));
        }
        Ok(shares)
    }

    /// The leading terms of the numbers of paths that end at these `nodes`, up to a factor. They are a final component.
    fn visits(&self, nodes: &[usize]) -> MeteredResult<Vec<Number>> {
        let mut sources = vec![Vec::new(); nodes.len()];
        for (place, &node) in nodes.iter().enumerate() {
            self.successors[node]
                .iter()
                .for_each(|&target| sources[self.places[target].1].push(place));
        }
        let classes = lumped(
            &sources,
            nodes.iter().map(|node| node % self.period).collect(),
            self.meter,
        )?;
        let field = self.discount.field();
        let mut equations = Vec::new();
        for (place, &class) in classes.iter().enumerate() {
            if class == equations.len() {
                let mut equation = Equation::new(field.zero());
                sources[place]
                    .iter()
                    .for_each(|&source| equation.add(classes[source], self.factor(nodes[source])));
                equations.push(equation);
            }
        }
        let values = solved(&equations, Solution::Eigenvector, self.meter)?;
        Ok(classes.iter().map(|&class| values[class].clone()).collect())
    }

    /// The leading term of the number of members from each node. The `shares` are those of the final components.
    fn amounts(&self, mut shares: Vec<Option<Number>>) -> MeteredResult<Vec<Number>> {
        let mut amounts = vec![self.discount.field().zero(); self.sizes.len()];
        for (component, nodes) in self.components.iter().enumerate() {
            let reached = nodes
                .iter()
                .flat_map(|&node| &self.successors[node])
                .map(|&target| self.places[target].0);
            let mut later = reached
                .filter(|&other| other != component)
                .map(|other| &shares[other]);
            if let Some(first) = later
                .next()
                .filter(|&first| later.all(|share| share == first))
            {
                shares[component] = first.clone();
            }
            let values = match &shares[component] {
                Some(share) => nodes
                    .iter()
                    .map(|&node| share * &self.sizes[node])
                    .collect(),
                None => solved(
                    &Vec::from_iter(nodes.iter().map(|&node| self.equation(node, &amounts))),
                    Solution::Only,
                    self.meter,
                )?,
            };
            for (&node, value) in nodes.iter().zip(values) {
                self.meter.spend(4 * value.cost())?;
                amounts[node] = value;
            }
        }
        Ok(amounts)
    }

    /// The amount of `node`, in those of its component. The later components have their `amounts`.
    fn equation(&self, node: usize, amounts: &[Number]) -> Equation {
        let mut equation = Equation::new(self.discount.field().zero());
        for &target in &self.successors[node] {
            match self.places[target] {
                (component, place) if component == self.places[node].0 => {
                    equation.add(place, self.factor(node))
                }
                _ => {
                    equation.constant =
                        &equation.constant + &(&amounts[target] * &self.factor(node))
                }
            }
        }
        equation
    }
}

/// Refines the `classes` until the nodes of each have equally many `sources` in every class. They are numbered in the order of their first nodes.
fn lumped(
    sources: &[Vec<usize>],
    mut classes: Vec<usize>,
    meter: &Meter,
) -> MeteredResult<Vec<usize>> {
    let mut count = 0;
    for _ in 0..MOST_LUMPING_ROUNDS {
        let mut numbers = FxHashMap::default();
        let mut finer = Vec::new();
        for (&class, sources) in classes.iter().zip(sources) {
            meter.spend(20 * (sources.len() + 1))?;
            let mut origins = Vec::from_iter(sources.iter().map(|&source| classes[source]));
            origins.sort_unstable();
            let next = numbers.len();
            finer.push(*numbers.entry((class, origins)).or_insert(next));
        }
        classes = finer;
        if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
            return Ok(classes);
        }
    }
    Ok((0..sources.len()).collect())
}
