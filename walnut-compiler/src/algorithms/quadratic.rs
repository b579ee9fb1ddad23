//! Exact numbers of the form `a + b*sqrt(d)`, with `a` and `b` rational.
//!
//! A number of `reals` needs its field first. These find theirs as they are read, and have one form each, so that they can
//! be the states of an automaton.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::base::diagnostic::{At, Diagnostic, Result, fail};
use crate::syntax::algebra::{Algebraic, Kind};

/// The square factors of a number under a root are found by trial, up to its square root.
const MOST_RADICAND: u64 = 1 << 40;
/// No part of a number has more bits, so that arithmetic is always quick.
const MOST_BITS: u64 = 1 << 12;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Quadratic {
    pub rational: BigRational,
    /// The factor of the root.
    pub surd: BigRational,
    /// It has no square factor, and is 1 exactly if the factor of the root is 0.
    pub radicand: u64,
}

impl From<BigRational> for Quadratic {
    fn from(rational: BigRational) -> Self {
        Quadratic::new(rational, BigRational::zero(), 1)
    }
}

impl From<BigInt> for Quadratic {
    fn from(integer: BigInt) -> Self {
        BigRational::from(integer).into()
    }
}

impl Quadratic {
    /// The `radicand` has no square factor.
    pub fn new(rational: BigRational, surd: BigRational, radicand: u64) -> Quadratic {
        if radicand == 1 || surd.is_zero() {
            return Quadratic {
                rational: rational + surd,
                surd: BigRational::zero(),
                radicand: 1,
            };
        }
        Quadratic {
            rational,
            surd,
            radicand,
        }
    }

    pub fn of(expression: &Algebraic) -> Result<Quadratic> {
        let fold = |operands: &[(bool, Algebraic)],
                    start: u8,
                    apply: fn(&Self, bool, Self) -> Result<Self>| {
            operands.iter().try_fold(
                BigInt::from(start).into(),
                |so_far: Self, (is_inverse, operand)| {
                    let value = Quadratic::of(operand)?;
                    apply(&so_far, *is_inverse, value)
                        .and_then(Quadratic::if_short)
                        .at(operand.span)
                },
            )
        };
        match &expression.kind {
            Kind::Number(number) => Quadratic::from(number.clone()).if_short(),
            Kind::Variable(name) => Err(Diagnostic::error(format!(
                "`{name}` is no quadratic number"
            ))
            .hinting("write the number with `sqrt`, as in `(1+sqrt(5))/2`")),
            Kind::SquareRoot(operand) => Quadratic::of(operand)?.square_root(),
            Kind::Sum(terms) => fold(terms, 0, |sum, is_minus, term| {
                sum.check_field(&term)?;
                Ok(if is_minus {
                    sum.minus(&term)
                } else {
                    sum.plus(&term)
                })
            }),
            Kind::Product(factors) => fold(factors, 1, |product, divides, factor| {
                product.times_any(&if divides { factor.inverse()? } else { factor })
            }),
            Kind::Power(parts) => Quadratic::of(&parts[0])?.power(&Quadratic::of(&parts[1])?),
        }
        .at(expression.span)
    }

    fn if_short(self) -> Result<Quadratic> {
        let parts = [&self.rational, &self.surd].into_iter();
        if parts
            .flat_map(|part| [part.numer(), part.denom()])
            .any(|part| part.bits() > MOST_BITS)
        {
            fail!("this number has more than {MOST_BITS} bits");
        }
        Ok(self)
    }

    /// Fails unless both lie in one field, which arithmetic needs.
    pub fn check_field(&self, other: &Quadratic) -> Result<()> {
        let (one, other) = (self.radicand, other.radicand);
        if one != other && one != 1 && other != 1 {
            fail!("sqrt({one}) and sqrt({other}) do not lie in one quadratic field");
        }
        Ok(())
    }

    pub fn square_root(&self) -> Result<Quadratic> {
        let Some(number) = self.as_rational() else {
            fail!("the square root of {self} is not taken: only that of a rational number is");
        };
        if number.is_negative() {
            fail!("the square root of {self} is not real");
        }
        let product = u64::try_from(number.numer() * number.denom()).ok();
        let Some(mut radicand) = product.filter(|&product| product <= MOST_RADICAND) else {
            fail!(
                "a number under a root may be at most 2^{}",
                MOST_RADICAND.ilog2()
            );
        };
        let mut outside = u64::from(radicand != 0);
        for factor in 2..=radicand.isqrt() {
            while radicand.is_multiple_of(factor * factor) {
                radicand /= factor * factor;
                outside *= factor;
            }
        }
        let surd = BigRational::new(outside.into(), number.denom().clone());
        Ok(Quadratic::new(BigRational::zero(), surd, radicand))
    }

    fn power(&self, exponent: &Quadratic) -> Result<Quadratic> {
        let doubled = exponent.plus(exponent);
        let halves = doubled.as_rational().filter(|halves| halves.is_integer());
        let Some(halves) = halves.and_then(|halves| i16::try_from(halves.numer()).ok()) else {
            let error =
                Diagnostic::error(format!("a power with the exponent {exponent} is not taken"));
            return Err(error
                .hinting("only a rational number or a quadratic one has a system with an adder"));
        };
        let (base, times) = match halves.unsigned_abs().div_rem(&2) {
            (times, 0) => (self.clone(), times),
            _ => (self.square_root()?, halves.unsigned_abs()),
        };
        let base = if halves < 0 { base.inverse()? } else { base };
        (0..times).try_fold(BigInt::one().into(), |power: Self, _| {
            power.times(&base).if_short()
        })
    }

    pub fn as_rational(&self) -> Option<&BigRational> {
        self.surd.is_zero().then_some(&self.rational)
    }

    pub fn plus(&self, other: &Quadratic) -> Quadratic {
        let radicand = self.radicand.max(other.radicand);
        Quadratic::new(
            &self.rational + &other.rational,
            &self.surd + &other.surd,
            radicand,
        )
    }

    pub fn minus(&self, other: &Quadratic) -> Quadratic {
        self.plus(&other.negated())
    }

    pub fn negated(&self) -> Quadratic {
        Quadratic::new(-&self.rational, -&self.surd, self.radicand)
    }

    /// In absolute value.
    pub fn is_smaller_than(&self, other: &Quadratic) -> bool {
        self.minus(other).times(&self.plus(other)).sign() == Ordering::Less
    }

    pub fn times(&self, other: &Quadratic) -> Quadratic {
        let radicand = self.radicand.max(other.radicand);
        let rational =
            &self.rational * &other.rational + &self.surd * &other.surd * BigInt::from(radicand);
        let surd = &self.rational * &other.surd + &self.surd * &other.rational;
        Quadratic::new(rational, surd, radicand)
    }

    /// Two roots alone have a product though their fields differ: `sqrt(2)*sqrt(3)` is `sqrt(6)`.
    fn times_any(&self, other: &Quadratic) -> Result<Quadratic> {
        if !self.rational.is_zero() || !other.rational.is_zero() {
            self.check_field(other)?;
            return Ok(self.times(other));
        }
        let root = Quadratic::from(BigInt::from(self.radicand) * other.radicand).square_root()?;
        Ok(root.times(&(&self.surd * &other.surd).into()))
    }

    /// The number with the other sign of the root.
    pub fn conjugate(&self) -> Quadratic {
        Quadratic::new(self.rational.clone(), -&self.surd, self.radicand)
    }

    pub fn inverse(&self) -> Result<Quadratic> {
        let norm = self.times(&self.conjugate()).rational;
        if norm.is_zero() {
            fail!("division by zero");
        }
        Ok(self.conjugate().times(&norm.recip().into()))
    }

    /// Integers `[a, b, c]` with `c` positive and least, such that this is `(a + b*sqrt(d))/c`.
    pub fn over_one_denominator(&self) -> [BigInt; 3] {
        let denominator = self.rational.denom().lcm(self.surd.denom());
        let [whole, surd] =
            [&self.rational, &self.surd].map(|part| (part * &denominator).to_integer());
        [whole, surd, denominator]
    }

    pub fn floor(&self) -> BigInt {
        let [whole, surd, denominator] = self.over_one_denominator();
        let size = (&surd * &surd * self.radicand).sqrt();
        // The root is irrational, so it lies strictly between two integers.
        let root = if surd.is_negative() { -size - 1 } else { size };
        BigInt::div_floor(&(whole + root), &denominator)
    }

    pub fn sign(&self) -> Ordering {
        match self.as_rational() {
            Some(rational) => rational.cmp(&BigRational::zero()),
            None if self.floor().is_negative() => Ordering::Less,
            None => Ordering::Greater,
        }
    }
}

/// As in `(1 + 3*sqrt(5))/2`, which the parser reads back.
impl fmt::Display for Quadratic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some(rational) = self.as_rational() {
            return rational.fmt(out);
        }
        let [whole, surd, denominator] = self.over_one_denominator();
        let mut root = format!("sqrt({})", self.radicand);
        if !surd.abs().is_one() {
            root = format!("{}*{root}", surd.abs());
        }
        let numerator = match (whole.is_zero(), surd.is_negative()) {
            (true, false) => root,
            (true, true) => format!("-{root}"),
            (false, false) => format!("{whole} + {root}"),
            (false, true) => format!("{whole} - {root}"),
        };
        match (denominator.is_one(), whole.is_zero()) {
            (true, _) => out.write_str(&numerator),
            (false, true) => write!(out, "{numerator}/{denominator}"),
            (false, false) => write!(out, "({numerator})/{denominator}"),
        }
    }
}
