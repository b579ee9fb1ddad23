//! Builds the automata of arithmetic from a system's adder and order alone, as Walnut's manual
//! describes it.
//!
//! For example `y=5*x` is built from `x+x=a`, `a+a=b` and `b+x=y`, with `a` and `b` projected away.
//! That is slow, but it needs to know nothing else of the system. Only constants are spelled
//! directly, where the system can do that.

use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use walnut_automata::automata::{Dfa, Truth};
use walnut_automata::meter::MeteredResult;
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::System;

use crate::logic::{Projector, Relation, Var, Variables};
use crate::syntax::ast::Comparison;

/// Each method returns a relation between distinct variables in one system.
#[derive(Clone, Copy)]
pub(crate) struct Adder<'a> {
    pub system: &'a Arc<System>,
    pub projector: Projector<'a>,
    pub variables: &'a Variables,
}

impl Adder<'_> {
    fn bind(&self, variables: &[Var], dfa: impl Into<Arc<Dfa>>) -> Relation {
        Relation::in_system(self.system, variables, dfa)
    }

    /// `x + y = z`
    pub fn sum(&self, x: Var, y: Var, z: Var) -> MeteredResult<Relation> {
        Ok(self.bind(&[x, y, z], self.system.adder(self.projector.meter)?))
    }

    pub fn compare(&self, x: Var, comparison: Comparison, y: Var) -> MeteredResult<Relation> {
        let meter = self.projector.meter;
        match comparison {
            Comparison::Equal => Ok(self.bind(&[x, y], self.system.equal(meter)?)),
            Comparison::Less => Ok(self.bind(&[x, y], self.system.less(meter)?)),
            Comparison::Greater => self.compare(y, Comparison::Less, x),
            Comparison::Unequal => self.compare(x, Comparison::Equal, y)?.complement(meter),
            Comparison::AtMost => {
                let less = self.compare(x, Comparison::Less, y)?;
                let equal = self.compare(x, Comparison::Equal, y)?;
                less.combine(Truth::OR, &equal, meter)
            }
            Comparison::AtLeast => self.compare(y, Comparison::AtMost, x),
        }
    }

    /// `x = value`, which is negative only in a system with negative numbers.
    pub fn constant(&self, x: Var, value: &BigInt) -> MeteredResult<Relation> {
        let meter = self.projector.meter;
        let digits = self
            .system
            .encode(value, meter)?
            .or_else(|| self.zero_or_one(value));
        if let Some(digits) = digits {
            let spelling = self.system.spelling(&digits, meter)?;
            return self.bind(&[x], spelling).only_valid(meter);
        }
        // Nothing is known of this system but its files, so the value is added up from 1.
        let one = self.variables.temporary();
        let is_one = self.constant(one, &BigInt::from(1))?;
        let multiple = self.multiples(&is_one, one, value, x)?;
        self.projector.project(&multiple, &[one])
    }

    /// As in Walnut, a system is taken to spell 0 with no digits and 1 with the digit 1. The
    /// library refuses one that lacks those digits.
    fn zero_or_one(&self, value: &BigInt) -> Option<Vec<u32>> {
        let position_of_one = self.system.digits().partition_point(|&digit| digit < 1);
        match u8::try_from(value) {
            Ok(0) => Some(Vec::new()),
            Ok(1) => Some(vec![narrow::<u32>(position_of_one)]),
            _ => None,
        }
    }

    /// `factor * x = y`
    pub fn multiple(&self, factor: &BigInt, x: Var, y: Var) -> MeteredResult<Relation> {
        self.multiples(&self.bind(&[x], self.system.numbers()), x, factor, y)
    }

    /// `domain & factor * x = y`, by doubling and adding for each bit of the factor.
    pub fn multiples(
        &self,
        domain: &Relation,
        x: Var,
        factor: &BigInt,
        y: Var,
    ) -> MeteredResult<Relation> {
        // `product` says that `so_far` is `x` times the bits read so far.
        let mut so_far = self.variables.temporary();
        let is_zero = self.constant(so_far, &BigInt::ZERO)?;
        let mut product = domain.and(&is_zero, self.projector.meter)?;
        for bit in (0..factor.bits()).rev() {
            let doubled = self.variables.temporary();
            product = self
                .projector
                .through(so_far, &product, &self.double(so_far, doubled)?)?;
            so_far = doubled;
            if factor.magnitude().bit(bit) {
                let next = self.variables.temporary();
                let step = match factor.sign() {
                    Sign::Minus => self.sum(next, x, so_far)?,
                    _ => self.sum(so_far, x, next)?,
                };
                product = self.projector.through(so_far, &product, &step)?;
                so_far = next;
            }
        }
        if let Some(position) = product.position(so_far) {
            product.variables[position] = y;
        }
        Ok(product)
    }

    /// `2 * x = y`
    fn double(&self, x: Var, y: Var) -> MeteredResult<Relation> {
        let copy = self.variables.temporary();
        let is_copy = self.compare(x, Comparison::Equal, copy)?;
        self.projector
            .through(copy, &is_copy, &self.sum(x, copy, y)?)
    }

    /// `x / divisor = y`, rounded down.
    pub fn quotient(&self, x: Var, divisor: &BigInt, y: Var) -> MeteredResult<Relation> {
        let product = self.variables.temporary();
        let remainder = self.variables.temporary();
        let is_remainder = self.can_be_remainder(remainder, divisor)?;
        let sum = self.sum(product, remainder, x)?;
        let is_near = self.projector.through(remainder, &is_remainder, &sum)?;
        let is_multiple = self.multiple(divisor, y, product)?;
        self.projector.through(product, &is_near, &is_multiple)
    }

    /// `x % divisor = y`
    pub fn remainder(&self, x: Var, divisor: &BigInt, y: Var) -> MeteredResult<Relation> {
        let product = self.variables.temporary();
        let quotient = self.variables.temporary();
        let is_remainder = self.can_be_remainder(y, divisor)?;
        let is_near = is_remainder.and(&self.sum(product, y, x)?, self.projector.meter)?;
        let is_product = self.multiple(divisor, quotient, product)?;
        let is_multiple = self.projector.project(&is_product, &[quotient])?;
        self.projector.through(product, &is_near, &is_multiple)
    }

    /// `x` lies between 0 and the divisor, and is not the divisor.
    fn can_be_remainder(&self, x: Var, divisor: &BigInt) -> MeteredResult<Relation> {
        let (to_zero, to_divisor) = match divisor.sign() {
            Sign::Minus => (Comparison::AtMost, Comparison::Greater),
            _ => (Comparison::AtLeast, Comparison::Less),
        };
        let from_zero = self.compare_constant(x, to_zero, &BigInt::ZERO)?;
        let short_of_divisor = self.compare_constant(x, to_divisor, divisor)?;
        from_zero.and(&short_of_divisor, self.projector.meter)
    }

    pub fn compare_constant(
        &self,
        x: Var,
        comparison: Comparison,
        value: &BigInt,
    ) -> MeteredResult<Relation> {
        let bound = self.variables.temporary();
        let is_value = self.constant(bound, value)?;
        self.projector
            .through(bound, &self.compare(x, comparison, bound)?, &is_value)
    }
}
