//! Translates a term into a sum of variables, or into a term of letters.
//!
//! Addition, subtraction and multiplication by a constant give sums directly. A quotient needs a
//! temporary. So does a letter that meets a number: in `n+T[n]`, it becomes a `q` with
//! `(T[n]=0 & q=0) | (T[n]=1 & q=1)`.

use std::collections::BTreeSet;
use std::sync::Arc;

use num_bigint::{BigInt, Sign};
use walnut_automata::numeration::System;

use super::translator::Refusal::Irregular;
use super::translator::{Translated, Translator, require};
use crate::logic::formula::{MOST_CONSTANT_BITS, TermKind, calculate};
use crate::logic::plan::form::{Affine, Interval, LetterTerm, Node};
use crate::logic::{Term, Var, tuning};
use crate::syntax::ast::{Arithmetic, Comparison};

/// What it costs to copy one term of a sum.
const STEPS_PER_TERM: usize = 2;

pub(super) enum TranslatedTerm {
    /// A bare variable, which takes the system of whatever uses it.
    Variable(Var),
    Sum(Affine, Arc<System>),
    /// A term of letters and constants, with every value that it might take.
    Letters(LetterTerm, BTreeSet<BigInt>),
}

impl Translator<'_> {
    /// The term as a sum in `system`.
    pub fn sum(&mut self, term: TranslatedTerm, system: &Arc<System>) -> Translated<Affine> {
        self.use_system(system)?;
        match term {
            TranslatedTerm::Variable(variable) => self.assign(variable, system),
            TranslatedTerm::Sum(sum, system_of_sum) => {
                require(Arc::ptr_eq(&system_of_sum, system))?;
                Ok(sum)
            }
            TranslatedTerm::Letters(LetterTerm::Constant(value), _) => {
                require_number(&value, system)?;
                Ok(Affine::constant(value))
            }
            TranslatedTerm::Letters(letters, values) => {
                self.cases(&letters, &values, system, |result, value| {
                    Ok(Node::is_zero(system, &result.shifted(-value)))
                })
            }
        }
    }

    /// A temporary that `case` defines for each value of `letters`.
    fn cases(
        &mut self,
        letters: &LetterTerm,
        values: &BTreeSet<BigInt>,
        system: &Arc<System>,
        case: impl Fn(&Affine, &BigInt) -> Translated<Node>,
    ) -> Translated<Affine> {
        let result = self.temporary(system)?;
        let mut branches = Vec::new();
        for value in values {
            let has_value = match letters {
                LetterTerm::Constant(_) => Node::TRUE,
                _ => {
                    let sides = [letters.clone(), LetterTerm::Constant(value.clone())];
                    Node::Letters(Box::new(sides), Comparison::Equal)
                }
            };
            require_number(value, system)?;
            branches.push(Node::and([has_value, case(&result, value)?]));
        }
        self.definitions.push(Node::or(branches));
        Ok(result)
    }

    pub fn term(&mut self, term: &Term) -> Translated<TranslatedTerm> {
        match &term.kind {
            TermKind::Constant(value) => Ok(TranslatedTerm::Letters(
                LetterTerm::Constant(value.clone()),
                BTreeSet::from([value.clone()]),
            )),
            TermKind::Variable(variable) => Ok(TranslatedTerm::Variable(*variable)),
            TermKind::Letter(application) => {
                let read = LetterTerm::Read(self.applied(application)?);
                let values = application
                    .automaton
                    .letters()
                    .into_iter()
                    .map(BigInt::from);
                Ok(TranslatedTerm::Letters(read, values.collect()))
            }
            TermKind::Chain(first, steps) => {
                let mut left = self.term(first)?;
                for step in steps {
                    left = self.narrowed(left)?;
                    let right = self.term(&step.operand)?;
                    let right = self.narrowed(right)?;
                    left = self.calculate(left, step.operator, right, &step.system)?;
                }
                Ok(left)
            }
        }
    }

    /// Replaces a sum of several temporaries by one new temporary, before it becomes an operand.
    ///
    /// `n%7` is `n - 7*q`, and `n%7%7` is `n - 7*q - 7*r`. Without new names each further operator
    /// would add a track to one constraint, and double its alphabet.
    fn narrowed(&mut self, term: TranslatedTerm) -> Translated<TranslatedTerm> {
        let TranslatedTerm::Sum(sum, system) = &term else {
            return Ok(term);
        };
        self.meter
            .spend(STEPS_PER_TERM * (sum.terms.len() + self.tracks.len()))?;
        // Temporaries are made in increasing order.
        let is_temporary = |variable: &Var| self.temporaries.binary_search(variable).is_ok();
        if sum.variables().filter(is_temporary).count() < 2 {
            return Ok(term);
        }
        // The sum is negative only where one of its differences is, and there the atom is false.
        let name = self.temporary(system)?;
        self.definitions
            .push(Node::is_zero(system, &sum.minus(&name)));
        Ok(TranslatedTerm::Sum(name, system.clone()))
    }

    fn calculate(
        &mut self,
        left: TranslatedTerm,
        operator: Arithmetic,
        right: TranslatedTerm,
        system: &Arc<System>,
    ) -> Translated<TranslatedTerm> {
        use Arithmetic::{Add, Divide, Multiply, Remainder, Subtract};
        use TranslatedTerm::Letters;
        let sum = match (left, operator, right) {
            (Letters(left, left_values), _, Letters(right, right_values)) => {
                let values = possible_values(&left_values, operator, &right_values)?;
                return Ok(Letters(left.then(operator, right), values));
            }
            (left, Add, right) => self.sum(left, system)?.plus(&self.sum(right, system)?),
            (left, Subtract, right) => {
                let difference = self.sum(left, system)?.minus(&self.sum(right, system)?);
                if !system.has_negatives() {
                    self.differences.push((difference.clone(), system.clone()));
                }
                difference
            }
            (Letters(factor, values), Multiply, number)
            | (number, Multiply, Letters(factor, values)) => {
                let number = self.sum(number, system)?;
                self.product(&number, &factor, &values, system)?
            }
            (number, Divide, Letters(divisor, values)) => {
                let number = self.sum(number, system)?;
                self.quotient(&number, &divisor, &values, system)?
            }
            (number, Remainder, Letters(divisor, values)) => {
                let number = self.sum(number, system)?;
                let quotient = self.quotient(&number, &divisor, &values, system)?;
                let multiple = self.product(&quotient, &divisor, &values, system)?;
                number.minus(&multiple)
            }
            _ => return Err(Irregular),
        };
        Ok(TranslatedTerm::Sum(sum, system.clone()))
    }

    fn quotient(
        &mut self,
        number: &Affine,
        divisor: &LetterTerm,
        values: &BTreeSet<BigInt>,
        system: &Arc<System>,
    ) -> Translated<Affine> {
        self.cases(divisor, values, system, |quotient, divisor| {
            is_quotient(quotient, number, divisor, system)
        })
    }

    fn product(
        &mut self,
        number: &Affine,
        factor: &LetterTerm,
        values: &BTreeSet<BigInt>,
        system: &Arc<System>,
    ) -> Translated<Affine> {
        if let LetterTerm::Constant(factor) = factor {
            require_number(factor, system)?;
            // A long chain of factors would otherwise make a coefficient of any length.
            let product = number.times(factor);
            require(
                product
                    .coefficients()
                    .all(|coefficient| coefficient.bits() <= MOST_CONSTANT_BITS),
            )?;
            return Ok(product);
        }
        self.cases(factor, values, system, |product, factor| {
            Ok(Node::is_zero(system, &product.minus(&number.times(factor))))
        })
    }
}

/// Division rounds down, so the remainder lies between 0 and the divisor.
fn is_quotient(
    quotient: &Affine,
    number: &Affine,
    divisor: &BigInt,
    system: &Arc<System>,
) -> Translated<Node> {
    let range = match divisor.sign() {
        Sign::Plus => Interval::between(0, divisor - 1),
        Sign::Minus => Interval::between(divisor + 1, 0),
        Sign::NoSign => return Err(Irregular),
    };
    Ok(Node::linear(
        system,
        &number.minus(&quotient.times(divisor)),
        &range,
    ))
}

fn possible_values(
    left: &BTreeSet<BigInt>,
    operator: Arithmetic,
    right: &BTreeSet<BigInt>,
) -> Translated<BTreeSet<BigInt>> {
    require(left.len() * right.len() <= tuning::MOST_LETTER_PAIRS)?;
    let mut values = BTreeSet::new();
    for left in left {
        for right in right {
            values.insert(calculate(left, operator, right).map_err(|_| Irregular)?);
        }
    }
    Ok(values)
}

fn require_number(value: &BigInt, system: &System) -> Translated<()> {
    require(value.sign() != Sign::Minus || system.has_negatives())
}
