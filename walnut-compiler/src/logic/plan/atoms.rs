//! The automata of the planner's atoms: linear constraints, calls and letters.

use std::sync::Arc;

use super::form::{Affine, Applied, LetterTerm, Linear};
use super::{Node, Planner};
use crate::base::meter::{MeteredResult, Stop};
use crate::logic::literal::Letters;
use crate::logic::{Adder, Relation, Var};
use crate::numeration::{Direction, Range, System};
use crate::syntax::ast::Comparison;

/// A carry automaton has a state for each value below its constant, so a larger one gets a track of
/// its own.
const MOST_CARRIED: i64 = 256;
/// This keeps every carry far inside an `i64`. A larger coefficient is built up by doubling.
const MOST_CARRIED_COEFFICIENT: i64 = 1 << 24;
/// Arguments are substituted together while that needs no more symbols than this. Each one more
/// saves a determinization, and multiplies the transitions.
pub(super) const MOST_JOINT_SYMBOLS: u64 = 1 << 11;

/// A temporary that stands for an argument.
struct Substitution {
    temporary: Var,
    equation: Node,
}

impl<'a> Planner<'a> {
    fn adder(&self, system: &'a Arc<System>) -> Adder<'a> {
        Adder {
            system,
            projector: self.projector,
            variables: self.variables,
        }
    }

    pub(super) fn linear(&self, linear: &Linear) -> MeteredResult<Relation> {
        let Linear { system, sum, range } = linear;
        if let Some(value) = linear.value()
            && let Some(variable) = sum.as_variable()
        {
            return self.adder(system).constant(variable, &value.into());
        }
        let is_carried = |coefficient: i64| coefficient.abs() <= MOST_CARRIED_COEFFICIENT;
        let is_direct = system.has_direct_arithmetic() && sum.coefficients().all(is_carried);
        let large_bound = is_direct
            .then(|| bound_too_large_to_carry(linear))
            .flatten();
        if is_direct && large_bound.is_none() {
            let variables: Vec<Var> = sum.variables().collect();
            let coefficients: Vec<i64> = sum.coefficients().collect();
            let dfa = system.linear(&coefficients, *range, self.meter)?;
            return Ok(Relation::in_system(system, &variables, dfa));
        }
        if range.low.is_some() && range.high.is_some() && linear.value().is_none() {
            let mut sides = Vec::new();
            for side in linear.inequalities() {
                sides.push(self.maybe_negated(&Node::at_least_zero(system, &side))?);
            }
            return self.join(sides)?.resolved(self.meter);
        }
        match large_bound {
            Some(bound) => self.with_bound_on_a_track(linear, bound),
            None => self.by_adder(linear),
        }
    }

    /// Compares the sum with a temporary that holds its only bound.
    fn with_bound_on_a_track(&self, linear: &Linear, bound: i64) -> MeteredResult<Relation> {
        let system = &linear.system;
        let temporary = self.variables.temporary();
        let is_bound = self
            .adder(system)
            .constant(temporary, &bound.abs().into())?;
        let mut difference = linear.sum.clone();
        difference.terms.push((temporary, -bound.signum()));
        let around_zero = Range {
            low: linear.range.low.map(|_| 0),
            high: linear.range.high.map(|_| 0),
        };
        let compared = self.maybe_negated(&Node::linear(system, &difference, around_zero))?;
        let both = self.join(vec![is_bound.into(), compared])?;
        self.projector
            .project(&both.resolved(self.meter)?, &[temporary])
    }

    /// An equation or one inequality, from the adder alone. That cannot
    /// subtract, so what is added is compared with what is subtracted.
    fn by_adder(&self, linear: &Linear) -> MeteredResult<Relation> {
        let adder = self.adder(&linear.system);
        let sum = linear
            .inequalities()
            .next()
            .expect("a constraint has a bound");
        let comparison = if linear.value().is_some() {
            Comparison::Equal
        } else {
            Comparison::AtLeast
        };
        let added = sum.positive_part();
        let subtracted = sum.negated().positive_part();
        let mut definitions = Vec::new();
        let left = adder.variable_for(&added.terms, added.constant, &mut definitions)?;
        let right = adder.variable_for(&subtracted.terms, subtracted.constant, &mut definitions)?;
        adder.with_definitions(adder.compare(left, comparison, right)?, &definitions)
    }

    /// The automaton on distinct variables, and the temporaries among them.
    fn with_temporaries(&self, applied: &Applied) -> (Relation, Vec<Substitution>) {
        let mut variables = Vec::new();
        let mut substitutions = Vec::new();
        for (track, argument) in applied.arguments.iter().enumerate() {
            if let Some(variable) = argument.as_variable()
                && !variables.contains(&variable)
            {
                variables.push(variable);
                continue;
            }
            let temporary = self.variables.temporary();
            // The newest variable is the greatest, so the terms stay sorted.
            let mut difference: Affine = argument.clone();
            difference.terms.push((temporary, -1));
            let equation = Node::linear(applied.system(track), &difference, Range::ZERO);
            variables.push(temporary);
            substitutions.push(Substitution {
                temporary,
                equation,
            });
        }
        (Relation::of(&applied.automaton, variables), substitutions)
    }

    /// `context & applied`. Where the context is narrow, most of the substitution is never built.
    pub(super) fn substitute_within(
        &self,
        context: &Relation,
        applied: &Applied,
    ) -> MeteredResult<Relation> {
        let (call, substitutions) = self.with_temporaries(applied);
        let mut relation = context.clone();
        let mut temporaries = Vec::new();
        for Substitution {
            temporary,
            equation,
        } in substitutions
        {
            relation = relation.and(&self.relation(&equation)?, self.meter)?;
            temporaries.push(temporary);
        }
        relation = relation.restricted_to(&call, self.meter)?;
        self.projector.project(&relation, &temporaries)
    }

    /// An automaton or word on arguments that are not just distinct variables.
    pub(super) fn substitute(&self, applied: &Applied) -> MeteredResult<Relation> {
        if let Some(relation) = self.with_a_factor_less(applied)? {
            return Ok(relation);
        }
        let (mut relation, substitutions) = self.with_temporaries(applied);
        let mut pending: Vec<Var> = Vec::new();
        for Substitution {
            temporary,
            equation,
        } in substitutions
        {
            let equation = self.relation(&equation)?;
            let symbols = u64::from(relation.dfa.alphabet().size());
            if symbols.saturating_mul(widening(&relation, &equation)) > MOST_JOINT_SYMBOLS {
                relation = self.projector.project(&relation, &pending)?;
                pending.clear();
            }
            relation = relation.restricted_to(&equation, self.meter)?;
            pending.push(temporary);
        }
        self.projector.project(&relation, &pending)
    }

    pub(super) fn compare_letters(
        &self,
        sides: &[LetterTerm; 2],
        comparison: Comparison,
    ) -> MeteredResult<Relation> {
        let left = self.letters(&sides[0])?;
        let right = self.letters(&sides[1])?;
        left.compare(comparison, &right, self.meter)
    }

    fn letters(&self, term: &LetterTerm) -> MeteredResult<Letters> {
        match term {
            LetterTerm::Constant(value) => Ok(Letters::constant(value.clone())),
            LetterTerm::Read(read) => {
                let word = self.maybe_negated(&Node::Call(read.clone()))?;
                Ok(Letters::of_word(&word.relation))
            }
            LetterTerm::Chain(first, steps) => {
                let mut left = self.letters(first)?;
                for (operator, right) in steps {
                    let result = left.calculate(*operator, &self.letters(right)?, self.meter);
                    // The translation has tried every pair of values, so only a limit can fail
                    // here.
                    let too_large = Stop::TooLarge("its letters are too large");
                    left = result.map_err(|error| error.stop().unwrap_or(too_large))?;
                }
                Ok(left)
            }
        }
    }
}

fn bound_too_large_to_carry(linear: &Linear) -> Option<i64> {
    // From the least significant digit, each step divides the bound by the base.
    if linear.system.base().is_some() && linear.system.direction() == Direction::Lsd {
        return None;
    }
    let most = MOST_CARRIED + linear.sum.coefficients().map(i64::abs).sum::<i64>();
    let mut bounds = linear.range.low.into_iter().chain(linear.range.high);
    bounds.find(|bound| bound.abs() > most)
}

/// The factor by which joining `other` enlarges the alphabet of `relation`.
pub(super) fn widening(relation: &Relation, other: &Relation) -> u64 {
    let added = other
        .columns()
        .filter(|&(variable, _)| !relation.has(variable));
    added
        .map(|(_, track)| track.digits().len() as u64)
        .fold(1, u64::saturating_mul)
}
