//! Equivalent phrasings of `E variables. conjuncts`. All are plain arithmetic over the numbers of
//! one system.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::form::{AT_LEAST_ZERO, Affine, Linear, Node, Role};
use crate::logic::Var;
use crate::numeration::{Range, System};

#[derive(Clone, PartialEq)]
pub(super) struct Block {
    pub variables: Vec<Var>,
    pub conjuncts: Vec<Node>,
}

/// `E counter. counter < limit & step`, with `values` put for `limit` and the variables that stand
/// for offsets.
pub(super) struct Bounded {
    pub system: Arc<System>,
    pub counter: Var,
    pub limit: Var,
    pub step: Node,
    pub values: Vec<(Var, Affine)>,
    /// Defines `limit` instead, where the guard has a multiple of the counter.
    pub quotient: Option<Node>,
    /// Whether this is the block itself, up to names.
    pub is_as_written: bool,
}

/// The size of the alphabet of these variables of `node`.
fn symbols(node: &Node, variables: impl IntoIterator<Item = Var>) -> u64 {
    let radices = variables
        .into_iter()
        .take(64)
        .filter_map(|variable| node.system_of(variable))
        .map(|system| u64::from(system.radix()));
    radices.fold(1, u64::saturating_mul)
}

impl Bounded {
    pub fn guard(&self) -> Node {
        Node::linear(
            &self.system,
            &Affine {
                terms: vec![(self.counter, 1), (self.limit, -1)],
                constant: 0,
            },
            Range::NEGATIVE,
        )
    }

    pub fn symbols(&self) -> u64 {
        symbols(&self.step, self.step.free_variables()).saturating_mul(self.system.radix().into())
    }
}

impl Block {
    pub fn of(node: &Node) -> Block {
        match node {
            Node::Exists(variables, body, _) => Block {
                variables: variables.clone(),
                conjuncts: body.clone().into_conjuncts(),
            },
            other => Block {
                variables: Vec::new(),
                conjuncts: other.clone().into_conjuncts(),
            },
        }
    }

    /// Pulls up the quantifiers that stand directly in the conjunction, so that they can be
    /// projected together.
    pub fn flattened(variables: &[Var], body: &Node) -> Block {
        let mut block = Block {
            variables: variables.to_vec(),
            conjuncts: Vec::new(),
        };
        for conjunct in body.clone().into_conjuncts() {
            if let Node::Exists(variables, body, _) = &conjunct {
                let inner = Block::flattened(variables, body);
                block.variables.extend(inner.variables);
                block.conjuncts.extend(inner.conjuncts);
            } else {
                block.conjuncts.push(conjunct);
            }
        }
        block
    }

    fn body(&self) -> Node {
        Node::and(self.conjuncts.iter().cloned())
    }

    pub fn node(&self) -> Node {
        Node::exists(self.variables.clone(), self.body(), None)
    }

    pub fn symbols(&self) -> u64 {
        let body = self.body();
        symbols(&body, body.free_variables())
    }

    /// `scopes` are the variables of each conjunct.
    pub fn symbols_if_closed(&self, scopes: &[Vec<Var>]) -> Option<u64> {
        (self.variables.len() < 16
            && scopes
                .iter()
                .flatten()
                .all(|variable| self.variables.contains(variable)))
        .then(|| self.symbols())
    }

    /// Whether these are two positions in words that an equation ties together, as in
    /// `Eu,v u+j=v+i & W[u]!=W[v]`. Projecting one alone would hide that.
    pub fn is_one_quantifier(&self) -> bool {
        let is_bound = |conjunct: &Node| {
            conjunct
                .free_variables()
                .iter()
                .any(|free| self.variables.contains(free))
        };
        self.variables.len() == 2
            && self.conjuncts.iter().all(is_bound)
            && self.body().reads_letters()
            && self.clone().simplified(true).variables.len() == 1
    }

    /// Removes the variable that shares its conjuncts with the fewest others, those that need no
    /// further track to go with it, and their conjuncts.
    pub fn take_bucket(&mut self, scopes: &mut Vec<Vec<Var>>) -> Block {
        let neighbours = |variable: &Var, scopes: &[Vec<Var>]| {
            let mut all: Vec<Var> = scopes
                .iter()
                .filter(|scope| scope.contains(variable))
                .flatten()
                .copied()
                .collect();
            all.sort_unstable();
            all.dedup();
            all
        };
        // In a long block only the first few are weighed, which keeps a chain from costing its
        // cube.
        let scope = self
            .variables
            .iter()
            .take(16)
            .map(|variable| neighbours(variable, scopes))
            .min_by_key(Vec::len)
            .unwrap_or_default();
        let is_inside = |variable: &Var| {
            (scope.is_empty() || scope.contains(variable))
                && neighbours(variable, scopes)
                    .iter()
                    .all(|other| scope.contains(other))
        };
        let variables: Vec<Var> = self
            .variables
            .extract_if(.., |variable| is_inside(variable))
            .collect();
        let touches = |scope: &Vec<Var>| scope.iter().any(|variable| variables.contains(variable));
        let mut taken = scopes.iter().map(touches).collect::<Vec<_>>().into_iter();
        scopes.retain(|scope| !touches(scope));
        Block {
            conjuncts: self
                .conjuncts
                .extract_if(.., |_| taken.next() == Some(true))
                .collect(),
            variables,
        }
    }

    /// Merges constraints on one sum, and removes the variables that an equation defines. Unless
    /// `eagerly`, it does so only where no argument gets longer.
    pub fn simplified(self, eagerly: bool) -> Block {
        let mut block = Block::of(&Node::exists(
            self.variables,
            Node::and(merged(self.conjuncts)),
            None,
        ));
        let mut index = 0;
        while let Some(conjunct) = block.conjuncts.get(index) {
            let solved = match conjunct {
                Node::Linear(linear) => linear
                    .sum
                    .terms
                    .iter()
                    .rev()
                    .find_map(|&(variable, _)| block.solved(linear, variable, eagerly)),
                _ => None,
            };
            (block, index) = solved.map_or((block, index + 1), |solved| (solved, 0));
        }
        block
    }

    fn solved(&self, equation: &Linear, variable: Var, eagerly: bool) -> Option<Block> {
        let value = equation
            .solved_for(variable)
            .filter(|_| self.variables.contains(&variable))?;
        let body = self.body();
        let mut is_argument = false;
        body.for_each_sum(&mut |sum, _, role| {
            is_argument |= role == Role::Argument && sum.coefficient(variable) != 0
        });
        let uses = self
            .conjuncts
            .iter()
            .filter(|conjunct| conjunct.mentions(variable))
            .count();
        if !(eagerly
            || value.as_variable().is_some()
            || (!is_argument && uses <= 2 && value.terms.len() <= 2))
        {
            return None;
        }
        let body = Node::and([
            body.substituted(variable, &value)?,
            is_number(&equation.system, &value),
        ]);
        Some(Block::of(&Node::exists(
            self.variables.clone(),
            Node::and(merged(body.into_conjuncts())),
            None,
        )))
    }

    /// `E (guards & (a | b))` is `E (guards & a) | E (guards & b)`.
    pub fn branches(&self, most: usize) -> Option<Vec<Node>> {
        let (guards, rest): (Vec<Node>, Vec<Node>) =
            self.conjuncts.iter().cloned().partition(Node::is_linear);
        let [disjunction] = &rest[..] else {
            return None;
        };
        let parts = disjunction
            .is_disjunction()
            .then(|| disjunction.clone().negated().into_conjuncts())
            .filter(|parts| parts.len() <= most)?;
        let branch = |part: Node| {
            Node::exists(
                self.variables.clone(),
                Node::and(guards.iter().cloned().chain([part.negated()])),
                None,
            )
        };
        Some(parts.into_iter().map(branch).collect())
    }

    /// Quantifies an index instead of an offset, where that shortens the arguments: `u` for
    /// `i + t`.
    pub fn on_indices(&self) -> Block {
        let mut best = self.body();
        for &variable in &self.variables {
            let mut candidates = Vec::new();
            best.for_each_sum(&mut |sum, system, role| {
                if role == Role::Argument
                    && sum.coefficient(variable) == 1
                    && sum.terms.len() > 1
                    && sum.is_natural()
                    && candidates.len() < 8
                {
                    let offset = Affine::variable(variable).plus(-1, &sum.without(variable));
                    candidates.extend(offset.and_then(|offset| {
                        Some(Node::and([
                            best.substituted(variable, &offset)?,
                            is_number(system, &offset),
                        ]))
                    }));
                }
            });
            best = std::iter::once(best)
                .chain(candidates)
                .min_by_key(argument_length)
                .unwrap_or(Node::TRUE);
        }
        Block {
            variables: self.variables.clone(),
            conjuncts: merged(best.into_conjuncts()),
        }
    }

    /// The phrasing that induction can prove, if some variable has an upper bound. `fresh` makes
    /// variables.
    pub fn bounded(&self, fresh: &mut dyn FnMut() -> Var) -> Option<Bounded> {
        let block = self.clone().simplified(true);
        let bounds = |counter: Var, conjuncts: &[Node], sign: i64| -> Vec<(usize, Affine)> {
            let linear = conjuncts
                .iter()
                .enumerate()
                .filter_map(|(index, conjunct)| {
                    if let Node::Linear(linear) = conjunct {
                        Some((index, linear))
                    } else {
                        None
                    }
                });
            let sides = linear
                .flat_map(|(index, linear)| linear.inequalities().map(move |side| (index, side)));
            let is_outer = |side: &Affine| {
                side.terms
                    .iter()
                    .all(|term| term.0 == counter || !block.variables.contains(&term.0))
            };
            sides
                .filter(|(_, side)| side.coefficient(counter).signum() == sign && is_outer(side))
                .collect()
        };
        let has_limit = |counter: Var, conjuncts: &[Node]| {
            bounds(counter, conjuncts, -1)
                .iter()
                .any(|(_, side)| side.terms.len() > 1)
        };
        let counter = block
            .variables
            .iter()
            .copied()
            .find(|&counter| has_limit(counter, &block.conjuncts))?;
        let mut body = block.body();
        let system = body
            .system_of(counter)
            .filter(|system| !system.has_negatives())?
            .clone();
        if block.conjuncts.iter().all(Node::is_linear) {
            return None;
        }
        // Count from the lower bound, if that is a natural number.
        let starts = bounds(counter, &block.conjuncts, 1)
            .into_iter()
            .filter(|(_, side)| side.coefficient(counter) == 1);
        let start = starts
            .filter_map(|(_, side)| side.without(counter).times(-1).filter(Affine::is_natural))
            .max_by_key(|start| start.terms.len());
        if let Some(start) = &start {
            let shifted = body.substituted(counter, &start.plus(1, &Affine::variable(counter))?)?;
            body = if has_limit(counter, &shifted.clone().into_conjuncts()) {
                shifted
            } else {
                body
            };
        }
        let mut conjuncts = body.into_conjuncts();
        let (index, side) = bounds(counter, &conjuncts, -1)
            .into_iter()
            .filter(|(_, side)| side.terms.len() > 1)
            .min_by_key(|(_, side)| side.terms.len())?;
        if let Node::Linear(guard) = conjuncts.remove(index) {
            conjuncts.extend(
                guard
                    .inequalities()
                    .filter(|other| *other != side)
                    .map(|other| Node::linear(&system, &other, AT_LEAST_ZERO)),
            );
        }
        let inner: Vec<Var> = block
            .variables
            .iter()
            .copied()
            .filter(|&variable| variable != counter)
            .collect();
        let written = Node::exists(inner.clone(), Node::and(conjuncts), None);
        let (step, mut values) = with_plain_offsets(&written, counter, &inner, fresh)
            .unwrap_or_else(|| (written.clone(), Vec::new()));

        // The guard is `scale * counter <= most`.
        let limit = fresh();
        let scale = -side.coefficient(counter);
        let most = side.without(counter);
        let end = most.plus(1, &Affine::constant(scale))?;
        let is_bare = scale == 1
            && end
                .as_variable()
                .is_some_and(|bound| !written.mentions(bound));
        let is_as_written = is_bare
            && values.is_empty()
            && start.is_none()
            && inner.is_empty()
            && block.variables == self.variables;
        let quotient = match scale {
            1 => None,
            _ => Some(Node::linear(
                &system,
                &end.plus(-scale, &Affine::variable(limit))?,
                Range {
                    low: Some(0),
                    high: Some(scale - 1),
                },
            )),
        };
        values.extend(quotient.is_none().then_some((limit, end)));
        Some(Bounded {
            system,
            counter,
            limit,
            step,
            values,
            quotient,
            is_as_written,
        })
    }
}

/// Says that `sum` is a number of the system.
fn is_number(system: &Arc<System>, sum: &Affine) -> Node {
    if system.has_negatives() {
        Node::TRUE
    } else {
        Node::linear(system, sum, AT_LEAST_ZERO)
    }
}

/// The number of additions in all arguments.
fn argument_length(node: &Node) -> usize {
    let mut length = 0;
    node.for_each_sum(&mut |sum, _, role| {
        length += if role == Role::Argument {
            sum.terms.len().saturating_sub(1)
        } else {
            0
        }
    });
    length
}

/// Intersects the constraints that bound the same sum.
fn merged(conjuncts: Vec<Node>) -> Vec<Node> {
    let mut result = Vec::new();
    let mut places = FxHashMap::default();
    for conjunct in conjuncts {
        let place = if let Node::Linear(linear) = &conjunct {
            *places.entry(linear.sum.clone()).or_insert(result.len())
        } else {
            result.len()
        };
        match (result.get_mut(place), &conjunct) {
            (Some(Node::Linear(first)), Node::Linear(second)) => {
                let high = first.range.high.into_iter().chain(second.range.high).min();
                result[place] = Node::linear(
                    &second.system,
                    &second.sum,
                    Range {
                        low: first.range.low.max(second.range.low),
                        high,
                    },
                );
            }
            _ => result.push(conjunct),
        }
    }
    result
}

/// Gives each compound offset of `counter` a variable of its own, unless that adds tracks:
/// `W[i+t] = W[i+n+t]` becomes `W[i+t] = W[j+t]`, which is simpler and serves many other formulas.
/// Returns what the variables stand for.
fn with_plain_offsets(
    step: &Node,
    counter: Var,
    inner: &[Var],
    fresh: &mut dyn FnMut() -> Var,
) -> Option<(Node, Vec<(Var, Affine)>)> {
    let mut values: Vec<(Var, Affine)> = Vec::new();
    let plain = step.map_sums(|sum, role| {
        if sum.coefficient(counter) == 0 || (role == Role::Constraint && sum.terms.len() < 3) {
            return Some(sum.clone());
        }
        let mut result = sum.clone();
        // The added and the subtracted part are each a natural number, so each can be a variable.
        for sign in [1, -1] {
            let terms = sum
                .terms
                .iter()
                .filter(|term| term.0 != counter && !inner.contains(&term.0) && term.1 * sign > 0);
            let part = Affine {
                terms: terms
                    .map(|&(variable, factor)| (variable, factor * sign))
                    .collect(),
                constant: if sign > 0 { sum.constant.max(0) } else { 0 },
            };
            if !part.terms.is_empty() && part.as_variable().is_none() {
                if !values.iter().any(|entry| entry.1 == part) {
                    values.push((fresh(), part.clone()));
                }
                let variable = values.iter().find(|entry| entry.1 == part)?.0;
                result = result
                    .plus(-sign, &part)?
                    .plus(sign, &Affine::variable(variable))?;
            }
        }
        Some(result)
    })?;
    (plain.free_variables().len() <= step.free_variables().len()).then_some((plain, values))
}

/// A node in more variables that becomes `node` (or its negation, unless `positive`) once those are
/// projected away: each compound index of a letter gets a variable and an equation.
pub(super) fn with_index_tracks(
    node: &Node,
    positive: bool,
    fresh: &mut dyn FnMut() -> Var,
) -> Option<Node> {
    match node {
        Node::Not(inner) => with_index_tracks(inner, !positive, fresh),
        Node::And(parts) => {
            let parts = parts
                .iter()
                .map(|part| with_index_tracks(part, positive, fresh))
                .collect::<Option<Vec<_>>>()?;
            Some(if positive {
                Node::and(parts)
            } else {
                Node::or(parts)
            })
        }
        Node::Letters(..) => {
            let mut systems = Vec::new();
            let mut equations = Vec::new();
            let mut missing = Vec::new();
            node.for_each_sum(&mut |_, system, _| systems.push(system));
            let mut systems = systems.into_iter();
            let plain = node.map_sums(|sum, _| {
                let system = systems.next()?;
                let index = sum
                    .as_variable()
                    .map_or_else(|| Affine::variable(fresh()), Affine::variable);
                equations.push(Node::linear(system, &sum.plus(-1, &index)?, Range::ZERO));
                missing.push(is_number(system, sum).negated());
                Some(index)
            })?;
            let defined = Node::and(equations.into_iter().chain([if positive {
                plain
            } else {
                plain.negated()
            }]));
            Some(if positive {
                defined
            } else {
                Node::or(missing.into_iter().chain([defined]))
            })
        }
        other => Some(if positive {
            other.clone()
        } else {
            other.clone().negated()
        }),
    }
}
