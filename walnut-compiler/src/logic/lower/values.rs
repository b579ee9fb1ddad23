//! Lowers each kind of term, and finds the system in which it is calculated.

use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::numeration::{Automaton, System};

use super::tree::TreeWalk;
use crate::base::diagnostic::{At, Diagnostic, Result, Span};
use crate::logic::terms::graph_of_bitwise;
use crate::logic::{Piecewise, Term, TermBuilder};
use crate::syntax::ast::{Ambient, Arithmetic, Bitwise, Builtin, Expr, ExprKind, Link, Operator};

impl<'a> TreeWalk<'a> {
    pub fn builder<'b>(&self, system: &'b Arc<System>, span: Span) -> TermBuilder<'b>
    where
        'a: 'b,
    {
        let builder = TermBuilder::new(self.lowerer.variables, self.lowerer.meter, system, span);
        builder.over_integers(self.over_integers)
    }

    /// The system for an operation on `operands`: that of a function's value among them, and
    /// otherwise the one in force.
    pub fn system_for<const N: usize>(
        &self,
        operands: [&Piecewise; N],
        ambient: Ambient,
        span: Span,
    ) -> Result<Arc<System>> {
        let mut systems = operands
            .iter()
            .filter_map(|operand| operand.own_system.as_ref());
        let Some(first) = systems.next() else {
            return self.system(ambient);
        };
        if let Some(other) = systems.find(|other| !Arc::ptr_eq(first, other)) {
            let message = format!(
                "one value here is in {}, and another in {}",
                first.name(),
                other.name()
            );
            let hint = self.lowerer.warnings.origins.hint(first, other);
            return Err(Diagnostic::error(message).at(span).hinting(hint));
        }
        Ok(first.clone())
    }

    /// What `build` makes of two terms. It keeps the system of a function's value among them.
    fn operation(
        &mut self,
        [left, right]: [Piecewise; 2],
        (ambient, span): (Ambient, Span),
        build: impl FnOnce(&mut Self, TermBuilder, [Piecewise; 2]) -> Result<Piecewise>,
    ) -> Result<Piecewise> {
        let system = self.system_for([&left, &right], ambient, span)?;
        let own_system = left.own_system.clone().or(right.own_system.clone());
        let result = build(self, self.builder(&system, span), [left, right]).at(span)?;
        Ok(Piecewise {
            own_system,
            ..result
        })
    }

    /// The same for one term.
    fn unary(
        &self,
        operand: Piecewise,
        (ambient, span): (Ambient, Span),
        build: impl FnOnce(TermBuilder, Piecewise) -> Result<Piecewise>,
    ) -> Result<Piecewise> {
        let system = self.system_for([&operand], ambient, span)?;
        let own_system = operand.own_system.clone();
        let result = build(self.builder(&system, span), operand)?;
        Ok(Piecewise {
            own_system,
            ..result
        })
    }

    /// `expr` must be a term.
    pub fn value(&mut self, expr: &Expr) -> Result<Piecewise> {
        let span = expr.span;
        if self.is_counted(expr) {
            let count = self.combination(expr)?;
            return self.lowerer.counter.term(count);
        }
        match &expr.kind {
            ExprKind::Number(value) => Ok(Term::constant(value.clone(), span).into()),
            ExprKind::Variable(name) => Ok(Term::variable(self.scopes.resolve(name), span).into()),
            ExprKind::Negate(operand) => {
                let operands = [
                    Term::constant(BigInt::ZERO, span).into(),
                    self.term(operand)?,
                ];
                let minus = Operator::Arithmetic(Arithmetic::Subtract);
                self.calculation(operands, minus, (expr.ambient, span))
            }
            ExprKind::Index(name, indices) => self.letter(name, indices, expr),
            ExprKind::Call(name, arguments) => self.function_value(name, arguments, expr),
            ExprKind::Builtin(function, arguments) => self.builtin(*function, arguments, expr),
            ExprKind::Extreme(extremum, name, property) => {
                let (variables, property) = self.binding(std::slice::from_ref(name), property)?;
                let system = self.system(expr.ambient)?;
                let value =
                    self.builder(&system, span)
                        .extreme(*extremum, variables[0], property)?;
                Ok(Piecewise {
                    own_system: Some(system),
                    ..value
                })
            }
            ExprKind::Chain(first, links) => self.chain_value(first, links),
            ExprKind::Irrational(..) => {
                let error =
                    Diagnostic::error("an integer is needed here, and this is a real number");
                Err(error.hinting("it can be added, multiplied and divided in a comparison or in `bounds`; `beatty` takes floors"))
            }
            _ => unreachable!("the other kinds are counts or statements"),
        }
    }

    pub fn chain_value(&mut self, first: &Expr, links: &[Link]) -> Result<Piecewise> {
        let (mut left, taken) = match self.remainder_of_count(first, links)? {
            Some(remainder) => remainder,
            None => (self.term(first)?, 0),
        };
        for link in &links[taken..] {
            let operands = [left, self.term(&link.operand)?];
            let so_far = first.span.to(link.operand.span);
            left = self.calculation(operands, link.operator, (link.ambient, so_far))?;
        }
        Ok(left)
    }

    fn calculation(
        &mut self,
        operands: [Piecewise; 2],
        operator: Operator,
        place: (Ambient, Span),
    ) -> Result<Piecewise> {
        self.operation(
            operands,
            place,
            |_, builder, [left, right]| match operator {
                Operator::Arithmetic(operator) => builder.calculate(left, operator, right),
                Operator::ShiftLeft => builder.shift(left, Arithmetic::Multiply, right),
                Operator::ShiftRight => builder.shift(left, Arithmetic::Divide, right),
                Operator::Power => builder.power(left, right),
                _ => unreachable!("the other operators make statements"),
            },
        )
    }

    fn builtin(
        &mut self,
        function: Builtin,
        arguments: &[Expr],
        whole: &Expr,
    ) -> Result<Piecewise> {
        let place = (whole.ambient, whole.span);
        match function {
            Builtin::If => {
                let condition = self.formula(&arguments[0])?;
                let branches = [self.term(&arguments[1])?, self.term(&arguments[2])?];
                self.operation(branches, place, |_, builder, [then, otherwise]| {
                    builder.choice(condition, &then, &otherwise)
                })
            }
            Builtin::DigitSum => unreachable!("it is a count"),
            Builtin::Abs => {
                let argument = self.with_integers(true, |walk| walk.term(&arguments[0]))?;
                self.unary(argument, place, |builder, argument| {
                    builder.absolute(argument)
                })
            }
            Builtin::Extremum(extremum) => {
                let value = self.with_integers(true, |walk| {
                    walk.fold(arguments, place, |_, builder, [left, right]| {
                        builder.extremum(extremum, left, right)
                    })
                })?;
                self.unary(value, place, |builder, value| builder.as_number(value))
            }
            Builtin::Bitwise(operation) => self.with_integers(false, |walk| {
                walk.fold(arguments, place, |walk, builder, operands| {
                    builder.bitwise(operation, operands, |system| {
                        walk.bit_graph(operation, system)
                    })
                })
            }),
        }
    }

    /// Combines the `arguments` from left to right.
    fn fold(
        &mut self,
        arguments: &[Expr],
        place: (Ambient, Span),
        build: impl Fn(&mut Self, TermBuilder, [Piecewise; 2]) -> Result<Piecewise>,
    ) -> Result<Piecewise> {
        let mut left = self.term(&arguments[0])?;
        for argument in &arguments[1..] {
            let operands = [left, self.term(argument)?];
            left = self.operation(operands, place, &build)?;
        }
        Ok(left)
    }

    fn bit_graph(&mut self, operation: Bitwise, system: &Arc<System>) -> Result<Arc<Automaton>> {
        let is_in_system = |graph: &Automaton| {
            graph.tracks[0]
                .system()
                .is_some_and(|found| Arc::ptr_eq(found, system))
        };
        let mut known = self.bit_graphs.iter();
        if let Some((_, graph)) =
            known.find(|(other, graph)| *other == operation && is_in_system(graph))
        {
            return Ok(graph.clone());
        }
        let graph = graph_of_bitwise(operation, system, self.lowerer.meter)?;
        self.bit_graphs.push((operation, graph.clone()));
        Ok(graph)
    }
}
