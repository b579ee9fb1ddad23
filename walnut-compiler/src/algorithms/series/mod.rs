//! The coefficients of a power series modulo a prime power, as a word.
//!
//! Each kind of series is brought to one form, the [`Coefficients`] of a quotient of Laurent polynomials. Those have a
//! linear `scheme`, whose vectors are the states of the word. `docs/proofs.md` has the argument.
//!
//! | File | Job |
//! |---|---|
//! | `polynomial` | Laurent polynomials in several variables |
//! | `reading` | From an expression to polynomials |
//! | `roots` | The power series that solve an equation, over the rationals |
//! | `algebraic` | One of those as coefficients of a quotient, by Furstenberg's theorem |
//! | `scheme` | The matrices that read one digit, and the word |
//! | `module` | Linear algebra modulo a prime power |

mod algebraic;
mod module;
mod polynomial;
mod reading;
mod roots;
mod scheme;

pub(crate) use module::PrimePower;
use num_bigint::BigInt;
use polynomial::Polynomial;
use reading::{Reader, Value};
pub(crate) use scheme::word;
use walnut_automata::meter::Meter;

use crate::base::diagnostic::{At, Diagnostic, Result, fail};
use crate::syntax::algebra::Algebraic;

/// The coefficients in `numerator/denominator` of the monomials that have only the `indices`.
///
/// The denominator has a constant term, and each of its other monomials has an index and no negative power of one. So the
/// quotient can be expanded as a geometric series.
pub(crate) struct Coefficients {
    numerator: Polynomial,
    denominator: Polynomial,
    /// The first variables, by their names.
    pub indices: Vec<String>,
}

/// A coefficient is a sum of multiples of earlier ones, and of a constant at a few indices.
#[cfg(feature = "certificates")]
pub(crate) struct Recurrence {
    /// How far back each is in each index, and its factor.
    pub earlier: Vec<(Vec<u32>, u32)>,
    pub added: Vec<(Vec<u32>, u32)>,
}

impl Coefficients {
    /// Of an equation, a rational function, or the constant terms of a power. The series begins with the `first_terms`.
    pub fn of(
        (left, right): &(Algebraic, Option<Algebraic>),
        first_terms: &[BigInt],
        modulus: PrimePower,
        meter: &Meter,
    ) -> Result<Coefficients> {
        if let Some(right) = right {
            let equation = Reader::equation(left, right, meter)?;
            return algebraic::coefficients(&equation, first_terms, modulus, meter)
                .at(left.span.to(right.span));
        }
        if !first_terms.is_empty() {
            fail!(left.span => "first terms choose among the roots of an equation, and this is none");
        }
        let reader = Reader::of(left, meter)?;
        let value = reader.value(left)?;
        let coefficients = if reader.exponents.is_empty() {
            rational(value, reader.variables, meter)
        } else {
            constant_terms(value, reader.exponents, meter)
        };
        coefficients
            .and_then(|found| found.if_expandable(modulus))
            .at(left.span)
    }

    /// If all the variables are indices, the recurrence that the denominator gives.
    #[cfg(feature = "certificates")]
    pub fn recurrence(&self, modulus: PrimePower) -> Option<Recurrence> {
        let inverse = modulus.inverse(modulus.residue(&self.denominator.constant_term()));
        let terms = |polynomial: &Polynomial, factor: BigInt| -> Option<Vec<(Vec<u32>, u32)>> {
            let term = |(monomial, coefficient): (&polynomial::Monomial, &BigInt)| {
                let (of_indices, others) = monomial.split_at(self.indices.len());
                let exponents = of_indices
                    .iter()
                    .map(|exponent| exponent.unsigned_abs())
                    .collect();
                others
                    .iter()
                    .all(|&exponent| exponent == 0)
                    .then(|| (exponents, modulus.residue(&(coefficient * &factor))))
            };
            polynomial.0.iter().map(term).collect()
        };
        let earlier = self
            .denominator
            .minus(&Polynomial::constant(self.denominator.constant_term()));
        Some(Recurrence {
            earlier: terms(&earlier, -BigInt::from(inverse))?,
            added: terms(&self.numerator, inverse.into())?,
        })
    }

    fn if_expandable(mut self, modulus: PrimePower) -> Result<Coefficients> {
        polynomial::cancel_content(&mut [&mut self.numerator, &mut self.denominator]);
        let constant = self.denominator.constant_term();
        if !modulus.is_unit(&constant) {
            let prime = modulus.prime;
            let message =
                format!("the expansion divides by {constant}, which has no inverse modulo {prime}");
            let hint =
                "cancel common factors, or scale a variable so that the coefficients are integers";
            return Err(Diagnostic::error(message).hinting(hint));
        }
        Ok(self)
    }
}

fn rational(value: Value, variables: Vec<String>, meter: &Meter) -> Result<Coefficients> {
    if variables.is_empty() {
        fail!("a series needs a variable");
    }
    let lowest = value.denominator.lowest_exponents();
    let numerator = value.numerator.over_monomial(&lowest, meter)?;
    let denominator = value.denominator.over_monomial(&lowest, meter)?;
    if numerator
        .lowest_exponents()
        .iter()
        .any(|&exponent| exponent < 0)
        || denominator.constant_term() == BigInt::ZERO
    {
        let error = Diagnostic::error(
            "this is no power series: its denominator is 0 where the variables are",
        );
        return Err(error
            .hinting("for the constant terms of a Laurent polynomial's powers, raise it to `n`"));
    }
    Ok(Coefficients {
        numerator,
        denominator,
        indices: variables,
    })
}

/// The constant term of `P^n * Q` is the coefficient of `t^n` in `Q/(1 - t*P)`.
fn constant_terms(value: Value, exponents: Vec<String>, meter: &Meter) -> Result<Coefficients> {
    let (mut numerator, mut denominator) = value.as_laurent(meter)?;
    for (place, base) in value.bases.iter().enumerate() {
        let (base, scale) = base.as_laurent(meter)?;
        let marked = base.times(&Polynomial::variable(place), meter)?;
        numerator = numerator.times(&scale, meter)?;
        denominator = denominator.times(&scale.minus(&marked), meter)?;
    }
    Ok(Coefficients {
        numerator,
        denominator,
        indices: exponents,
    })
}
