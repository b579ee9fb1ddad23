//! Sums of multiples of variables, and a constant.

use crate::logic::Var;

/// Sums past these bounds are left to the literal evaluator. Within them, a few can be added up
/// without overflow.
const MOST_COEFFICIENT: u64 = 1 << 50;
pub(in crate::logic::plan) const MOST_CONSTANT: u64 = 1 << 50;
/// Leaves room to add a few constants that are each within the bound.
const MOST_SUM_OF_CONSTANTS: u64 = 4 * MOST_CONSTANT;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Affine {
    /// Each variable with its coefficient, which is not zero. Sorted by variable.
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
        match self.terms[..] {
            [(variable, 1)] if self.constant == 0 => Some(variable),
            _ => None,
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.terms.iter().map(|&(variable, _)| variable)
    }

    pub fn coefficients(&self) -> impl Iterator<Item = i64> {
        self.terms.iter().map(|&(_, coefficient)| coefficient)
    }

    pub fn coefficient(&self, variable: Var) -> i64 {
        let term = self.terms.iter().find(|&&(own, _)| own == variable);
        term.map_or(0, |&(_, coefficient)| coefficient)
    }

    /// Whether it is at least zero for all natural numbers.
    pub fn is_natural(&self) -> bool {
        self.constant >= 0 && self.coefficients().all(|coefficient| coefficient > 0)
    }

    pub fn without(&self, variable: Var) -> Affine {
        let mut rest = self.clone();
        rest.terms.retain(|&(own, _)| own != variable);
        rest
    }

    /// `self + factor * other`, unless that is too large.
    pub fn plus(&self, factor: i64, other: &Affine) -> Option<Affine> {
        let mut terms = self.terms.clone();
        for &(variable, added) in &other.terms {
            let position = terms
                .binary_search_by_key(&variable, |&(own, _)| own)
                .unwrap_or_else(|position| {
                    terms.insert(position, (variable, 0));
                    position
                });
            let (_, coefficient) = &mut terms[position];
            *coefficient = add_multiple(*coefficient, factor, added, MOST_COEFFICIENT)?;
        }
        terms.retain(|&(_, coefficient)| coefficient != 0);
        let constant = add_multiple(self.constant, factor, other.constant, MOST_SUM_OF_CONSTANTS)?;
        Some(Affine { terms, constant })
    }

    /// Adds a small constant, for which the bounds above leave room.
    pub fn shifted(&self, by: i64) -> Affine {
        Affine {
            terms: self.terms.clone(),
            constant: self.constant + by,
        }
    }

    /// The sum that is at least zero exactly where this one is not.
    pub fn opposite(&self) -> Affine {
        self.negated().shifted(-1)
    }

    pub fn has(&self, variable: Var) -> bool {
        self.coefficient(variable) != 0
    }

    pub fn times(&self, factor: i64) -> Option<Affine> {
        Affine::default().plus(factor, self)
    }

    pub fn negated(&self) -> Affine {
        let terms = self
            .terms
            .iter()
            .map(|&(variable, coefficient)| (variable, -coefficient));
        Affine {
            terms: terms.collect(),
            constant: -self.constant,
        }
    }

    /// The terms that are added, and the constant if it is.
    pub fn positive_part(&self) -> Affine {
        let mut part = self.clone();
        part.terms.retain(|&(_, coefficient)| coefficient > 0);
        part.constant = part.constant.max(0);
        part
    }

    pub fn substituted(&self, variable: Var, value: &Affine) -> Option<Affine> {
        self.without(variable)
            .plus(self.coefficient(variable), value)
    }

    /// `rename` must keep distinct variables distinct.
    pub fn renamed(&self, rename: impl Fn(Var) -> Var) -> Affine {
        let mut renamed = self.clone();
        for (variable, _) in &mut renamed.terms {
            *variable = rename(*variable);
        }
        renamed.terms.sort_unstable();
        renamed
    }
}

/// `own + factor * added`, unless its size is above `most`.
fn add_multiple(own: i64, factor: i64, added: i64, most: u64) -> Option<i64> {
    let sum = own.checked_add(factor.checked_mul(added)?)?;
    (sum.unsigned_abs() <= most).then_some(sum)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terms_stay_sorted_and_cancel() {
        let left = Affine {
            terms: vec![(1, 4), (3, 1)],
            constant: 5,
        };
        let right = Affine {
            terms: vec![(0, 1), (1, 2)],
            constant: 1,
        };
        let expected = Affine {
            terms: vec![(0, -2), (3, 1)],
            constant: 3,
        };
        assert_eq!(left.plus(-2, &right), Some(expected));
    }

    #[test]
    fn large_sums_are_refused() {
        assert!(Affine::variable(0).times(MOST_COEFFICIENT as i64).is_some());
        assert_eq!(Affine::variable(0).times(MOST_COEFFICIENT as i64 + 1), None);
        assert_eq!(Affine::constant(2).times(i64::MAX), None);
    }
}
