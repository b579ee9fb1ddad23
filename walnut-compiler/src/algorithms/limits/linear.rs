//! The supremum and the upper limit of a linear form.
//!
//! If some infinite path has a positive leading sum, both are infinite. Otherwise a path that leaves the *tight* arrows, on
//! which that sum can stay 0, loses an amount that grows with its level. So good strings are tight down to some level.
//! Above it only the conjugates count, and below it all endings are compared exactly.

use std::cell::RefCell;

use walnut_automata::automata::Symbol;
use walnut_automata::meter::MeteredResult;

use super::completions::Completions;
use super::discounted::{Arrow, Lasso, Optimum, Reached, Sums, Tight, reversed, without_dead_ends};
use super::graph::START;
use super::scale::DECAY_BITS;
use super::{Bound, Extent, Form, Graph, Witness};
use crate::algorithms::reals::Number;
use crate::algorithms::recurrence::Family;

/// An enclosure is narrower than 2 to the minus this.
const ENCLOSURE_BITS: usize = 56;

/// Says whether an enclosure is narrow enough for what it is needed for.
pub(crate) type Suffices<'a> = &'a dyn Fn(&Number, &Number) -> bool;

pub(crate) struct Linear<'a> {
    graph: &'a Graph<'a>,
    form: &'a Form,
    leading: Vec<Number>,
    optimum: Optimum<'a>,
    tight: Tight,
    /// Any level serves that is high enough, so the second bound starts where the first has stopped.
    completions: RefCell<Completions<'a>>,
}

/// The tight paths that lead to each node, which are read backwards.
struct Beginnings<'a> {
    arrows: Vec<Vec<Arrow>>,
    /// The greatest sums of the terms in the conjugate, if there is just one and it matters.
    conjugate: Option<Optimum<'a>>,
    /// The nodes at which a finite string has that sum.
    attaining: Option<Reached>,
}

impl Beginnings<'_> {
    fn attaining(&self, node: usize) -> Option<&Reached> {
        self.attaining
            .as_ref()
            .filter(|reached| reached.nodes[node])
    }
}

/// The best string that has begun above the level of the completions.
struct Long {
    node: usize,
    /// It lacks the terms in the conjugates unless those have been summed.
    value: Number,
}

impl<'a> Linear<'a> {
    pub fn new(graph: &'a Graph<'a>, form: &'a Form) -> MeteredResult<Self> {
        let leading = graph.leading(form)?;
        let sums = Sums {
            weights: graph.weights(leading.clone()),
            discount: graph.growth.inverse(),
            meter: graph.meter,
        };
        let optimum = Optimum::of(&graph.core, sums)?;
        let tight = optimum.tight(&graph.core, graph.period)?;
        Ok(Linear {
            graph,
            form,
            leading,
            optimum,
            tight,
            completions: RefCell::new(Completions::new(graph, form)),
        })
    }

    fn unbounded(&self) -> Option<Bound> {
        self.optimum.values[START].is_positive().then(|| Bound {
            extent: Extent::Infinity,
            witness: Witness::Approached(self.graph.family(Vec::new(), &self.optimum.lasso(START))),
        })
    }

    pub fn supremum(&self) -> MeteredResult<Bound> {
        self.supremum_until(&|_, _| false)
    }

    /// The same, but an enclosure may be as wide as `suffices`.
    pub fn supremum_until(&self, suffices: Suffices) -> MeteredResult<Bound> {
        match self.unbounded() {
            Some(bound) => Ok(bound),
            None => self.highest(
                &self.beginnings(reversed(&self.tight.arrows))?,
                true,
                suffices,
            ),
        }
    }

    /// As the tuple grows. `None` if there are only finitely many.
    pub fn upper_limit(&self) -> MeteredResult<Option<Bound>> {
        if self.graph.is_finite() || self.unbounded().is_some() {
            return Ok(self.unbounded());
        }
        let lasting = self.lasting();
        if lasting.iter().any(|row| !row.is_empty()) {
            return self
                .highest(&self.beginnings(lasting)?, false, &|_, _| false)
                .map(Some);
        }
        // Every large tuple loses at a high level.
        let core = &self.graph.core;
        let leaving = core[..self.graph.period]
            .iter()
            .flatten()
            .find(|arrow| !self.graph.is_start(arrow.target));
        let leaving = leaving.expect("there are infinitely many tuples");
        Ok(Some(Bound {
            extent: Extent::MinusInfinity,
            witness: Witness::Approached(
                self.graph
                    .family(vec![leaving.symbol], &self.optimum.lasso(leaving.target)),
            ),
        }))
    }

    /// The tight arrows, turned round, that can follow arbitrarily many significant digits.
    fn lasting(&self) -> Vec<Vec<Arrow>> {
        let mut arrows = reversed(&self.tight.arrows);
        arrows[..self.graph.period].fill(Vec::new());
        without_dead_ends(arrows)
    }

    fn beginnings(&self, arrows: Vec<Vec<Arrow>>) -> MeteredResult<Beginnings<'a>> {
        let graph = self.graph;
        // With factors in whole steps, the leading term determines its conjugates.
        let Some(conjugate) = graph
            .scale
            .only_conjugate()
            .filter(|_| self.form.in_whole_steps().is_none())
        else {
            return Ok(Beginnings {
                arrows,
                conjugate: None,
                attaining: None,
            });
        };
        let mut weights = self.leading.clone();
        for phase in 0..graph.period {
            for (kind, worth) in graph
                .worths(self.form, graph.first_level + phase)?
                .iter()
                .enumerate()
            {
                let weight = &mut weights[kind * graph.period + phase];
                *weight = worth - weight;
            }
        }
        let discount = conjugate.power(graph.period / graph.scale.period);
        let optimum = Optimum::of(
            &arrows,
            Sums {
                weights,
                discount,
                meter: graph.meter,
            },
        )?;
        let is_optimal = |node, arrow: &Arrow| {
            Ok(optimum.through(&Arrow {
                target: node,
                ..*arrow
            })? == optimum.values[arrow.target])
        };
        let has_start = !arrows[START].is_empty();
        let attaining = has_start
            .then(|| Reached::new(&self.tight.arrows, graph.period, is_optimal))
            .transpose()?;
        Ok(Beginnings {
            arrows,
            conjugate: Some(optimum),
            attaining,
        })
    }

    /// Bounds what the conjugates add at all the regular levels of any path together.
    fn conjugates_at_most(&self) -> MeteredResult<Number> {
        let (graph, scale) = (self.graph, self.graph.scale);
        let mut most = scale.field.zero();
        for height in 0..scale.decay + (scale.field.degree() - 1) * scale.period {
            let growth = graph.growth.power(height / graph.period);
            for (kind, worth) in graph
                .worths(self.form, graph.first_level + height)?
                .iter()
                .enumerate()
            {
                let leading = &self.leading[kind * graph.period + height % graph.period];
                graph.meter.spend(4 * worth.cost())?;
                most = most.max((worth - &(leading * &growth)).abs());
            }
        }
        // A short fraction above it is quicker to calculate with.
        const BITS: usize = 16;
        let above = if most.is_zero() {
            most
        } else {
            scale
                .field
                .integer(most.scaled(BITS as u64) + 2)
                .halved(BITS)
        };
        Ok(above.times(&(2 * scale.decay).into()))
    }

    /// The best of the strings with these `beginnings`, and of the short ones if they `count`.
    fn highest(
        &self,
        beginnings: &Beginnings,
        short_ones_count: bool,
        suffices: Suffices,
    ) -> MeteredResult<Bound> {
        let graph = self.graph;
        let field = &graph.scale.field;
        let all_conjugates = self.conjugates_at_most()?;
        let step = self.form.in_whole_steps().map(|(step, _)| step);
        let mut completions = self.completions.borrow_mut();
        let mut next_look = 0;
        for periods in completions.level().saturating_sub(graph.first_level) / graph.period.. {
            while completions.level() < graph.first_level + periods * graph.period {
                completions.rise()?;
            }
            let decays = (periods * graph.period)
                .checked_div(graph.scale.decay)
                .unwrap_or(0);
            let conjugates = all_conjugates.halved(decays * DECAY_BITS);
            let error = if beginnings.conjugate.is_some() {
                field.zero()
            } else {
                conjugates.clone()
            };
            let is_precise = match &step {
                Some(step) => error.times(&2.into()) < *step,
                None => error < field.integer(1).halved(ENCLOSURE_BITS + 1),
            };
            // A look costs as much as several levels.
            if periods < next_look && (!is_precise || error.is_zero()) {
                continue;
            }
            next_look = periods + periods / 2;
            let Some([long, slack]) = self.long_strings(beginnings, &completions, periods)? else {
                continue;
            };
            let short = completions.best[START].clone().filter(|_| short_ones_count);
            let [low, high] =
                [-&error, error].map(|error| long.as_ref().map(|long| &long.value + &error));
            let Some(least) = short.clone().max(low) else {
                continue;
            };
            if slack.is_some_and(|slack| &slack.value + &conjugates >= least) {
                continue;
            }
            let (Some(long), Some(high)) = (long, high.filter(|high| Some(high) > short.as_ref()))
            else {
                return Ok(Bound {
                    extent: Extent::Exactly(least),
                    witness: Witness::Attained(completions.string(START)),
                });
            };
            let ending = completions.string(long.node / graph.period);
            if let Some(optimum) = &beginnings.conjugate {
                let witness = match beginnings.attaining(long.node) {
                    Some(reached) => {
                        Witness::Attained([reached.string_to(long.node), ending].concat())
                    }
                    None => self.family(&optimum.lasso(long.node), ending),
                };
                return Ok(Bound {
                    extent: Extent::Exactly(long.value),
                    witness,
                });
            }
            if !is_precise && (step.is_some() || !suffices(&least, &high)) {
                continue;
            }
            let string = [self.tight.reached.string_to(long.node), ending.clone()].concat();
            let value = self.form.at(&graph.numbers(&string)?);
            let lasting = self.lasting();
            let is_finite_best =
                short_ones_count && (step.is_some() || lasting[long.node].is_empty());
            let witness = match &short {
                Some(short) if *short >= value || *short == least && step.is_none() => {
                    Witness::Attained(completions.string(START))
                }
                _ if is_finite_best => Witness::Attained(string),
                _ => self.family(
                    &Lasso::following(long.node, |node| lasting[node][0]),
                    ending,
                ),
            };
            // In whole steps, an enclosure this narrow holds only one value.
            let extent = match step {
                Some(_) => Extent::Exactly(short.into_iter().fold(value, Number::max)),
                None => Extent::Between(least, high),
            };
            return Ok(Bound { extent, witness });
        }
        unreachable!("the levels never end")
    }

    /// The best string with one of the `beginnings`, and a bound on those that have left the tight arrows, both without
    /// the conjugates that are not summed. `None` if a string can still have left the core, so many `periods` up.
    fn long_strings(
        &self,
        beginnings: &Beginnings,
        completions: &Completions,
        periods: usize,
    ) -> MeteredResult<Option<[Option<Long>; 2]>> {
        let graph = self.graph;
        let growth = graph.growth.power(periods);
        let decay = beginnings
            .conjugate
            .as_ref()
            .map(|optimum| (optimum, optimum.sums.discount.power(periods)));
        let [mut tight, mut any] = [None, None];
        let keep = |best: &mut Option<Long>, long: Long| {
            let attains = |long: &Long| beginnings.attaining(long.node).is_some();
            if best
                .as_ref()
                .is_none_or(|best| (&long.value, attains(&long)) > (&best.value, attains(best)))
            {
                *best = Some(long);
            }
        };
        for (place, ending) in completions.best.iter().enumerate().skip(1) {
            let (Some(ending), node) = (ending, place * graph.period) else {
                continue;
            };
            if graph.core[node].is_empty() {
                return Ok(None);
            }
            graph.meter.spend(6 * ending.cost())?;
            // On a tight path, the leading terms so far cancel the best that can follow.
            let value = ending - &(&self.optimum.values[node] * &growth);
            if !beginnings.arrows[node].is_empty() {
                let conjugate = decay
                    .as_ref()
                    .map(|(optimum, decay)| &optimum.values[node] * decay);
                keep(
                    &mut tight,
                    Long {
                        node,
                        value: conjugate.map_or(value.clone(), |conjugate| &value + &conjugate),
                    },
                );
            }
            keep(&mut any, Long { node, value });
        }
        let slack = any.zip(self.tight.least_slack.as_ref());
        Ok(Some([
            tight,
            slack.map(|(any, slack)| Long {
                value: &any.value - &(slack * &growth),
                ..any
            }),
        ]))
    }

    /// Ever longer strings that begin with a path, which is given `backwards`, and then have this `ending`.
    fn family(&self, backwards: &Lasso, ending: Vec<Symbol>) -> Witness {
        let string =
            |arrows: &[Arrow]| Vec::from_iter(arrows.iter().rev().map(|arrow| arrow.symbol));
        Witness::Approached(Family {
            before: self.tight.reached.string_to(backwards.knot()),
            repeated: string(&backwards.cycle),
            after: [string(&backwards.stem), ending].concat(),
        })
    }
}
