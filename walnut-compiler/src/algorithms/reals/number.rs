//! Arithmetic and order in a [`Field`].

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use walnut_automata::algebra::lattice::dot;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;

use super::field::FIRST_BITS;
use super::root::RootCounter;
use super::{Field, Polynomial, RealRoot};

/// A fraction with a longer denominator is cancelled only on request, since that would cost far more than a sum does.
const MOST_CANCELLED_BITS: u64 = 128;
/// What one operation costs for each coordinate, if those are small.
const STEPS_PER_COORDINATE: usize = 60;

/// A polynomial in the root of its field, of a lower degree than that, over a positive integer.
#[derive(Clone, Debug)]
pub(crate) struct Number {
    field: Rc<Field>,
    coordinates: Vec<BigInt>,
    denominator: BigInt,
}

/// By Euclid's algorithm. Unlike the binary one it is quick if one number is short, or if both are small multiples of a long one.
pub(super) fn gcd(one: &BigInt, other: &BigInt) -> BigInt {
    let (mut one, mut other) = (one.abs(), other.abs());
    while !other.is_zero() {
        if let (Some(one), Some(other)) = (one.to_u64(), other.to_u64()) {
            return one.gcd(&other).into();
        }
        (other, one) = (one % &other, other);
    }
    one
}

/// The numerators of some `fractions` over their least common denominator, and that.
pub(crate) fn over_common_denominator(fractions: &[BigRational]) -> (Vec<BigInt>, BigInt) {
    let denominators = fractions.iter().map(BigRational::denom);
    let common = denominators.fold(BigInt::one(), |common, each| common.lcm(each));
    let numerators = fractions.iter().map(|each| (each * &common).to_integer());
    (numerators.collect(), common)
}

impl Number {
    /// There may be any number of `coordinates`. The `denominator` is not zero.
    pub(super) fn new(
        field: &Rc<Field>,
        mut coordinates: Vec<BigInt>,
        mut denominator: BigInt,
    ) -> Number {
        let degree = field.degree();
        while coordinates.len() > degree
            && let Some(highest) = coordinates.pop()
        {
            let start = coordinates.len() - degree;
            for (entry, factor) in coordinates[start..]
                .iter_mut()
                .zip(field.root.polynomial.coefficients())
            {
                *entry -= &highest * factor;
            }
        }
        coordinates.resize(degree, BigInt::ZERO);
        if denominator.is_negative() {
            denominator = -denominator;
            coordinates.iter_mut().for_each(|entry| *entry = -&*entry);
        }
        let is_short = denominator.bits() <= MOST_CANCELLED_BITS;
        let number = Number {
            field: field.clone(),
            coordinates,
            denominator,
        };
        if is_short { number.cancelled() } else { number }
    }

    /// In lowest terms.
    pub fn cancelled(mut self) -> Number {
        let mut common = self.denominator.clone();
        for coordinate in &self.coordinates {
            if common.is_one() {
                return self;
            }
            common = gcd(&common, coordinate);
        }
        if !common.is_one() {
            self.coordinates
                .iter_mut()
                .for_each(|entry| *entry /= &common);
            self.denominator /= common;
        }
        self
    }

    pub fn field(&self) -> &Rc<Field> {
        &self.field
    }

    /// The integer factors of the powers of the root, and what divides them all.
    pub fn parts(&self) -> (&[BigInt], &BigInt) {
        (&self.coordinates, &self.denominator)
    }

    /// The steps that an operation on it takes.
    pub fn cost(&self) -> usize {
        let bits = self
            .coordinates
            .iter()
            .chain([&self.denominator])
            .map(BigInt::bits);
        let limbs = narrow::<usize>(bits.max().unwrap_or(0) / u64::from(u64::BITS));
        self.coordinates.len() * (STEPS_PER_COORDINATE + 8 * limbs + limbs * limbs / 4)
    }

    pub fn is_zero(&self) -> bool {
        self.coordinates.iter().all(BigInt::is_zero)
    }

    pub fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    pub fn sign(&self) -> Ordering {
        sign_of(&self.field, &self.coordinates)
    }

    pub fn abs(&self) -> Number {
        if self.sign().is_lt() {
            -self
        } else {
            self.clone()
        }
    }

    pub fn as_rational(&self) -> Option<BigRational> {
        let is_rational = self.coordinates[1..].iter().all(BigInt::is_zero);
        is_rational.then(|| BigRational::new(self.coordinates[0].clone(), self.denominator.clone()))
    }

    pub fn times(&self, factor: &BigInt) -> Number {
        let coordinates = self.coordinates.iter().map(|entry| entry * factor);
        Number::new(&self.field, coordinates.collect(), self.denominator.clone())
    }

    /// This number divided by `2^bits`.
    pub fn halved(&self, bits: usize) -> Number {
        Number::new(
            &self.field,
            self.coordinates.clone(),
            &self.denominator << bits,
        )
    }

    pub fn power(&self, exponent: usize) -> Number {
        let mut power = self.field.integer(1);
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            power = &power * &power;
            if exponent >> bit & 1 == 1 {
                power = &power * self;
            }
        }
        power
    }

    /// The sum of its conjugates, itself among them.
    pub fn trace(&self) -> Number {
        let trace = dot(&self.coordinates, &self.field.traces);
        Number::new(&self.field, vec![trace], self.denominator.clone())
    }

    /// It must not be zero. The method is Faddeev and LeVerrier's, on the numerator.
    pub fn inverse(&self) -> Number {
        let numerator = Number::new(&self.field, self.coordinates.clone(), BigInt::one());
        let mut adjugate = self.field.integer(1);
        for round in 1..self.field.degree() {
            adjugate = &adjugate * &numerator;
            let trace = dot(&adjugate.coordinates, &self.field.traces);
            adjugate.coordinates[0] -= trace / round;
        }
        let norm = (&adjugate * &numerator).coordinates.swap_remove(0);
        Number::new(
            &self.field,
            adjugate.times(&self.denominator).coordinates,
            norm,
        )
        .cancelled()
    }

    /// The `divisor` must not be zero.
    pub fn over(&self, divisor: &Number) -> Number {
        (self * &divisor.inverse()).cancelled()
    }

    /// An integer that differs by less than 2 from this number times `2^bits`.
    pub fn scaled(&self, bits: u64) -> BigInt {
        let error_bits = error_of(&self.coordinates).bits();
        let suffices = |doublings: &usize| {
            (FIRST_BITS << doublings) + self.denominator.bits() > bits + error_bits
        };
        let doublings = (0..).find(suffices).expect("the precision grows");
        let sum = dot(&self.coordinates, &self.field.powers(doublings));
        ((sum << bits) >> (FIRST_BITS << doublings)).div_floor(&self.denominator)
    }

    pub fn floor(&self) -> BigInt {
        let mut floor = self.scaled(0) + 2;
        while self.field.integer(BigInt::clone(&floor)) > *self {
            floor -= 1;
        }
        floor
    }

    /// For pictures, and for first guesses.
    pub fn roughly(&self) -> f64 {
        const BITS: u32 = 64;
        self.scaled(BITS.into()).to_f64().unwrap_or(f64::NAN) / f64::from(BITS).exp2()
    }

    /// As a root of its least polynomial.
    pub fn as_root(&self, meter: &Meter) -> MeteredResult<RealRoot> {
        let mut power = self.field.integer(1);
        let mut sums = Vec::new();
        for _ in 0..self.field.degree() {
            power = &power * self;
            meter.spend(power.cost() * self.field.degree())?;
            sums.extend(power.trace().as_rational());
        }
        let counter = RootCounter::new(
            &Polynomial::of_power_sums(&sums).without_repeats(meter)?,
            meter,
        )?;
        let mut bits = FIRST_BITS;
        loop {
            let near = self.scaled(bits);
            let place = counter.up_to(&(&near - 2), bits, meter)?;
            if counter.up_to(&(near + 2), bits, meter)? == place + 1 {
                return counter.root(place, meter);
            }
            bits *= 2;
        }
    }

    /// The coordinates of `self - other` or `self + other`, and their denominator.
    fn combined(&self, other: &Number, subtracts: bool) -> (Vec<BigInt>, BigInt) {
        let pairs = self.coordinates.iter().zip(&other.coordinates);
        let combine = |left: &BigInt, right: &BigInt| {
            if subtracts {
                left - right
            } else {
                left + right
            }
        };
        if self.denominator == other.denominator {
            return (
                pairs.map(|(left, right)| combine(left, right)).collect(),
                self.denominator.clone(),
            );
        }
        let common = gcd(&self.denominator, &other.denominator);
        let [for_self, for_other] =
            [&other.denominator, &self.denominator].map(|each| each / &common);
        let coordinates =
            pairs.map(|(left, right)| combine(&(left * &for_self), &(right * &for_other)));
        (coordinates.collect(), &self.denominator * &for_self)
    }
}

/// Bounds the error of a sum of [`Field::powers`] with these factors.
fn error_of(coordinates: &[BigInt]) -> BigInt {
    coordinates[1..].iter().map(BigInt::abs).sum::<BigInt>() * 2
}

/// The polynomial of the field is irreducible. So only zeros give 0, and any other sign shows at some precision.
fn sign_of(field: &Field, coordinates: &[BigInt]) -> Ordering {
    let error = error_of(coordinates);
    if error.is_zero() {
        return coordinates[0].cmp(&BigInt::ZERO);
    }
    let mut sums = (0..).map(|doublings| dot(coordinates, &field.powers(doublings)));
    let sum = sums.find(|sum| sum.magnitude() > error.magnitude());
    sum.expect("the precision grows").cmp(&BigInt::ZERO)
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: &Number) -> Number {
        let (coordinates, denominator) = self.combined(other, false);
        Number::new(&self.field, coordinates, denominator)
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: &Number) -> Number {
        let (coordinates, denominator) = self.combined(other, true);
        Number::new(&self.field, coordinates, denominator)
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: &Number) -> Number {
        let mut product = vec![BigInt::ZERO; 2 * self.coordinates.len() - 1];
        for (place, left) in self.coordinates.iter().enumerate() {
            for (entry, right) in product[place..].iter_mut().zip(&other.coordinates) {
                *entry += left * right;
            }
        }
        Number::new(&self.field, product, &self.denominator * &other.denominator)
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        Number {
            field: self.field.clone(),
            coordinates: self.coordinates.iter().map(|entry| -entry).collect(),
            denominator: self.denominator.clone(),
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Number) -> Ordering {
        if self.denominator == other.denominator {
            return sign_of(&self.field, &self.combined(other, true).0);
        }
        let pairs = self.coordinates.iter().zip(&other.coordinates);
        let difference =
            pairs.map(|(left, right)| left * &other.denominator - right * &self.denominator);
        sign_of(&self.field, &Vec::from_iter(difference))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        if self.denominator == other.denominator {
            return self.coordinates == other.coordinates;
        }
        let mut pairs = self.coordinates.iter().zip(&other.coordinates);
        pairs.all(|(left, right)| left * &other.denominator == right * &self.denominator)
    }
}

impl Eq for Number {}
