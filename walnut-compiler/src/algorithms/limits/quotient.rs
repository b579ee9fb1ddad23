//! The supremum and the upper limit of a quotient of linear forms, whose denominator is above some positive number.
//!
//! A denominator stays bounded along the arrows that are *tight* for its least sum, and is large exactly if a string
//! leaves those at a high level. So the upper limit is the greatest quotient of leading sums among the paths that leave
//! them. Both bounds are found by Dinkelbach's method: `N/D` exceeds `r` where `N - r*D` is positive.

use std::collections::VecDeque;

use walnut_automata::automata::Symbol;
use walnut_automata::meter::MeteredResult;

use super::components::components;
use super::discounted::{Arrow, Optimum, Reached, Sums, Tight};
use super::graph::START;
use super::{Bound, Extent, Form, Graph, Linear, Witness};
use crate::algorithms::reals::Number;
use crate::algorithms::recurrence::Family;

/// The leading terms of a quotient.
pub(super) struct Leading<'a> {
    graph: &'a Graph<'a>,
    numerator: Sums<'a>,
    /// The greatest sums of the negated denominator.
    lowest: Optimum<'a>,
    tight: Tight,
}

impl<'a> Leading<'a> {
    /// Both are given as by [`Graph::leading`].
    pub fn new(
        graph: &'a Graph<'a>,
        numerator: Vec<Number>,
        denominator: Vec<Number>,
    ) -> MeteredResult<Self> {
        let negated = graph
            .weights(denominator)
            .iter()
            .map(|weight| -weight)
            .collect();
        let lowest = Optimum::of(&graph.core, sums(graph, negated))?;
        let tight = lowest.tight(&graph.core, graph.period)?;
        Ok(Leading {
            graph,
            numerator: sums(graph, graph.weights(numerator)),
            lowest,
            tight,
        })
    }

    /// Strings on which the numerator grows and the denominator does not.
    fn runaway(&self) -> MeteredResult<Option<Family>> {
        let optimum = Optimum::of(
            &self.tight.arrows,
            sums(self.graph, self.numerator.weights.clone()),
        )?;
        Ok(optimum.values[START]
            .is_positive()
            .then(|| self.graph.family(Vec::new(), &optimum.lasso(START))))
    }

    /// The leading sum of the numerator after `arrow`, in the scale of its target, if it was `before`.
    fn advanced(&self, before: &Number, arrow: &Arrow) -> MeteredResult<Number> {
        self.graph.meter.spend(3 * before.cost())?;
        let sum = before + &self.numerator.weights[arrow.weight];
        Ok(if arrow.is_discounted {
            &sum * &self.graph.growth
        } else {
            sum
        })
    }

    /// The greatest leading sum of the numerator on a tight path to each node, by Bellman and Ford's method.
    fn best_beginnings(&self) -> MeteredResult<Vec<Extent>> {
        let (graph, arrows) = (self.graph, &self.tight.arrows);
        let field = &graph.scale.field;
        let successors = Vec::from_iter(
            arrows
                .iter()
                .map(|row| Vec::from_iter(row.iter().map(|arrow| arrow.target))),
        );
        let mut is_on_cycle = vec![false; arrows.len()];
        for component in components(&successors) {
            let has_cycle = component.len() > 1 || successors[component[0]].contains(&component[0]);
            component
                .iter()
                .for_each(|&node| is_on_cycle[node] = has_cycle);
        }
        // Above this, every period increases a sum, whatever its weights.
        let heaviest = self
            .numerator
            .weights
            .iter()
            .map(Number::abs)
            .max()
            .unwrap_or(field.zero());
        let escape = (&heaviest * &graph.growth)
            .times(&graph.period.into())
            .over(&(&graph.growth - &field.integer(1)));
        let mut best = vec![Extent::MinusInfinity; arrows.len()];
        best[..graph.period].fill(Extent::Exactly(field.zero()));
        let mut pending = VecDeque::from_iter(0..graph.period);
        let mut is_pending = vec![false; arrows.len()];
        while let Some(node) = pending.pop_front() {
            is_pending[node] = false;
            for arrow in &arrows[node] {
                let offer = match &best[node] {
                    Extent::Exactly(before) => Some(self.advanced(before, arrow)?),
                    _ => None,
                };
                best[arrow.target] = match (offer, &best[arrow.target]) {
                    (_, Extent::Infinity) => continue,
                    (Some(offer), Extent::Exactly(known)) if offer <= *known => continue,
                    (Some(offer), _) if !is_on_cycle[arrow.target] || offer <= escape => {
                        Extent::Exactly(offer)
                    }
                    _ => Extent::Infinity,
                };
                if !std::mem::replace(&mut is_pending[arrow.target], true) {
                    pending.push_back(arrow.target);
                }
            }
        }
        Ok(best)
    }

    /// As the denominator grows. `None` if it is bounded.
    pub fn upper_limit(&self) -> MeteredResult<Option<Bound>> {
        let graph = self.graph;
        let beginnings = self.best_beginnings()?;
        let mut exits = Vec::new();
        for (node, beginning) in beginnings.iter().enumerate() {
            let is_tight = |arrow: &&Arrow| {
                self.tight.arrows[node]
                    .iter()
                    .any(|tight| (tight.symbol, tight.target) == (arrow.symbol, arrow.target))
            };
            for arrow in graph.core[node].iter().filter(|arrow| !is_tight(arrow)) {
                match beginning {
                    Extent::Exactly(before) => exits.push((node, before, arrow)),
                    Extent::Infinity => {
                        return Ok(Some(Bound {
                            extent: Extent::Infinity,
                            witness: Witness::Unnamed,
                        }));
                    }
                    _ => break,
                }
            }
        }
        let is_best =
            |node: usize, arrow: &Arrow| match (&beginnings[node], &beginnings[arrow.target]) {
                (Extent::Exactly(before), Extent::Exactly(after)) => {
                    Ok(self.advanced(before, arrow)? == *after)
                }
                _ => Ok(false),
            };
        let reached = Reached::new(&self.tight.arrows, graph.period, is_best)?;
        let mut found: Option<(Number, Family)> = None;
        loop {
            let ratio = found
                .as_ref()
                .map_or(graph.scale.field.zero(), |(ratio, _)| ratio.clone());
            let weights = self.numerator.weights.iter().zip(&self.lowest.sums.weights);
            let optimum = Optimum::of(
                &graph.core,
                sums(
                    graph,
                    weights
                        .map(|(above, below)| above + &(below * &ratio))
                        .collect(),
                ),
            )?;
            let mut best: Option<(Number, usize)> = None;
            for (position, &(node, before, arrow)) in exits.iter().enumerate() {
                // On a tight path, the denominator so far is the opposite of the least that can follow.
                let gain =
                    &(before - &(&self.lowest.values[node] * &ratio)) + &optimum.through(arrow)?;
                if best.as_ref().is_none_or(|best| gain > best.0) {
                    best = Some((gain, position));
                }
            }
            let Some((_, position)) =
                best.filter(|(gain, _)| found.is_none() || gain.is_positive())
            else {
                let bound = |(ratio, family)| Bound {
                    extent: Extent::Exactly(ratio),
                    witness: Witness::Approached(family),
                };
                return Ok(found.map(bound));
            };
            let (node, before, arrow) = exits[position];
            let mut lasso = optimum.lasso(arrow.target);
            lasso.stem.insert(0, *arrow);
            let numerator = before + &self.numerator.of_lasso(&lasso)?;
            let denominator = &self.lowest.values[node] - &self.lowest.sums.of_lasso(&lasso)?;
            found = Some((
                numerator.over(&denominator),
                graph.family(reached.string_to(node), &lasso),
            ));
        }
    }
}

fn sums<'a>(graph: &'a Graph<'a>, weights: Vec<Number>) -> Sums<'a> {
    Sums {
        weights,
        discount: graph.growth.inverse(),
        meter: graph.meter,
    }
}

pub(crate) struct Quotient<'a> {
    pub graph: &'a Graph<'a>,
    pub numerator: &'a Form,
    pub denominator: &'a Form,
    /// A positive number that the denominator is never below.
    pub least_denominator: &'a Number,
}

impl Quotient<'_> {
    /// The supremum, and the upper limit as the denominator grows, if it does.
    pub fn upper_bounds(&self) -> MeteredResult<(Bound, Option<Bound>)> {
        let graph = self.graph;
        let leading = Leading::new(
            graph,
            graph.leading(self.numerator)?,
            graph.leading(self.denominator)?,
        )?;
        let limit = leading.upper_limit()?;
        let supremum = match (leading.runaway()?, &limit) {
            (Some(family), _) => Bound {
                extent: Extent::Infinity,
                witness: Witness::Approached(family),
            },
            (None, Some(limit)) => self.raised(limit.clone(), true)?,
            (None, None) => self.raised(self.at(graph.ending(START))?, false)?,
        };
        Ok((supremum, limit))
    }

    fn at(&self, string: Vec<Symbol>) -> MeteredResult<Bound> {
        let numbers = self.graph.numbers(&string)?;
        let ratio = self
            .numerator
            .at(&numbers)
            .over(&self.denominator.at(&numbers));
        Ok(Bound {
            extent: Extent::Exactly(ratio),
            witness: Witness::Attained(string),
        })
    }

    /// Raises a `bound` that is reached or approached, until no tuple is above it. It is at least the upper limit.
    fn raised(&self, mut bound: Bound, mut is_the_limit: bool) -> MeteredResult<Bound> {
        while let Extent::Exactly(ratio) = &bound.extent {
            let excess = self.numerator.plus(&self.denominator.times(&-ratio));
            let shows_the_sign = |low: &Number, high: &Number| {
                high.sign().is_lt() || low.times(&3.into()) > high.times(&2.into())
            };
            let Bound { extent, witness } =
                Linear::new(self.graph, &excess)?.supremum_until(&shows_the_sign)?;
            bound = match (extent, witness) {
                (Extent::Exactly(most), Witness::Attained(string)) if most.is_zero() => {
                    return self.at(string);
                }
                (Extent::Exactly(most) | Extent::Between(_, most), _) if !most.is_positive() => {
                    break;
                }
                (Extent::Between(low, high), _) if !shows_the_sign(&low, &high) => {
                    let highest = ratio + &high.over(self.least_denominator);
                    return Ok(Bound {
                        extent: Extent::Between(ratio.clone(), highest),
                        ..bound
                    });
                }
                (_, Witness::Attained(string)) => self.at(string)?,
                // Above the upper limit, only strings with a bounded denominator can have an excess.
                (Extent::Exactly(most), Witness::Approached(family)) if !is_the_limit => Bound {
                    extent: Extent::Exactly(ratio + &most.over(&self.final_denominator(&family)?)),
                    witness: Witness::Approached(family),
                },
                (_, Witness::Approached(family)) => self.member_above(&family, &excess)?,
                (_, Witness::Unnamed) => unreachable!("a linear form has a witness"),
            };
            is_the_limit = false;
        }
        Ok(bound)
    }

    /// A member with a positive `excess`, which late ones have.
    fn member_above(&self, family: &Family, excess: &Form) -> MeteredResult<Bound> {
        let mut repetitions = 0;
        while !excess
            .at(&self.graph.numbers(&family.string(repetitions))?)
            .is_positive()
        {
            repetitions = 2 * repetitions + 1;
        }
        self.at(family.string(repetitions))
    }

    /// The limit of a denominator that is a constant plus the powers of one conjugate, by Aitken's formula.
    fn final_denominator(&self, family: &Family) -> MeteredResult<Number> {
        let term = |repetitions| {
            MeteredResult::Ok(
                self.denominator
                    .at(&self.graph.numbers(&family.string(repetitions))?),
            )
        };
        let [first, second, third] = [term(0)?, term(1)?, term(2)?];
        let [early, late] = [&second - &first, &third - &second];
        Ok(match early == late {
            true => third,
            false => &third - &(&late * &late).over(&(&late - &early)),
        })
    }
}
