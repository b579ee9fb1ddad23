//! A linear form in the numbers that some tracks spell.

use std::rc::Rc;

use num_bigint::BigInt;

use crate::algorithms::reals::{Field, Number, over_common_denominator};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Form {
    pub factors: Vec<Number>,
    pub constant: Number,
}

impl Form {
    /// A form in so many `numbers` that depends on none.
    pub fn constant(constant: Number, numbers: usize) -> Form {
        Form {
            factors: vec![constant.field().zero(); numbers],
            constant,
        }
    }

    pub fn field(&self) -> &Rc<Field> {
        self.constant.field()
    }

    pub fn as_constant(&self) -> Option<&Number> {
        self.factors
            .iter()
            .all(Number::is_zero)
            .then_some(&self.constant)
    }

    pub fn times(&self, factor: &Number) -> Form {
        Form {
            factors: self.factors.iter().map(|own| own * factor).collect(),
            constant: &self.constant * factor,
        }
    }

    pub fn negated(&self) -> Form {
        self.times(&self.field().integer(-1))
    }

    pub fn plus(&self, other: &Form) -> Form {
        Form {
            factors: self
                .factors
                .iter()
                .zip(&other.factors)
                .map(|(own, other)| own + other)
                .collect(),
            constant: &self.constant + &other.constant,
        }
    }

    /// Its value without the constant.
    pub fn weighted(&self, numbers: &[BigInt]) -> Number {
        let terms = self.factors.iter().zip(numbers);
        terms.fold(self.field().zero(), |sum, (factor, number)| {
            &sum + &factor.times(number)
        })
    }

    pub fn at(&self, numbers: &[BigInt]) -> Number {
        &self.weighted(numbers) + &self.constant
    }

    /// A positive number of which every factor is a whole multiple, and those multiples, if there is one.
    pub fn in_whole_steps(&self) -> Option<(Number, Vec<BigInt>)> {
        let first = self.factors.iter().find(|factor| !factor.is_zero());
        let unit = first.map_or(self.field().integer(1), Number::abs);
        let ratios = self
            .factors
            .iter()
            .map(|factor| factor.over(&unit).as_rational());
        let ratios: Vec<_> = ratios.collect::<Option<_>>()?;
        let (multiples, common) = over_common_denominator(&ratios);
        Some((unit.over(&self.field().integer(common)), multiples))
    }
}
