//! Terms as Lean reads them. Unlike in a predicate, every term has a value: a difference of natural numbers stops at 0.
//!
//! A term does not know its type. That comes from where it stands, so `a - b` is a natural number in an index, and an
//! integer under `natAbs`.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::syntax::{Formula, Variable, WordId};
use crate::logic::{calculate, power};
use crate::syntax::ast::{Arithmetic, Bitwise, Extremum};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Number(BigInt),
    Variable(Variable),
    Letter(WordId, Vec<Term>),
    /// A divisor is never negative here.
    Apply(Arithmetic, Box<[Term; 2]>),
    Function(Function, Vec<Term>),
    /// Lean's text for something that a proof has bound. It is never compiled.
    Bound(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Function {
    /// `if`, with this condition.
    Choice(Box<Formula>),
    Extremum(Extremum),
    Bitwise(Bitwise),
    Power,
    /// A quotient or a remainder of integers, which rounds down even for a negative divisor. Lean's `/` does not.
    Floor(Arithmetic),
    /// These two take an integer, and give a natural number.
    Abs,
    ToNat,
}

/// Where a term is calculated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Domain {
    Naturals,
    Integers,
}

impl Domain {
    pub fn type_name(self) -> &'static str {
        match self {
            Domain::Naturals => "Nat",
            Domain::Integers => "Int",
        }
    }
}

impl From<Variable> for Term {
    fn from(variable: Variable) -> Term {
        Term::Variable(variable)
    }
}

impl From<usize> for Term {
    fn from(number: usize) -> Term {
        Term::Number(number.into())
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Term {
        term.clone()
    }
}

pub(super) fn terms_of(variables: &[Variable]) -> Vec<Term> {
    variables.iter().map(|&variable| variable.into()).collect()
}

impl Term {
    pub fn then(self, operator: Arithmetic, operand: impl Into<Term>) -> Term {
        Term::Apply(operator, Box::new([self, operand.into()]))
    }

    pub fn plus(self, operand: impl Into<Term>) -> Term {
        self.then(Arithmetic::Add, operand)
    }

    pub fn times(self, operand: impl Into<Term>) -> Term {
        self.then(Arithmetic::Multiply, operand)
    }

    pub fn as_variable(&self) -> Option<Variable> {
        match self {
            Term::Variable(variable) => Some(*variable),
            _ => None,
        }
    }

    pub fn choice(condition: Formula, first: Term, second: Term) -> Term {
        Term::Function(Function::Choice(Box::new(condition)), vec![first, second])
    }

    /// That of an `if`.
    pub fn condition(&self) -> Option<&Formula> {
        match self {
            Term::Function(Function::Choice(condition), _) => Some(condition),
            _ => None,
        }
    }

    pub fn operands(&self) -> &[Term] {
        match self {
            Term::Letter(_, operands) | Term::Function(_, operands) => operands,
            Term::Apply(_, operands) => &operands[..],
            _ => &[],
        }
    }

    /// Each operand with its domain, where this term stands in `domain`.
    pub fn typed_operands(&self, domain: Domain) -> impl Iterator<Item = (&Term, Domain)> {
        let domain_at = move |place| match self {
            Term::Letter(..) | Term::Function(Function::Bitwise(_), _) => Domain::Naturals,
            Term::Function(Function::Power, _) if place == 1 => Domain::Naturals,
            Term::Function(Function::Abs | Function::ToNat, _) => Domain::Integers,
            _ => domain,
        };
        self.operands().iter().zip((0_usize..).map(domain_at))
    }

    /// The same node with as many other `operands`.
    pub fn with_operands(&self, operands: Vec<Term>) -> Term {
        match self {
            Term::Letter(word, _) => Term::Letter(*word, operands),
            Term::Apply(operator, _) => {
                Term::Apply(*operator, operands.try_into().expect("there are two"))
            }
            Term::Function(function, _) => Term::Function(function.clone(), operands),
            _ => self.clone(),
        }
    }

    /// This term and all inside it, each after its parts. Conditions are not entered.
    pub fn parts(&self) -> Vec<&Term> {
        self.operands()
            .iter()
            .flat_map(Term::parts)
            .chain([self])
            .collect()
    }

    /// The first variable that stands outside every index and condition.
    pub fn number_variable(&self) -> Option<Variable> {
        match self {
            Term::Letter(..) => None,
            _ => self
                .as_variable()
                .or_else(|| self.operands().iter().find_map(Term::number_variable)),
        }
    }

    /// Puts what `change` makes of a part in its place. Where it makes nothing, the parts inside are tried.
    pub fn mapped(&self, change: &impl Fn(&Term) -> Option<Term>) -> Term {
        change(self).unwrap_or_else(|| {
            let operands = self
                .operands()
                .iter()
                .map(|operand| operand.mapped(change))
                .collect();
            match self.condition() {
                Some(condition) => Term::Function(
                    Function::Choice(Box::new(condition.mapped(change))),
                    operands,
                ),
                None => self.with_operands(operands),
            }
        })
    }

    /// The same with the domain of each part. Conditions are not entered.
    pub fn mapped_in(
        &self,
        domain: Domain,
        change: &impl Fn(&Term, Domain) -> Option<Term>,
    ) -> Term {
        change(self, domain).unwrap_or_else(|| {
            let operands = self.typed_operands(domain);
            self.with_operands(
                operands
                    .map(|(operand, domain)| operand.mapped_in(domain, change))
                    .collect(),
            )
        })
    }

    /// `None` if it has a variable, a condition, or a letter that `letter` does not know.
    pub fn value(
        &self,
        domain: Domain,
        letter: &impl Fn(&Term) -> Option<BigInt>,
    ) -> Option<BigInt> {
        let operands = || -> Option<Vec<BigInt>> {
            let operands = self.typed_operands(domain);
            operands
                .map(|(operand, domain)| operand.value(domain, letter))
                .collect()
        };
        let value = match self {
            Term::Number(value) => value.clone(),
            Term::Apply(operator, _) => calculated(*operator, &operands()?)?,
            Term::Function(function, _) => function.value(&operands()?)?,
            _ => letter(self)?,
        };
        Some(match domain {
            Domain::Naturals => value.max(BigInt::ZERO),
            Domain::Integers => value,
        })
    }
}

/// Lean divides by 0 without an error.
fn calculated(operator: Arithmetic, operands: &[BigInt]) -> Option<BigInt> {
    match operator {
        Arithmetic::Divide if operands[1].is_zero() => Some(BigInt::ZERO),
        Arithmetic::Remainder if operands[1].is_zero() => Some(operands[0].clone()),
        _ => calculate(&operands[0], operator, &operands[1]).ok(),
    }
}

impl Function {
    fn value(&self, operands: &[BigInt]) -> Option<BigInt> {
        match self {
            Function::Choice(_) => None,
            Function::Extremum(Extremum::Min) => operands.iter().min().cloned(),
            Function::Extremum(Extremum::Max) => operands.iter().max().cloned(),
            Function::Bitwise(operation) => {
                Some(operation.of(operands[0].clone(), operands[1].clone()))
            }
            Function::Power => power(&operands[0], &operands[1]).ok(),
            Function::Floor(operator) => calculated(*operator, operands),
            Function::Abs => Some(operands[0].abs()),
            Function::ToNat => Some(operands[0].clone().max(BigInt::ZERO)),
        }
    }
}
