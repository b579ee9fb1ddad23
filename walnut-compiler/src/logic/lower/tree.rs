//! The recursive walk over the syntax tree, and how it lowers statements.
//!
//! The parser has one type for terms and statements, so each operator demands the kind that it
//! needs. `values` has the walk's methods for terms, and `calls` those for automata.

use std::sync::Arc;

use walnut_automata::meter::Meter;
use walnut_automata::numeration::{Automaton, System, SystemName};

use super::grouping::grouping_warning;
use super::reals::is_irrational;
use super::scopes::Scopes;
use super::{Expression, Lowerer};
use crate::base::diagnostic::{At, Diagnostic, Result};
use crate::library::Library;
use crate::logic::formula::FormulaKind;
use crate::logic::{Formula, Piecewise, Var};
use crate::syntax::Name;
use crate::syntax::ast::{Ambient, Bitwise, Connective, Expr, ExprKind, Link, Operator};

/// What it costs to resolve one name or operator.
const STEPS_PER_EXPRESSION: usize = 20;

pub(super) struct TreeWalk<'a> {
    pub lowerer: Lowerer<'a>,
    /// The systems that the predicate names, which an [`Ambient`] indexes.
    pub systems: Vec<Arc<System>>,
    /// The system where the predicate names none, if that is not `msd_2`.
    pub default: Option<Arc<System>>,
    pub scopes: Scopes<'a>,
    /// Whether a difference may be negative here: in a table, and inside `abs`, `min` and `max`, but
    /// not in a formula or an automaton's argument within those.
    pub over_integers: bool,
    /// Whether the predicate has a count anywhere. Most have none, and need not be searched for one again.
    pub has_counts: bool,
    /// The graphs of the operations on bits so far. The planner tells automata apart by address.
    pub bit_graphs: Vec<(Bitwise, Arc<Automaton>)>,
}

/// The system in force where no `?system` names another.
pub(super) fn default_system(library: &Library, meter: &Meter) -> Result<Arc<System>> {
    library.system(&SystemName::parse("msd_2"), meter)
}

/// In `n < 2^70` the operands of `^` are `n < 2` and `70`, and in `n & 1 = 0` those of `&` are `n`
/// and `1 = 0`.
fn check_joins_statements(first: &Expr, links: &[Link]) -> Result<()> {
    let is_number = |expr: &&Expr| matches!(expr.kind, ExprKind::Number(_) | ExprKind::Variable(_));
    let mut left = first;
    for link in links {
        let meaning = match link.operator {
            Operator::Connective(Connective::Xor) => Some((
                "exclusive or",
                "write a power as `2**70`, and use `xor(a, b)` on bits",
            )),
            Operator::Connective(Connective::And) => Some((
                "and",
                "compare the number with something, or use `and(a, b)` on bits",
            )),
            Operator::Connective(Connective::Or) => Some((
                "or",
                "compare the number with something, or use `or(a, b)` on bits",
            )),
            _ => None,
        };
        if let Some((meaning, hint)) = meaning
            && let Some(number) = [left, &link.operand].into_iter().find(is_number)
        {
            let spelling = link.operator.spelling();
            let message = format!("`{spelling}` is {meaning}, and joins statements, not numbers");
            return Err(Diagnostic::error(message).at(number.span).hinting(hint));
        }
        left = &link.operand;
    }
    Ok(())
}

impl TreeWalk<'_> {
    pub fn expression(&mut self, expr: &Expr) -> Result<Expression> {
        if !self.is_term(expr)? {
            return self.formula(expr).map(Expression::Formula);
        }
        let term = self.term(expr)?;
        let system = self.system_for([&term], expr.ambient, expr.span)?;
        Ok(Expression::Term(term, system))
    }

    /// Whether `expr` is a number, and no statement.
    pub fn is_term(&self, expr: &Expr) -> Result<bool> {
        expr.is_term(|name| Ok(self.callee(name)?.arity()))
    }

    pub fn formula(&mut self, expr: &Expr) -> Result<Formula> {
        let span = expr.span;
        if let ExprKind::Not(operand) = &expr.kind
            && matches!(operand.kind, ExprKind::Number(_) | ExprKind::Variable(_))
        {
            let error = Diagnostic::error("`~` negates statements, not numbers");
            return Err(error
                .at(span)
                .hinting("flip the bits of a number as in `xor(a, u32::MAX)`"));
        }
        if !matches!(expr.kind, ExprKind::Call(..)) && self.is_term(expr)? {
            // A fault inside it comes first.
            self.term(expr)?;
            let error = Diagnostic::error("this is a number, where a statement is needed");
            let hint = "compare it with something, as in `T[n]=1` or `x+y>0`";
            return Err(error.at(span).hinting(hint));
        }
        self.lowerer.meter.spend(STEPS_PER_EXPRESSION).at(span)?;
        let kind = self.with_integers(false, |walk| walk.statement(expr))?;
        Ok(Formula { kind, span })
    }

    pub fn term(&mut self, expr: &Expr) -> Result<Piecewise> {
        let span = expr.span;
        if !self.is_term(expr)? {
            self.formula(expr)?;
            let error = Diagnostic::error("this is a statement, where a number is needed").at(span);
            return Err(match &expr.kind {
                ExprKind::Call(_, arguments) if !arguments.is_empty() => {
                    error.hinting("for the value of a function, leave out its last argument")
                }
                _ => error,
            });
        }
        self.lowerer.meter.spend(STEPS_PER_EXPRESSION).at(span)?;
        let mut term = self.value(expr).at(span)?;
        if let [only] = &mut term.cases[..] {
            only.term.span = span;
        }
        Ok(term)
    }

    /// Does `work` with differences that may, or may not, be negative.
    pub fn with_integers<T>(
        &mut self,
        over_integers: bool,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.over_integers, over_integers);
        let result = work(self);
        self.over_integers = outer;
        result
    }

    pub fn system(&self, ambient: Ambient) -> Result<Arc<System>> {
        match (ambient, &self.default) {
            (Some(index), _) => Ok(self.systems[index].clone()),
            (None, Some(default)) => Ok(default.clone()),
            (None, None) => default_system(self.lowerer.library, self.lowerer.meter),
        }
    }

    fn statement(&mut self, expr: &Expr) -> Result<FormulaKind> {
        match &expr.kind {
            ExprKind::Call(name, arguments) => Ok(self.call(name, arguments, expr)?.kind),
            ExprKind::Not(operand) => Ok(FormulaKind::Not(Box::new(self.formula(operand)?))),
            ExprKind::Reverse(operand) => {
                Ok(FormulaKind::Reverse(Box::new(self.formula(operand)?)))
            }
            ExprKind::Quantified(quantifier, names, body) => {
                let (variables, body) = self.binding(names, body)?;
                Ok(FormulaKind::Quantified(
                    *quantifier,
                    variables,
                    Box::new(body),
                ))
            }
            ExprKind::Chain(first, links) => {
                check_joins_statements(first, links)?;
                self.chain(first, links, expr)
            }
            _ => unreachable!("the other kinds are terms"),
        }
    }

    /// New variables for `names`, and the `body` in which the names mean them.
    pub fn binding(&mut self, names: &[Name], body: &Expr) -> Result<(Vec<Var>, Formula)> {
        self.with_bound(names, |walk| walk.formula(body))
    }

    /// The same for whatever `lower` makes.
    pub fn with_bound<T>(
        &mut self,
        names: &[Name],
        lower: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(Vec<Var>, T)> {
        let variables: Vec<Var> = names
            .iter()
            .map(|name| self.scopes.bind(&name.text))
            .collect();
        let body = lower(self)?;
        for (name, &variable) in names.iter().zip(&variables) {
            self.scopes.unbind(&name.text);
            if !self.scopes.is_used(variable) {
                let message = format!("`{}` is quantified but never used", name.text);
                let hint = "remove it, or check its spelling and the reach of the quantifier";
                self.lowerer
                    .warnings
                    .add(Diagnostic::warning(message).at(name.span).hinting(hint));
            }
        }
        Ok((variables, body))
    }

    /// A comparison, or a run of connectives.
    fn chain(&mut self, first: &Expr, links: &[Link], whole: &Expr) -> Result<FormulaKind> {
        if let Operator::Comparison(comparison) = links[0].operator {
            if let Some(second) = links.get(1) {
                let error = Diagnostic::error("comparisons cannot be chained");
                return Err(error.at(second.span).hinting("write `a<b & b<c`"));
            }
            let second = &links[0].operand;
            if is_irrational(first) || is_irrational(second) {
                let difference = self.real_expression(&[first, second], whole.span)?;
                return Ok(self.lowerer.counter.real_sign(difference, comparison)?.kind);
            }
            if self.is_counted(first) || self.is_counted(second) {
                return Ok(self
                    .count_comparison((first, comparison, second), whole)?
                    .kind);
            }
            let (left, right) = (self.term(first)?, self.term(second)?);
            let system = self.system_for([&left, &right], links[0].ambient, whole.span)?;
            let atom = self
                .builder(&system, whole.span)
                .compare(left, comparison, right);
            return Ok(atom.at(whole.span)?.kind);
        }
        if let Some(warning) = grouping_warning(links) {
            self.lowerer.warnings.add(warning);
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
}
