//! The floor of `n*alpha + beta` as a function, after Schaeffer, Shallit and Zorcic (arXiv:2402.08331).
//!
//! Each real quadratic field gets one *slope* `x`, and the Ostrowski system of that. With the denominators `q` and the numerators `p`
//! of its convergents, digits that spell `n` by the `q` spell some `P` by the `p`, and `n*x = P + e` with an error `e` below 1.
//! Any number of the field is `(a + b*x)/c` with integers. So
//!
//! ```text
//! c*(n*alpha + beta - value) = (a*n + b*P - c*value) + (b*e + c*beta)
//! ```
//!
//! The first part is an integer, which an automaton finds from the highest digit on, as an adder would. The floor of the second is
//! found from the lowest digit on. The value is right if the two add up to a number from 0 to `c-1`.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use walnut_automata::automata::{Dfa, Label, Product};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::{
    Automaton, ContinuedFraction, System, Track, label_of, letter_of,
};

use super::quadratic::Quadratic;
use super::reals::over_common_denominator;
use crate::base::diagnostic::{Result, fail};
use crate::base::limits;
use crate::logic::reversed_word;

/// The automaton has about as many states as the square of a coefficient, so no larger one could be built.
const MOST_COEFFICIENT: u32 = 1 << 16;
/// What it costs to find one more term of a continued fraction, or to take in one digit.
const STEPS_PER_QUOTIENT: usize = 2_000;

/// The slope of a field. It lies between 0 and a half, and with 1 it spans the field's integers.
pub(crate) struct Slope {
    pub value: Quadratic,
    pub fraction: ContinuedFraction,
    /// The complete quotients. After the last comes the second again.
    remainders: Vec<Quadratic>,
}

impl Slope {
    /// The `radicand` is above 1, and has no square factor.
    pub fn of_field(radicand: u64, meter: &Meter) -> Result<Slope> {
        let (one, half) = (BigRational::one(), BigRational::new(1.into(), 2.into()));
        let generator = match radicand % 4 {
            1 => Quadratic::new(half.clone(), half, radicand),
            _ => Quadratic::new(BigRational::zero(), one, radicand),
        };
        let mut value = fractional_part(&generator);
        if value.plus(&value).floor().is_one() {
            value = Quadratic::from(BigInt::one()).minus(&value);
        }
        let mut remainders = vec![value.inverse()?];
        let mut quotients = Vec::new();
        loop {
            meter.spend(STEPS_PER_QUOTIENT)?;
            let last = &remainders[remainders.len() - 1];
            match u32::try_from(last.floor()) {
                Ok(quotient @ ..limits::BASE) => quotients.push(quotient),
                _ => fail!("the Ostrowski system of sqrt({radicand}) has too many digits"),
            }
            let next = fractional_part(last).inverse()?;
            if remainders.get(1) == Some(&next) {
                break;
            }
            remainders.push(next);
        }
        Ok(Slope {
            fraction: ContinuedFraction::new(&quotients[..1], &quotients[1..])?,
            value,
            remainders,
        })
    }

    /// Integers `[a, b, d, e, c]` such that `alpha` is `(a + b*x)/c` and `beta` is `(d + e*x)/c`.
    pub fn coordinates(&self, [alpha, beta]: &[Quadratic; 2]) -> [BigInt; 5] {
        let [b, e] = [alpha, beta].map(|number| &number.surd / &self.value.surd);
        let a = &alpha.rational - &b * &self.value.rational;
        let d = &beta.rational - &e * &self.value.rational;
        let (integers, _) = over_common_denominator(&[a, b, d, e, BigRational::one()]);
        integers.try_into().expect("there are five")
    }

    fn remainder_at(&self, place: usize) -> &Quadratic {
        let period = self.remainders.len() - 1;
        &self.remainders[place.checked_sub(1).map_or(0, |later| 1 + later % period)]
    }

    /// Accepts `n` beside the floor of `n*alpha + beta`, in the `system` of the slope. `alpha` is irrational and positive, and
    /// `beta` is at least 0 and below 1.
    pub fn floors(
        &self,
        numbers: &[Quadratic; 2],
        system: &Arc<System>,
        meter: &Meter,
    ) -> Result<Automaton> {
        let [a, b, _, _, c] = self.coordinates(numbers);
        if [&a, &b, &c]
            .iter()
            .any(|part| part.abs() > MOST_COEFFICIENT.into())
        {
            fail!(
                "the automaton would have about as many states as the square of {}",
                a.abs().max(b.abs()).max(c)
            );
        }
        let errors = reversed_word(
            &self.errors(&b, &numbers[1].times(&c.clone().into()), meter)?,
            meter,
        )?;
        // If the conjugate of the slope is `u - v*r`, with `r` the complete quotient of a place, then the
        // numerator of that place is `u*q(i) + v*q(i-1)`. `docs/proofs.md` shows why.
        let conjugate = self.value.conjugate();
        let worth = |place: usize| {
            let remainder = self.remainder_at(place);
            let v = -(&conjugate.surd / &remainder.surd);
            let u = &conjugate.rational + &v * &remainder.rational;
            assert!(
                u.is_integer() && v.is_integer(),
                "the slope is an integer of its field"
            );
            [u.to_integer() * &b + &a, v.to_integer() * &b].map(narrow::<i64>)
        };
        // The floor of the error is from `-|b|` to `|b| + c`.
        let widest = b.abs() + &c;
        let reach = narrow(a.abs() + b.abs() + &c + &widest);
        let (widest, c) = (narrow::<i64>(widest), narrow::<i64>(c));
        let range = widest.strict_neg()..=widest;
        let integers = self.fraction.differences(worth, (c, reach), range, meter)?;
        let is_right = |integer: Label, error: Label| {
            let sum = letter_of(error).map(|error| {
                i64::from(integer)
                    .strict_sub(widest.strict_add(1))
                    .strict_add(error.into())
            });
            Label::from(integer != 0 && sum.is_some_and(|sum| (0..c).contains(&sum)))
        };
        let graph = Product::new(&integers, &errors, &[Some(0)], meter)?.labelled(is_right)?;
        Ok(Automaton::predicate(
            vec![Track::Number(system.clone()); 2],
            graph.minimized(meter)?,
        ))
    }

    /// The lsd word of the floor of `factor*e + offset`, where `e` is the error of the index.
    fn errors(&self, factor: &BigInt, offset: &Quadratic, meter: &Meter) -> MeteredResult<Dfa> {
        let size = Quadratic::from(factor.abs());
        let start = Error::near(offset, BigInt::from(-1).into(), &size);
        let step = |error: &Error, place: usize, digit: i64| {
            let Error::Open {
                nearest,
                distance,
                unit,
                is_small,
            } = error
            else {
                return Ok(error.clone());
            };
            meter.spend(STEPS_PER_QUOTIENT)?;
            // The error of one place is that of the place below, divided by minus the complete quotient.
            let ratio = self.remainder_at(place).negated();
            let distance = distance.times(&ratio).plus(&(factor * digit).into());
            Ok(match is_small {
                true => Error::small(*nearest, distance, unit.negated(), &size),
                false => {
                    let unit = unit.times(&ratio.inverse().expect("it is above 1 in size"));
                    Error::near(
                        &distance.times(&unit).plus(&BigInt::from(*nearest).into()),
                        unit,
                        &size,
                    )
                }
            })
        };
        self.fraction
            .read_from_the_end(start, step, |error| label_of(error.floor()), meter)
    }
}

/// A sum of errors so far. The digits to come change it by less than a known multiple of the `unit`.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Error {
    /// They cannot change its floor, which is this.
    Settled(i32),
    /// It is `nearest + distance*unit`. Once they cannot take it to another integer, only the sign of the unit is kept.
    /// That leaves finitely many states.
    Open {
        nearest: i32,
        distance: Box<Quadratic>,
        unit: Box<Quadratic>,
        is_small: bool,
    },
}

impl Error {
    /// The digits to come add less than `reach` units to the `sum`.
    fn near(sum: &Quadratic, unit: Quadratic, reach: &Quadratic) -> Error {
        let half = Quadratic::from(BigRational::new(1.into(), 2.into()));
        let nearest = sum.plus(&half).floor();
        let distance = sum
            .minus(&nearest.clone().into())
            .times(&unit.inverse().expect("no error is 0"));
        if unit.times(reach).is_smaller_than(&half) {
            return Error::small(
                narrow(nearest),
                distance,
                BigInt::from(unit.sign() as i8).into(),
                reach,
            );
        }
        Error::Open {
            nearest: narrow(nearest),
            distance: distance.into(),
            unit: unit.into(),
            is_small: false,
        }
    }

    fn small(nearest: i32, distance: Quadratic, unit: Quadratic, reach: &Quadratic) -> Error {
        let is_settled = reach.is_smaller_than(&distance);
        let open = Error::Open {
            nearest,
            distance: distance.into(),
            unit: unit.into(),
            is_small: true,
        };
        if is_settled {
            Error::Settled(open.floor())
        } else {
            open
        }
    }

    /// If no more digits come.
    fn floor(&self) -> i32 {
        match self {
            Error::Settled(floor) => *floor,
            Error::Open {
                nearest,
                distance,
                unit,
                ..
            } => nearest.strict_sub((distance.times(unit).sign() == Ordering::Less).into()),
        }
    }
}

pub(crate) fn fractional_part(number: &Quadratic) -> Quadratic {
    number.minus(&number.floor().into())
}
