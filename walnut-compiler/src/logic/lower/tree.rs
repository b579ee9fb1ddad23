//! The recursive walk that lowers each kind of syntax node.
//!
//! The parser has one type for terms and statements. The walk returns an [`Expression`] that says
//! which it found, and each operator then demands the kind that it needs.

use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, System, SystemName};

use super::application::{check_arity, hiding_invalid_digits, shown_name, usage_warning};
use super::grouping::grouping_warning;
use super::scopes::Scopes;
use crate::base::diagnostic::{At, Diagnostic, Result};
use crate::library::Library;
use crate::logic::formula::{Application, FormulaKind, Step, TermKind, calculate};
use crate::logic::{Expression, Formula, Term, Var, Warnings};
use crate::syntax::ast::{
    Ambient, Arithmetic, Connective, Expr, ExprKind, Link, Operator, Quantifier,
};
use crate::syntax::{ItemKind, Name};

/// What it costs to resolve one name or operator.
const STEPS_PER_EXPRESSION: usize = 20;

pub(super) struct TreeWalk<'a> {
    pub library: &'a Library,
    pub meter: &'a Meter<'a>,
    pub warnings: &'a Warnings,
    /// The systems that the predicate names, which an [`Ambient`] indexes.
    pub systems: Vec<Arc<System>>,
    /// The system where the predicate names none, if that is not `msd_2`.
    pub default: Option<Arc<System>>,
    pub scopes: Scopes<'a>,
}

/// The system in force where no `?system` names another.
pub(super) fn default_system(library: &Library, meter: &Meter) -> Result<Arc<System>> {
    library.system(&SystemName::parse("msd_2"), meter)
}

pub(super) fn as_formula(expression: Expression) -> Result<Formula> {
    match expression {
        Expression::Formula(formula) => Ok(formula),
        Expression::Term(term, _) => {
            let error = Diagnostic::error("this is a number, where a statement is needed");
            let hint = "compare it with something, as in `T[n]=1` or `x+y>0`";
            Err(error.at(term.span).hinting(hint))
        }
    }
}

/// In `n < 2^70` the operands of `^` are `n < 2` and `70`.
fn check_no_power(first: &Expr, links: &[Link]) -> Result<()> {
    let is_number = |expr: &&Expr| matches!(expr.kind, ExprKind::Number(_) | ExprKind::Variable(_));
    let mut left = first;
    for link in links {
        if link.operator == Operator::Connective(Connective::Xor)
            && let Some(number) = [left, &link.operand].into_iter().find(is_number)
        {
            let error = Diagnostic::error("`^` is exclusive or, and joins statements, not numbers");
            let hint = "there are no powers: write a constant out, or use `reg` for a set of them";
            return Err(error.at(number.span).hinting(hint));
        }
        left = &link.operand;
    }
    Ok(())
}

impl TreeWalk<'_> {
    pub fn expression(&mut self, expr: &Expr) -> Result<Expression> {
        let span = expr.span;
        self.meter.spend(STEPS_PER_EXPRESSION).at(span)?;
        let kind = match &expr.kind {
            ExprKind::Number(value) => TermKind::Constant(value.clone()),
            ExprKind::Variable(name) => TermKind::Variable(self.scopes.resolve(name)),
            ExprKind::Negate(operand) => {
                let step = Step {
                    operator: Arithmetic::Subtract,
                    system: self.system(expr.ambient)?,
                    operand: self.term(operand)?,
                };
                folded(Term::constant(BigInt::ZERO, span), vec![step])?
            }
            ExprKind::Index(name, indices) => {
                let word = self.library.word(name, self.meter);
                let word = word.map_err(|error| self.with_usage(error, ItemKind::Word, name))?;
                TermKind::Letter(self.application(word, name, indices, expr)?)
            }
            ExprKind::Chain(first, links)
                if matches!(links[0].operator, Operator::Arithmetic(_)) =>
            {
                let first = self.term(first)?;
                let steps = links.iter().map(|link| self.step(link));
                folded(first, steps.collect::<Result<_>>()?)?
            }
            _ => {
                let kind = self.statement(expr)?;
                return Ok(Expression::Formula(Formula { kind, span }));
            }
        };
        Ok(Expression::Term(
            Term { kind, span },
            self.system(expr.ambient)?,
        ))
    }

    fn formula(&mut self, expr: &Expr) -> Result<Formula> {
        as_formula(self.expression(expr)?)
    }

    pub fn term(&mut self, expr: &Expr) -> Result<Term> {
        match self.expression(expr)? {
            Expression::Term(term, _) => Ok(term),
            Expression::Formula(_) => {
                let error = Diagnostic::error("this is a statement, where a number is needed");
                Err(error.at(expr.span))
            }
        }
    }

    pub fn system(&self, ambient: Ambient) -> Result<Arc<System>> {
        match (ambient, &self.default) {
            (Some(index), _) => Ok(self.systems[index].clone()),
            (None, Some(default)) => Ok(default.clone()),
            (None, None) => default_system(self.library, self.meter),
        }
    }

    fn statement(&mut self, expr: &Expr) -> Result<FormulaKind> {
        match &expr.kind {
            ExprKind::Call(name, arguments) => {
                let predicate = self.library.predicate(name, self.meter);
                let predicate =
                    predicate.map_err(|error| self.with_usage(error, ItemKind::Automaton, name))?;
                let call = self.application(predicate, name, arguments, expr)?;
                Ok(FormulaKind::Call(call))
            }
            ExprKind::Not(operand) => Ok(FormulaKind::Not(Box::new(self.formula(operand)?))),
            ExprKind::Reverse(operand) => {
                Ok(FormulaKind::Reverse(Box::new(self.formula(operand)?)))
            }
            ExprKind::Quantified(quantifier, names, body) => {
                self.quantified(*quantifier, names, body)
            }
            ExprKind::Chain(first, links) => {
                check_no_power(first, links)?;
                self.chain(first, links)
            }
            _ => unreachable!("the other kinds are terms"),
        }
    }

    /// If `name` is not of the `wanted` kind but of another, says how a predicate uses that.
    fn with_usage(&self, error: Diagnostic, wanted: ItemKind, name: &Name) -> Diagnostic {
        let name = &name.text;
        let hint = match self.library.other_kind(wanted, name) {
            Some(ItemKind::Automaton) => {
                format!("`{name}` is an automaton: call it as in `${name}(n)`")
            }
            Some(ItemKind::Word) => format!("`{name}` is a word: index it as in `{name}[n]`"),
            Some(ItemKind::Macro) => format!("`{name}` is a macro: call it as in `#{name}(n)`"),
            _ => return error,
        };
        error.hinting(hint)
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        names: &[Name],
        body: &Expr,
    ) -> Result<FormulaKind> {
        let variables: Vec<Var> = names
            .iter()
            .map(|name| self.scopes.bind(&name.text))
            .collect();
        let body = self.formula(body)?;
        for (name, &variable) in names.iter().zip(&variables) {
            self.scopes.unbind(&name.text);
            if !self.scopes.is_used(variable) {
                let message = format!("`{}` is quantified but never used", name.text);
                let hint = "remove it, or check its spelling and the reach of the quantifier";
                self.warnings
                    .add(Diagnostic::warning(message).at(name.span).hinting(hint));
            }
        }
        Ok(FormulaKind::Quantified(
            quantifier,
            variables,
            Box::new(body),
        ))
    }

    /// A comparison, or a run of connectives.
    fn chain(&mut self, first: &Expr, links: &[Link]) -> Result<FormulaKind> {
        if let Operator::Comparison(comparison) = links[0].operator {
            if let Some(second) = links.get(1) {
                let error = Diagnostic::error("comparisons cannot be chained");
                return Err(error.at(second.span).hinting("write `a<b & b<c`"));
            }
            return Ok(FormulaKind::Compare {
                left: self.term(first)?,
                comparison,
                right: self.term(&links[0].operand)?,
                system: self.system(links[0].ambient)?,
            });
        }
        if let Some(warning) = grouping_warning(links) {
            self.warnings.add(warning);
        }
        let first = self.formula(first)?;
        let mut rest = Vec::new();
        for link in links {
            let Operator::Connective(connective) = link.operator else {
                unreachable!("a chain has operators of one kind")
            };
            rest.push((connective, self.formula(&link.operand)?));
        }
        Ok(FormulaKind::Chain(Box::new(first), rest))
    }

    fn step(&mut self, link: &Link) -> Result<Step> {
        let Operator::Arithmetic(operator) = link.operator else {
            unreachable!("a chain has operators of one kind")
        };
        Ok(Step {
            operator,
            system: self.system(link.ambient)?,
            operand: self.term(&link.operand)?,
        })
    }

    fn application(
        &mut self,
        mut automaton: Arc<Automaton>,
        name: &Name,
        arguments: &[Expr],
        whole: &Expr,
    ) -> Result<Application> {
        let name = shown_name(&automaton, name);
        check_arity(&automaton, &name, arguments.len()).at(whole.span)?;
        let (warnings, meter) = (self.warnings, self.meter);
        warnings.origins.note_reader(&automaton, &name);
        if let Some(warning) =
            usage_warning(&automaton, &name, arguments, &self.systems, warnings, meter)?
        {
            self.warnings.add(warning.at(whole.span));
        }
        let arguments = arguments.iter().map(|argument| self.expression(argument));
        let arguments: Arc<[Expression]> = arguments.collect::<Result<_>>()?;
        if automaton.is_word {
            automaton = hiding_invalid_digits(automaton, &arguments, &self.scopes, self.meter)?;
        }
        Ok(Application {
            name,
            automaton,
            arguments,
        })
    }
}

/// Folds the steps for as long as they are constant.
fn folded(mut first: Term, steps: Vec<Step>) -> Result<TermKind> {
    let mut steps = steps.into_iter().peekable();
    while let TermKind::Constant(left) = &first.kind
        && let Some(step) = steps.peek()
        && let TermKind::Constant(right) = &step.operand.kind
    {
        let span = first.span.to(step.operand.span);
        let value = calculate(left, step.operator, right).at(span)?;
        first = Term::constant(value, span);
        steps.next();
    }
    if steps.peek().is_none() {
        return Ok(first.kind);
    }
    Ok(TermKind::Chain(Box::new(first), steps.collect()))
}
