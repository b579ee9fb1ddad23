//! Orders of growth: of a linear recurrence, which has a `closed_form`, and of the greatest values of a count, which is
//! that of the `products` of its matrices.

mod closed_form;
mod polytope;
mod products;

pub(crate) use closed_form::Recurrence;
use num_rational::BigRational;
use num_traits::ToPrimitive;
pub(crate) use products::growth_of;
use walnut_automata::meter::{Meter, MeteredResult};

use super::limits::Scale;
use super::reals::{Field, Number, RealRoot};

/// An exponent is tried as a fraction up to this denominator.
const MOST_DENOMINATOR: usize = 12;

/// The order `k^powers * rate^k`.
pub(crate) struct Order {
    pub rate: Number,
    pub powers: usize,
}

/// The `e` of `n^e`.
pub(crate) enum Exponent {
    Rational(BigRational),
    /// As a quotient of logarithms, and roughly.
    Other(String, f64),
}

impl Order {
    /// The exponent with which it grows in a number that has so many `digits` for each `k`.
    pub fn exponent(&self, digits: usize, scale: &Scale, meter: &Meter) -> MeteredResult<Exponent> {
        let common = num_integer::gcd(scale.period, digits);
        let above = self.rate.power(scale.period / common);
        let below = scale.field.generator().power(digits / common);
        let rough = above.roughly().ln() / below.roughly().ln();
        for denominator in 1..=MOST_DENOMINATOR {
            let numerator = rough * denominator as f64;
            if (numerator - numerator.round()).abs() < 1e-9
                && let Some(numerator) = numerator.round().to_usize()
                && above.power(denominator).as_root(meter)?
                    == below.power(numerator).as_root(meter)?
            {
                return Ok(Exponent::Rational(BigRational::new(
                    numerator.into(),
                    denominator.into(),
                )));
            }
        }
        Ok(Exponent::Other(
            format!("log({})/log({})", above.text(meter)?, below.text(meter)?),
            rough,
        ))
    }
}

/// The positive `degree`-th root of a positive algebraic integer, which is the greatest real root of its polynomial.
/// It generates its field. `None` if that field is too large.
fn radical(root: &RealRoot, degree: usize, meter: &Meter) -> MeteredResult<Option<Number>> {
    let Some(least) = root.with_least_polynomial(meter)? else {
        return Ok(None);
    };
    let radical = RealRoot::greatest_of(&least.polynomial.substituted(false, degree), meter)?;
    let radical = radical
        .expect("the number is positive")
        .with_least_polynomial(meter)?;
    Ok(radical.map(|radical| Field::new(radical).generator()))
}
