//! Turns an expression into a quotient of polynomials, times powers whose exponents are indices.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;
use walnut_automata::meter::Meter;

use super::polynomial::{CONSTANT, MOST_VARIABLES, Polynomial, cancel_content, power_of};
use crate::base::diagnostic::{At, Diagnostic, Result, fail};
use crate::syntax::algebra::{Algebraic, Kind};

/// The name of the series in an equation.
const UNKNOWN: &str = "y";

#[derive(Clone, PartialEq)]
pub(super) struct Value {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
    /// Either none, or for each index the base that is raised to it. A base has none itself.
    pub bases: Vec<Value>,
}

impl From<Polynomial> for Value {
    fn from(numerator: Polynomial) -> Value {
        Value {
            numerator,
            denominator: Polynomial::constant(1),
            bases: Vec::new(),
        }
    }
}

impl Value {
    fn one() -> Value {
        Polynomial::constant(1).into()
    }

    fn times(&self, other: &Value, meter: &Meter) -> Result<Value> {
        let bases = match (&self.bases[..], &other.bases[..]) {
            ([], bases) | (bases, []) => bases.to_vec(),
            (left, right) => {
                let pairs = left.iter().zip(right);
                pairs
                    .map(|(left, right)| left.times(right, meter))
                    .collect::<Result<_>>()?
            }
        };
        Ok(Value {
            numerator: self.numerator.times(&other.numerator, meter)?,
            denominator: self.denominator.times(&other.denominator, meter)?,
            bases,
        })
    }

    fn plus(&self, other: &Value, meter: &Meter) -> Result<Value> {
        if self.bases != other.bases {
            let error =
                Diagnostic::error("the terms of a sum must have the same powers of the indices");
            return Err(error.hinting("make a series of each, and add those with `word`"));
        }
        let mut sum = self.clone();
        if self.denominator == other.denominator {
            sum.numerator = self.numerator.plus(&other.numerator);
        } else {
            let left = self.numerator.times(&other.denominator, meter)?;
            sum.numerator = left.plus(&other.numerator.times(&self.denominator, meter)?);
            sum.denominator = self.denominator.times(&other.denominator, meter)?;
        }
        Ok(sum)
    }

    fn power(&self, exponent: &BigInt, meter: &Meter) -> Result<Value> {
        let Ok(size) = u16::try_from(exponent.magnitude()) else {
            fail!("an exponent may be at most {}", u16::MAX);
        };
        let [mut numerator, mut denominator] = [&self.numerator, &self.denominator];
        if *exponent < BigInt::ZERO {
            (numerator, denominator) = (denominator, numerator);
        }
        if denominator.0.is_empty() {
            fail!("division by zero");
        }
        let bases = self.bases.iter().map(|base| base.power(exponent, meter));
        Ok(Value {
            numerator: numerator.power(size.into(), meter)?,
            denominator: denominator.power(size.into(), meter)?,
            bases: bases.collect::<Result<_>>()?,
        })
    }

    /// A Laurent polynomial, and the constant that divides it.
    pub fn as_laurent(&self, meter: &Meter) -> Result<(Polynomial, Polynomial)> {
        let [(monomial, constant)] = Vec::from_iter(&self.denominator.0)[..] else {
            fail!(
                "constant terms are taken of Laurent polynomials, which divide only by monomials"
            );
        };
        let mut numerator = self.numerator.over_monomial(monomial, meter)?;
        let mut constant = Polynomial::constant(constant.clone());
        cancel_content(&mut [&mut numerator, &mut constant]);
        Ok((numerator, constant))
    }
}

/// The variables of its polynomials are first the `exponents`, and then the `variables`.
pub(super) struct Reader<'a> {
    /// The names that stand in exponents, in alphabetical order.
    pub exponents: Vec<String>,
    pub variables: Vec<String>,
    meter: &'a Meter<'a>,
}

/// Adds the names outside exponents to the first set, and the others to the second.
fn collect_names(expression: &Algebraic, is_exponent: bool, names: &mut [BTreeSet<String>; 2]) {
    match &expression.kind {
        Kind::Number(_) => {}
        Kind::Variable(name) => _ = names[usize::from(is_exponent)].insert(name.clone()),
        Kind::SquareRoot(operand) => collect_names(operand, is_exponent, names),
        Kind::Sum(operands) | Kind::Product(operands) => {
            operands
                .iter()
                .for_each(|(_, operand)| collect_names(operand, is_exponent, names));
        }
        Kind::Power(parts) => {
            collect_names(&parts[0], is_exponent, names);
            collect_names(&parts[1], true, names);
        }
    }
}

impl<'a> Reader<'a> {
    pub fn of(expression: &Algebraic, meter: &'a Meter<'a>) -> Result<Self> {
        let mut names = Default::default();
        collect_names(expression, false, &mut names);
        if let Some(name) = names[0].intersection(&names[1]).next() {
            fail!(expression.span => "`{name}` stands in an exponent, and so cannot stand elsewhere too");
        }
        let [variables, exponents] = names.map(Vec::from_iter);
        let is_known = |letter: char| variables.contains(&letter.to_string());
        if let Some(name) = variables
            .iter()
            .find(|name| name.len() > 1 && name.chars().all(is_known))
        {
            let error = Diagnostic::error(format!("`{name}` would be a variable of its own"));
            return Err(error
                .at(expression.span)
                .hinting("a product needs its `*`, as in `x*y`"));
        }
        if variables.len() + exponents.len() > MOST_VARIABLES {
            fail!(expression.span => "a series may have at most {MOST_VARIABLES} variables");
        }
        Ok(Reader {
            exponents,
            variables,
            meter,
        })
    }

    /// A polynomial that is zero where the sides are equal. Its second variable is the unknown.
    pub fn equation(
        left: &Algebraic,
        right: &Algebraic,
        meter: &'a Meter<'a>,
    ) -> Result<Polynomial> {
        let mut names = Default::default();
        collect_names(left, false, &mut names);
        collect_names(right, false, &mut names);
        let span = left.span.to(right.span);
        let [mut variables, exponents] = names;
        if !variables.remove(UNKNOWN) || variables.len() > 1 || !exponents.is_empty() {
            fail!(span => "an equation must be in the series `{UNKNOWN}` and one variable, with constant exponents");
        }
        let reader = Reader {
            exponents: Vec::new(),
            variables: vec![
                variables.pop_first().unwrap_or_default(),
                UNKNOWN.to_string(),
            ],
            meter,
        };
        let subtracted = reader
            .value(right)?
            .times(&Polynomial::constant(-1).into(), meter)?;
        let Value {
            numerator,
            denominator,
            ..
        } = reader.value(left)?.plus(&subtracted, meter)?;
        // Clearing the denominators must not add the root 0.
        let mut common = numerator.lowest_exponents();
        common[1] = common[1].min(denominator.lowest_exponents()[1]);
        let mut equation = numerator.over_monomial(&common, meter)?;
        cancel_content(&mut [&mut equation]);
        if equation.degree(1) == 0 {
            fail!(span => "the series `{UNKNOWN}` cancels from this equation");
        }
        Ok(equation)
    }

    pub fn value(&self, expression: &Algebraic) -> Result<Value> {
        let meter = self.meter;
        let minus_one = BigInt::from(-1);
        let value = match &expression.kind {
            Kind::Number(number) => Ok(Value {
                denominator: Polynomial::constant(number.denom().clone()),
                ..Polynomial::constant(number.numer().clone()).into()
            }),
            Kind::Variable(name) => {
                let place = self
                    .exponents
                    .iter()
                    .chain(&self.variables)
                    .position(|known| known == name);
                Ok(Polynomial::variable(place.expect("all names were collected")).into())
            }
            Kind::SquareRoot(_) => Err(not_rational()),
            Kind::Sum(terms) => {
                let mut sum: Option<Value> = None;
                for (is_subtracted, term) in terms {
                    let mut value = self.value(term)?;
                    if *is_subtracted {
                        value.numerator = value.numerator.map(|coefficient| -coefficient);
                    }
                    sum = Some(match sum {
                        Some(sum) => sum.plus(&value, meter).at(term.span)?,
                        None => value,
                    });
                }
                Ok(sum.expect("a sum has a term"))
            }
            Kind::Product(factors) => {
                factors
                    .iter()
                    .try_fold(Value::one(), |product, (divides, factor)| {
                        let mut value = self.value(factor)?;
                        if *divides {
                            value = value.power(&minus_one, meter).at(factor.span)?;
                        }
                        product.times(&value, meter)
                    })
            }
            Kind::Power(parts) => self.power(&self.value(&parts[0])?, &parts[1]),
        };
        value.at(expression.span)
    }

    fn power(&self, base: &Value, exponent: &Algebraic) -> Result<Value> {
        let value = self.value(exponent)?;
        let is_linear = |monomial: &_| {
            *monomial == CONSTANT
                || (0..self.exponents.len()).any(|place| *monomial == power_of(place, 1))
        };
        let divisor = value.denominator.constant_term();
        if !value.numerator.0.keys().all(is_linear)
            || value.denominator.0.len() > 1
            || divisor.is_zero()
            || !value.bases.is_empty()
        {
            fail!(exponent.span => "an exponent must be linear in the indices");
        }
        if !value
            .numerator
            .0
            .values()
            .all(|factor| factor.is_multiple_of(&divisor))
        {
            return Err(not_rational().at(exponent.span));
        }
        let exponent = value.numerator.map(|factor| factor / &divisor);
        let mut power = base.power(&exponent.constant_term(), self.meter)?;
        if exponent.0.keys().any(|monomial| *monomial != CONSTANT) {
            if !base.bases.is_empty() {
                fail!("an exponent must be linear in the indices");
            }
            let of_index =
                |place| base.power(&exponent.coefficient(&power_of(place, 1)), self.meter);
            power.bases = (0..self.exponents.len())
                .map(of_index)
                .collect::<Result<_>>()?;
        }
        Ok(power)
    }
}

fn not_rational() -> Diagnostic {
    Diagnostic::error("a root cannot stand in a series").hinting(
        r#"give an equation and a first term: for 1/sqrt(1-4*x), write `"(1-4*x)*y^2 = 1" 1`"#,
    )
}
