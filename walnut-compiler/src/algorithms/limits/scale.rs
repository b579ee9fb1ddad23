//! How the places of a system grow.

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::numeration::{Paths, PisotRecurrence, System};

use super::spelling::signed_weight;
use crate::algorithms::reals::{Field, Number, Polynomial, RealRoot};
use crate::algorithms::recurrence::least_recurrence;
use crate::base::diagnostic::{Diagnostic, Result};

/// See [`Scale::decay`].
pub(super) const DECAY_BITS: usize = 8;
/// Conjugates that need more periods than this to decay are too close to the unit circle.
const SLOWEST_DECAY: usize = 1 << 12;
/// These are twice as many terms as the recurrence of a built-in system has at most.
const SIGNED_WEIGHTS: usize = 32;

/// Every `period`-th weight of a system obeys one recurrence, whose greatest root `β` is a Pisot number.
#[derive(Clone)]
pub(crate) struct Scale {
    /// That of `β`.
    pub field: Rc<Field>,
    pub period: usize,
    /// Within so many digits, the terms in the conjugates of `β` shrink by `2^DECAY_BITS`. With no conjugates it is 0.
    pub(super) decay: usize,
    /// With these factors, the first terms of a solution of the recurrence add up to its coefficient of `β^j`.
    projection: Vec<Number>,
}

impl PartialEq for Scale {
    fn eq(&self, other: &Scale) -> bool {
        self.period == other.period && self.field.root == other.field.root
    }
}

impl Scale {
    pub fn of(system: &System, meter: &Meter) -> Result<Scale> {
        let refusal = |reason: &str| {
            Diagnostic::error(format!(
                "there are no exact limits in {}: {reason}",
                system.name()
            ))
        };
        if !system.is_understood() {
            return Err(refusal(
                "its adder is not proved, so its digits are not known to spell numbers",
            ));
        }
        let scale = match recurrence(system, meter)? {
            Some((factors, period)) => {
                Scale::proved(&Polynomial::of_recurrence(&factors), period, meter)?
            }
            None => None,
        };
        scale.ok_or_else(|| refusal("its places do not grow like the powers of a Pisot number"))
    }

    /// `None` unless the other roots are shown to lie inside the unit circle. That also makes the polynomial irreducible.
    fn proved(
        polynomial: &Polynomial,
        period: usize,
        meter: &Meter,
    ) -> MeteredResult<Option<Scale>> {
        let root = RealRoot::greatest_of(polynomial, meter)?;
        let Some(root) = root.filter(|root| root.polynomial == *polynomial) else {
            return Ok(None);
        };
        let field = Field::new(root);
        let beta = field.generator();
        // The polynomial divided by `x - β`, which has the conjugates as its roots.
        let mut rest = vec![field.integer(1)];
        for coefficient in polynomial.coefficients()[1..polynomial.degree()]
            .iter()
            .rev()
        {
            rest.insert(0, &(&rest[0] * &beta) + &field.integer(coefficient.clone()));
        }
        let Some(periods) = periods_to_decay(&rest, meter)? else {
            return Ok(None);
        };
        let slope = rest
            .iter()
            .rev()
            .fold(field.zero(), |value, each| &(&value * &beta) + each);
        Ok(Some(Scale {
            projection: rest.iter().map(|each| each.over(&slope)).collect(),
            decay: periods * period,
            field,
            period,
        }))
    }

    /// The `c` for which `term(level + j*period)` is `c*β^j`, plus terms in the conjugates.
    pub(super) fn leading(&self, level: usize, term: impl Fn(usize) -> BigInt) -> Number {
        let terms = self.projection.iter().zip((level..).step_by(self.period));
        terms.fold(self.field.zero(), |sum, (factor, level)| {
            &sum + &factor.times(&term(level))
        })
    }

    /// Whether the terms that start at this `level` obey the recurrence.
    pub(super) fn is_obeyed(&self, level: usize, term: impl Fn(usize) -> BigInt) -> bool {
        let terms = self
            .field
            .root
            .polynomial
            .coefficients()
            .iter()
            .zip((level..).step_by(self.period));
        terms
            .map(|(factor, level)| factor * term(level))
            .sum::<BigInt>()
            .is_zero()
    }

    /// The conjugate of `β`, if it has just one.
    pub(super) fn only_conjugate(&self) -> Option<Number> {
        let beta = self.field.generator();
        (self.field.degree() == 2).then(|| &beta.trace() - &beta)
    }
}

/// The factors of the recurrence of every `p`-th weight, and `p`.
fn recurrence(system: &System, meter: &Meter) -> MeteredResult<Option<(Vec<BigInt>, usize)>> {
    if system.has_negatives() {
        // The signs alternate.
        let even = (0..SIGNED_WEIGHTS).map(|half| signed_weight(system, 2 * half, meter));
        return Ok(Some((
            least_recurrence(&even.collect::<MeteredResult<Vec<_>>>()?, meter)?,
            2,
        )));
    }
    let strings = system
        .counted_strings()
        .cloned()
        .map_or_else(|| system.numbers(), Into::into);
    let found = Paths::counted(&strings).pisot_recurrence(meter).ok();
    meter.check()?;
    Ok(found.map(|PisotRecurrence { period, factors }| {
        (factors.into_iter().map(BigInt::from).collect(), period)
    }))
}

/// A power of the companion matrix of this monic `polynomial` whose norm is at most `2^-DECAY_BITS`.
fn periods_to_decay(polynomial: &[Number], meter: &Meter) -> MeteredResult<Option<usize>> {
    const BITS: u64 = 32;
    let (field, size) = (polynomial[0].field(), polynomial.len() - 1);
    if size == 0 {
        return Ok(Some(0));
    }
    // The rows of the `k`-th power are the remainders of `x^k`, `x^(k+1)`, ...
    let mut row = vec![field.zero(); size];
    row[0] = field.integer(1);
    let mut small_rows = 0;
    for power in 1..SLOWEST_DECAY {
        row.insert(0, field.zero());
        let highest = row.remove(size);
        meter.spend(3 * size * highest.cost())?;
        for (entry, factor) in row.iter_mut().zip(polynomial) {
            *entry = &*entry - &(factor * &highest);
        }
        let norm: BigInt = row.iter().map(|entry| entry.scaled(BITS).abs() + 2).sum();
        small_rows = if norm.bits() + DECAY_BITS as u64 <= BITS {
            small_rows + 1
        } else {
            0
        };
        if small_rows == size {
            return Ok(Some(power + 1 - size));
        }
    }
    Ok(None)
}
