//! Values for the unknowns, and the truth of a claim there.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;
use walnut_automata::algebra::lattice::STEPS_PER_PRODUCT;
use walnut_automata::meter::MeteredResult;

use super::Solver;
use super::claim::Claim;
use super::unknowns::{Unknown, Unknowns};
use crate::logic::plan::form::Affine;

/// Fractions with one positive denominator. An unknown that is not listed is zero, unless it is a
/// quotient, which is then worked out.
#[derive(Clone)]
pub(super) struct Point {
    pub numerators: FxHashMap<Unknown, BigInt>,
    pub denominator: BigInt,
}

impl Point {
    /// The values of these `unknowns`, which are no quotients, at an integer point.
    pub fn integers(&self, unknowns: &[Unknown]) -> Vec<BigInt> {
        let value = |unknown| self.numerators.get(unknown).cloned().unwrap_or_default();
        unknowns.iter().map(value).collect()
    }

    /// The value of `sum` times the denominator.
    pub fn value(&mut self, sum: &Affine, unknowns: &Unknowns) -> BigInt {
        let mut total = &sum.constant * &self.denominator;
        for (unknown, coefficient) in &sum.terms {
            if let Some(numerator) = self.numerators.get(unknown) {
                total += coefficient * numerator;
            } else if let Some(quotient) = unknowns.quotient(*unknown) {
                let dividend = self.value(&quotient.dividend, unknowns);
                let floor = dividend.div_floor(&(&quotient.divisor * &self.denominator));
                let numerator = floor * &self.denominator;
                total += coefficient * &numerator;
                self.numerators.insert(*unknown, numerator);
            }
        }
        total
    }
}

/// The integer values of the unknowns that a search must not change.
#[derive(Clone)]
pub(super) struct Given {
    /// The given unknowns are those that precede this one.
    first_open: Unknown,
    pub point: Point,
}

impl Given {
    pub fn nothing() -> Given {
        Given {
            first_open: 0,
            point: Point {
                numerators: FxHashMap::default(),
                denominator: BigInt::one(),
            },
        }
    }

    /// The values that an integer `point` has for the unknowns that precede `first_open`.
    pub fn before(first_open: Unknown, point: &Point, unknowns: &Unknowns) -> Given {
        let mut point = point.clone();
        let is_given = |&unknown: &Unknown, _: &mut BigInt| unknowns.precedes(unknown, first_open);
        point.numerators.retain(is_given);
        Given { first_open, point }
    }

    /// `sum`, with the given values put in.
    pub fn put_in(&mut self, sum: &Affine, unknowns: &Unknowns) -> Affine {
        let terms = sum.terms.iter().cloned();
        let (given, open) = terms.partition(|(each, _)| unknowns.precedes(*each, self.first_open));
        let given = Affine {
            terms: given,
            constant: sum.constant.clone(),
        };
        Affine {
            terms: open,
            constant: self.point.value(&given, unknowns),
        }
    }
}

impl Solver<'_> {
    pub(super) fn value(&self, sum: &Affine, point: &mut Point) -> MeteredResult<BigInt> {
        self.meter
            .spend(STEPS_PER_PRODUCT * (sum.terms.len() + 1))?;
        Ok(point.value(sum, &self.unknowns))
    }

    /// Whether `claim` holds at `point`, for all that is known. A [`Claim::Never`] counts as true
    /// unless one of its consequences is false.
    pub(super) fn may_hold(&self, claim: &Claim, point: &mut Point) -> MeteredResult<bool> {
        match claim {
            Claim::AtLeastZero(sum) => return Ok(!self.value(sum, point)?.is_negative()),
            Claim::Any(parts) => return Ok(self.first_that_may_hold(parts, point)?.is_some()),
            Claim::All(parts) => {
                for part in parts.iter() {
                    if !self.may_hold(part, point)? {
                        return Ok(false);
                    }
                }
            }
            Claim::Never(never) => {
                for consequence in never.consequences.borrow().iter() {
                    if self.first_that_may_hold(consequence, point)?.is_none() {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    pub(super) fn first_that_may_hold<'c>(
        &self,
        claims: &'c [Claim],
        point: &mut Point,
    ) -> MeteredResult<Option<&'c Claim>> {
        for claim in claims {
            if self.may_hold(claim, point)? {
                return Ok(Some(claim));
            }
        }
        Ok(None)
    }
}
