//! Writes an algebraic series as coefficients of a quotient.
//!
//! If `P(x, v) = 0` with `v(0) = 0`, and the derivative `P'` by `v` is a unit at the origin, then the terms of `v(x)` are
//! those of `v*v*P'/P` that have no `v`. That is Furstenberg's theorem. Another equation is brought to such a one by
//! substitutions. They keep the series in the form `(known + factor*v) / divisor`, with polynomials in `x`.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

use super::polynomial::{Polynomial, power_of};
use super::roots::{Branch, X, Y, only_root, primitive};
use super::{Coefficients, PrimePower};
use crate::base::diagnostic::{Diagnostic, Result, abridged, fail};

/// A rational function of degree `d` is recognized from `2*d` terms and so many more.
const SPARE_TERMS: usize = 16;
/// Each round gains one digit in the base of the prime.
const MOST_ROUNDS: usize = 64;

pub(super) fn coefficients(
    equation: &Polynomial,
    first_terms: &[BigInt],
    modulus: PrimePower,
    meter: &Meter,
) -> Result<Coefficients> {
    let mut rest = only_root(equation, first_terms, meter)?;
    let shown = rest.extended(terms_needed(&rest), meter)?.terms;
    if let Some(place) = shown.iter().position(|term| !modulus.is_unit(term.denom())) {
        let (term, prime) = (abridged(&shown[place].to_string()), modulus.prime);
        let message =
            format!("the coefficient at {place} is {term}, which has no remainder modulo {prime}");
        return Err(Diagnostic::error(message)
            .hinting("scale the variable so that the coefficients are integers"));
    }
    let mut form = Form::default();
    for _ in 0..MOST_ROUNDS {
        for term in std::mem::take(&mut rest.terms) {
            form.substitute(&fraction(&term), &Polynomial::variable(X), meter)?;
        }
        if modulus.is_unit(&rest.equation.coefficient(&power_of(Y, 1))) {
            let first = fraction(&rest.next_term());
            let equation = shifted(&rest.equation, &first, &Polynomial::constant(1), meter)?;
            form.substitute(&first, &Polynomial::constant(1), meter)?;
            return form.with_root_of(&equation, meter)?.if_expandable(modulus);
        }
        // The root is a multiple one modulo the prime. If it is a rational function there, that can be taken off.
        // The substitution is exact in any case, so a wrong guess of that function only fails to help.
        let terms = rest.extended(terms_needed(&rest), meter)?.terms;
        let Some(approximation) = rational_modulo_prime(&terms, modulus, meter)? else {
            break;
        };
        let prime = Polynomial::constant(modulus.prime);
        rest.equation = shifted(&rest.equation, &approximation, &prime, meter)?;
        form.substitute(&approximation, &prime, meter)?;
    }
    fail!(
        "modulo {} this series is a multiple root of its equation, in a way that is not resolved",
        modulus.prime
    )
}

fn terms_needed(branch: &Branch) -> usize {
    2 * narrow::<usize>(branch.equation.degree(X)) + SPARE_TERMS
}

/// A numerator and a denominator.
type Fraction = (Polynomial, Polynomial);

fn fraction(number: &BigRational) -> Fraction {
    [number.numer(), number.denom()]
        .map(|part| Polynomial::constant(part.clone()))
        .into()
}

/// The equation of `v`, where the unknown of this one is `start + scale*v`.
fn shifted(
    equation: &Polynomial,
    start: &Fraction,
    scale: &Polynomial,
    meter: &Meter,
) -> MeteredResult<Polynomial> {
    let rest = scale
        .times(&start.1, meter)?
        .times(&Polynomial::variable(Y), meter)?;
    primitive(
        equation.substituted(Y, (&start.0.plus(&rest), &start.1), meter)?,
        meter,
    )
}

struct Form {
    known: Polynomial,
    factor: Polynomial,
    divisor: Polynomial,
}

impl Default for Form {
    fn default() -> Self {
        Form {
            known: Polynomial::default(),
            factor: Polynomial::constant(1),
            divisor: Polynomial::constant(1),
        }
    }
}

impl Form {
    /// Puts `start + scale*v` for `v`.
    fn substitute(
        &mut self,
        start: &Fraction,
        scale: &Polynomial,
        meter: &Meter,
    ) -> MeteredResult<()> {
        let added = self.factor.times(&start.0, meter)?;
        self.known = self.known.times(&start.1, meter)?.plus(&added);
        self.factor = self.factor.times(scale, meter)?.times(&start.1, meter)?;
        self.divisor = self.divisor.times(&start.1, meter)?;
        Ok(())
    }

    /// For the `v` that solves `equation`, as the theorem needs it.
    fn with_root_of(&self, equation: &Polynomial, meter: &Meter) -> MeteredResult<Coefficients> {
        let terms = equation.0.iter();
        let numerator: Polynomial = terms
            .map(|(monomial, factor)| (*monomial, factor * monomial[Y]))
            .collect();
        let denominator = equation.over_monomial(&power_of(Y, 1), meter)?;
        let known = self.known.times(&denominator, meter)?;
        Ok(Coefficients {
            numerator: known.plus(&self.factor.times(&numerator, meter)?),
            denominator: denominator.times(&self.divisor, meter)?,
            indices: vec!["n".to_string()],
        })
    }
}

/// A rational function of low degree whose series begins with the `terms` modulo the prime. Its denominator is the
/// shortest recurrence, which the algorithm of Berlekamp and Massey finds.
fn rational_modulo_prime(
    terms: &[BigRational],
    modulus: PrimePower,
    meter: &Meter,
) -> MeteredResult<Option<Fraction>> {
    if !terms.iter().all(|term| modulus.is_unit(term.denom())) {
        return Ok(None);
    }
    let prime = &BigInt::from(modulus.prime);
    let quotient = |top: &BigInt, bottom: &BigInt| {
        (top * bottom.modinv(prime).expect("it is a unit")).mod_floor(prime)
    };
    let numbered = (0..).zip(terms);
    let series: Polynomial = numbered
        .map(|(place, term)| (power_of(X, place), quotient(term.numer(), term.denom())))
        .collect();
    let reduced =
        |polynomial: Polynomial| polynomial.map(|coefficient| coefficient.mod_floor(prime));
    let (mut denominator, mut correction) = (Polynomial::constant(1), Polynomial::constant(1));
    let mut length = 0;
    for place in 0..narrow::<i32>(terms.len()) {
        correction = correction.times(&Polynomial::variable(X), meter)?;
        let error = denominator
            .times(&series, meter)?
            .coefficient(&power_of(X, place))
            .mod_floor(prime);
        if error.is_zero() {
            continue;
        }
        let corrected =
            reduced(denominator.minus(&correction.map(|coefficient| coefficient * &error)));
        if length <= place / 2 {
            correction = denominator.map(|coefficient| quotient(coefficient, &error));
            length = place.strict_sub(length).strict_add(1);
        }
        denominator = corrected;
    }
    let mut numerator = reduced(denominator.times(&series, meter)?);
    numerator.0.retain(|monomial, _| monomial[X] < length);
    let is_confirmed = 2 * narrow::<usize>(length) + SPARE_TERMS / 2 <= terms.len();
    Ok(is_confirmed.then_some((numerator, denominator)))
}
