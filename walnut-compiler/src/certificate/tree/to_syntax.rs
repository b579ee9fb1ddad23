//! Converts a typed tree to the form that our evaluators start from.

use super::{Application, Formula, Predicate, Term};
use crate::base::diagnostic::Span;
use crate::syntax::Name;
use crate::syntax::ast::{self, Ambient, Expr, ExprKind, Link, Operator};

impl Predicate {
    /// No text stands behind the tree, so each of its nodes gets the one `span`.
    pub fn to_syntax(&self, span: Span) -> ast::Predicate {
        let mut writer = Writer {
            span,
            systems: Vec::new(),
        };
        let ambient = writer.ambient(self.system.to_string());
        let root = writer.formula(&self.formula, ambient);
        ast::Predicate {
            root,
            systems: writer.systems,
        }
    }
}

struct Writer {
    span: Span,
    systems: Vec<Name>,
}

impl Writer {
    fn formula(&mut self, formula: &Formula, ambient: Ambient) -> Expr {
        let kind = match formula {
            Formula::InSystem(system, inner) => {
                let ambient = self.ambient(system.to_string());
                return self.formula(inner, ambient);
            }
            Formula::Compare(left, comparison, right) => {
                let left = self.term(left, ambient);
                let right = self.term(right, ambient);
                let link = self.link(Operator::Comparison(*comparison), right, ambient);
                ExprKind::Chain(Box::new(left), vec![link])
            }
            Formula::Call(call) => {
                ExprKind::Call(self.name(&call.name), self.arguments(call, ambient))
            }
            Formula::Not(operand) => ExprKind::Not(Box::new(self.formula(operand, ambient))),
            Formula::Reverse(operand) => {
                ExprKind::Reverse(Box::new(self.formula(operand, ambient)))
            }
            Formula::Quantified(quantifier, variables, body) => {
                let names = variables.iter().map(|name| self.name(name)).collect();
                ExprKind::Quantified(*quantifier, names, Box::new(self.formula(body, ambient)))
            }
            Formula::Chain(first, links) => {
                let first = self.formula(first, ambient);
                let links = links.iter().map(|(connective, operand)| {
                    let operand = self.formula(operand, ambient);
                    self.link(Operator::Connective(*connective), operand, ambient)
                });
                ExprKind::Chain(Box::new(first), links.collect())
            }
        };
        self.node(kind, ambient)
    }

    fn term(&mut self, term: &Term, ambient: Ambient) -> Expr {
        let kind = match term {
            Term::InSystem(system, inner) => {
                let ambient = self.ambient(system.to_string());
                return self.term(inner, ambient);
            }
            Term::Number(value) => ExprKind::Number(value.clone()),
            Term::Variable(name) => ExprKind::Variable(name.clone()),
            Term::Letter(letter) => {
                ExprKind::Index(self.name(&letter.name), self.arguments(letter, ambient))
            }
            Term::Chain(first, links) => {
                let first = self.term(first, ambient);
                let links = links.iter().map(|(operator, operand)| {
                    let operand = self.term(operand, ambient);
                    self.link(Operator::Arithmetic(*operator), operand, ambient)
                });
                ExprKind::Chain(Box::new(first), links.collect())
            }
        };
        self.node(kind, ambient)
    }

    fn arguments(&mut self, application: &Application, ambient: Ambient) -> Vec<Expr> {
        let arguments = application.arguments.iter();
        arguments.map(|term| self.term(term, ambient)).collect()
    }

    fn ambient(&mut self, system: String) -> Ambient {
        self.systems.push(self.name(&system));
        Some(self.systems.len() - 1)
    }

    fn name(&self, text: &str) -> Name {
        Name {
            text: text.to_string(),
            span: self.span,
        }
    }

    fn link(&self, operator: Operator, operand: Expr, ambient: Ambient) -> Link {
        Link {
            operator,
            span: self.span,
            ambient,
            operand,
        }
    }

    fn node(&self, kind: ExprKind, ambient: Ambient) -> Expr {
        Expr {
            kind,
            span: self.span,
            ambient,
        }
    }
}
