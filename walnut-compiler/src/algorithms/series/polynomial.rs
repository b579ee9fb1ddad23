//! Laurent polynomials in several variables, with integer coefficients.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;
use walnut_automata::meter::{Meter, MeteredResult, Stop};

pub(super) const MOST_VARIABLES: usize = 8;
/// What it costs to multiply two short terms, and to file the result.
const STEPS_PER_TERM: usize = 16;
const TOO_HIGH: Stop = Stop::TooLarge("its exponents pass 2^31");

/// The exponent of each variable.
pub(super) type Monomial = [i32; MOST_VARIABLES];
pub(super) const CONSTANT: Monomial = [0; MOST_VARIABLES];

/// The coefficients that are not zero.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Polynomial(pub BTreeMap<Monomial, BigInt>);

impl FromIterator<(Monomial, BigInt)> for Polynomial {
    fn from_iter<Terms: IntoIterator<Item = (Monomial, BigInt)>>(terms: Terms) -> Self {
        let mut sums: BTreeMap<Monomial, BigInt> = BTreeMap::new();
        for (monomial, coefficient) in terms {
            *sums.entry(monomial).or_default() += coefficient;
        }
        sums.retain(|_, coefficient| !coefficient.is_zero());
        Polynomial(sums)
    }
}

pub(super) fn product_of(left: &Monomial, right: &Monomial) -> MeteredResult<Monomial> {
    let mut product = *left;
    for (exponent, other) in product.iter_mut().zip(right) {
        *exponent = exponent.checked_add(*other).ok_or(TOO_HIGH)?;
    }
    Ok(product)
}

/// The monomial of one variable.
pub(super) fn power_of(variable: usize, exponent: i32) -> Monomial {
    let mut monomial = CONSTANT;
    monomial[variable] = exponent;
    monomial
}

impl Polynomial {
    pub fn term(monomial: Monomial, coefficient: impl Into<BigInt>) -> Polynomial {
        Polynomial::from_iter([(monomial, coefficient.into())])
    }

    pub fn constant(value: impl Into<BigInt>) -> Polynomial {
        Polynomial::term(CONSTANT, value)
    }

    pub fn variable(place: usize) -> Polynomial {
        Polynomial::term(power_of(place, 1), 1)
    }

    pub fn coefficient(&self, monomial: &Monomial) -> BigInt {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    pub fn constant_term(&self) -> BigInt {
        self.coefficient(&CONSTANT)
    }

    pub fn degree(&self, variable: usize) -> i32 {
        self.0
            .keys()
            .map(|monomial| monomial[variable])
            .max()
            .unwrap_or(0)
    }

    /// The least exponent of each variable.
    pub fn lowest_exponents(&self) -> Monomial {
        std::array::from_fn(|variable| {
            self.0
                .keys()
                .map(|monomial| monomial[variable])
                .min()
                .unwrap_or(0)
        })
    }

    pub fn plus(&self, other: &Polynomial) -> Polynomial {
        self.0.clone().into_iter().chain(other.0.clone()).collect()
    }

    pub fn minus(&self, other: &Polynomial) -> Polynomial {
        self.plus(&other.map(|coefficient| -coefficient))
    }

    pub fn map(&self, change: impl Fn(&BigInt) -> BigInt) -> Polynomial {
        self.0
            .iter()
            .map(|(monomial, coefficient)| (*monomial, change(coefficient)))
            .collect()
    }

    pub fn times(&self, other: &Polynomial, meter: &Meter) -> MeteredResult<Polynomial> {
        let limbs = |coefficient: &BigInt| coefficient.iter_u64_digits().len();
        let longest = other.0.values().map(limbs).max().unwrap_or(0);
        let mut sums: FxHashMap<Monomial, BigInt> = FxHashMap::default();
        for (monomial, coefficient) in &self.0 {
            meter.spend(other.0.len() * (STEPS_PER_TERM + longest * limbs(coefficient)))?;
            for (other_monomial, other_coefficient) in &other.0 {
                *sums
                    .entry(product_of(monomial, other_monomial)?)
                    .or_default() += coefficient * other_coefficient;
            }
        }
        meter.spend(STEPS_PER_TERM * sums.len())?;
        Ok(Polynomial(
            sums.into_iter().filter(|(_, sum)| !sum.is_zero()).collect(),
        ))
    }

    pub fn power(&self, exponent: u32, meter: &Meter) -> MeteredResult<Polynomial> {
        (0..u32::BITS - exponent.leading_zeros()).rev().try_fold(
            Polynomial::constant(1),
            |power, bit| {
                let square = power.times(&power, meter)?;
                if exponent >> bit & 1 == 1 {
                    square.times(self, meter)
                } else {
                    Ok(square)
                }
            },
        )
    }

    pub fn over_monomial(&self, monomial: &Monomial, meter: &Meter) -> MeteredResult<Polynomial> {
        self.times(
            &Polynomial::term(monomial.map(i32::saturating_neg), 1),
            meter,
        )
    }

    /// With each variable raised to this power.
    pub fn stretched(&self, factor: i32) -> MeteredResult<Polynomial> {
        let stretch = |(monomial, coefficient): (&Monomial, &BigInt)| {
            let mut stretched = *monomial;
            for exponent in &mut stretched {
                *exponent = exponent.checked_mul(factor).ok_or(TOO_HIGH)?;
            }
            Ok((stretched, coefficient.clone()))
        };
        self.0.iter().map(stretch).collect()
    }

    /// The terms that have this `exponent` of the `variable`, without that variable.
    pub fn part(&self, variable: usize, exponent: i32) -> Polynomial {
        let terms = self
            .0
            .iter()
            .filter(|(monomial, _)| monomial[variable] == exponent);
        let without = |(&(mut monomial), coefficient): (&Monomial, &BigInt)| {
            monomial[variable] = 0;
            (monomial, coefficient.clone())
        };
        terms.map(without).collect()
    }

    /// With `numerator/denominator` for a `variable` that has no negative exponent, and times the power of
    /// the denominator that leaves a polynomial.
    pub fn substituted(
        &self,
        variable: usize,
        (numerator, denominator): (&Polynomial, &Polynomial),
        meter: &Meter,
    ) -> MeteredResult<Polynomial> {
        let (mut sum, mut scale) = (Polynomial::default(), Polynomial::constant(1));
        for exponent in (0..=self.degree(variable)).rev() {
            meter.spend(STEPS_PER_TERM + self.0.len())?;
            let term = self.part(variable, exponent).times(&scale, meter)?;
            sum = sum.times(numerator, meter)?.plus(&term);
            scale = scale.times(denominator, meter)?;
        }
        Ok(sum)
    }
}

/// Divides all the coefficients by their greatest common divisor.
pub(super) fn cancel_content(polynomials: &mut [&mut Polynomial]) {
    let coefficients = polynomials
        .iter()
        .flat_map(|polynomial| polynomial.0.values());
    let content = coefficients.fold(BigInt::ZERO, |content, coefficient| {
        content.gcd(coefficient)
    });
    if content > BigInt::one() {
        for coefficient in polynomials
            .iter_mut()
            .flat_map(|polynomial| polynomial.0.values_mut())
        {
            *coefficient /= &content;
        }
    }
}
