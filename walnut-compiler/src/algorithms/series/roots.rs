//! The power series with rational coefficients that solve `P(x, y) = 0`, by Newton's method.
//!
//! The first coefficient `c` is a root of `P(0, y)`. Putting `c + x*y` for `y`, and dividing by a power of `x`, gives the
//! equation of the rest. Once `c` is a simple root, each later one is too, and the series is determined.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

use super::polynomial::{Polynomial, cancel_content, power_of};
use crate::algorithms::reals::{self, RealRoot};
use crate::base::diagnostic::{Diagnostic, Result, abridged, fail};

pub(super) const X: usize = 0;
pub(super) const Y: usize = 1;
/// So many terms of each series are shown, where there are several.
const TERMS_SHOWN: usize = 4;

/// A series that begins with the `terms`. The rest of it, over a power of `x`, solves the `equation`.
#[derive(Clone)]
pub(super) struct Branch {
    pub terms: Vec<BigRational>,
    pub equation: Polynomial,
}

impl Branch {
    /// Whether the rest has just one first coefficient, as a simple root.
    pub fn is_determined(&self) -> bool {
        self.equation.part(X, 0).degree(Y) == 1
    }

    /// The first coefficient of the rest, if that [is determined](Self::is_determined).
    pub fn next_term(&self) -> BigRational {
        BigRational::new(
            -self.equation.constant_term(),
            self.equation.coefficient(&power_of(Y, 1)),
        )
    }

    pub fn after(&self, term: BigRational, meter: &Meter) -> MeteredResult<Branch> {
        let denominator = Polynomial::constant(term.denom().clone());
        let rest = Polynomial::variable(X).times(&Polynomial::variable(Y), meter)?;
        let numerator = rest
            .times(&denominator, meter)?
            .plus(&Polynomial::constant(term.numer().clone()));
        let equation = self
            .equation
            .substituted(Y, (&numerator, &denominator), meter)?;
        Ok(Branch {
            terms: [&self.terms[..], &[term]].concat(),
            equation: primitive(equation, meter)?,
        })
    }

    /// The same series with at least so many terms. It must be determined.
    pub fn extended(&self, terms: usize, meter: &Meter) -> MeteredResult<Branch> {
        let mut branch = self.clone();
        while branch.terms.len() < terms {
            branch = branch.after(branch.next_term(), meter)?;
        }
        Ok(branch)
    }
}

/// Without a constant factor or a factor `x`.
pub(super) fn primitive(equation: Polynomial, meter: &Meter) -> MeteredResult<Polynomial> {
    let mut equation =
        equation.over_monomial(&power_of(X, equation.lowest_exponents()[X]), meter)?;
    cancel_content(&mut [&mut equation]);
    Ok(equation)
}

/// The one series that solves the `equation` and begins with the `first_terms`. It is determined.
pub(super) fn only_root(
    equation: &Polynomial,
    first_terms: &[BigInt],
    meter: &Meter,
) -> Result<Branch> {
    // Two different roots agree on fewer terms than the degree of the discriminant.
    let [in_x, in_y] = [X, Y].map(|variable| narrow::<usize>(equation.degree(variable)));
    let most_shared = 2 * in_x * in_y + 1;
    let mut pending = vec![Branch {
        terms: Vec::new(),
        equation: equation.clone(),
    }];
    let mut found = Vec::new();
    let is_given = |place: usize, term: &BigRational| {
        first_terms
            .get(place)
            .is_none_or(|given| *term == given.clone().into())
    };
    while let Some(branch) = pending.pop() {
        if branch.is_determined() {
            let terms = branch.extended(first_terms.len(), meter)?.terms;
            if terms
                .iter()
                .enumerate()
                .all(|(place, term)| is_given(place, term))
            {
                found.push(branch);
            }
            continue;
        }
        if branch.terms.len() > most_shared {
            fail!("this equation has a repeated factor; give that factor alone");
        }
        let at_zero = branch.equation.part(X, 0);
        let coefficients =
            (0..=at_zero.degree(Y)).map(|exponent| at_zero.coefficient(&power_of(Y, exponent)));
        for root in rational_roots(&Vec::from_iter(coefficients), meter)? {
            if is_given(branch.terms.len(), &root) {
                pending.push(branch.after(root, meter)?);
            }
        }
    }
    if found.len() > 1 {
        return Err(several(&found, meter)?);
    }
    found.pop().ok_or_else(|| match first_terms {
        [] => Diagnostic::error("no power series with rational coefficients solves this equation")
            .hinting("if its roots have negative or fractional powers of the variable, substitute those away"),
        _ => Diagnostic::error("no power series that solves this equation begins with these terms"),
    })
}

fn several(roots: &[Branch], meter: &Meter) -> MeteredResult<Diagnostic> {
    let shown = roots
        .iter()
        .map(|root| root.terms.len())
        .fold(TERMS_SHOWN, usize::max);
    let mut beginnings = Vec::new();
    for root in roots {
        let terms = root.extended(shown, meter)?.terms;
        beginnings.push(abridged(
            &Vec::from_iter(terms.iter().map(ToString::to_string)).join(" "),
        ));
    }
    let message = format!(
        "{} power series solve this equation: they begin `{}`",
        roots.len(),
        beginnings.join("`, `")
    );
    Ok(Diagnostic::error(message).hinting("write the first terms of one after the closing quote"))
}

/// The `coefficients` begin with the constant term.
fn rational_roots(coefficients: &[BigInt], meter: &Meter) -> MeteredResult<Vec<BigRational>> {
    let Some((leading, lower)) = coefficients.split_last() else {
        return Ok(Vec::new());
    };
    // Times the leading coefficient, they are the integer roots of a monic polynomial.
    let scaled = |(exponent, coefficient): (usize, &BigInt)| {
        coefficient * num_traits::pow(leading.clone(), lower.len() - 1 - exponent)
    };
    let monic = Vec::from_iter(lower.iter().enumerate().map(scaled).chain([BigInt::one()]));
    let mut roots = Vec::new();
    for root in RealRoot::all_of(&reals::Polynomial::new(monic.clone()), meter)? {
        let candidate = root.ceiling(0);
        if value_at(&monic, &candidate).is_zero() {
            roots.push(BigRational::new(candidate, leading.clone()));
        }
    }
    // A root that is no integer can have one as its ceiling.
    roots.dedup();
    Ok(roots)
}

fn value_at(coefficients: &[BigInt], point: &BigInt) -> BigInt {
    coefficients
        .iter()
        .rev()
        .fold(BigInt::ZERO, |value, coefficient| {
            value * point + coefficient
        })
}
