//! Expressions as a mathematician types them, for `beatty` and `series`: `(1+sqrt(5))/2`, `y = 1 + x*y^2`.
//!
//! Predicates have another grammar, in which `^` is a connective and `/` rounds down.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::Cursor;
use crate::base::diagnostic::{Diagnostic, Result, Span, fail};
use crate::base::limits;

const SIGNS: [(&str, bool); 2] = [("+", false), ("-", true)];

pub(crate) struct Algebraic {
    pub kind: Kind,
    pub span: Span,
}

pub(crate) enum Kind {
    Number(BigRational),
    Variable(String),
    SquareRoot(Box<Algebraic>),
    /// Each term comes after whether it is subtracted.
    Sum(Vec<(bool, Algebraic)>),
    /// Each factor comes after whether it divides.
    Product(Vec<(bool, Algebraic)>),
    /// The base and the exponent.
    Power(Box<[Algebraic; 2]>),
}

/// The expression at `span`, and the right side too if it is an equation.
pub(crate) fn parse_equation(text: &str, span: Span) -> Result<(Algebraic, Option<Algebraic>)> {
    let cursor = &mut Cursor::quoted(text, span);
    let left = sum(cursor, 0)?;
    let right = if cursor.eat("==") || cursor.eat("=") {
        Some(sum(cursor, 0)?)
    } else {
        None
    };
    if !cursor.at_end() {
        return Err(missing_operator(cursor));
    }
    Ok((left, right))
}

fn missing_operator(cursor: &mut Cursor) -> Diagnostic {
    let is_factor = cursor.sees_name() || cursor.sees_digit() || cursor.sees("(");
    let hint = is_factor.then(|| "a product needs its `*`, as in `2*x*(1+x)`".to_string());
    cursor.expected("an operator").with_hint(hint)
}

fn sum(cursor: &mut Cursor, depth: usize) -> Result<Algebraic> {
    let start = cursor.skip();
    if depth > limits::NESTING {
        fail!(cursor.since(start) => "this is nested more than {} deep", limits::NESTING);
    }
    let mut terms = vec![(false, product(cursor, depth)?)];
    while let Some(is_subtracted) = cursor.eat_one_of(&SIGNS) {
        terms.push((is_subtracted, product(cursor, depth)?));
    }
    Ok(chain(terms, Kind::Sum))
}

fn product(cursor: &mut Cursor, depth: usize) -> Result<Algebraic> {
    let mut factors = vec![(false, signed(cursor, depth, power)?)];
    while let Some(divides) = cursor.eat_one_of(&[("*", false), ("/", true)]) {
        factors.push((divides, signed(cursor, depth, power)?));
    }
    Ok(chain(factors, Kind::Product))
}

fn chain(
    mut operands: Vec<(bool, Algebraic)>,
    kind: fn(Vec<(bool, Algebraic)>) -> Kind,
) -> Algebraic {
    if operands.len() == 1 {
        return operands.remove(0).1;
    }
    Algebraic {
        span: operands[0].1.span.to(operands[operands.len() - 1].1.span),
        kind: kind(operands),
    }
}

fn signed(
    cursor: &mut Cursor,
    depth: usize,
    operand: fn(&mut Cursor, usize) -> Result<Algebraic>,
) -> Result<Algebraic> {
    let start = cursor.skip();
    let mut is_negated = false;
    while let Some(is_minus) = cursor.eat_one_of(&SIGNS) {
        is_negated ^= is_minus;
    }
    let operand = operand(cursor, depth)?;
    if !is_negated {
        return Ok(operand);
    }
    Ok(Algebraic {
        span: Span::new(start, operand.span.end),
        kind: Kind::Sum(vec![(true, operand)]),
    })
}

fn power(cursor: &mut Cursor, depth: usize) -> Result<Algebraic> {
    let base = atom(cursor, depth)?;
    if !cursor.eat("^") && !cursor.eat("**") {
        return Ok(base);
    }
    let exponent = signed(cursor, depth, atom)?;
    Ok(Algebraic {
        span: base.span.to(exponent.span),
        kind: Kind::Power(Box::new([base, exponent])),
    })
}

fn atom(cursor: &mut Cursor, depth: usize) -> Result<Algebraic> {
    let start = cursor.skip();
    let kind = if cursor.sees_digit() {
        Kind::Number(decimal(cursor)?)
    } else if cursor.sees("(") {
        in_parentheses(cursor, depth)?.kind
    } else {
        let name = cursor.name("a number, a variable or `(`")?;
        match (name.text.as_str(), cursor.sees("(")) {
            ("sqrt", _) => Kind::SquareRoot(Box::new(in_parentheses(cursor, depth)?)),
            (other, true) if other.len() > 1 => {
                fail!(name.span => "the only function here is `sqrt`")
            }
            _ => Kind::Variable(name.text),
        }
    };
    let span = cursor.since(start);
    Ok(Algebraic { kind, span })
}

fn in_parentheses(cursor: &mut Cursor, depth: usize) -> Result<Algebraic> {
    cursor.expect("(")?;
    let inner = sum(cursor, depth + 1)?;
    if cursor.at_end() {
        cursor.expect(")")?;
    }
    if !cursor.eat(")") {
        return Err(missing_operator(cursor));
    }
    Ok(inner)
}

/// `12` or `0.25`, which is exact.
fn decimal(cursor: &mut Cursor) -> Result<BigRational> {
    let start = cursor.skip();
    let whole = cursor.digits().unwrap_or_default();
    let mut fraction = "";
    if cursor.rest().starts_with('.') && cursor.eat(".") {
        fraction = cursor.digits().ok_or_else(|| cursor.expected("a digit"))?;
    }
    if whole.len() + fraction.len() > limits::CONSTANT_DIGITS {
        fail!(cursor.since(start) => "a constant may have at most {} digits", limits::CONSTANT_DIGITS);
    }
    let digits: BigInt = [whole, fraction].concat().parse().expect("they are digits");
    Ok(BigRational::new(
        digits,
        num_traits::pow(10.into(), fraction.len()),
    ))
}
