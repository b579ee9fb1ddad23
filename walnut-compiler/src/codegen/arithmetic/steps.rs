//! A program without branches, in which each step has bounds on its value.
//!
//! A truth value is a step whose value is 0 or 1. No step can fail, so one whose value is missing
//! is still calculated, and gives some number that nothing relies on. The bounds hold only where the
//! value exists: `a-b` among natural numbers is never below 0.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::MachineType;
use crate::syntax::ast::{Arithmetic, Bitwise, Comparison};

/// The position of a step, which comes after those that it uses.
pub(super) type StepId = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Parameter(usize),
    /// Its bounds are equal, and are its value.
    Constant,
    /// A divisor is a positive constant.
    Calculate(StepId, Arithmetic, StepId),
    /// On two's complements.
    Bitwise(StepId, Bitwise, StepId),
    /// The second if the first holds, and otherwise the third.
    Select(StepId, StepId, StepId),
    Compare(StepId, Comparison, StepId),
    Not(StepId),
    /// Joins two truth values.
    Connect(StepId, Bitwise, StepId),
}

impl Operation {
    pub fn operands(self) -> Vec<StepId> {
        match self {
            Operation::Parameter(_) | Operation::Constant => Vec::new(),
            Operation::Not(only) => vec![only],
            Operation::Calculate(left, _, right)
            | Operation::Bitwise(left, _, right)
            | Operation::Compare(left, _, right)
            | Operation::Connect(left, _, right) => vec![left, right],
            Operation::Select(condition, then, otherwise) => vec![condition, then, otherwise],
        }
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Step {
    pub operation: Operation,
    pub least: BigInt,
    pub most: BigInt,
}

#[derive(Default)]
pub(super) struct Steps(pub Vec<Step>);

impl Steps {
    /// A step that has one possible value, or none, becomes a constant. One that exists is reused.
    fn add(&mut self, operation: Operation, least: BigInt, most: BigInt) -> StepId {
        let step = if least < most {
            Step {
                operation,
                least,
                most,
            }
        } else {
            Step {
                operation: Operation::Constant,
                most: least.clone(),
                least,
            }
        };
        self.0
            .iter()
            .position(|known| *known == step)
            .unwrap_or_else(|| {
                self.0.push(step);
                self.0.len() - 1
            })
    }

    fn add_truth(&mut self, operation: Operation) -> StepId {
        self.add(operation, BigInt::ZERO, BigInt::one())
    }

    pub fn bounds(&self, step: StepId) -> (BigInt, BigInt) {
        (self.0[step].least.clone(), self.0[step].most.clone())
    }

    pub fn may_be_negative(&self, step: StepId) -> bool {
        self.0[step].least.is_negative()
    }

    pub fn as_constant(&self, step: StepId) -> Option<BigInt> {
        let step = &self.0[step];
        (step.operation == Operation::Constant).then(|| step.least.clone())
    }

    pub fn parameter(&mut self, index: usize, kind: MachineType) -> StepId {
        let (least, most) = kind.range().into_inner();
        self.add(Operation::Parameter(index), least, most)
    }

    pub fn constant(&mut self, value: impl Into<BigInt>) -> StepId {
        let value = value.into();
        self.add(Operation::Constant, value.clone(), value)
    }

    pub fn truth(&mut self, holds: bool) -> StepId {
        self.constant(u8::from(holds))
    }

    /// The same value, for use only where it is not negative.
    pub fn as_natural(&mut self, step: StepId) -> StepId {
        let Step {
            operation,
            least,
            most,
        } = self.0[step].clone();
        self.add(operation, least.max(BigInt::ZERO), most)
    }

    /// Over the integers. `None` if a divisor is zero or no constant.
    pub fn calculate(
        &mut self,
        left: StepId,
        operator: Arithmetic,
        right: StepId,
    ) -> Option<StepId> {
        let ((a, b), (c, d)) = (self.bounds(left), self.bounds(right));
        let (least, most) = match operator {
            Arithmetic::Add => (a + c, b + d),
            Arithmetic::Subtract => return Some(self.difference(left, right)),
            Arithmetic::Multiply => {
                let mut corners = [&a * &c, &a * &d, &b * &c, &b * &d];
                corners.sort();
                let [least, .., most] = corners;
                (least, most)
            }
            Arithmetic::Divide | Arithmetic::Remainder => {
                return self.divide(left, operator, right);
            }
        };
        Some(self.add(Operation::Calculate(left, operator, right), least, most))
    }

    fn difference(&mut self, left: StepId, right: StepId) -> StepId {
        let ((a, b), (c, d)) = (self.bounds(left), self.bounds(right));
        if c.is_zero() && d.is_zero() {
            return left;
        }
        self.add(
            Operation::Calculate(left, Arithmetic::Subtract, right),
            a - d,
            b - c,
        )
    }

    fn negated(&mut self, step: StepId) -> StepId {
        let zero = self.constant(0);
        self.difference(zero, step)
    }

    fn divide(&mut self, left: StepId, operator: Arithmetic, right: StepId) -> Option<StepId> {
        let divisor = self.as_constant(right).filter(|value| !value.is_zero())?;
        if divisor.is_negative() {
            // To negate both leaves the quotient as it is, and negates the remainder.
            let (left, right) = (self.negated(left), self.negated(right));
            let result = self.divide(left, operator, right)?;
            return Some(match operator {
                Arithmetic::Divide => result,
                _ => self.negated(result),
            });
        }
        let (least, most) = self.bounds(left);
        let quotients = [least, most].map(|end| end.div_floor(&divisor));
        let operation = Operation::Calculate(left, operator, right);
        let [first, last] = quotients;
        Some(if operator == Arithmetic::Divide {
            self.add(operation, first, last)
        } else if first == last {
            let multiple = self.constant(first * divisor);
            self.difference(left, multiple)
        } else if divisor.magnitude().count_ones() == 1 {
            // A mask needs only the low bits, so the dividend may have wrapped around.
            let mask = self.constant(&divisor - 1);
            self.add(
                Operation::Bitwise(left, Bitwise::And, mask),
                BigInt::ZERO,
                divisor - 1,
            )
        } else {
            self.add(operation, BigInt::ZERO, divisor - 1)
        })
    }

    /// Neither operand may be negative.
    pub fn bitwise(&mut self, left: StepId, operation: Bitwise, right: StepId) -> StepId {
        if let Some((left, right)) = self.as_constant(left).zip(self.as_constant(right)) {
            return self.constant(operation.of(left, right));
        }
        let ((_, a), (_, b)) = (self.bounds(left), self.bounds(right));
        let most = match operation {
            Bitwise::And => a.min(b),
            Bitwise::Or | Bitwise::Xor => (BigInt::one() << a.max(b).bits()) - 1,
        };
        self.add(
            Operation::Bitwise(left, operation, right),
            BigInt::ZERO,
            most,
        )
    }

    pub fn select(&mut self, condition: StepId, then: StepId, otherwise: StepId) -> StepId {
        match self.as_constant(condition) {
            Some(truth) if truth.is_zero() => return otherwise,
            Some(_) => return then,
            None if then == otherwise => return then,
            None => {}
        }
        let ((a, b), (c, d)) = (self.bounds(then), self.bounds(otherwise));
        self.add(
            Operation::Select(condition, then, otherwise),
            a.min(c),
            b.max(d),
        )
    }

    pub fn absolute(&mut self, step: StepId) -> StepId {
        if !self.may_be_negative(step) {
            return step;
        }
        // The distance of two numbers fits their width, although their difference does not.
        let (left, right) = match self.0[step].operation {
            Operation::Calculate(left, Arithmetic::Subtract, right) => (left, right),
            _ => (step, self.constant(0)),
        };
        let is_less = self.compare(left, Comparison::Less, right);
        let [up, down] = [(right, left), (left, right)].map(|(larger, smaller)| {
            let difference = self.difference(larger, smaller);
            self.as_natural(difference)
        });
        self.select(is_less, up, down)
    }

    pub fn compare(&mut self, left: StepId, comparison: Comparison, right: StepId) -> StepId {
        match comparison {
            Comparison::AtMost => self.at_most(left, right),
            Comparison::AtLeast => self.at_most(right, left),
            Comparison::Equal => self.equal(left, right),
            Comparison::Greater | Comparison::Less | Comparison::Unequal => {
                let opposite = match comparison {
                    Comparison::Greater => self.at_most(left, right),
                    Comparison::Less => self.at_most(right, left),
                    _ => self.equal(left, right),
                };
                self.not(opposite)
            }
        }
    }

    fn equal(&mut self, left: StepId, right: StepId) -> StepId {
        let ((a, b), (c, d)) = (self.bounds(left), self.bounds(right));
        if left == right || b < c || d < a {
            return self.truth(left == right);
        }
        self.add_truth(Operation::Compare(left, Comparison::Equal, right))
    }

    fn at_most(&mut self, left: StepId, right: StepId) -> StepId {
        let ((a, b), (c, d)) = (self.bounds(left), self.bounds(right));
        if left == right || b <= c {
            return self.truth(true);
        }
        if d < a {
            return self.truth(false);
        }
        if c == d
            && let Some(simpler) = self.without_overflow(left, &c)
        {
            return simpler;
        }
        if a == b
            && let Some(opposite) = self.without_overflow(right, &(a - 1))
        {
            return self.not(opposite);
        }
        self.add_truth(Operation::Compare(left, Comparison::AtMost, right))
    }

    /// Says `step <= bound` in terms of the step's operands, which may fit a type where it does not.
    /// So `1000*n <= 9999` becomes `n <= 9`.
    fn without_overflow(&mut self, step: StepId, bound: &BigInt) -> Option<StepId> {
        let Operation::Calculate(mut left, operator, mut right) = self.0[step].operation else {
            return None;
        };
        if matches!(operator, Arithmetic::Add | Arithmetic::Multiply)
            && self.as_constant(left).is_some()
        {
            std::mem::swap(&mut left, &mut right);
        }
        let limit = match (operator, self.as_constant(right)) {
            (Arithmetic::Multiply, Some(factor)) if factor.is_positive() => {
                self.constant(bound.div_floor(&factor))
            }
            (Arithmetic::Add, Some(added)) => self.constant(bound - added),
            (Arithmetic::Subtract, Some(taken)) => self.constant(bound + taken),
            (Arithmetic::Add, None) if self.0[right].most <= *bound => {
                let bound = self.constant(bound.clone());
                self.difference(bound, right)
            }
            _ => return None,
        };
        Some(self.at_most(left, limit))
    }

    pub fn not(&mut self, step: StepId) -> StepId {
        match self.0[step].operation {
            Operation::Constant => self.truth(self.0[step].least.is_zero()),
            Operation::Not(inner) => inner,
            _ => self.add_truth(Operation::Not(step)),
        }
    }

    pub fn connect(&mut self, left: StepId, operation: Bitwise, right: StepId) -> StepId {
        for (known, other) in [(left, right), (right, left)] {
            if let Some(truth) = self.as_constant(known) {
                return match (operation, truth.is_one()) {
                    (Bitwise::And, false) | (Bitwise::Or, true) => known,
                    (Bitwise::Xor, true) => self.not(other),
                    _ => other,
                };
            }
        }
        match operation {
            Bitwise::Xor if left == right => self.truth(false),
            _ if left == right => left,
            _ => self.add_truth(Operation::Connect(left, operation, right)),
        }
    }

    pub fn and(&mut self, left: StepId, right: StepId) -> StepId {
        self.connect(left, Bitwise::And, right)
    }

    /// Whether `then` holds if the `condition` does, and otherwise whether `otherwise` holds.
    pub fn either(&mut self, condition: StepId, then: StepId, otherwise: StepId) -> StepId {
        if then == otherwise {
            return then;
        }
        let fails = self.not(condition);
        let cases = (self.and(condition, then), self.and(fails, otherwise));
        self.connect(cases.0, Bitwise::Or, cases.1)
    }
}
