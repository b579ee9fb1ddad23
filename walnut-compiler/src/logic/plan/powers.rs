//! Takes the factors of the base out of a large coefficient, one at a time.
//!
//! In base 2, the automaton for `n=1048576*k` has a million states, but the one for `T[1048576*k]`
//! has two. It can be reached without the large one: build `A(m) = T[2*m]`, then `B(m) = A(2*m)`,
//! and so on, twenty times. The multiples of 1048576, which take 21 states, are built in the same
//! way.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use walnut_automata::meter::MeteredResult;
use walnut_automata::numeration::System;

use super::form::{Affine, Applied, Block, Linear, saturated_size};
use super::{Node, Planner};
use crate::logic::{Var, tuning};

/// A proper factor that `coefficient` shares with the base, if it is worth taking out.
fn shared_factor(coefficient: &BigInt, system: &System) -> Option<BigInt> {
    let is_positional = system.has_direct_arithmetic() && system.valid().is_none();
    if !is_positional || saturated_size(coefficient) < tuning::LEAST_SPLIT_COEFFICIENT {
        return None;
    }
    // The remainder has the same factors of the base, and is short.
    let radix = BigInt::from(system.radix());
    let factor = radix.gcd(&(coefficient % &radix));
    (!factor.is_one() && factor < *coefficient).then_some(factor)
}

/// What is left of `coefficient` without the factors that it shares with the base.
pub(super) fn prime_to_the_base(coefficient: &BigInt, system: &System) -> BigInt {
    let Some(base) = system.base().map(BigInt::from) else {
        return coefficient.clone();
    };
    // No prime divides the coefficient more often than it has bits.
    let power = base.modpow(&coefficient.bits().into(), &coefficient.abs());
    coefficient / coefficient.gcd(&power)
}

impl Planner<'_> {
    /// An equivalent call whose coefficients have lost their factors of the base; `None` if they
    /// have none that is worth taking out.
    pub(super) fn without_factors_of_the_base(
        &self,
        applied: &Applied,
    ) -> MeteredResult<Option<Applied>> {
        let mut simplest = None;
        while let Some(simpler) = self.with_a_factor_less(simplest.as_ref().unwrap_or(applied))? {
            simplest = Some(simpler);
        }
        Ok(simplest)
    }

    /// `A(f*s + r)` as `B(s)`, where `B(m)` is `A(f*m + r)` and `0 <= r < f`. The argument of `A`
    /// is negative exactly where that of `B` is.
    fn with_a_factor_less(&self, applied: &Applied) -> MeteredResult<Option<Applied>> {
        let factor_at = |(track, argument): (usize, &Affine)| {
            Some((
                track,
                shared_factor(&argument.common_factor(), applied.system(track))?,
            ))
        };
        let Some((track, factor)) = applied.arguments.iter().enumerate().find_map(factor_at) else {
            return Ok(None);
        };
        let argument = &applied.arguments[track];
        let remainder = argument.constant.mod_floor(&factor);

        let parameters = self.variables.temporaries(applied.arguments.len());
        let mut inner = applied.clone();
        inner.arguments = parameters.iter().copied().map(Affine::variable).collect();
        inner.arguments[track] = Affine {
            terms: vec![(parameters[track], factor.clone())],
            constant: remainder,
        };
        let scaled = self.evaluate(&Node::Call(inner))?;

        let mut values = applied.arguments.clone();
        values[track] = argument.divided(&factor);
        Ok(Some(scaled.on_values(&parameters, &values, applied)))
    }

    /// `Ek P(d*k)` as `Em P(m)` with `m` a multiple of `d`, if `P` is constraints and the base has
    /// a factor of `d`. That is the shape of a remainder.
    pub(super) fn over_multiples(&self, bucket: &Block) -> MeteredResult<Option<Node>> {
        let Some(variable) = bucket.only_variable() else {
            return Ok(None);
        };
        let Some((first, _)) = bucket.conjuncts.first().and_then(as_constraint) else {
            return Ok(None);
        };
        let divisor = first.sum.coefficient(variable).abs();
        if shared_factor(&divisor, &first.system).is_none() {
            return Ok(None);
        }
        let multiple = self.variables.temporary();
        let over_multiple = |conjunct| {
            let (constraint, is_negated) = as_constraint(conjunct)?;
            let coefficient = constraint.sum.coefficient(variable);
            let others = constraint.sum.without(variable);
            let sum = others.plus_multiple(&coefficient.signum(), &Affine::variable(multiple));
            let node = Node::linear(&constraint.system, &sum, &constraint.range);
            (coefficient.abs() == divisor).then(|| if is_negated { node.negated() } else { node })
        };
        let conjuncts: Option<Vec<Node>> = bucket.conjuncts.iter().map(over_multiple).collect();
        let Some(mut conjuncts) = conjuncts else {
            return Ok(None);
        };
        conjuncts.push(self.is_multiple(multiple, divisor, &first.system)?);
        let block = Block {
            variables: vec![multiple],
            conjuncts,
        };
        self.projected(&block).map(Some)
    }

    /// A call that says that `number` is `divisor` times a number.
    fn is_multiple(
        &self,
        number: Var,
        mut divisor: BigInt,
        system: &Arc<System>,
    ) -> MeteredResult<Node> {
        let mut factors = Vec::new();
        while let Some(factor) = shared_factor(&divisor, system) {
            self.meter.spend(divisor.iter_u64_digits().len())?;
            divisor /= &factor;
            factors.push(factor);
        }
        // The multiples of `f*d` are `f` times the multiples of `d`.
        let quotient = self.variables.temporary();
        let mut is_multiple = Node::TRUE;
        for factor in factors.iter().chain([&divisor]).rev() {
            let difference =
                Affine::variable(number).minus(&Affine::variable(quotient).times(factor));
            is_multiple = self.projected(&Block {
                variables: vec![quotient],
                conjuncts: vec![
                    Node::is_zero(system, &difference),
                    is_multiple.renamed(&|_| quotient),
                ],
            })?;
        }
        Ok(is_multiple)
    }
}

/// The constraint that `node` is or negates, and whether it negates it.
fn as_constraint(node: &Node) -> Option<(&Linear, bool)> {
    match node {
        Node::Linear(linear) => Some((linear, false)),
        Node::Not(inner) if let Node::Linear(linear) = &**inner => Some((linear, true)),
        _ => None,
    }
}
