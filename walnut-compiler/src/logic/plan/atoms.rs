//! Builds the automata of the three kinds of atom: linear constraints, calls, and letters.
//!
//! A constraint such as `2*x<y+5` is one automaton, whose state is the carry so far. For a system
//! that is known only by its adder, it is put together from that.
//!
//! A call such as `$f(i+t, n)` is `Eu u=i+t & $f(u, n)`: each argument that is not a variable gets
//! a temporary, which is projected away. A word on arguments is built in the same way, and a
//! comparison of letters is the product of two words.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;
use walnut_automata::meter::{MeteredResult, Stop};
use walnut_automata::numeration::{Direction, MOST_BOUND, MOST_COEFFICIENT, Range, System};

use super::form::{Affine, Applied, Interval, LetterTerm, Linear};
use super::{Node, Planner};
use crate::logic::literal::Letters;
use crate::logic::{Adder, Relation, Var, tuning};
use crate::syntax::ast::Comparison;

/// Builds the relation of a word on its arguments.
type Read<'r> = dyn Fn(&Applied) -> MeteredResult<Relation> + 'r;

/// A temporary that stands for an argument.
struct Substitution {
    temporary: Var,
    equation: Node,
}

impl Planner<'_> {
    pub(super) fn adder<'s>(&'s self, system: &'s Arc<System>) -> Adder<'s> {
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
            return self.adder(system).constant(variable, value);
        }
        // A coefficient that is too large to carry is built up by doubling.
        let coefficients: Option<Vec<i64>> = sum
            .coefficients()
            .map(|coefficient| small(coefficient, MOST_COEFFICIENT))
            .collect();
        let coefficients = coefficients.filter(|_| system.has_direct_arithmetic());
        if let Some(coefficients) = &coefficients
            && let Some(range) = carried_range(linear, coefficients)
        {
            let variables: Vec<Var> = sum.variables().collect();
            let dfa = system.linear(coefficients, range, self.meter)?;
            return Ok(Relation::in_system(system, &variables, dfa));
        }
        if range.low.is_some() && range.high.is_some() && linear.value().is_none() {
            let mut sides = Vec::new();
            for side in linear.inequalities() {
                sides.push(self.maybe_negated(&Node::at_least_zero(system, &side))?);
            }
            return self.join(sides)?.resolved(self.meter);
        }
        match coefficients {
            Some(_) => self.with_bound_on_a_track(linear),
            None => self.by_adder(linear),
        }
    }

    /// A constraint whose one bound is too large to carry. A temporary holds the bound, and the sum
    /// is compared with that.
    fn with_bound_on_a_track(&self, linear: &Linear) -> MeteredResult<Relation> {
        let bound = linear
            .range
            .bounds()
            .next()
            .expect("a constraint has a bound");
        let system = &linear.system;
        let temporary = self.variables.temporary();
        let is_bound = self.adder(system).constant(temporary, &bound.abs())?;
        let mut difference = linear.sum.clone();
        difference.terms.push((temporary, -bound.signum()));
        let around_zero = Interval {
            low: linear.range.low.as_ref().map(|_| BigInt::ZERO),
            high: linear.range.high.as_ref().map(|_| BigInt::ZERO),
        };
        let compared = self.maybe_negated(&Node::linear(system, &difference, &around_zero))?;
        let both = self.join(vec![is_bound.into(), compared])?;
        self.projector
            .project(&both.resolved(self.meter)?, &[temporary])
    }

    /// An equation or one inequality, from the adder alone. An adder cannot subtract, so `x-y<=5`
    /// is built as `x<=y+5`.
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
        let left = adder.variable_for(&added.terms, &added.constant, &mut definitions)?;
        let right =
            adder.variable_for(&subtracted.terms, &subtracted.constant, &mut definitions)?;
        adder.with_definitions(adder.compare(left, comparison, right)?, &definitions)
    }

    /// The automaton of a call, on distinct variables. Each argument that is not a new variable
    /// gets a temporary, which is returned with its equation.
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
            let difference = argument.minus(&Affine::variable(temporary));
            let equation = Node::is_zero(applied.system(track), &difference);
            variables.push(temporary);
            substitutions.push(Substitution {
                temporary,
                equation,
            });
        }
        (Relation::of(&applied.automaton, variables), substitutions)
    }

    /// The relation of `context & applied`. The equations are joined to the context first, so if
    /// that accepts little, most of the substitution is never built. `conjoin` joins one of them.
    pub(super) fn substitute_within(
        &self,
        context: &Relation,
        applied: &Applied,
        conjoin: impl Fn(&Self, Relation, &Node) -> MeteredResult<Relation>,
    ) -> MeteredResult<Relation> {
        let (call, substitutions) = self.with_temporaries(applied);
        let mut relation = context.clone();
        let mut temporaries = Vec::new();
        for Substitution {
            temporary,
            equation,
        } in substitutions
        {
            relation = conjoin(self, relation, &equation)?;
            temporaries.push(temporary);
        }
        relation = relation.restricted_to(&call, self.meter)?;
        self.projector.project(&relation, &temporaries)
    }

    /// An automaton or word on arguments that are not just distinct variables.
    pub(super) fn substitute(&self, applied: &Applied) -> MeteredResult<Relation> {
        if let Some(simpler) = self.without_factors_of_the_base(applied)? {
            return self.relation(&Node::Call(simpler));
        }
        if let Some(smaller) = self.with_a_constant_put_in(applied)? {
            return self.relation(&Node::Call(smaller));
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
            if symbols.saturating_mul(widening(&relation, &equation)) > tuning::MOST_JOINT_SYMBOLS {
                relation = self.projector.project(&relation, &pending)?;
                pending.clear();
            }
            relation = relation.restricted_to(&equation, self.meter)?;
            pending.push(temporary);
        }
        self.projector.project(&relation, &pending)
    }

    /// `A(x+y, 0)` as `B(x+y)`, where `B(u)` is `A(u, 0)`. A constant leaves little of a large automaton,
    /// so it goes in before the other arguments multiply the states. `None` unless that applies.
    fn with_a_constant_put_in(&self, applied: &Applied) -> MeteredResult<Option<Applied>> {
        let arguments = &applied.arguments;
        let is_large = applied.automaton.dfa.states() >= tuning::LEAST_SLICED_STATES;
        let constant = arguments
            .iter()
            .position(|argument| argument.terms.is_empty());
        let Some(track) = constant.filter(|_| is_large && arguments.len() > 1) else {
            return Ok(None);
        };
        let parameters = self.variables.temporaries(arguments.len());
        let mut slice = applied.clone();
        slice.arguments = parameters.iter().copied().map(Affine::variable).collect();
        slice.arguments[track] = arguments[track].clone();
        let known = self.cached(&Node::Call(slice), |planner, canonical| {
            let Node::Call(slice) = &canonical.node else {
                unreachable!("renaming keeps a call");
            };
            let (whole, substitutions) = planner.with_temporaries(slice);
            let Substitution {
                temporary,
                equation,
            } = &substitutions[0];
            let sliced = whole.wherever(&planner.relation(equation)?, planner.meter)?;
            Ok(planner.projector.project(&sliced, &[*temporary])?.into())
        })?;
        Ok(Some(known.on_values(&parameters, arguments, applied)))
    }

    /// `read` gives the relation of a word on its arguments.
    pub(super) fn compare_letters(
        &self,
        sides: &[LetterTerm; 2],
        comparison: Comparison,
        read: &Read,
    ) -> MeteredResult<Relation> {
        let left = self.letters(&sides[0], read)?;
        let right = self.letters(&sides[1], read)?;
        left.compare(comparison, &right, self.meter)
    }

    /// A word on its arguments, with no regard to any context.
    pub(super) fn read_whole(&self, read: &Applied) -> MeteredResult<Relation> {
        self.relation(&Node::Call(read.clone()))
    }

    pub(super) fn letters(&self, term: &LetterTerm, read: &Read) -> MeteredResult<Letters> {
        match term {
            LetterTerm::Constant(value) => Ok(Letters::constant(value.clone())),
            LetterTerm::Read(applied) => Letters::of_word(&read(applied)?, self.meter),
            LetterTerm::Chain(first, steps) => {
                let mut left = self.letters(first, read)?;
                for (operator, right) in steps {
                    let result = left.calculate(*operator, &self.letters(right, read)?, self.meter);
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

/// The number, if its absolute value is at most `most`.
fn small(number: &BigInt, most: u64) -> Option<i64> {
    i64::try_from(number)
        .ok()
        .filter(|number| number.unsigned_abs() <= most)
}

/// The range of a constraint with these `coefficients`, if its bounds are small enough to carry.
fn carried_range(linear: &Linear, coefficients: &[i64]) -> Option<Range> {
    // From the least significant digit, each step divides the bound by the base.
    let most = if linear.system.base().is_some() && linear.system.direction() == Direction::Lsd {
        MOST_BOUND
    } else {
        tuning::MOST_CARRIED
            + coefficients
                .iter()
                .map(|coefficient| coefficient.unsigned_abs())
                .sum::<u64>()
    };
    let carried = |bound: &Option<BigInt>| match bound {
        Some(bound) => small(bound, most).map(Some),
        None => Some(None),
    };
    Some(Range {
        low: carried(&linear.range.low)?,
        high: carried(&linear.range.high)?,
    })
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
