//! The closed form of a linear recurrence: a sum of powers of its roots, each times a polynomial in `k`.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use walnut_automata::meter::{Meter, MeteredResult};

use super::{Order, radical};
use crate::algorithms::quadratic::Quadratic;
use crate::algorithms::reals::{
    Field, Matrix, Polynomial, RealRoot, exponential_text, power_text, product_text, sum_text,
};

/// A longer closed form would tell nobody anything.
const MOST_ORDER: usize = 24;
/// The size of complex roots is found from a polynomial with half the square of this degree.
const MOST_COMPLEX_DEGREE: usize = 10;

pub(crate) struct Recurrence {
    /// The closed form holds from this index on.
    pub first: usize,
    /// Each has once the roots that are repeated at least 1, 2, ... times.
    layers: Vec<Polynomial>,
}

impl Recurrence {
    /// The `factors` are those of a least recurrence. `None` if it is too long.
    pub fn new(factors: &[BigInt], meter: &Meter) -> MeteredResult<Option<Recurrence>> {
        let order = factors
            .iter()
            .rposition(|factor| !factor.is_zero())
            .map_or(0, |last| last + 1);
        if order > MOST_ORDER {
            return Ok(None);
        }
        let mut rest = Polynomial::of_recurrence(&factors[..order]);
        let mut layers = Vec::new();
        while rest.degree() > 0 {
            let layer = rest.without_repeats(meter)?;
            rest = rest.over(&layer, meter)?;
            layers.push(layer);
        }
        Ok(Some(Recurrence {
            first: factors.len() - order,
            layers,
        }))
    }

    /// Factors without common roots, each with how often it is repeated. Those with real roots are irreducible, unless they are long.
    fn factors(&self, meter: &Meter) -> MeteredResult<Vec<(Polynomial, usize)>> {
        let mut factors = Vec::new();
        for (place, layer) in self.layers.iter().enumerate().rev() {
            let mut rest = self
                .layers
                .get(place + 1)
                .map_or(Ok(layer.clone()), |next| layer.over(next, meter))?;
            while let Some(root) = RealRoot::greatest_of(&rest, meter)?
                && let Some(root) = root.with_least_polynomial(meter)?
            {
                rest = rest.over(&root.polynomial, meter)?;
                factors.push((root.polynomial, place + 1));
            }
            factors.extend((rest.degree() > 0).then_some((rest, place + 1)));
        }
        let size = |factor: &Polynomial| factor.power_sums(2 * MOST_ORDER).pop();
        factors.sort_by_cached_key(|(factor, _)| {
            std::cmp::Reverse(size(factor).map(|sum| sum.into_parts().1))
        });
        Ok(factors)
    }

    /// The `terms` are the first ones, and as many as the recurrence has factors.
    pub fn closed_form(&self, terms: &[BigInt], meter: &Meter) -> MeteredResult<String> {
        let factors = self.factors(meter)?;
        let indices =
            self.first..self.first + self.layers.iter().map(Polynomial::degree).sum::<usize>();
        let rationals = Field::of_rationals();
        // The sums of `k^power * x^(k+shift)` over the roots `x` of each factor are a basis of the solutions.
        let mut rows = Vec::new();
        for (factor, repeats) in &factors {
            let sums = factor.power_sums(indices.end + factor.degree());
            for (power, shift) in (0..*repeats)
                .rev()
                .flat_map(|power| (0..factor.degree()).map(move |shift| (power, shift)))
            {
                let term = |k: usize| {
                    rationals.integer(num_traits::pow(BigInt::from(k), power) * &sums[k + shift])
                };
                rows.push(indices.clone().map(term).collect());
            }
        }
        if rows.is_empty() {
            return Ok("0".to_string());
        }
        rows.push(
            terms[indices]
                .iter()
                .map(|term| rationals.integer(-term))
                .collect(),
        );
        let solution = Matrix(rows)
            .kernel(meter)?
            .pop()
            .expect("the terms are a solution");
        let mut coefficients = solution
            .iter()
            .filter_map(|coefficient| coefficient.as_rational());
        let mut parts = Vec::new();
        for (factor, repeats) in &factors {
            for power in (0..*repeats).rev() {
                parts.extend(parts_text(
                    factor,
                    power,
                    &Vec::from_iter(coefficients.by_ref().take(factor.degree())),
                    meter,
                )?);
            }
        }
        Ok(sum_text(parts))
    }

    /// The order of its greatest terms. `None` if they end in zeros, or if the roots are too involved.
    pub fn order(&self, meter: &Meter) -> MeteredResult<Option<Order>> {
        let mut radius: Option<RealRoot> = None;
        let mut powers = 0;
        for layer in &self.layers {
            let Some(squares) = squared_sizes(layer, meter)? else {
                return Ok(None);
            };
            match &radius {
                None => radius = RealRoot::greatest_of(&squares, meter)?,
                Some(radius) => powers += usize::from(radius.is_root_of(&squares, meter)?),
            }
        }
        let rate = radius.map_or(Ok(None), |radius| radical(&radius, 2, meter))?;
        Ok(rate.map(|rate| Order { rate, powers }))
    }
}

/// A polynomial whose roots are products of two roots of this monic one, and include the squares of their sizes.
fn squared_sizes(polynomial: &Polynomial, meter: &Meter) -> MeteredResult<Option<Polynomial>> {
    let degree = polynomial.degree();
    let is_real = RealRoot::all_of(polynomial, meter)?.len() == degree;
    if !is_real && degree > MOST_COMPLEX_DEGREE {
        return Ok(None);
    }
    let products = if is_real {
        degree
    } else {
        degree * (degree + 1) / 2
    };
    let sums = polynomial.power_sums(2 * products);
    let of_products = |power: usize| match is_real {
        true => BigRational::from(sums[2 * power].clone()),
        false => BigRational::new(&sums[power] * &sums[power] + &sums[2 * power], 2.into()),
    };
    Ok(Some(Polynomial::of_power_sums(&Vec::from_iter(
        (1..=products).map(of_products),
    ))))
}

/// The terms of `k^power` times the sum of `c(x) * x^k` over the roots `x` of `factor`, as [`sum_text`] takes them.
fn parts_text(
    factor: &Polynomial,
    power: usize,
    coefficients: &[BigRational],
    meter: &Meter,
) -> MeteredResult<Vec<(String, String)>> {
    let product = |right: String| product_text([power_text("k", power), right], "*");
    let powers_of = |base: String| product(exponential_text(&base));
    if let [coefficient] = coefficients {
        return Ok(vec![(
            coefficient.to_string(),
            powers_of((-&factor.coefficients()[0]).to_string()),
        )]);
    }
    let roots = Vec::from_iter(
        RealRoot::all_of(factor, meter)?
            .iter()
            .rev()
            .filter_map(RealRoot::as_quadratic),
    );
    if let [constant, linear] = coefficients
        && !roots.is_empty()
    {
        let part = |root: &Quadratic| {
            let coefficient = root
                .times(&linear.clone().into())
                .plus(&constant.clone().into());
            (coefficient.to_string(), powers_of(root.to_string()))
        };
        return Ok(roots.iter().map(part).collect());
    }
    let terms = coefficients
        .iter()
        .enumerate()
        .rev()
        .map(|(power, each)| (each.to_string(), power_text("x", power)));
    let summand = sum_text([(sum_text(terms), "x^k".to_string())]);
    let is_absent = summand == "0";
    Ok(vec![(
        u8::from(!is_absent).to_string(),
        product(format!(
            "(the sum of {summand} over the roots x of {factor})"
        )),
    )])
}
