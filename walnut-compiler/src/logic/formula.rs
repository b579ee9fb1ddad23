//! A predicate with its names resolved, its constants folded, and its terms told from its formulas.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;

use crate::base::diagnostic::{Result, Span, fail};
use crate::base::limits;
use crate::numeration::{Automaton, System};
use crate::syntax::ast::{Arithmetic, Comparison, Connective, Quantifier};

/// Each quantifier binds variables of its own, so no two variables share a number.
pub(crate) type Var = u32;

pub(crate) enum Expression {
    Formula(Formula),
    /// With the system in force where it stands.
    Term(Term, Arc<System>),
}

pub(crate) struct Formula {
    pub(super) kind: FormulaKind,
    pub span: Span,
}

pub(super) enum FormulaKind {
    Compare {
        left: Term,
        comparison: Comparison,
        right: Term,
        system: Arc<System>,
    },
    Call(Application),
    Not(Box<Formula>),
    Reverse(Box<Formula>),
    Quantified(Quantifier, Vec<Var>, Box<Formula>),
    Chain(Box<Formula>, Vec<(Connective, Formula)>),
}

/// A call, or a letter of a word.
#[derive(Clone)]
pub(super) struct Application {
    pub name: String,
    pub automaton: Arc<Automaton>,
    pub arguments: Arc<[Expression]>,
}

#[derive(Clone)]
pub(crate) struct Term {
    pub(super) kind: TermKind,
    pub span: Span,
}

#[derive(Clone)]
pub(super) enum TermKind {
    Constant(BigInt),
    Variable(Var),
    Letter(Application),
    Chain(Box<Term>, Vec<Step>),
}

#[derive(Clone)]
pub(super) struct Step {
    pub operator: Arithmetic,
    pub system: Arc<System>,
    pub operand: Term,
}

impl Term {
    pub fn constant(value: BigInt, span: Span) -> Term {
        Term {
            kind: TermKind::Constant(value),
            span,
        }
    }

    pub fn variable(variable: Var, span: Span) -> Term {
        Term {
            kind: TermKind::Variable(variable),
            span,
        }
    }
}

impl Formula {
    pub fn equation(left: Term, right: Term, system: Arc<System>) -> Formula {
        Formula {
            span: left.span,
            kind: FormulaKind::Compare {
                left,
                comparison: Comparison::Equal,
                right,
                system,
            },
        }
    }
}

/// Arithmetic over the integers; division rounds down.
pub(super) fn calculate(left: &BigInt, operator: Arithmetic, right: &BigInt) -> Result<BigInt> {
    let value = match operator {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide if *right == BigInt::ZERO => fail!("division by zero"),
        Arithmetic::Divide => left.div_floor(right),
    };
    if value.bits() as usize > limits::CONSTANT_DIGITS * 10 / 3 {
        fail!(
            "a constant may have at most {} digits",
            limits::CONSTANT_DIGITS
        );
    }
    Ok(value)
}
