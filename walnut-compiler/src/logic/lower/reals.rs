//! Lowers an expression over the real numbers, such as `n*sqrt(3) - $f(n)` or `c[n]/n`.
//!
//! Its sums, products and quotients are exact. Whatever else stands in it is an *atom*, which is an integer term or a count.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use walnut_automata::numeration::System;

use super::tree::TreeWalk;
use super::{Combination, Part, Summand};
use crate::base::diagnostic::{Diagnostic, Result, Span, fail};
use crate::logic::{Piecewise, TermKind, Var};
use crate::syntax::ast::{Arithmetic, Expr, ExprKind, Irrational, Link, Operator};

/// These bound the polynomial of `root`, so that its arithmetic is quick.
const MOST_DEGREE: usize = 12;
const MOST_BITS: u64 = 1 << 10;

pub(crate) struct RealExpression {
    pub tree: Real,
    /// No variable is among them twice.
    pub atoms: Vec<Combination>,
    /// The system in force.
    pub system: Arc<System>,
}

pub(crate) struct Real {
    pub kind: RealKind,
    pub span: Span,
}

pub(crate) enum RealKind {
    Integer(BigInt),
    /// The coefficients of a polynomial, the constant first, and how many of its real roots are smaller. Without that
    /// it is the greatest.
    Root(Vec<BigRational>, Option<usize>),
    Atom(usize),
    /// Each term comes after whether it is subtracted.
    Sum(Vec<(bool, Real)>),
    /// Each factor comes after whether it divides.
    Product(Vec<(bool, Real)>),
    Power(Box<Real>, u8),
}

impl Real {
    pub fn is_one_atom(&self) -> bool {
        match &self.kind {
            RealKind::Sum(terms) => matches!(&terms[..], [(_, only)] if only.is_one_atom()),
            kind => matches!(kind, RealKind::Atom(_)),
        }
    }
}

impl Combination {
    fn as_term(&self) -> Option<&Piecewise> {
        match &self.summands[..] {
            [
                Summand {
                    factor,
                    part: Part::Term(term, _),
                    ..
                },
            ] if factor.is_one() => Some(term),
            _ => None,
        }
    }

    /// Whether it is more than one term of a predicate.
    pub fn has_count(&self) -> bool {
        self.as_term().is_none()
    }

    /// The variable, if it is no more than that.
    pub fn as_variable(&self) -> Option<Var> {
        match self.as_term()?.as_plain()?.kind {
            TermKind::Variable(variable) => Some(variable),
            _ => None,
        }
    }
}

/// Whether an irrational number is one of the things that `expr` adds and multiplies.
pub(super) fn is_irrational(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Irrational(..) => true,
        ExprKind::Negate(_) | ExprKind::Chain(..) => expr.operands().any(is_irrational),
        _ => false,
    }
}

/// Fails if the `expression` has a free variable that the `predicate` lacks.
pub(super) fn check_variables(expression: &Expr, predicate: &Expr) -> Result<()> {
    let (own, known) = (expression.free_variables(), predicate.free_variables());
    for part in expression.parts() {
        if let ExprKind::Variable(name) = &part.kind
            && own.contains(&**name)
            && !known.contains(&**name)
        {
            let error =
                Diagnostic::error(format!("`{name}` is not a free variable of the predicate"));
            return Err(error
                .at(part.span)
                .hinting("the bounds are over the values of those"));
        }
    }
    Ok(())
}

/// The operands of a chain of two operators, each after whether it follows the `inverse` one.
fn operands<'e>(
    first: &'e Expr,
    links: &'e [Link],
    [direct, inverse]: [Arithmetic; 2],
) -> Option<Vec<(bool, &'e Expr)>> {
    let operand = |link: &'e Link| match link.operator {
        Operator::Arithmetic(operator) if operator == direct || operator == inverse => {
            Some((operator == inverse, &link.operand))
        }
        _ => None,
    };
    [Some((false, first))]
        .into_iter()
        .chain(links.iter().map(operand))
        .collect()
}

impl TreeWalk<'_> {
    /// The first of the `sides` minus the others.
    pub fn real_expression(&mut self, sides: &[&Expr], span: Span) -> Result<RealExpression> {
        let mut atoms = Vec::new();
        let sides_read = sides
            .iter()
            .enumerate()
            .map(|(place, side)| Ok((place > 0, self.real(side, &mut atoms)?)));
        let kind = RealKind::Sum(sides_read.collect::<Result<_>>()?);
        Ok(RealExpression {
            tree: Real { kind, span },
            atoms,
            system: self.system(sides[0].ambient)?,
        })
    }

    fn real(&mut self, expr: &Expr, atoms: &mut Vec<Combination>) -> Result<Real> {
        let mut each = |operands: Vec<(bool, &Expr)>| -> Result<Vec<_>> {
            operands
                .into_iter()
                .map(|(is_inverse, operand)| Ok((is_inverse, self.real(operand, atoms)?)))
                .collect()
        };
        let kind = match &expr.kind {
            ExprKind::Negate(operand) => RealKind::Sum(each(vec![(true, operand)])?),
            ExprKind::Chain(first, links)
                if let Some(terms) =
                    operands(first, links, [Arithmetic::Add, Arithmetic::Subtract]) =>
            {
                RealKind::Sum(each(terms)?)
            }
            ExprKind::Chain(first, links)
                if let Some(factors) =
                    operands(first, links, [Arithmetic::Multiply, Arithmetic::Divide]) =>
            {
                RealKind::Product(each(factors)?)
            }
            ExprKind::Chain(base, links)
                if links[0].operator == Operator::Power
                    && !matches!(base.kind, ExprKind::Number(_)) =>
            {
                let exponent = self.constant(&links[0].operand)?;
                let Ok(exponent) = u8::try_from(exponent) else {
                    fail!(links[0].operand.span => "this exponent must be from 0 to {}", u8::MAX);
                };
                RealKind::Power(Box::new(self.real(base, atoms)?), exponent)
            }
            ExprKind::Irrational(function, arguments) => self.root(*function, arguments)?,
            _ => self.atom(expr, atoms)?,
        };
        Ok(Real {
            kind,
            span: expr.span,
        })
    }

    fn atom(&mut self, expr: &Expr, atoms: &mut Vec<Combination>) -> Result<RealKind> {
        let atom = self.combination(expr)?;
        if let Some(value) = super::combination::constant_of(&atom.summands) {
            return Ok(RealKind::Integer(value));
        }
        let is_same = |other: &Combination| {
            atom.as_variable().is_some() && other.as_variable() == atom.as_variable()
        };
        Ok(RealKind::Atom(
            atoms.iter().position(is_same).unwrap_or_else(|| {
                atoms.push(atom);
                atoms.len() - 1
            }),
        ))
    }

    fn root(&mut self, function: Irrational, arguments: &[Expr]) -> Result<RealKind> {
        let inner = &arguments[0];
        let mut names = inner.free_variables().into_iter();
        if function == Irrational::SquareRoot {
            if let Some(name) = names.next() {
                fail!(inner.span => "`sqrt` takes a constant, and `{name}` is a variable");
            }
            let square = self.polynomial(inner)?.pop().unwrap_or_default();
            if square < BigRational::zero() {
                fail!(inner.span => "the square root of {square} is not real");
            }
            return Ok(RealKind::Root(
                vec![-square, BigRational::zero(), BigRational::one()],
                None,
            ));
        }
        let polynomial = self.polynomial(inner)?;
        if names.len() != 1 || polynomial.len() < 2 {
            let error =
                Diagnostic::error("`root` takes a polynomial in one variable").at(inner.span);
            return Err(error.hinting("`root(x^3 - 3*x + 1)` is its greatest real root, and `root(x^3 - 3*x + 1, 1)` its least"));
        }
        let Some(place) = arguments.get(1) else {
            return Ok(RealKind::Root(polynomial, None));
        };
        match usize::try_from(self.constant(place)? - 1) {
            Ok(smaller) => Ok(RealKind::Root(polynomial, Some(smaller))),
            Err(_) => {
                fail!(place.span => "the real roots are numbered from 1, in increasing order")
            }
        }
    }

    /// The coefficients of `expr`, the constant first and the last not zero. All its variables count as one.
    fn polynomial(&mut self, expr: &Expr) -> Result<Vec<BigRational>> {
        let mut value = match &expr.kind {
            ExprKind::Number(number) => vec![number.clone().into()],
            ExprKind::Variable(_) => vec![BigRational::zero(), BigRational::one()],
            ExprKind::Negate(operand) => {
                self.polynomial(operand)?.iter().map(|each| -each).collect()
            }
            ExprKind::Chain(first, links) => {
                let mut value = self.polynomial(first)?;
                for link in links {
                    value = calculated(value, link, &self.polynomial(&link.operand)?)?;
                }
                value
            }
            _ => fail!(expr.span => "only rational numbers can stand under a root"),
        };
        while value.pop_if(|last| last.is_zero()).is_some() {}
        Ok(value)
    }
}

fn calculated(
    mut left: Vec<BigRational>,
    link: &Link,
    right: &[BigRational],
) -> Result<Vec<BigRational>> {
    let product = |left: &[BigRational], right: &[BigRational]| {
        let term = |power: usize| {
            left.iter()
                .enumerate()
                .filter_map(|(low, each)| Some(each * right.get(power.checked_sub(low)?)?))
                .sum()
        };
        let product: Vec<BigRational> = (0..(left.len() + right.len()).saturating_sub(1))
            .map(term)
            .collect();
        let is_long = |each: &BigRational| each.numer().bits().max(each.denom().bits()) > MOST_BITS;
        if product.len() > MOST_DEGREE + 1 || product.iter().any(is_long) {
            fail!(link.span => "under a root, the degree may be at most {MOST_DEGREE}, and a number may have at most {MOST_BITS} bits");
        }
        Ok(product)
    };
    match (link.operator, right) {
        (Operator::Arithmetic(operator @ (Arithmetic::Add | Arithmetic::Subtract)), _) => {
            left.resize(left.len().max(right.len()), BigRational::zero());
            for (entry, other) in left.iter_mut().zip(right) {
                *entry += if operator == Arithmetic::Add {
                    other.clone()
                } else {
                    -other
                };
            }
            product(&left, &[BigRational::one()])
        }
        (Operator::Arithmetic(Arithmetic::Multiply), _) => product(&left, right),
        (Operator::Arithmetic(Arithmetic::Divide), [divisor]) => product(&left, &[divisor.recip()]),
        (Operator::Power, []) => Ok(vec![BigRational::one()]),
        (Operator::Power, [exponent])
            if exponent.is_integer()
                && let Ok(exponent) = u8::try_from(exponent.numer()) =>
        {
            (0..exponent).try_fold(vec![BigRational::one()], |power, _| product(&power, &left))
        }
        _ => {
            fail!(link.span => "under a root, only `+`, `-`, `*`, division by a number other than 0, and small whole powers can stand")
        }
    }
}
