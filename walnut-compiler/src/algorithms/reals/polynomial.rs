//! Polynomials in one variable with integer coefficients. Only their roots matter, so a result may differ from the
//! usual one by a positive factor.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

use super::number::{gcd, over_common_denominator};
use super::text::{power_text, sum_text};

/// The constant term comes first, and the last coefficient is not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Polynomial(Vec<BigInt>);

impl Polynomial {
    /// Divides out the common factor of the `coefficients`.
    pub fn new(mut coefficients: Vec<BigInt>) -> Polynomial {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        let common = coefficients
            .iter()
            .fold(BigInt::ZERO, |common, each| gcd(&common, each));
        Polynomial(coefficients.iter().map(|each| each / &common).collect())
    }

    pub fn of_rationals(coefficients: &[BigRational]) -> Polynomial {
        Polynomial::new(over_common_denominator(coefficients).0)
    }

    /// The characteristic polynomial of a recurrence, whose `factors` have the nearest term first.
    pub fn of_recurrence(factors: &[BigInt]) -> Polynomial {
        let lower = factors.iter().rev().map(|factor| -factor);
        Polynomial(lower.chain([BigInt::one()]).collect())
    }

    /// The polynomial whose roots have these sums of first, second, ... powers, by Newton's identities.
    pub fn of_power_sums(sums: &[BigRational]) -> Polynomial {
        let mut highest_first = vec![BigRational::one()];
        for power in 1..=sums.len() {
            let products = highest_first.iter().rev().zip(sums);
            let sum: BigRational = products.map(|(coefficient, sum)| coefficient * sum).sum();
            highest_first.push(-sum / BigInt::from(power));
        }
        highest_first.reverse();
        Polynomial::of_rationals(&highest_first)
    }

    /// The sums of the 0th, 1st, ... powers of the roots of a monic polynomial, up to the `last`.
    pub fn power_sums(&self, last: usize) -> Vec<BigInt> {
        let below_highest = || self.0.iter().rev().skip(1);
        let mut sums = vec![BigInt::from(self.degree())];
        for power in 1..=last {
            let own = below_highest()
                .nth(power - 1)
                .map_or(BigInt::ZERO, |each| each * power);
            let earlier = below_highest().zip(sums[1..].iter().rev());
            let earlier: BigInt = earlier.map(|(coefficient, sum)| coefficient * sum).sum();
            sums.push(-own - earlier);
        }
        sums
    }

    pub fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The length of its longest coefficient.
    pub fn bits(&self) -> u64 {
        self.0.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    /// Every root is smaller in size than 2 to this power, by Fujiwara's bound.
    pub fn root_bits(&self) -> u64 {
        let below_highest = (1_u64..).zip(self.0.iter().rev().skip(1));
        let sizes = below_highest.map(|(distance, each)| each.bits().div_ceil(distance));
        sizes.max().unwrap_or(0) + 1
    }

    /// The polynomial `p(sign * x^power)`.
    pub fn substituted(&self, is_negated: bool, power: usize) -> Polynomial {
        let mut coefficients = vec![BigInt::ZERO; self.degree() * power + 1];
        for (place, each) in self.0.iter().enumerate() {
            coefficients[place * power] = if is_negated && place % 2 == 1 {
                -each
            } else {
                each.clone()
            };
        }
        Polynomial(coefficients)
    }

    fn derivative(&self) -> Polynomial {
        let terms = self.0.iter().enumerate().skip(1);
        Polynomial::new(terms.map(|(power, each)| each * power).collect())
    }

    fn negated(&self) -> Polynomial {
        Polynomial(self.0.iter().map(|each| -each).collect())
    }

    pub fn with_positive_lead(&self) -> Polynomial {
        match self.0.last().is_some_and(BigInt::is_negative) {
            true => self.negated(),
            false => self.clone(),
        }
    }

    /// The quotient and the remainder. The `divisor` is not zero.
    pub fn divided(&self, divisor: &Polynomial, meter: &Meter) -> MeteredResult<[Polynomial; 2]> {
        let lead = &divisor.0[divisor.degree()];
        let places = self.0.len().saturating_sub(divisor.degree());
        // This makes every division below exact.
        let scale = num_traits::pow(lead.abs(), places);
        let mut remainder = Vec::from_iter(self.0.iter().map(|each| each * &scale));
        let limbs = narrow::<usize>((scale.bits() + self.bits()) / u64::from(u64::BITS)) + 4;
        meter.spend(8 * self.0.len() * (places + limbs) * limbs)?;
        let mut quotient = vec![BigInt::ZERO; places];
        for place in (0..places).rev() {
            quotient[place] = &remainder[place + divisor.degree()] / lead;
            for (entry, each) in remainder[place..].iter_mut().zip(&divisor.0) {
                *entry -= each * &quotient[place];
            }
        }
        Ok([quotient, remainder].map(Polynomial::new))
    }

    pub fn is_divisible_by(&self, divisor: &Polynomial, meter: &Meter) -> MeteredResult<bool> {
        Ok(self.divided(divisor, meter)?[1].0.is_empty())
    }

    pub fn over(&self, divisor: &Polynomial, meter: &Meter) -> MeteredResult<Polynomial> {
        Ok(self.divided(divisor, meter)?[0].with_positive_lead())
    }

    /// Euclid's remainders, each negated. The last is the greatest common divisor.
    fn remainders(&self, other: &Polynomial, meter: &Meter) -> MeteredResult<Vec<Polynomial>> {
        let mut chain = vec![self.clone()];
        let mut next = other.clone();
        while !next.0.is_empty() {
            let remainder = chain[chain.len() - 1].divided(&next, meter)?[1].negated();
            chain.push(std::mem::replace(&mut next, remainder));
        }
        Ok(chain)
    }

    pub fn gcd(&self, other: &Polynomial, meter: &Meter) -> MeteredResult<Polynomial> {
        let chain = self.remainders(other, meter)?;
        Ok(chain[chain.len() - 1].with_positive_lead())
    }

    /// It has each root once.
    pub fn without_repeats(&self, meter: &Meter) -> MeteredResult<Polynomial> {
        self.over(&self.gcd(&self.derivative(), meter)?, meter)
    }

    /// The Sturm chain of a polynomial without repeated roots.
    pub(super) fn sturm_chain(&self, meter: &Meter) -> MeteredResult<Vec<Polynomial>> {
        self.remainders(&self.derivative(), meter)
    }

    /// Its sign at `numerator / 2^shift`.
    pub(super) fn sign_at(&self, numerator: &BigInt, shift: u64) -> Ordering {
        let highest_first = (0_u64..).zip(self.0.iter().rev());
        let horner =
            |value, (place, each): (u64, &BigInt)| value * numerator + (each << (place * shift));
        highest_first.fold(BigInt::ZERO, horner).cmp(&BigInt::ZERO)
    }
}

/// As in `x^3 - 2*x + 1`.
impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let highest_first = self.0.iter().enumerate().rev();
        let terms = highest_first.map(|(power, each)| (each.to_string(), power_text("x", power)));
        out.write_str(&sum_text(terms))
    }
}
