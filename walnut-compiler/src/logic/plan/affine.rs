//! Sums of multiples of variables, and constraints on them.

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use num_integer::Integer;

use super::Node;
use crate::logic::Var;
use crate::numeration::{Range, System};

/// Sums past these bounds are left to the literal evaluator, which keeps every carry far inside an `i64`.
const MOST_COEFFICIENT: i64 = 1 << 24;
pub(super) const MOST_CONSTANT: i64 = 1 << 36;

/// Compares by identity. Holding the pointer keeps its address from being reused.
#[derive(Debug)]
pub(in crate::logic) struct Shared<T>(pub Arc<T>);

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Shared(self.0.clone())
    }
}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Eq for Shared<T> {}

impl<T> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        Arc::as_ptr(&self.0).hash(hasher);
    }
}

impl<T> Deref for Shared<T> {
    type Target = Arc<T>;
    fn deref(&self) -> &Arc<T> {
        &self.0
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::logic) struct Affine {
    /// Sorted by variable, with no zero coefficient.
    pub terms: Vec<(Var, i64)>,
    pub constant: i64,
}

impl Affine {
    pub fn constant(constant: i64) -> Affine {
        Affine {
            terms: Vec::new(),
            constant,
        }
    }

    pub fn variable(variable: Var) -> Affine {
        Affine {
            terms: vec![(variable, 1)],
            constant: 0,
        }
    }

    pub fn as_variable(&self) -> Option<Var> {
        if let ([(variable, 1)], 0) = (&self.terms[..], self.constant) {
            Some(*variable)
        } else {
            None
        }
    }

    pub fn coefficient(&self, variable: Var) -> i64 {
        self.terms
            .iter()
            .find(|term| term.0 == variable)
            .map_or(0, |term| term.1)
    }

    /// Whether it is at least zero for all natural numbers.
    pub fn is_natural(&self) -> bool {
        self.constant >= 0 && self.terms.iter().all(|term| term.1 > 0)
    }

    pub fn without(&self, variable: Var) -> Affine {
        Affine {
            terms: self
                .terms
                .iter()
                .copied()
                .filter(|term| term.0 != variable)
                .collect(),
            constant: self.constant,
        }
    }

    /// `self + factor * other`, unless that is too large.
    pub fn plus(&self, factor: i64, other: &Affine) -> Option<Affine> {
        let mut terms = self.terms.clone();
        for &(variable, coefficient) in &other.terms {
            let position = terms.partition_point(|term| term.0 < variable);
            if terms.get(position).is_none_or(|term| term.0 != variable) {
                terms.insert(position, (variable, 0));
            }
            terms[position].1 = factor
                .checked_mul(coefficient)?
                .checked_add(terms[position].1)
                .filter(|sum| sum.unsigned_abs() <= MOST_COEFFICIENT as u64)?;
        }
        terms.retain(|term| term.1 != 0);
        let constant = factor
            .checked_mul(other.constant)?
            .checked_add(self.constant)
            .filter(|sum| sum.unsigned_abs() <= 4 * MOST_CONSTANT as u64)?;
        Some(Affine { terms, constant })
    }

    pub fn times(&self, factor: i64) -> Option<Affine> {
        Affine::default().plus(factor, self)
    }

    pub fn substituted(&self, variable: Var, value: &Affine) -> Option<Affine> {
        self.without(variable)
            .plus(self.coefficient(variable), value)
    }

    pub fn renamed(&self, rename: &mut impl FnMut(Var) -> Var) -> Affine {
        let mut terms: Vec<(Var, i64)> = self
            .terms
            .iter()
            .map(|&(variable, coefficient)| (rename(variable), coefficient))
            .collect();
        terms.sort_unstable();
        Affine {
            terms,
            constant: self.constant,
        }
    }
}

/// `sum` lies in `range`. The coefficients are coprime, the first is positive, and `sum` has no constant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::logic) struct Linear {
    pub system: Shared<System>,
    pub sum: Affine,
    pub range: Range,
}

pub(super) const AT_LEAST_ZERO: Range = Range {
    low: Some(0),
    high: None,
};

impl Linear {
    /// The node for `sum` lying in `range`, decided at once if the signs alone decide it.
    pub fn node(system: &Arc<System>, sum: &Affine, range: Range) -> Node {
        let Some(&(_, first)) = sum.terms.first() else {
            return Node::Constant(range.contains(sum.constant));
        };
        let divisor = sum
            .terms
            .iter()
            .fold(0, |divisor: i64, term| divisor.gcd(&term.1));
        let sign = first.signum();
        let shifted = |bound: Option<i64>| bound.map(|bound| (bound - sum.constant) * sign);
        let (low, high) = if sign > 0 {
            (shifted(range.low), shifted(range.high))
        } else {
            (shifted(range.high), shifted(range.low))
        };
        let mut range = Range {
            low: low.map(|low| Integer::div_ceil(&low, &divisor)),
            high: high.map(|high| high.div_euclid(divisor)),
        };
        let sum = Affine {
            terms: sum
                .terms
                .iter()
                .map(|&(variable, coefficient)| (variable, coefficient * sign / divisor))
                .collect(),
            constant: 0,
        };
        let is_natural = sum.is_natural() && !system.has_negatives();
        if range
            .high
            .is_some_and(|high| range.low.is_some_and(|low| low > high) || (is_natural && high < 0))
        {
            return Node::Constant(false);
        }
        if is_natural && range.high != Some(0) {
            range.low = range.low.filter(|&low| low > 0);
        }
        if range
            == (Range {
                low: None,
                high: None,
            })
        {
            Node::TRUE
        } else {
            Node::Linear(Linear {
                system: Shared(system.clone()),
                sum,
                range,
            })
        }
    }

    /// The constraint as one or two sums that are at least zero.
    pub fn inequalities(&self) -> impl Iterator<Item = Affine> {
        let above = self.range.low.map(|low| Affine {
            constant: -low,
            ..self.sum.clone()
        });
        let below = self.range.high.map(|high| Affine {
            terms: self
                .sum
                .terms
                .iter()
                .map(|&(variable, coefficient)| (variable, -coefficient))
                .collect(),
            constant: high,
        });
        above.into_iter().chain(below)
    }

    /// What an equation says `variable` is, if its coefficient is 1 or -1.
    pub fn solved_for(&self, variable: Var) -> Option<Affine> {
        let value = self
            .range
            .low
            .filter(|_| self.range.low == self.range.high)?;
        let coefficient = self.sum.coefficient(variable);
        (coefficient.abs() == 1).then(|| {
            Affine::constant(value * coefficient).plus(-coefficient, &self.sum.without(variable))
        })?
    }
}
