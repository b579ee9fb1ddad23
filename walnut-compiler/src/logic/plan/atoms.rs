//! The automata of the planner's atoms: linear constraints, calls and letters.

use std::sync::Arc;

use num_bigint::BigInt;

use super::affine::{AT_LEAST_ZERO, Affine, Linear};
use super::node::{Applied, Letter, Node};
use crate::base::meter::{MeteredResult, Stop};
use crate::logic::arithmetic::Adder;
use crate::logic::letters::Letters;
use crate::logic::{Context, Relation, Var};
use crate::numeration::{Direction, Range, System};
use crate::syntax::ast::Comparison;

/// A carry automaton has a state for each value below its constant, so a larger one gets a track of its own.
const MOST_CARRIED: i64 = 256;
/// Arguments are substituted together while that needs no more symbols than this.
pub(super) const MOST_JOINT_SYMBOLS: u64 = 1 << 11;

impl Context<'_> {
    /// `variable = value`
    pub fn constant(
        &mut self,
        system: &Arc<System>,
        variable: Var,
        value: &BigInt,
    ) -> MeteredResult<Relation> {
        Adder {
            context: self,
            system,
        }
        .constant(variable, value)
    }

    /// The sum of these multiples of variables, which are in increasing order, is zero.
    pub fn equation(
        &mut self,
        system: &Arc<System>,
        terms: &[(Var, i64)],
    ) -> MeteredResult<Relation> {
        self.plan(&Linear::node(
            system,
            &Affine {
                terms: terms.to_vec(),
                constant: 0,
            },
            Range::ZERO,
        ))
    }

    pub(super) fn linear(&mut self, linear: &Linear) -> MeteredResult<Relation> {
        let Linear { system, sum, range } = linear;
        let (variables, coefficients): (Vec<Var>, Vec<i64>) = sum.terms.iter().copied().unzip();
        let carried = MOST_CARRIED
            + coefficients
                .iter()
                .map(|coefficient| coefficient.abs())
                .sum::<i64>();
        let halves = system.base().is_some() && system.direction() == Direction::Lsd;
        let large = range
            .low
            .into_iter()
            .chain(range.high)
            .find(|bound| bound.abs() > carried && !halves);
        let is_equation = range.low == range.high;
        match (large, range.low, range.high) {
            (_, Some(value), _) if is_equation && variables.len() == 1 => {
                self.constant(system, variables[0], &value.into())
            }
            (None, ..) if system.has_direct_arithmetic() => Ok(Relation::in_system(
                system,
                &variables,
                system.linear(&coefficients, *range, self.meter)?,
            )),
            (_, Some(_), Some(_)) if !is_equation => {
                let sides = linear
                    .inequalities()
                    .map(|side| Linear::node(system, &side, AT_LEAST_ZERO));
                let sides: Vec<_> = sides
                    .map(|side| self.maybe_negated(&side))
                    .collect::<MeteredResult<_>>()?;
                self.join(sides)?.positive(self.meter)
            }
            (Some(bound), ..) if system.has_direct_arithmetic() => {
                let track = self.variable("");
                let is_bound = self.constant(system, track, &bound.abs().into())?;
                let mut sum = sum.clone();
                sum.terms.push((track, -bound.signum()));
                let compared = self.maybe_negated(&Linear::node(
                    system,
                    &sum,
                    Range {
                        low: range.low.map(|_| 0),
                        high: range.high.map(|_| 0),
                    },
                ))?;
                let both = self
                    .join(vec![is_bound.into(), compared])?
                    .positive(self.meter)?;
                self.project(&both, &[track])
            }
            _ => {
                let side = linear.inequalities().next().unwrap_or_default();
                self.by_adder(
                    system,
                    &side,
                    if is_equation {
                        Comparison::Equal
                    } else {
                        Comparison::AtLeast
                    },
                )
            }
        }
    }

    /// Compares `sum` with zero in a system known only by its files.
    fn by_adder(
        &mut self,
        system: &Arc<System>,
        sum: &Affine,
        comparison: Comparison,
    ) -> MeteredResult<Relation> {
        let mut sides = Vec::new();
        let mut definitions = Vec::new();
        for sign in [1, -1] {
            let terms = sum
                .terms
                .iter()
                .map(|&(variable, factor)| (variable, factor * sign))
                .filter(|term| term.1 > 0);
            let side = Affine {
                terms: terms.collect(),
                constant: (sum.constant * sign).max(0),
            };
            sides.push(side.as_variable().unwrap_or_else(|| self.variable("")));
            if side.as_variable().is_none() {
                let total = sides[sides.len() - 1];
                definitions.push((
                    total,
                    Adder {
                        context: self,
                        system,
                    }
                    .total(&side.terms, side.constant, total)?,
                ));
            }
        }
        let mut relation = Adder {
            context: self,
            system,
        }
        .compare(sides[0], comparison, sides[1])?;
        for (total, definition) in definitions {
            relation = self.project(&relation.and(&definition, self.meter)?, &[total])?;
        }
        Ok(relation)
    }

    /// The automaton on distinct variables, and the equation of each temporary among them.
    fn with_temporaries(&mut self, applied: &Applied) -> (Relation, Vec<(Var, Node)>) {
        let mut variables = Vec::new();
        let mut equations = Vec::new();
        for (track, argument) in applied.arguments.iter().enumerate() {
            let variable = argument
                .as_variable()
                .filter(|variable| !variables.contains(variable))
                .unwrap_or_else(|| {
                    let temporary = self.variable("");
                    let mut difference = argument.clone();
                    difference.terms.push((temporary, -1));
                    equations.push((
                        temporary,
                        Linear::node(applied.system(track), &difference, Range::ZERO),
                    ));
                    temporary
                });
            variables.push(variable);
        }
        (Relation::of(&applied.automaton, variables), equations)
    }

    /// `context & applied`. Where the context is narrow, most of the substitution is never built.
    pub(super) fn substitute_within(
        &mut self,
        context: &Relation,
        applied: &Applied,
    ) -> MeteredResult<Relation> {
        let (call, equations) = self.with_temporaries(applied);
        let mut relation = context.clone();
        for (_, equation) in &equations {
            relation = relation.and(
                &self.maybe_negated(equation)?.positive(self.meter)?,
                self.meter,
            )?;
        }
        relation = relation.restricted_to(&call, self.meter)?;
        self.project(
            &relation,
            &equations
                .iter()
                .map(|equation| equation.0)
                .collect::<Vec<_>>(),
        )
    }

    /// An automaton or word on arguments that are not just distinct variables.
    pub(super) fn substitute(&mut self, applied: &Applied) -> MeteredResult<Relation> {
        let (mut relation, equations) = self.with_temporaries(applied);
        let mut pending: Vec<Var> = Vec::new();
        for (temporary, equation) in equations {
            let equation = self.maybe_negated(&equation)?.positive(self.meter)?;
            let added = equation
                .variables
                .iter()
                .zip(&equation.tracks)
                .filter(|(variable, _)| relation.position(**variable).is_none());
            let symbols = added.fold(
                u64::from(relation.dfa.alphabet().size()),
                |symbols, (_, track)| symbols.saturating_mul(track.digits().len() as u64),
            );
            if symbols > MOST_JOINT_SYMBOLS {
                relation = self.project(&relation, &std::mem::take(&mut pending))?;
            }
            relation = relation.restricted_to(&equation, self.meter)?;
            pending.push(temporary);
        }
        self.project(&relation, &pending)
    }

    pub(super) fn compare_letters(
        &mut self,
        sides: &[Letter; 2],
        comparison: Comparison,
    ) -> MeteredResult<Relation> {
        let left = self.letters(&sides[0])?;
        let right = self.letters(&sides[1])?;
        left.compare(comparison, &right, self.meter)
    }

    fn letters(&mut self, letter: &Letter) -> MeteredResult<Letters> {
        match letter {
            Letter::Constant(value) => Ok(Letters::constant(value.clone())),
            Letter::Read(read) => Ok(Letters::of_word(
                &self.maybe_negated(&Node::Call(read.clone()))?.relation,
            )),
            Letter::Chain(first, steps) => {
                steps
                    .iter()
                    .try_fold(self.letters(first)?, |left, (operator, right)| {
                        // The translation has tried every pair of values, so only a limit can fail here.
                        left.calculate(*operator, &self.letters(right)?, self.meter)
                            .map_err(|error| {
                                error
                                    .stop()
                                    .unwrap_or(Stop::TooLarge("its letters are too large"))
                            })
                    })
            }
        }
    }
}
