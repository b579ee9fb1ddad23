//! Terms and comparisons as sums of multiples of variables, and back.

use num_bigint::BigInt;
use num_traits::{One, Zero};
use walnut_automata::narrowing::narrow;

use crate::certificate::tree::{Formula, Term};
use crate::logic::{Affine, Var};
use crate::syntax::ast::{Arithmetic, Comparison};

/// A term, which has its value where each of the `differences` in it is at least zero.
pub(super) struct Sum {
    pub value: Affine,
    pub differences: Vec<Affine>,
}

/// What a comparison says of the natural numbers.
pub(super) struct Constraints {
    /// These are at least zero.
    pub bounds: Vec<Affine>,
    /// This is zero.
    pub equation: Option<Affine>,
}

/// The variables of the sums. Each is known to an [`Affine`] by its position here.
pub(super) struct Sums {
    pub variables: Vec<String>,
}

impl Sums {
    pub fn variable(&self, name: &str) -> Option<Var> {
        let position = self.variables.iter().position(|known| known == name);
        position.map(narrow::<Var>)
    }

    pub fn name(&self, variable: Var) -> &String {
        &self.variables[variable as usize]
    }

    /// `None` if `term` is no sum of these variables.
    pub fn of_term(&self, term: &Term) -> Option<Sum> {
        let plain = |value| Sum {
            value,
            differences: Vec::new(),
        };
        let (first, links) = match term {
            Term::Number(value) => {
                return Some(plain(Affine::constant(u32::try_from(value).ok()?)));
            }
            Term::Variable(name) => return Some(plain(Affine::variable(self.variable(name)?))),
            Term::Chain(first, links) => (first, links),
            _ => return None,
        };
        let mut sum = self.of_term(first)?;
        for (operator, operand) in links {
            let Sum { value, differences } = self.of_term(operand)?;
            sum.differences.extend(differences);
            sum.value = match operator {
                Arithmetic::Add => sum.value.plus(&value),
                Arithmetic::Subtract => {
                    let difference = sum.value.minus(&value);
                    sum.differences.push(difference.clone());
                    difference
                }
                Arithmetic::Multiply if value.terms.is_empty() => sum.value.times(&value.constant),
                Arithmetic::Multiply if sum.value.terms.is_empty() => {
                    value.times(&sum.value.constant)
                }
                _ => return None,
            };
        }
        Some(sum)
    }

    /// `None` unless `literal` is a comparison of sums, or the negation of one, and is convex.
    pub fn of_comparison(&self, literal: &Formula) -> Option<Constraints> {
        let (atom, holds) = match literal {
            Formula::Not(atom) => (&**atom, false),
            atom => (atom, true),
        };
        let Formula::Compare(left, comparison, right) = atom else {
            return None;
        };
        let (left, right) = (self.of_term(left)?, self.of_term(right)?);
        let mut bounds = [left.differences, right.differences].concat();
        // A comparison also fails where a difference has no value.
        if !holds && !bounds.is_empty() {
            return None;
        }
        let excess = left.value.minus(&right.value);
        let mut equation = None;
        match (comparison, holds) {
            (Comparison::Equal, true) | (Comparison::Unequal, false) => equation = Some(excess),
            (Comparison::Equal, false) | (Comparison::Unequal, true) => return None,
            (Comparison::AtLeast, true) | (Comparison::Less, false) => bounds.push(excess),
            (Comparison::Greater, true) | (Comparison::AtMost, false) => {
                bounds.push(excess.shifted(-1));
            }
            (Comparison::AtMost, true) | (Comparison::Greater, false) => {
                bounds.push(excess.negated());
            }
            (Comparison::Less, true) | (Comparison::AtLeast, false) => {
                bounds.push(excess.opposite());
            }
        }
        Some(Constraints { bounds, equation })
    }

    /// A term that has the value of `sum` wherever that is at least zero.
    pub fn term(&self, sum: &Affine) -> Term {
        match self.sides(sum) {
            (added, subtracted) if subtracted == Term::number(0) => added,
            (added, subtracted) => added.minus(subtracted),
        }
    }

    /// Says that `sum` is at least zero.
    pub fn inequality(&self, sum: &Affine) -> Formula {
        let (added, subtracted) = self.sides(sum);
        Formula::compare(added, Comparison::AtLeast, subtracted)
    }

    pub fn inequalities(&self, sums: &[Affine]) -> Vec<Formula> {
        sums.iter().map(|sum| self.inequality(sum)).collect()
    }

    /// What is added, and what is subtracted.
    fn sides(&self, sum: &Affine) -> (Term, Term) {
        let side = |side: Affine| {
            let multiple = |(variable, factor): &(Var, BigInt)| match self.name(*variable) {
                name if factor.is_one() => Term::from(name),
                name => Term::number(factor.clone()).times(name),
            };
            let constant = (!side.constant.is_zero()).then(|| Term::number(side.constant.clone()));
            let summands = side.terms.iter().map(multiple).chain(constant);
            summands.reduce(Term::plus).unwrap_or(Term::number(0))
        };
        (
            side(sum.positive_part()),
            side(sum.negated().positive_part()),
        )
    }
}
