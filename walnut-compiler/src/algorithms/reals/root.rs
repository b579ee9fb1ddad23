//! One real root of a polynomial, isolated by Sturm's theorem and refined by bisection.

use std::cell::RefCell;

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

use super::Polynomial;
use super::relation::small_relation;

/// No factor of a higher degree is looked for.
const MOST_FACTOR_DEGREE: usize = 12;

#[derive(Clone, Debug)]
pub(crate) struct RealRoot {
    /// It has no repeated root.
    pub polynomial: Polynomial,
    /// How many of its real roots are smaller.
    pub place: usize,
    /// With `(n, s)`, this root and no other is above `(n-1)/2^s` and at most `n/2^s`.
    interval: RefCell<(BigInt, u64)>,
}

/// Counts the real roots of a polynomial that has no repeated root.
pub(super) struct RootCounter {
    chain: Vec<Polynomial>,
    /// Every root is smaller in size.
    bound: BigInt,
}

impl RootCounter {
    pub fn new(polynomial: &Polynomial, meter: &Meter) -> MeteredResult<RootCounter> {
        Ok(RootCounter {
            chain: polynomial.sturm_chain(meter)?,
            bound: BigInt::one() << polynomial.root_bits(),
        })
    }

    fn sign_changes(&self, numerator: &BigInt, shift: u64) -> usize {
        let signs = self.chain.iter().map(|each| each.sign_at(numerator, shift));
        let signs = Vec::from_iter(signs.filter(|sign| sign.is_ne()));
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    }

    /// How many are at most `numerator / 2^shift`.
    pub fn up_to(&self, numerator: &BigInt, shift: u64, meter: &Meter) -> MeteredResult<usize> {
        let limbs = narrow::<usize>(numerator.bits() / u64::from(u64::BITS)) + 2;
        meter.spend(8 * self.chain.len().pow(3) * limbs * limbs)?;
        Ok(self.sign_changes(&-&self.bound, 0) - self.sign_changes(numerator, shift))
    }

    pub fn all(&self) -> usize {
        self.sign_changes(&-&self.bound, 0) - self.sign_changes(&self.bound, 0)
    }

    /// The root at this `place`, which exists.
    pub fn root(&self, place: usize, meter: &Meter) -> MeteredResult<RealRoot> {
        let [mut low, mut high] = [-&self.bound, self.bound.clone()];
        let mut shift = 0;
        loop {
            if &high - &low == BigInt::one() {
                if self.up_to(&high, shift, meter)? - self.up_to(&low, shift, meter)? == 1 {
                    return Ok(RealRoot {
                        polynomial: self.chain[0].clone(),
                        place,
                        interval: RefCell::new((high, shift)),
                    });
                }
                (low, high, shift) = (low << 1, high << 1, shift + 1);
            }
            let middle = (&low + &high) >> 1;
            match self.up_to(&middle, shift, meter)? > place {
                true => high = middle,
                false => low = middle,
            }
        }
    }
}

impl RealRoot {
    /// The distinct real roots of a polynomial that is not zero, in increasing order.
    pub fn all_of(polynomial: &Polynomial, meter: &Meter) -> MeteredResult<Vec<RealRoot>> {
        let counter = RootCounter::new(&polynomial.without_repeats(meter)?, meter)?;
        (0..counter.all())
            .map(|place| counter.root(place, meter))
            .collect()
    }

    pub fn greatest_of(polynomial: &Polynomial, meter: &Meter) -> MeteredResult<Option<RealRoot>> {
        let counter = RootCounter::new(&polynomial.without_repeats(meter)?, meter)?;
        let last = counter.all().checked_sub(1);
        last.map(|place| counter.root(place, meter)).transpose()
    }

    /// The least integer that is not below this root times `2^bits`.
    pub fn ceiling(&self, bits: u64) -> BigInt {
        let (high, shift) = &mut *self.interval.borrow_mut();
        let sign_above = self.polynomial.sign_at(high, *shift);
        while *shift < bits {
            (*high, *shift) = (&*high << 1, *shift + 1);
            let middle = &*high - 1;
            // If the upper end is the root, that end stays.
            if sign_above.is_ne()
                && self.polynomial.sign_at(&middle, *shift) != sign_above.reverse()
            {
                *high = middle;
                if self.polynomial.sign_at(high, *shift).is_eq() {
                    (*high, *shift) = (&*high << (bits - *shift), bits);
                }
            }
        }
        -(-&*high >> (*shift - bits))
    }

    /// Its powers from the 0th to the `last`, each times `2^bits` and off by less than 2.
    pub(super) fn powers(&self, last: usize, bits: u64) -> Vec<BigInt> {
        let finer = bits + (last as u64 + 1) * (self.polynomial.root_bits() + 2);
        let root = self.ceiling(finer);
        let powers = std::iter::successors(Some(BigInt::one() << finer), |power| {
            Some((power * &root) >> finer)
        });
        powers
            .take(last + 1)
            .map(|power| power >> (finer - bits))
            .collect()
    }

    /// The same number as a root of a `divisor` of its polynomial, if it is one.
    fn as_root_of(&self, divisor: &Polynomial, meter: &Meter) -> MeteredResult<Option<RealRoot>> {
        let counter = RootCounter::new(divisor, meter)?;
        let (high, shift) = &*self.interval.borrow();
        let place = counter.up_to(&(high - 1), *shift, meter)?;
        Ok(
            (counter.up_to(high, *shift, meter)? > place).then(|| RealRoot {
                polynomial: divisor.clone(),
                place,
                interval: self.interval.clone(),
            }),
        )
    }

    pub fn is_root_of(&self, other: &Polynomial, meter: &Meter) -> MeteredResult<bool> {
        Ok(self
            .as_root_of(&self.polynomial.gcd(other, meter)?, meter)?
            .is_some())
    }

    /// The same number as a root of its least polynomial, unless that has a high degree. The precision is the one with
    /// which Kannan, Lenstra and Lovász prove that the shortest vector is that polynomial.
    pub fn with_least_polynomial(&self, meter: &Meter) -> MeteredResult<Option<RealRoot>> {
        let whole = &self.polynomial;
        for degree in 1..whole.degree() {
            if degree > MOST_FACTOR_DEGREE {
                return Ok(None);
            }
            let size = degree as u64;
            let height =
                whole.coefficients()[whole.degree()].bits() + size * (whole.root_bits() + 1);
            let bits = 2 * (size + 1) * (height + size + 8);
            meter.spend(narrow::<usize>(bits * bits / 64) * whole.degree().pow(2))?;
            let factor = Polynomial::new(small_relation(&self.powers(degree, bits), meter)?)
                .with_positive_lead();
            if whole.is_divisible_by(&factor, meter)?
                && let Some(root) = self.as_root_of(&factor, meter)?
            {
                return Ok(Some(root));
            }
        }
        Ok(Some(self.clone()))
    }

    /// For choosing a candidate.
    pub fn roughly(&self) -> f64 {
        const BITS: u32 = 64;
        self.ceiling(BITS.into()).to_f64().unwrap_or(f64::NAN) / f64::from(BITS).exp2()
    }

    /// The root of `x`.
    pub(super) fn zero() -> RealRoot {
        RealRoot {
            polynomial: Polynomial::new(vec![BigInt::ZERO, BigInt::one()]),
            place: 0,
            interval: RefCell::default(),
        }
    }
}

/// This is equality of numbers if both have their least polynomials.
impl PartialEq for RealRoot {
    fn eq(&self, other: &RealRoot) -> bool {
        (&self.polynomial, self.place) == (&other.polynomial, other.place)
    }
}
