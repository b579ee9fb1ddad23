//! Arithmetic from a system's adder and order alone, one operation at a time, as the manual describes it.

use std::sync::Arc;

use num_bigint::{BigInt, Sign};

use super::{Context, Relation, Var};
use crate::automata::{Dfa, Truth};
use crate::base::meter::MeteredResult;
use crate::numeration::System;
use crate::syntax::ast::Comparison;

/// Each method returns a relation between distinct variables in one system.
pub(super) struct Adder<'a, 'c> {
    pub context: &'a mut Context<'c>,
    pub system: &'a Arc<System>,
}

impl Adder<'_, '_> {
    fn bind(&self, variables: &[Var], dfa: impl Into<Arc<Dfa>>) -> Relation {
        Relation::in_system(self.system, variables, dfa)
    }

    fn temporary(&mut self) -> Var {
        self.context.variable("")
    }

    /// `E temporary. left & right`
    pub fn through(
        &mut self,
        temporary: Var,
        left: &Relation,
        right: &Relation,
    ) -> MeteredResult<Relation> {
        self.context
            .project(&left.and(right, self.context.meter)?, &[temporary])
    }

    /// `x + y = z`
    pub fn sum(&self, x: Var, y: Var, z: Var) -> MeteredResult<Relation> {
        Ok(self.bind(&[x, y, z], self.system.adder(self.context.meter)?))
    }

    pub fn compare(&self, x: Var, comparison: Comparison, y: Var) -> MeteredResult<Relation> {
        let meter = self.context.meter;
        let less = |x, y| self.system.less(meter).map(|less| self.bind(&[x, y], less));
        match comparison {
            Comparison::Equal => Ok(self.bind(&[x, y], self.system.equal(meter)?)),
            Comparison::Less => less(x, y),
            Comparison::Greater => less(y, x),
            Comparison::Unequal => self.compare(x, Comparison::Equal, y)?.complement(meter),
            Comparison::AtMost => {
                less(x, y)?.combine(Truth::OR, &self.compare(x, Comparison::Equal, y)?, meter)
            }
            Comparison::AtLeast => self.compare(y, Comparison::AtMost, x),
        }
    }

    /// `x = value`, which is negative only in a system with negative numbers.
    pub fn constant(&mut self, x: Var, value: &BigInt) -> MeteredResult<Relation> {
        let position = |digit: i32| {
            self.system
                .digits()
                .partition_point(|&smaller| smaller < digit) as u32
        };
        let small = u8::try_from(value)
            .ok()
            .filter(|&value| value < 2)
            .map(|value| vec![position(1); value.into()]);
        if let Some(digits) = self.system.encode(value, self.context.meter)?.or(small) {
            return self
                .bind(&[x], self.system.spelling(&digits, self.context.meter)?)
                .only_valid(self.context.meter);
        }
        let one = self.temporary();
        let is_one = self.constant(one, &BigInt::from(1))?;
        let multiple = self.multiples(&is_one, one, value, x)?;
        self.context.project(&multiple, &[one])
    }

    /// `factor * x = y`
    pub fn multiple(&mut self, factor: &BigInt, x: Var, y: Var) -> MeteredResult<Relation> {
        self.multiples(&self.bind(&[x], self.system.numbers()), x, factor, y)
    }

    /// `domain & factor * x = y`, by doubling.
    fn multiples(
        &mut self,
        domain: &Relation,
        x: Var,
        factor: &BigInt,
        y: Var,
    ) -> MeteredResult<Relation> {
        let mut part = self.temporary();
        let mut product = domain.and(&self.constant(part, &BigInt::ZERO)?, self.context.meter)?;
        for bit in (0..factor.bits()).rev() {
            let [copy, doubled] = [self.temporary(), self.temporary()];
            let double = self.through(
                copy,
                &self.compare(part, Comparison::Equal, copy)?,
                &self.sum(part, copy, doubled)?,
            )?;
            product = self.through(part, &product, &double)?;
            part = doubled;
            if factor.magnitude().bit(bit) {
                let next = self.temporary();
                let step = if factor.sign() == Sign::Minus {
                    self.sum(next, x, part)
                } else {
                    self.sum(part, x, next)
                }?;
                product = self.through(part, &product, &step)?;
                part = next;
            }
        }
        product
            .variables
            .iter_mut()
            .filter(|variable| **variable == part)
            .for_each(|variable| *variable = y);
        Ok(product)
    }

    /// `x / divisor = y`, rounded down: the remainder lies between 0 and the divisor.
    pub fn quotient(&mut self, x: Var, divisor: &BigInt, y: Var) -> MeteredResult<Relation> {
        let [product, remainder] = [self.temporary(), self.temporary()];
        let (from_zero, to_divisor) = if divisor.sign() == Sign::Minus {
            (Comparison::AtMost, Comparison::Greater)
        } else {
            (Comparison::AtLeast, Comparison::Less)
        };
        let bounds = self
            .compare_constant(remainder, from_zero, &BigInt::ZERO)?
            .and(
                &self.compare_constant(remainder, to_divisor, divisor)?,
                self.context.meter,
            )?;
        let near = self.through(remainder, &bounds, &self.sum(product, remainder, x)?)?;
        let multiple = self.multiple(divisor, y, product)?;
        self.through(product, &near, &multiple)
    }

    fn compare_constant(
        &mut self,
        x: Var,
        comparison: Comparison,
        value: &BigInt,
    ) -> MeteredResult<Relation> {
        let bound = self.temporary();
        let is_value = self.constant(bound, value)?;
        self.through(bound, &self.compare(x, comparison, bound)?, &is_value)
    }

    /// `terms + constant = total`, where nothing is negative.
    pub fn total(
        &mut self,
        terms: &[(Var, i64)],
        constant: i64,
        total: Var,
    ) -> MeteredResult<Relation> {
        let (left, right) = match *terms {
            [] => return self.constant(total, &constant.into()),
            [(variable, factor)] if constant == 0 => {
                return self.multiple(&factor.into(), variable, total);
            }
            [first, ref rest @ ..] => ([first], rest),
        };
        let mut definitions = Vec::new();
        let mut operand = |adder: &mut Self, terms: &[(Var, i64)], constant: i64| {
            if let ([(variable, 1)], 0) = (terms, constant) {
                return Ok(*variable);
            }
            let part = adder.temporary();
            adder
                .total(terms, constant, part)
                .map(|definition| definitions.push((part, definition)))
                .map(|()| part)
        };
        let x = operand(self, &left, 0)?;
        let y = operand(self, right, constant)?;
        definitions
            .iter()
            .try_fold(self.sum(x, y, total)?, |sum, (part, definition)| {
                self.through(*part, &sum, definition)
            })
    }
}
