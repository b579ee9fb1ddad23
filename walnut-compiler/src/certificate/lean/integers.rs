//! Turns a comparison of integers into one of natural numbers: `x - 2 < y` is `x < y + 2`.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::syntax::{Formula, Function, Term};
use crate::base::diagnostic::{Result, fail};
use crate::syntax::ast::{Arithmetic, Comparison};

/// Natural numbers, each with an integer factor.
type Sum = Vec<(BigInt, Term)>;

/// The `sides` are linear, and their constant parts have been calculated.
pub(super) fn on_naturals(comparison: Comparison, [left, right]: &[Term; 2]) -> Result<Formula> {
    let difference = [summands(left)?, scaled(summands(right)?, &BigInt::from(-1))].concat();
    let (added, subtracted) = by_sign(difference);
    Ok(Formula::compare(
        total(added),
        comparison,
        total(scaled(subtracted, &BigInt::from(-1))),
    ))
}

fn scaled(sum: Sum, factor: &BigInt) -> Sum {
    sum.into_iter()
        .map(|(own, term)| (own * factor, term))
        .collect()
}

fn by_sign(sum: Sum) -> (Sum, Sum) {
    sum.into_iter()
        .partition(|(factor, _)| !factor.is_negative())
}

/// No factor is negative.
fn total(sum: Sum) -> Term {
    let multiple = |(factor, term): (BigInt, Term)| {
        if factor.is_one() {
            term
        } else {
            Term::Number(factor).times(term)
        }
    };
    sum.into_iter()
        .map(multiple)
        .reduce(Term::plus)
        .unwrap_or(0.into())
}

fn summands(term: &Term) -> Result<Sum> {
    let (operator, [left, right]) = match term {
        Term::Number(value) => return Ok(vec![(value.clone(), 1.into())]),
        Term::Apply(operator, operands) => (*operator, &**operands),
        Term::Function(Function::Floor(_), _) => {
            fail!("it divides a variable by a number that may be negative")
        }
        _ => return Ok(vec![(1.into(), term.clone())]),
    };
    Ok(match (operator, left, right) {
        (Arithmetic::Add, ..) => [summands(left)?, summands(right)?].concat(),
        (Arithmetic::Subtract, ..) => {
            [summands(left)?, scaled(summands(right)?, &BigInt::from(-1))].concat()
        }
        (Arithmetic::Multiply, Term::Number(factor), other)
        | (Arithmetic::Multiply, other, Term::Number(factor)) => scaled(summands(other)?, factor),
        // `p - q` is `p + (d-1)*q` less `d*q`. So it has the remainder of that sum, and its quotient less `q`.
        (Arithmetic::Divide | Arithmetic::Remainder, _, Term::Number(divisor))
            if divisor.is_positive() =>
        {
            let (added, subtracted) = by_sign(summands(left)?);
            let raised = total([added, scaled(subtracted.clone(), &(1 - divisor))].concat());
            let mut sum = vec![(1.into(), raised.then(operator, right))];
            if operator == Arithmetic::Divide {
                sum.extend(subtracted);
            }
            sum
        }
        _ => fail!("it multiplies or divides by a variable, or divides by 0"),
    })
}
