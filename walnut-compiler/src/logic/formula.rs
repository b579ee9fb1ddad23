//! The tree that lowering produces, and that both evaluators read.
//!
//! A formula differs from the syntax tree in four ways. Names have become variables, automata and
//! systems. Arithmetic on constants has been done. Terms and formulas have different types,
//! although the parser cannot tell them apart. And `terms` has written out functions, choices and
//! bits, so that only Walnut's own forms are left.

use std::collections::BTreeSet;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;
use walnut_automata::numeration::{Automaton, System};

use super::Var;
use crate::base::diagnostic::{At, Result, Span, fail};
use crate::base::limits;
use crate::syntax::ast::{Arithmetic, Bitwise, Comparison, Connective, Quantifier};

/// A decimal digit takes a little under 10/3 bits.
pub(super) const MOST_CONSTANT_BITS: u64 = limits::CONSTANT_DIGITS as u64 * 10 / 3;

pub(crate) enum Argument {
    /// A predicate, which stands for its one free variable.
    Formula(Formula),
    /// A term, with the system that is in force where it stands.
    Term(Term, Arc<System>),
}

pub(crate) struct Formula {
    pub kind: FormulaKind,
    pub span: Span,
}

pub(crate) enum FormulaKind {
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
pub(crate) struct Application {
    /// The name as messages show it, such as `$same` or `T`.
    pub name: String,
    pub automaton: Arc<Automaton>,
    pub arguments: Arc<[Argument]>,
    pub role: Role,
}

/// Why an automaton is applied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The predicate applies it as it is written.
    Written,
    /// It has been proved a function, and its last argument stands for its value.
    Function,
    /// It is the graph of this operation, and is in no library.
    Bitwise(Bitwise),
    /// It has been made from a count, and is in no library.
    Counted,
}

#[derive(Clone)]
pub(crate) struct Term {
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Clone)]
pub(crate) enum TermKind {
    Constant(BigInt),
    Variable(Var),
    Letter(Application),
    Chain(Box<Term>, Vec<Step>),
}

/// One operator of a chain of terms, with the operand on its right.
#[derive(Clone)]
pub(crate) struct Step {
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

    pub fn as_constant(&self) -> Option<&BigInt> {
        match &self.kind {
            TermKind::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// `self`, the operator, and then `operand`, calculated in `system`. Two constants give one.
    pub fn then(self, operator: Arithmetic, operand: Term, system: &Arc<System>) -> Result<Term> {
        let span = self.span.to(operand.span);
        if let Some((left, right)) = self.as_constant().zip(operand.as_constant()) {
            return Ok(Term::constant(
                calculate(left, operator, right).at(span)?,
                span,
            ));
        }
        let (first, mut steps) = match self.kind {
            // A chain in parentheses stays a term of its own, so that messages quote it whole.
            TermKind::Chain(first, steps) if first.span.start == span.start => (first, steps),
            _ => (Box::new(self), Vec::new()),
        };
        steps.push(Step {
            operator,
            system: system.clone(),
            operand,
        });
        let kind = TermKind::Chain(first, steps);
        Ok(Term { kind, span })
    }

    /// See [`Formula::visit`].
    pub fn visit<'f>(&'f self, visit: &mut impl FnMut(Piece<'f>)) {
        visit(Piece::Term(self));
        match &self.kind {
            TermKind::Constant(_) | TermKind::Variable(_) => {}
            TermKind::Letter(application) => application.visit(visit),
            TermKind::Chain(first, steps) => {
                first.visit(visit);
                for step in steps {
                    step.operand.visit(visit);
                }
            }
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
    pub fn compare(
        left: Term,
        comparison: Comparison,
        right: Term,
        system: &Arc<System>,
    ) -> Formula {
        Formula {
            span: left.span,
            kind: FormulaKind::Compare {
                left,
                comparison,
                right,
                system: system.clone(),
            },
        }
    }

    pub fn negated(self) -> Formula {
        Formula {
            span: self.span,
            kind: FormulaKind::Not(Box::new(self)),
        }
    }

    /// `E variables. self`
    pub fn exists(self, variables: Vec<Var>) -> Formula {
        if variables.is_empty() {
            return self;
        }
        Formula {
            span: self.span,
            kind: FormulaKind::Quantified(Quantifier::Exists, variables, Box::new(self)),
        }
    }

    /// The `operands` with the connective between them. There must be one at least.
    pub fn joined(connective: Connective, operands: impl IntoIterator<Item = Formula>) -> Formula {
        let mut operands = operands.into_iter();
        let first = operands.next().expect("there is an operand");
        let rest: Vec<_> = operands.map(|operand| (connective, operand)).collect();
        if rest.is_empty() {
            return first;
        }
        Formula {
            span: rest
                .iter()
                .fold(first.span, |span, (_, operand)| span.to(operand.span)),
            kind: FormulaKind::Chain(Box::new(first), rest),
        }
    }

    /// Calls `visit` on this formula and everything inside it, each before its parts.
    pub fn visit<'f>(&'f self, visit: &mut impl FnMut(Piece<'f>)) {
        visit(Piece::Formula(self));
        match &self.kind {
            FormulaKind::Compare { left, right, .. } => {
                left.visit(visit);
                right.visit(visit);
            }
            FormulaKind::Call(application) => application.visit(visit),
            FormulaKind::Not(inner)
            | FormulaKind::Reverse(inner)
            | FormulaKind::Quantified(_, _, inner) => inner.visit(visit),
            FormulaKind::Chain(first, links) => {
                first.visit(visit);
                for (_, operand) in links {
                    operand.visit(visit);
                }
            }
        }
    }

    pub fn free_variables(&self) -> BTreeSet<Var> {
        let (mut used, mut bound) = (BTreeSet::new(), BTreeSet::new());
        self.visit(&mut |piece| match piece {
            Piece::Term(Term {
                kind: TermKind::Variable(variable),
                ..
            }) => _ = used.insert(*variable),
            Piece::Formula(Formula {
                kind: FormulaKind::Quantified(_, variables, _),
                ..
            }) => bound.extend(variables),
            _ => {}
        });
        // A variable that a quantifier binds occurs nowhere else.
        used.difference(&bound).copied().collect()
    }
}

/// What [`Formula::visit`] passes.
#[derive(Clone, Copy)]
pub(crate) enum Piece<'f> {
    Formula(&'f Formula),
    Term(&'f Term),
    Application(&'f Application),
}

impl Application {
    fn visit<'f>(&'f self, visit: &mut impl FnMut(Piece<'f>)) {
        visit(Piece::Application(self));
        for argument in self.arguments.iter() {
            match argument {
                Argument::Formula(formula) => formula.visit(visit),
                Argument::Term(term, _) => term.visit(visit),
            }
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
    check_constant_bits(value.bits())?;
    Ok(value)
}

pub(crate) fn power(base: &BigInt, exponent: &BigInt) -> Result<BigInt> {
    if exponent.is_negative() {
        fail!("an exponent or a shift cannot be negative, and this is {exponent}");
    }
    // The powers of -1, 0 and 1 repeat from the first on.
    let exponent = match base.bits() {
        0 | 1 if exponent.bits() > 1 => 2 + u32::from(exponent.bit(0)),
        _ => u32::try_from(exponent).unwrap_or(u32::MAX),
    };
    check_constant_bits(
        base.bits()
            .saturating_sub(1)
            .saturating_mul(exponent.into()),
    )?;
    let value = base.pow(exponent);
    check_constant_bits(value.bits())?;
    Ok(value)
}

fn check_constant_bits(bits: u64) -> Result<()> {
    if bits > MOST_CONSTANT_BITS {
        fail!(
            "a constant may have at most {} digits",
            limits::CONSTANT_DIGITS
        );
    }
    Ok(())
}
