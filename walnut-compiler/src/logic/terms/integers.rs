//! Calculates over the integers, in a system that has no negative numbers.
//!
//! An integer is held as a difference of two terms that have no subtraction. `2*(a-b)-c` is
//! `2*a` less `2*b+c`, so it is positive exactly if `2*a > 2*b+c`.

use num_traits::{Signed, Zero};

use super::{Guard, Piecewise, TermBuilder};
use crate::base::diagnostic::{Result, fail};
use crate::logic::formula::{Step, TermKind};
use crate::logic::{Formula, Term};
use crate::syntax::ast::Arithmetic::{Add, Divide, Multiply, Remainder, Subtract};
use crate::syntax::ast::{Comparison, Connective};

/// `plus - minus`. A part that is absent counts as 0.
pub(super) struct Difference {
    pub plus: Option<Term>,
    pub minus: Option<Term>,
}

impl Difference {
    fn negated(self) -> Difference {
        Difference {
            plus: self.minus,
            minus: self.plus,
        }
    }
}

impl TermBuilder<'_> {
    /// Two numbers of the system, whose difference is `term` over the integers.
    pub(super) fn as_difference(&self, term: &Term) -> Result<[Term; 2]> {
        let Difference { plus, minus } = self.difference(term)?;
        Ok([plus, minus].map(|part| self.or_zero(part)))
    }

    pub(super) fn compare_over_integers(
        &self,
        left: &Term,
        comparison: Comparison,
        right: &Term,
    ) -> Result<Formula> {
        let Difference { plus, minus } =
            self.sum(self.difference(left)?, self.difference(right)?.negated())?;
        Ok(self.atom(self.or_zero(plus), comparison, self.or_zero(minus)))
    }

    /// `term` over the integers, which has no value only where it is negative as a whole.
    pub(super) fn with_one_subtraction(&self, term: &Term) -> Result<Term> {
        match self.difference(term)? {
            Difference {
                plus,
                minus: Some(minus),
            } => self.or_zero(plus).then(Subtract, minus, self.system),
            Difference { plus, minus: None } => Ok(self.or_zero(plus)),
        }
    }

    /// `term` with one case: a hidden variable, or if it may be negative a difference of two, of
    /// which one is 0.
    pub(super) fn named_over_integers(&self, term: &Piecewise) -> Result<Piecewise> {
        let mut may_be_negative = false;
        for case in &term.cases {
            may_be_negative |= self.difference(&case.term)?.minus.is_some();
        }
        if !may_be_negative {
            return self.named(term);
        }
        let hidden = self.variables.temporaries(2);
        let [plus, minus] = [0, 1].map(|index| Term::variable(hidden[index], self.span));
        let is_zero = |part: &Term| self.atom(part.clone(), Comparison::Equal, self.constant(0));
        let one_is_zero = Formula::joined(Connective::Or, [is_zero(&plus), is_zero(&minus)]);
        let value = plus.then(Subtract, minus, self.system)?;
        let mut atoms = Vec::new();
        for case in &term.cases {
            atoms.push((
                case.guard.clone(),
                self.compare_over_integers(&value, Comparison::Equal, &case.term)?,
            ));
        }
        let guard = Guard {
            hidden,
            conditions: Vec::new(),
        };
        let guard = guard
            .and(one_is_zero)
            .and(self.in_some_case(&term.shared, atoms)?);
        Ok(Piecewise::guarded(guard, value))
    }

    pub(super) fn or_zero(&self, part: Option<Term>) -> Term {
        part.unwrap_or_else(|| self.constant(0))
    }

    pub(super) fn difference(&self, term: &Term) -> Result<Difference> {
        let (plus, minus) = match &term.kind {
            _ if self.system.has_negatives() => (Some(self.repeat(term)?), None),
            TermKind::Constant(value) if value.is_negative() => (None, Some(self.constant(-value))),
            _ if !term.has_numbers() => match self.possible_values(term)?.pop_first() {
                Some(least) if least.is_negative() => {
                    let offset = self.constant(-least);
                    let shifted = self.repeat(term)?.then(Add, offset.clone(), self.system)?;
                    (Some(shifted), Some(offset))
                }
                _ => (Some(self.repeat(term)?), None),
            },
            TermKind::Chain(first, steps) => {
                let first = self.difference(first)?;
                return steps
                    .iter()
                    .try_fold(first, |left, step| self.step(left, step));
            }
            _ => (Some(term.clone()), None),
        };
        Ok(Difference { plus, minus })
    }

    fn step(&self, left: Difference, step: &Step) -> Result<Difference> {
        let builder = TermBuilder {
            system: &step.system,
            ..*self
        };
        let right = &step.operand;
        match step.operator {
            Add => builder.sum(left, self.difference(right)?),
            Subtract => builder.sum(left, self.difference(right)?.negated()),
            Multiply => builder.product(&left, &self.difference(right)?),
            Divide | Remainder => builder.division(left, step),
        }
    }

    fn sum(&self, left: Difference, right: Difference) -> Result<Difference> {
        Ok(Difference {
            plus: self.added(left.plus, right.plus)?,
            minus: self.added(left.minus, right.minus)?,
        })
    }

    fn added(&self, left: Option<Term>, right: Option<Term>) -> Result<Option<Term>> {
        match (left, right) {
            (Some(left), Some(right)) => left.then(Add, right, self.system).map(Some),
            (left, right) => Ok(left.or(right)),
        }
    }

    fn times(&self, left: &Option<Term>, right: &Option<Term>) -> Result<Option<Term>> {
        let product = |(left, right)| {
            self.repeat(left)?
                .then(Multiply, self.repeat(right)?, self.system)
        };
        left.as_ref().zip(right.as_ref()).map(product).transpose()
    }

    fn product(&self, left: &Difference, right: &Difference) -> Result<Difference> {
        let multiple = |factor| -> Result<Difference> {
            Ok(Difference {
                plus: self.times(&left.plus, factor)?,
                minus: self.times(&left.minus, factor)?,
            })
        };
        self.sum(multiple(&right.plus)?, multiple(&right.minus)?.negated())
    }

    /// For a positive `d`, `p-q` is `p + (d-1)*q` less `d*q`. So it has the remainder of that sum,
    /// and its quotient less `q`.
    fn division(&self, mut dividend: Difference, step: &Step) -> Result<Difference> {
        let mut divisor = self.repeat(&step.operand)?;
        if divisor.has_numbers() {
            fail!(divisor.span => "nothing can be divided by a variable");
        }
        let values = self.possible_values(&divisor)?;
        if values.iter().any(Zero::is_zero) {
            fail!(divisor.span => "division by zero");
        }
        let is_negative = values.iter().all(Signed::is_negative);
        if is_negative {
            dividend = dividend.negated();
            divisor = self.constant(0).then(Subtract, divisor, self.system)?;
        } else if !values.iter().all(Signed::is_positive) {
            fail!(divisor.span => "inside `abs`, `min` and `max`, all the values of a divisor must have one sign");
        }
        let less_one = divisor
            .clone()
            .then(Subtract, self.constant(1), self.system)?;
        let raised = self.added(dividend.plus, self.times(&dividend.minus, &Some(less_one))?)?;
        let plus = Some(
            self.or_zero(raised)
                .then(step.operator, divisor, self.system)?,
        );
        Ok(match step.operator {
            Divide => Difference {
                plus,
                minus: dividend.minus,
            },
            _ if is_negative => Difference {
                plus: None,
                minus: plus,
            },
            _ => Difference { plus, minus: None },
        })
    }
}
