//! The tree that lowering produces, and that both evaluators read.
//!
//! A formula differs from the syntax tree in three ways. Names have become variables, automata and
//! systems. Arithmetic on constants has been done. And terms and formulas have different types,
//! although the parser cannot tell them apart.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use walnut_automata::numeration::{Automaton, System};

use super::Var;
use crate::base::diagnostic::{Result, Span, fail};
use crate::base::limits;
use crate::syntax::ast::{Arithmetic, Comparison, Connective, Quantifier};

/// A decimal digit takes a little under 10/3 bits.
pub(super) const MOST_CONSTANT_BITS: u64 = limits::CONSTANT_DIGITS as u64 * 10 / 3;

pub(crate) enum Expression {
    Formula(Formula),
    /// A term, with the system that is in force where it stands.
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
    /// A run of connectives, which are applied from left to right. It is stored flat, so that a
    /// long run is not a deep tree.
    Chain(Box<Formula>, Vec<(Connective, Formula)>),
}

/// A call, or a letter of a word.
#[derive(Clone)]
pub(super) struct Application {
    /// The name as messages show it, such as `$same` or `T`.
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

/// One operator of a chain of terms, with the operand on its right.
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

    /// `self`, the operator, and then `operand`, calculated in `system`.
    pub fn then(self, operator: Arithmetic, operand: Term, system: &Arc<System>) -> Term {
        let step = Step {
            operator,
            system: system.clone(),
            operand,
        };
        Term {
            span: self.span,
            kind: TermKind::Chain(Box::new(self), vec![step]),
        }
    }

    /// Whether a variable occurs in it, other than in an index.
    pub(super) fn has_numbers(&self) -> bool {
        match &self.kind {
            TermKind::Variable(_) => true,
            TermKind::Constant(_) | TermKind::Letter(_) => false,
            TermKind::Chain(first, steps) => {
                first.has_numbers() || steps.iter().any(|step| step.operand.has_numbers())
            }
        }
    }
}

impl Formula {
    /// Says that `term` has this value.
    pub fn has_value(term: &Term, value: BigInt, system: &Arc<System>) -> Formula {
        let constant = Term::constant(value, term.span);
        Formula::equation(term.clone(), constant, system.clone())
    }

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
pub(crate) fn calculate(left: &BigInt, operator: Arithmetic, right: &BigInt) -> Result<BigInt> {
    let value = match operator {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide | Arithmetic::Remainder if *right == BigInt::ZERO => {
            fail!("division by zero")
        }
        Arithmetic::Divide => left.div_floor(right),
        Arithmetic::Remainder => left.mod_floor(right),
    };
    if value.bits() > MOST_CONSTANT_BITS {
        fail!(
            "a constant may have at most {} digits",
            limits::CONSTANT_DIGITS
        );
    }
    Ok(value)
}
