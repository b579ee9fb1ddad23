//! Translates the syntax tree of a predicate to steps, if it has no quantifier and no automaton.
//!
//! The results are found from the equations among its conjuncts. In `x+y=a & x=2*b` the second gives
//! `x`, and the first then gives `y = a-x`, where that is not negative. The other conjuncts are
//! checked on those values. Whatever is not understood gives `None`, and then the tables answer.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::numeration::{System, SystemName, Track};

use super::steps::{StepId, Steps};
use super::{MachineType, Program};
use crate::base::diagnostic::{Result, Span};
use crate::codegen::tuning;
use crate::logic::Lowerer;
use crate::syntax::ast::{
    Ambient, Arithmetic, Bitwise, Builtin, Comparison, Connective, Expr, ExprKind, Link, Operator,
};

/// No constant that is worth calculating with has more bits.
const MOST_BITS: u64 = 512;

impl Program {
    /// The program for the predicate at `span` of `text`, which has a track for each of the
    /// `variables`. The last so many are `results`, and the program is right only if they are unique.
    pub fn new(
        lowerer: Lowerer,
        (text, span): (&str, Span),
        tracks: &[Track],
        variables: &[(&str, MachineType)],
        results: usize,
    ) -> Result<Option<Program>> {
        let Some(system) = common_system(tracks) else {
            return Ok(None);
        };
        let predicate = lowerer.parse(text, span)?;
        if predicate.root.parts().count() > tuning::MOST_PARTS_OF_A_TERM {
            return Ok(None);
        }
        let is_common = |name: &str| SystemName::parse(name) == *system.name();
        let mut translator = Translator {
            steps: Steps::default(),
            values: BTreeMap::new(),
            has_negatives: system.has_negatives(),
            is_default_common: is_common(lowerer.presets.default_system.unwrap_or("msd_2")),
        };
        if !predicate.systems.iter().all(|name| is_common(&name.text)) {
            return Ok(None);
        }
        let (parameters, results) = variables.split_at(variables.len() - results);
        for (index, &(name, kind)) in parameters.iter().enumerate() {
            let value = translator.steps.parameter(index, kind);
            translator.values.insert(name, value);
        }
        let Some((mut holds, values)) = translator.solve(&predicate.root, results) else {
            return Ok(None);
        };
        let mut steps = translator.steps;
        let results: Vec<_> = values
            .into_iter()
            .zip(results.iter().map(|result| result.1))
            .collect();
        for &(value, kind) in &results {
            let (least, most) = kind.range().into_inner();
            for (comparison, end) in [(Comparison::AtLeast, least), (Comparison::AtMost, most)] {
                let end = steps.constant(end);
                let fits = steps.compare(value, comparison, end);
                holds = steps.and(holds, fits);
            }
        }
        Ok(Some(Program {
            steps,
            parameter_types: parameters.iter().map(|parameter| parameter.1).collect(),
            holds,
            results,
        }))
    }
}

/// The system of all the tracks, if there is one and it calculates as the integers do.
fn common_system(tracks: &[Track]) -> Option<&Arc<System>> {
    let first = tracks.first()?;
    let is_shared = tracks.iter().all(|track| track == first);
    first
        .system()
        .filter(|system| is_shared && system.is_understood())
}

#[derive(Clone, Copy)]
struct Term {
    value: StepId,
    exists: StepId,
    /// Without a variable, a term is calculated over the integers in any system.
    has_variable: bool,
}

struct Translator<'a> {
    steps: Steps,
    /// The parameters, and the results that have been found.
    values: BTreeMap<&'a str, StepId>,
    has_negatives: bool,
    /// Whether the system is also the one in force where none is named.
    is_default_common: bool,
}

/// The operands of `expr`, if it has only this connective between them. Otherwise `expr` alone.
fn joined_by(connective: Connective, expr: &Expr) -> Vec<&Expr> {
    let is_it = |link: &Link| link.operator == Operator::Connective(connective);
    match &expr.kind {
        ExprKind::Chain(_, links) if links.iter().all(is_it) => expr
            .operands()
            .flat_map(|operand| joined_by(connective, operand))
            .collect(),
        _ => vec![expr],
    }
}

impl<'a> Translator<'a> {
    /// Whether `formula` holds of some `results`, and their values if it does.
    fn solve(
        &mut self,
        formula: &'a Expr,
        results: &[(&str, MachineType)],
    ) -> Option<(StepId, Vec<StepId>)> {
        let parameters = self.values.clone();
        let mut solutions = Vec::new();
        for case in joined_by(Connective::Or, formula) {
            let holds = self.solve_conjunction(case)?;
            let values = results
                .iter()
                .map(|result| self.values.get(result.0).copied());
            solutions.push((holds, values.collect::<Option<Vec<_>>>()?));
            self.values.clone_from(&parameters);
        }
        // The results are unique, so cases that hold together agree.
        solutions
            .into_iter()
            .reduce(|(earlier_holds, earlier), (holds, values)| {
                let pairs = earlier.into_iter().zip(values);
                let values =
                    pairs.map(|(earlier, value)| self.steps.select(earlier_holds, earlier, value));
                let values = values.collect();
                (
                    self.steps.connect(earlier_holds, Bitwise::Or, holds),
                    values,
                )
            })
    }

    fn solve_conjunction(&mut self, formula: &'a Expr) -> Option<StepId> {
        let mut holds = self.steps.truth(true);
        let mut pending = joined_by(Connective::And, formula);
        while !pending.is_empty() {
            let (position, found) =
                pending
                    .iter()
                    .enumerate()
                    .find_map(|(position, conjunct)| {
                        let found = if self.is_known(conjunct) {
                            self.formula(conjunct)
                        } else {
                            self.solve_equation(conjunct)
                        };
                        Some((position, found?))
                    })?;
            pending.remove(position);
            holds = self.steps.and(holds, found);
        }
        Some(holds)
    }

    fn is_known(&self, expr: &Expr) -> bool {
        expr.free_variables()
            .iter()
            .all(|name| self.values.contains_key(name))
    }

    /// Finds the one unknown of an equation, and returns whether it has a solution.
    fn solve_equation(&mut self, equation: &'a Expr) -> Option<StepId> {
        let ExprKind::Chain(left, links) = &equation.kind else {
            return None;
        };
        let [link] = &links[..] else { return None };
        if link.operator != Operator::Comparison(Comparison::Equal) {
            return None;
        }
        self.check_system(link.ambient)?;
        let (unknown, known) = match self.is_known(left) {
            true => (&link.operand, &**left),
            false => (&**left, &link.operand),
        };
        let target = self.term(known, false)?;
        self.isolate(unknown, target)
    }

    /// Gives the unknown in `expr` the value with which `expr` equals `target`.
    fn isolate(&mut self, expr: &'a Expr, mut target: Term) -> Option<StepId> {
        target.has_variable = true;
        self.check_signs(&[target], false)?;
        match &expr.kind {
            ExprKind::Variable(name) => {
                self.values.insert(name, target.value);
                Some(target.exists)
            }
            ExprKind::Chain(first, links) => self.isolate_in_chain(first, links, target),
            _ => None,
        }
    }

    fn isolate_in_chain(
        &mut self,
        first: &'a Expr,
        links: &'a [Link],
        target: Term,
    ) -> Option<StepId> {
        let Some((last, earlier)) = links.split_last() else {
            return self.isolate(first, target);
        };
        self.check_system(last.ambient)?;
        let Operator::Arithmetic(operator) = last.operator else {
            return None;
        };
        let is_on_the_left = self.is_known(&last.operand);
        let other = if is_on_the_left {
            self.term(&last.operand, false)?
        } else {
            self.chain(first, earlier, false)?
        };
        let target = match operator {
            Arithmetic::Add => self.calculate(target, Arithmetic::Subtract, other, false)?,
            Arithmetic::Subtract if is_on_the_left => {
                self.calculate(target, Arithmetic::Add, other, false)?
            }
            Arithmetic::Subtract => self.calculate(other, Arithmetic::Subtract, target, false)?,
            Arithmetic::Multiply => {
                let mut quotient = self.calculate(target, Arithmetic::Divide, other, false)?;
                let remainder =
                    self.steps
                        .calculate(target.value, Arithmetic::Remainder, other.value)?;
                let zero = self.steps.constant(0);
                let is_exact = self.steps.compare(remainder, Comparison::Equal, zero);
                quotient.exists = self.steps.and(quotient.exists, is_exact);
                quotient
            }
            Arithmetic::Divide | Arithmetic::Remainder => return None,
        };
        if is_on_the_left {
            self.isolate_in_chain(first, earlier, target)
        } else {
            self.isolate(&last.operand, target)
        }
    }

    /// Each system that is named is known to be the common one.
    fn check_system(&self, ambient: Ambient) -> Option<()> {
        (ambient.is_some() || self.is_default_common).then_some(())
    }

    /// Whether these operands meet as natural numbers. None of them may then be negative.
    fn check_signs(&self, operands: &[Term], over_integers: bool) -> Option<bool> {
        let are_natural =
            !self.has_negatives && !over_integers && operands.iter().any(|term| term.has_variable);
        let has_negative = operands
            .iter()
            .any(|term| self.steps.may_be_negative(term.value));
        (!(are_natural && has_negative)).then_some(are_natural)
    }

    fn formula(&mut self, expr: &Expr) -> Option<StepId> {
        let (first, links) = match &expr.kind {
            ExprKind::Not(operand) => {
                return self.formula(operand).map(|holds| self.steps.not(holds));
            }
            ExprKind::Chain(first, links) => (first, links),
            _ => return None,
        };
        if let [link] = &links[..]
            && let Operator::Comparison(comparison) = link.operator
        {
            self.check_system(link.ambient)?;
            let (left, right) = (self.term(first, false)?, self.term(&link.operand, false)?);
            self.check_signs(&[left, right], false)?;
            let holds = self.steps.compare(left.value, comparison, right.value);
            let compared = self.made_of(left, right, holds);
            return Some(self.steps.and(compared.exists, holds));
        }
        let mut left = self.formula(first)?;
        for link in links {
            let Operator::Connective(connective) = link.operator else {
                return None;
            };
            let right = self.formula(&link.operand)?;
            let (left_is_negated, operation) = match connective {
                Connective::And => (false, Bitwise::And),
                Connective::Or => (false, Bitwise::Or),
                Connective::Xor => (false, Bitwise::Xor),
                Connective::Implies => (true, Bitwise::Or),
                Connective::Iff => (true, Bitwise::Xor),
            };
            if left_is_negated {
                left = self.steps.not(left);
            }
            left = self.steps.connect(left, operation, right);
        }
        Some(left)
    }

    fn term(&mut self, expr: &Expr, over_integers: bool) -> Option<Term> {
        match &expr.kind {
            ExprKind::Number(value) => self.constant(value.clone()),
            ExprKind::Variable(name) => Some(Term {
                value: *self.values.get(name.as_str())?,
                exists: self.steps.truth(true),
                has_variable: true,
            }),
            ExprKind::Negate(operand) => {
                self.check_system(expr.ambient)?;
                let (zero, operand) = (
                    self.constant(BigInt::ZERO)?,
                    self.term(operand, over_integers)?,
                );
                self.calculate(zero, Arithmetic::Subtract, operand, over_integers)
            }
            ExprKind::Builtin(function, arguments) => {
                self.check_system(expr.ambient)?;
                self.builtin(*function, arguments, over_integers)
            }
            ExprKind::Chain(first, links) => self.chain(first, links, over_integers),
            _ => None,
        }
    }

    fn constant(&mut self, value: BigInt) -> Option<Term> {
        (value.bits() <= MOST_BITS).then(|| Term {
            value: self.steps.constant(value),
            exists: self.steps.truth(true),
            has_variable: false,
        })
    }

    /// The term with this `value`, which exists where both operands do.
    fn made_of(&mut self, left: Term, right: Term, value: StepId) -> Term {
        Term {
            value,
            exists: self.steps.and(left.exists, right.exists),
            has_variable: left.has_variable || right.has_variable,
        }
    }

    fn chain(&mut self, first: &Expr, links: &[Link], over_integers: bool) -> Option<Term> {
        let mut left = self.term(first, over_integers)?;
        for link in links {
            self.check_system(link.ambient)?;
            let right = self.term(&link.operand, over_integers)?;
            let operator = match link.operator {
                Operator::Arithmetic(operator) => {
                    left = self.calculate(left, operator, right, over_integers)?;
                    continue;
                }
                Operator::Power => {
                    left = self.power(left, right)?;
                    continue;
                }
                Operator::ShiftLeft => Arithmetic::Multiply,
                Operator::ShiftRight => Arithmetic::Divide,
                Operator::Comparison(_) | Operator::Connective(_) => return None,
            };
            let two = self.constant(2.into())?;
            let factor = self.power(two, right)?;
            left = self.calculate(left, operator, factor, over_integers)?;
        }
        Some(left)
    }

    fn power(&mut self, base: Term, exponent: Term) -> Option<Term> {
        let times = u32::try_from(self.steps.as_constant(exponent.value)?).ok();
        let times = times.filter(|&times| u64::from(times) <= MOST_BITS)?;
        let power = self.constant(self.steps.as_constant(base.value)?.pow(times))?;
        Some(self.made_of(base, exponent, power.value))
    }

    fn calculate(
        &mut self,
        left: Term,
        operator: Arithmetic,
        right: Term,
        over_integers: bool,
    ) -> Option<Term> {
        let are_natural = self.check_signs(&[left, right], over_integers)?;
        let value = self.steps.calculate(left.value, operator, right.value)?;
        let mut term = self.made_of(left, right, value);
        if are_natural && operator == Arithmetic::Subtract {
            let is_enough = self
                .steps
                .compare(left.value, Comparison::AtLeast, right.value);
            term.exists = self.steps.and(term.exists, is_enough);
            term.value = self.steps.as_natural(value);
        }
        Some(term)
    }

    fn builtin(
        &mut self,
        function: Builtin,
        arguments: &[Expr],
        over_integers: bool,
    ) -> Option<Term> {
        match function {
            Builtin::DigitSum => None,
            Builtin::Abs => {
                let term = self.term(&arguments[0], true)?;
                let value = self.steps.absolute(term.value);
                Some(Term { value, ..term })
            }
            Builtin::If => {
                let condition = self.formula(&arguments[0])?;
                let then = self.term(&arguments[1], over_integers)?;
                let otherwise = self.term(&arguments[2], over_integers)?;
                self.check_signs(&[then, otherwise], over_integers)?;
                Some(Term {
                    value: self.steps.select(condition, then.value, otherwise.value),
                    exists: self.steps.either(condition, then.exists, otherwise.exists),
                    has_variable: then.has_variable || otherwise.has_variable,
                })
            }
            Builtin::Extremum(extremum) => {
                let mut term = self.fold(arguments, true, |steps, left, right| {
                    let wins = steps.compare(left, extremum.beats_or_ties(), right);
                    Some(steps.select(wins, left, right))
                })?;
                // The arguments are integers, and only the result must be a number of the system.
                if term.has_variable && !self.has_negatives && !over_integers {
                    let zero = self.steps.constant(0);
                    let is_natural = self.steps.compare(term.value, Comparison::AtLeast, zero);
                    term.exists = self.steps.and(term.exists, is_natural);
                    term.value = self.steps.as_natural(term.value);
                }
                Some(term)
            }
            Builtin::Bitwise(operation) => self.fold(arguments, false, |steps, left, right| {
                let has_negative = steps.may_be_negative(left) || steps.may_be_negative(right);
                (!has_negative).then(|| steps.bitwise(left, operation, right))
            }),
        }
    }

    /// Combines the `arguments` from left to right.
    fn fold(
        &mut self,
        arguments: &[Expr],
        over_integers: bool,
        combine: impl Fn(&mut Steps, StepId, StepId) -> Option<StepId>,
    ) -> Option<Term> {
        let mut left = self.term(&arguments[0], over_integers)?;
        for argument in &arguments[1..] {
            let right = self.term(argument, over_integers)?;
            self.check_signs(&[left, right], over_integers)?;
            let value = combine(&mut self.steps, left.value, right.value)?;
            left = self.made_of(left, right, value);
        }
        Some(left)
    }
}
