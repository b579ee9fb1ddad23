//! Says in Lean what a term says, with Lean's own operations.
//!
//! A term with a variable is calculated in the natural numbers, except inside `abs`, `min` and `max`. One of letters and
//! constants is calculated over the integers. Where such a term meets a variable, it is made a natural number.

use std::sync::Arc;

use num_traits::Signed;
use walnut_automata::numeration::System;

use super::NO_COUNTS;
use super::syntax::{Domain, Formula, Function, Term, Variable, terms_of};
use super::translation::Translator;
use crate::base::diagnostic::{Result, fail};
use crate::syntax::Name;
use crate::syntax::ast::{
    Ambient, Arithmetic, Builtin, Comparison, Expr, ExprKind, Extremum, Operator,
};

/// What must hold for a term to have a value. It determines the `hidden` variables, which stand for the values of functions.
#[derive(Default)]
pub(super) struct Premises {
    pub hidden: Vec<Variable>,
    pub conditions: Vec<Formula>,
}

impl Premises {
    /// Says that they hold, and the `atom` too.
    pub fn around(self, atom: Formula) -> Formula {
        atom.given(self.conditions).exists(&self.hidden)
    }
}

/// Where a term stands: the system of its variables, and the domain in which those are calculated with.
#[derive(Clone, Copy)]
struct Place<'s> {
    system: &'s Arc<System>,
    domain: Domain,
}

fn has_variable(term: &Term) -> bool {
    term.number_variable().is_some()
}

impl Translator<'_, '_> {
    /// Whether `expr` is a number, and no statement.
    pub fn is_term(&self, expr: &Expr) -> Result<bool> {
        expr.is_term(|name| Ok(self.writer.prover.run.predicate(name)?.tracks.len()))
    }

    /// The system for an operation on some `operands`: that of a function's value among them, and otherwise the one in force.
    pub fn system_for<'e>(
        &self,
        operands: impl Iterator<Item = &'e Expr>,
        ambient: Ambient,
    ) -> Result<Arc<System>> {
        let own = self.own_system(operands)?;
        own.map_or_else(|| self.system(ambient), Ok)
    }

    /// That of a function's value among the `operands`, if there is one.
    fn own_system<'e>(
        &self,
        operands: impl Iterator<Item = &'e Expr>,
    ) -> Result<Option<Arc<System>>> {
        let mut pending = Vec::from_iter(operands);
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                _ if !self.is_term(expr)? => {}
                ExprKind::Call(name, _) => {
                    let function = self.writer.prover.run.predicate(name)?;
                    let own = function
                        .tracks
                        .last()
                        .and_then(|track| track.system().cloned());
                    return own.map_or_else(|| self.system(expr.ambient), Ok).map(Some);
                }
                ExprKind::Extreme(..) => return self.system(expr.ambient).map(Some),
                ExprKind::Index(..) => {}
                _ => pending.extend(expr.operands()),
            }
        }
        Ok(None)
    }

    pub fn comparison(
        &mut self,
        comparison: Comparison,
        [left, right]: [&Expr; 2],
        system: &Arc<System>,
        premises: &mut Premises,
    ) -> Result<Formula> {
        let sides = [
            self.term(left, system, premises)?,
            self.term(right, system, premises)?,
        ];
        let is_natural =
            sides.iter().any(has_variable) || sides.iter().all(|side| self.stays_natural(side));
        let domain = if is_natural {
            Domain::Naturals
        } else {
            Domain::Integers
        };
        Ok(Formula::Compare(
            comparison,
            domain,
            self.alike(sides, Domain::Naturals),
        ))
    }

    /// It is a natural number if it has a variable, and otherwise an integer.
    pub fn term(
        &mut self,
        expr: &Expr,
        system: &Arc<System>,
        premises: &mut Premises,
    ) -> Result<Term> {
        self.value(
            expr,
            Place {
                system,
                domain: Domain::Naturals,
            },
            premises,
        )
    }

    /// It is a natural number.
    pub fn number(
        &mut self,
        expr: &Expr,
        system: &Arc<System>,
        premises: &mut Premises,
    ) -> Result<Term> {
        let term = self.term(expr, system, premises)?;
        Ok(self.as_number(term))
    }

    /// Makes a natural number of what [`Translator::term`] gives.
    pub fn as_number(&self, term: Term) -> Term {
        if has_variable(&term) {
            term
        } else {
            self.natural(term)
        }
    }

    /// The natural number for a `term` over the integers. Where that is negative, a guard will fail.
    fn natural(&self, term: Term) -> Term {
        let is_plain = match &term {
            Term::Apply(Arithmetic::Subtract, operands) => {
                operands.iter().all(|operand| self.stays_natural(operand))
            }
            _ => self.stays_natural(&term),
        };
        if is_plain {
            term
        } else {
            Term::Function(Function::ToNat, vec![term])
        }
    }

    /// Whether no step of it can be negative, so that it means the same in both domains.
    fn stays_natural(&self, term: &Term) -> bool {
        match term {
            Term::Number(value) => !value.is_negative(),
            Term::Letter(word, _) => !self.writer.prover.proof.symbols.words[*word].is_signed(),
            Term::Apply(Arithmetic::Subtract, _) | Term::Function(Function::Floor(_), _) => false,
            Term::Function(Function::Abs | Function::ToNat | Function::Bitwise(_), _) => true,
            Term::Function(Function::Power, operands) => self.stays_natural(&operands[0]),
            _ => term
                .operands()
                .iter()
                .all(|operand| self.stays_natural(operand)),
        }
    }

    /// Two `operands` in one domain.
    fn alike(&self, operands: [Term; 2], domain: Domain) -> [Term; 2] {
        if domain == Domain::Naturals && operands.iter().any(has_variable) {
            return operands.map(|operand| self.as_number(operand));
        }
        operands
    }

    fn value(&mut self, expr: &Expr, place: Place, premises: &mut Premises) -> Result<Term> {
        self.spend()?;
        let term = match &expr.kind {
            ExprKind::Number(value) => Term::Number(value.clone()),
            ExprKind::Variable(name) => return Ok(self.variable(name, place.system)?.into()),
            ExprKind::Negate(operand) => match self.value(operand, place, premises)? {
                Term::Number(value) => Term::Number(-value),
                operand => {
                    self.calculation(Arithmetic::Subtract, [0.into(), operand], place.domain)
                }
            },
            ExprKind::Index(name, indices) => {
                let word = self.writer.prover.run.word(name)?;
                let (word, systems, indices) =
                    self.applied((name, &word), indices, None, premises)?;
                Term::Letter(self.writer.word(&name.text, &word, &systems)?, indices)
            }
            ExprKind::Call(name, arguments) => {
                self.function_value(name, arguments, place.system, premises)?
            }
            ExprKind::Extreme(extremum, name, property) => {
                self.extreme(*extremum, (name, property), place.system, premises)?
            }
            ExprKind::Builtin(function, arguments) => {
                self.builtin(*function, (arguments, expr.ambient), place, premises)?
            }
            ExprKind::Chain(first, links) => {
                let later = links.iter().map(|link| (&link.operand, link.ambient));
                let operands = std::iter::once((&**first, first.ambient)).chain(later);
                let mut operands = self.operands(operands, place, premises)?.into_iter();
                let first = operands.next().expect("a chain has a first operand");
                return Ok(operands.zip(links).fold(first, |left, (right, link)| {
                    self.operation(link.operator, [left, right], place.domain)
                }));
            }
            _ => fail!("{NO_COUNTS}"),
        };
        if has_variable(&term) {
            let own = self.system_for([expr].into_iter(), expr.ambient)?;
            self.check_system(&own, place.system)?;
        }
        Ok(term)
    }

    /// The values of `operands` that are combined from left to right. Each comes with the system in force at its step.
    ///
    /// A function's value lends its system only to the steps from its own on. So in `x+1+$f(y)`, the script calculates
    /// `x+1` in the system in force, whatever that of `$f` is.
    fn operands<'e>(
        &mut self,
        operands: impl Iterator<Item = (&'e Expr, Ambient)>,
        place: Place,
        premises: &mut Premises,
    ) -> Result<Vec<Term>> {
        let mut terms = Vec::new();
        let mut own = None;
        let mut has_digits = false;
        for (operand, ambient) in operands {
            let term = self.value(operand, place, premises)?;
            has_digits |= has_variable(&term);
            if own.is_none() {
                own = self.own_system([operand].into_iter())?;
            }
            if has_digits && !terms.is_empty() {
                let of_step = own.clone().map_or_else(|| self.system(ambient), Ok)?;
                self.check_system(&of_step, place.system)?;
            }
            terms.push(term);
        }
        Ok(terms)
    }

    /// Fails unless a term that is calculated in its `own` system means the same number in the `system` that reads it.
    fn check_system(&mut self, own: &Arc<System>, system: &Arc<System>) -> Result<()> {
        if !Arc::ptr_eq(own, system) && !self.are_same([own, system])? {
            fail!("it reads the digits of one term in two systems");
        }
        Ok(())
    }

    fn operation(&self, operator: Operator, [left, right]: [Term; 2], domain: Domain) -> Term {
        let power =
            |base, exponent| Term::Function(Function::Power, vec![base, self.natural(exponent)]);
        match operator {
            Operator::Arithmetic(operator) => self.calculation(operator, [left, right], domain),
            Operator::ShiftLeft => left.times(power(2.into(), right)),
            Operator::ShiftRight => left.then(Arithmetic::Divide, power(2.into(), right)),
            Operator::Power => power(left, right),
            _ => unreachable!("the other operators make statements"),
        }
    }

    fn calculation(&self, operator: Arithmetic, operands: [Term; 2], domain: Domain) -> Term {
        let is_natural = domain == Domain::Naturals && operands.iter().any(has_variable);
        let divides = matches!(operator, Arithmetic::Divide | Arithmetic::Remainder);
        if divides && !is_natural && !self.writer.prover.is_never_negative(&operands[1]) {
            return Term::Function(Function::Floor(operator), operands.into());
        }
        Term::Apply(operator, Box::new(self.alike(operands, domain)))
    }

    fn builtin(
        &mut self,
        function: Builtin,
        (arguments, ambient): (&[Expr], Ambient),
        place: Place,
        premises: &mut Premises,
    ) -> Result<Term> {
        let over_integers = Place {
            domain: Domain::Integers,
            ..place
        };
        let folded = |function: Function, operands: Vec<Term>| {
            let apply = |left, right| Term::Function(function.clone(), vec![left, right]);
            operands
                .into_iter()
                .reduce(apply)
                .expect("there is an argument")
        };
        let steps = arguments.iter().map(|argument| (argument, ambient));
        Ok(match function {
            Builtin::If => {
                let condition = self.formula(&arguments[0])?;
                let first = self.branch(&arguments[1], condition.clone(), place, premises)?;
                let second =
                    self.branch(&arguments[2], condition.clone().not(), place, premises)?;
                let [first, second] = self.alike([first, second], place.domain);
                Term::choice(condition, first, second)
            }
            Builtin::Abs => Term::Function(
                Function::Abs,
                vec![self.value(&arguments[0], over_integers, premises)?],
            ),
            Builtin::Extremum(extremum) => {
                let operands = self.operands(steps, over_integers, premises)?;
                let term = folded(Function::Extremum(extremum), operands);
                match place.domain {
                    Domain::Naturals if has_variable(&term) => self.natural(term),
                    _ => term,
                }
            }
            Builtin::Bitwise(operation) => {
                let over_naturals = Place {
                    domain: Domain::Naturals,
                    ..place
                };
                let operands = self.operands(steps, over_naturals, premises)?;
                let numbers = operands.into_iter().map(|term| self.as_number(term));
                folded(Function::Bitwise(operation), numbers.collect())
            }
            Builtin::DigitSum => fail!("{NO_COUNTS}"),
        })
    }

    /// A branch need have a value only where it `is_taken`.
    fn branch(
        &mut self,
        expr: &Expr,
        is_taken: Formula,
        place: Place,
        premises: &mut Premises,
    ) -> Result<Term> {
        let mut own = Premises::default();
        let term = self.value(expr, place, &mut own)?;
        premises.hidden.extend(own.hidden);
        if !own.conditions.is_empty() {
            premises
                .conditions
                .push(is_taken.implies(Formula::all_of(own.conditions)));
        }
        Ok(term)
    }

    /// `$f(n)` is the hidden `v` with `f n v`.
    fn function_value(
        &mut self,
        name: &Name,
        arguments: &[Expr],
        system: &Arc<System>,
        premises: &mut Premises,
    ) -> Result<Term> {
        let function = self.writer.prover.run.predicate(name)?;
        let (function, systems, mut arguments) =
            self.applied((name, &function), arguments, Some(system.clone()), premises)?;
        let value = self.new_variable("v", system)?;
        arguments.push(value.into());
        let function = self.writer.function(&name.text, &function, &systems)?;
        premises.hidden.push(value);
        premises.conditions.push(Formula::Call(function, arguments));
        Ok(value.into())
    }

    /// `min{m: P}` is the hidden number that has the property, and that none passes.
    fn extreme(
        &mut self,
        extremum: Extremum,
        (name, property): (&Name, &Expr),
        system: &Arc<System>,
        premises: &mut Premises,
    ) -> Result<Term> {
        let (bound, property) = self.binding(std::slice::from_ref(name), property)?;
        self.check_reading(bound[0], system)?;
        let value = self.variable_like("v", bound[0]);
        let is_beaten = Formula::compare(bound[0], extremum.beats(), value).and(property.clone());
        premises.hidden.push(value);
        premises.conditions.extend([
            property.replaced(&terms_of(&bound), &[value.into()]),
            is_beaten.exists(&bound).not(),
        ]);
        Ok(value.into())
    }
}
