//! Affine sums, such as `2*x - y + 5`. They are the arguments of calls, and the sides of
//! constraints.
//!
//! The numbers are exact and of any size. Each substitution adds constants and multiplies
//! coefficients, so a long formula would outgrow any fixed width. A small number needs no
//! allocation.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::logic::Var;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Affine {
    /// Each variable with its coefficient, which is not zero. Sorted by variable.
    pub terms: Vec<(Var, BigInt)>,
    pub constant: BigInt,
}

impl Affine {
    pub fn constant(constant: impl Into<BigInt>) -> Affine {
        Affine {
            terms: Vec::new(),
            constant: constant.into(),
        }
    }

    pub fn variable(variable: Var) -> Affine {
        Affine {
            terms: vec![(variable, BigInt::one())],
            constant: BigInt::ZERO,
        }
    }

    pub fn as_variable(&self) -> Option<Var> {
        match &self.terms[..] {
            [(variable, coefficient)] if coefficient.is_one() && self.constant.is_zero() => {
                Some(*variable)
            }
            _ => None,
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.terms.iter().map(|&(variable, _)| variable)
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &BigInt> {
        self.terms.iter().map(|(_, coefficient)| coefficient)
    }

    pub fn coefficient(&self, variable: Var) -> &BigInt {
        static ZERO: BigInt = BigInt::ZERO;
        self.position(variable)
            .map_or(&ZERO, |position| &self.terms[position].1)
    }

    /// Where `variable` stands among the terms, or else where it would be inserted.
    fn position(&self, variable: Var) -> Result<usize, usize> {
        self.terms
            .binary_search_by_key(&variable, |&(other, _)| other)
    }

    pub fn has(&self, variable: Var) -> bool {
        self.position(variable).is_ok()
    }

    /// Whether the coefficient of `variable` is 1 or -1, so that an equation can be solved for it.
    pub fn has_unit(&self, variable: Var) -> bool {
        self.coefficient(variable).magnitude().is_one()
    }

    /// The greatest common divisor of the coefficients, which is 0 if there are none.
    pub fn common_factor(&self) -> BigInt {
        let mut factor = BigInt::ZERO;
        for coefficient in self.coefficients() {
            if coefficient.magnitude().is_one() || factor.is_one() {
                return BigInt::one();
            }
            factor = factor.gcd(coefficient);
        }
        factor
    }

    /// Whether it is at least zero for all natural numbers.
    pub fn is_natural(&self) -> bool {
        !self.constant.is_negative() && self.coefficients().all(BigInt::is_positive)
    }

    /// Whether it is below zero for all natural numbers.
    pub fn is_negative(&self) -> bool {
        self.constant.is_negative() && self.coefficients().all(BigInt::is_negative)
    }

    pub fn without(&self, variable: Var) -> Affine {
        let mut rest = self.clone();
        rest.terms.retain(|&(other, _)| other != variable);
        rest
    }

    pub fn plus(&self, other: &Affine) -> Affine {
        self.plus_multiple(&BigInt::one(), other)
    }

    pub fn minus(&self, other: &Affine) -> Affine {
        self.plus_multiple(&-BigInt::one(), other)
    }

    /// `self + factor * other`
    pub fn plus_multiple(&self, factor: &BigInt, other: &Affine) -> Affine {
        let mut sum = self.clone();
        for (variable, coefficient) in &other.terms {
            let added = factor * coefficient;
            match sum.position(*variable) {
                Ok(position) => sum.terms[position].1 += added,
                Err(position) => sum.terms.insert(position, (*variable, added)),
            }
        }
        sum.terms.retain(|(_, coefficient)| !coefficient.is_zero());
        sum.constant += factor * &other.constant;
        sum
    }

    pub fn shifted(&self, by: impl Into<BigInt>) -> Affine {
        Affine {
            terms: self.terms.clone(),
            constant: &self.constant + by.into(),
        }
    }

    /// The sum that is at least zero exactly where this one is not.
    pub fn opposite(&self) -> Affine {
        self.negated().shifted(-1)
    }

    pub fn times(&self, factor: &BigInt) -> Affine {
        Affine::default().plus_multiple(factor, self)
    }

    /// The quotient by a common factor of the coefficients. The constant is rounded down.
    pub fn divided(&self, factor: &BigInt) -> Affine {
        let terms = self.terms.iter();
        let terms = terms.map(|(variable, coefficient)| (*variable, coefficient / factor));
        Affine {
            terms: terms.collect(),
            constant: self.constant.div_floor(factor),
        }
    }

    /// A sum with coprime coefficients that is at least zero for the same integers as this one.
    pub fn tightened(self) -> Affine {
        let factor = self.common_factor();
        if factor > BigInt::one() {
            self.divided(&factor)
        } else {
            self
        }
    }

    pub fn negated(&self) -> Affine {
        let terms = self.terms.iter();
        let terms = terms.map(|(variable, coefficient)| (*variable, -coefficient));
        Affine {
            terms: terms.collect(),
            constant: -&self.constant,
        }
    }

    /// The terms that are added, and the constant if it is.
    pub fn positive_part(&self) -> Affine {
        let mut part = self.clone();
        part.terms
            .retain(|(_, coefficient)| coefficient.is_positive());
        part.constant = part.constant.max(BigInt::ZERO);
        part
    }

    pub fn substituted(&self, variable: Var, value: &Affine) -> Affine {
        if !self.has(variable) {
            return self.clone();
        }
        self.without(variable)
            .plus_multiple(self.coefficient(variable), value)
    }

    /// `rename` must keep distinct variables distinct.
    pub fn renamed(&self, rename: impl Fn(Var) -> Var) -> Affine {
        let mut renamed = self.clone();
        for (variable, _) in &mut renamed.terms {
            *variable = rename(*variable);
        }
        renamed
            .terms
            .sort_unstable_by_key(|&(variable, _)| variable);
        renamed
    }
}

/// The absolute value, or `u64::MAX` if it is greater. That is exact enough to weigh a cost.
pub(in crate::logic::plan) fn saturated_size(number: &BigInt) -> u64 {
    u64::try_from(number.magnitude()).unwrap_or(u64::MAX)
}
