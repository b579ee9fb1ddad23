//! Takes the factors of the base out of a coefficient, one at a time.
//!
//! The automaton for `n=1048576*k` has a million states. Those for `T[1048576*k]` and for
//! `Ek n=1048576*k` have 2 and 21, and so does each on the way there by twenty factors of 2.

use std::sync::Arc;

use num_integer::Integer;

use super::form::{Affine, Applied, Block, ByAddress, Linear};
use super::{Node, Planner};
use crate::base::meter::MeteredResult;
use crate::logic::{Relation, Var};
use crate::numeration::{Range, System};

/// An automaton for a smaller coefficient is cheap.
const LEAST_SPLIT_COEFFICIENT: i64 = 64;

/// A proper factor that `coefficient` shares with the base, if it is worth taking out.
fn shared_factor(coefficient: i64, system: &System) -> Option<i64> {
    let is_positional = system.has_direct_arithmetic() && system.valid().is_none();
    let factor = coefficient.gcd(&system.radix().into());
    let is_worth_it = coefficient >= LEAST_SPLIT_COEFFICIENT && 1 < factor && factor < coefficient;
    (is_positional && is_worth_it).then_some(factor)
}

impl Planner<'_> {
    /// `A(f*s + r)` as `B(s)`, where `B(m)` is `A(f*m + r)` and `0 <= r < f`. The argument of `A`
    /// is negative exactly where that of `B` is.
    pub(super) fn with_a_factor_less(&self, applied: &Applied) -> MeteredResult<Option<Relation>> {
        let factor_at = |(track, argument): (usize, &Affine)| {
            let common = argument
                .coefficients()
                .fold(0, |all: i64, own| all.gcd(&own));
            Some((track, shared_factor(common, applied.system(track))?))
        };
        let Some((track, factor)) = applied.arguments.iter().enumerate().find_map(factor_at) else {
            return Ok(None);
        };
        let argument = &applied.arguments[track];
        let (quotient, remainder) = argument.constant.div_mod_floor(&factor);

        let parameters = self.variables.temporaries(applied.arguments.len());
        let mut inner = applied.clone();
        inner.arguments = parameters.iter().copied().map(Affine::variable).collect();
        inner.arguments[track] = Affine {
            terms: vec![(parameters[track], factor)],
            constant: remainder,
        };
        let scaled = self.evaluate(&Node::Call(inner))?;

        let mut values = applied.arguments.clone();
        values[track].constant = quotient;
        for (_, coefficient) in &mut values[track].terms {
            *coefficient /= factor;
        }
        let value_of = |parameter| {
            let place = parameters.iter().position(|own| own == parameter);
            values[place.expect("it has no other variables")].clone()
        };
        let outer = Applied {
            arguments: scaled.variables.iter().map(value_of).collect(),
            automaton: ByAddress(scaled.automaton),
            name: applied.name.clone(),
        };
        self.relation(&Node::Call(outer)).map(Some)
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
        if shared_factor(divisor, &first.system).is_none() {
            return Ok(None);
        }
        let multiple = self.variables.temporary();
        let over_multiple = |conjunct| {
            let (own, is_negated) = as_constraint(conjunct)?;
            let coefficient = own.sum.coefficient(variable);
            let others = own.sum.without(variable);
            let sum = others.plus(coefficient.signum(), &Affine::variable(multiple))?;
            let node = Node::linear(&own.system, &sum, own.range);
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
    fn is_multiple(&self, number: Var, divisor: i64, system: &Arc<System>) -> MeteredResult<Node> {
        let quotient = self.variables.temporary();
        let factor = shared_factor(divisor, system).unwrap_or(divisor);
        let difference = Affine {
            terms: vec![(number, 1), (quotient, -factor)],
            constant: 0,
        };
        let mut conjuncts = vec![Node::linear(system, &difference, Range::ZERO)];
        if factor < divisor {
            conjuncts.push(self.is_multiple(quotient, divisor / factor, system)?);
        }
        self.projected(&Block {
            variables: vec![quotient],
            conjuncts,
        })
    }
}

/// With whether it is negated.
fn as_constraint(node: &Node) -> Option<(&Linear, bool)> {
    match node {
        Node::Linear(linear) => Some((linear, false)),
        Node::Not(inner) if let Node::Linear(linear) = &**inner => Some((linear, true)),
        _ => None,
    }
}
