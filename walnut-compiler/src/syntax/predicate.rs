//! Parses a predicate by precedence climbing.

use super::Name;
use super::ast::{
    Ambient, Arithmetic, Comparison, Connective, Expr, ExprKind, Link, Operator, Predicate,
    Quantifier,
};
use super::tokens::{Templates, Token, tokenize};
use crate::base::diagnostic::{Diagnostic, Result, Span, abridged, fail};
use crate::base::limits;

/// Parses the part `span` of `text`.
pub(crate) fn parse_predicate(text: &str, span: Span, templates: Templates) -> Result<Predicate> {
    let mut tokens = tokenize(text, span, templates)?;
    tokens.reverse();
    let mut parser = Parser {
        text,
        tokens,
        last: span,
        systems: Vec::new(),
        ambient: None,
        depth: 0,
    };
    let root = parser.expression(0)?;
    match parser.peek().clone() {
        Token::End => Ok(Predicate {
            root,
            systems: parser.systems,
        }),
        Token::Mark(mark @ (')' | ']')) => fail!(parser.next().1 => "this `{mark}` closes nothing"),
        _ => Err(parser.expected_operator("an operator")),
    }
}

struct Parser<'a> {
    text: &'a str,
    /// The next token is the last; `End` is never removed.
    tokens: Vec<(Token, Span)>,
    last: Span,
    systems: Vec<Name>,
    ambient: Ambient,
    depth: usize,
}

impl Parser<'_> {
    fn peek(&mut self) -> &Token {
        while let Some((Token::System(text), span)) = self
            .tokens
            .pop_if(|(token, _)| matches!(token, Token::System(_)))
        {
            self.ambient = Some(self.systems.len());
            self.systems.push(Name { text, span });
        }
        &self.tokens[self.tokens.len() - 1].0
    }

    fn next(&mut self) -> (Token, Span) {
        self.peek();
        let next = self
            .tokens
            .pop_if(|(token, _)| *token != Token::End)
            .unwrap_or_else(|| self.tokens[0].clone());
        self.last = next.1;
        next
    }

    fn eat(&mut self, mark: char) -> bool {
        let found = *self.peek() == Token::Mark(mark);
        if found {
            self.next();
        }
        found
    }

    fn unexpected(&self, what: &str, (token, span): (Token, Span)) -> Diagnostic {
        let found = if token == Token::End {
            "the end".to_string()
        } else {
            format!("`{}`", abridged(&self.text[span.range()]))
        };
        Diagnostic::error(format!("expected {what}, found {found}")).at(span)
    }

    fn expected_operator(&mut self, what: &str) -> Diagnostic {
        let after_number = self.text[self.last.range()]
            .bytes()
            .all(|byte| byte.is_ascii_digit());
        let next = self.next();
        let implied_product = after_number && matches!(next.0, Token::Name(_) | Token::Mark('('));
        self.unexpected(what, next)
            .with_hint(implied_product.then(|| "write a product with `*`, as in `2*n`".to_string()))
    }

    /// An expression whose operators all bind tighter than `loosest`.
    fn expression(&mut self, loosest: u8) -> Result<Expr> {
        let mut left = self.operand()?;
        while let Token::Operator(operator) = *self.peek()
            && operator.precedence() > loosest
        {
            let level = operator.precedence();
            let ambient = self.ambient;
            let mut links = Vec::new();
            while let Token::Operator(operator) = *self.peek()
                && operator.precedence() == level
            {
                let span = self.next().1;
                let ambient = self.ambient;
                links.push(Link {
                    operator,
                    span,
                    ambient,
                    operand: self.expression(level)?,
                });
            }
            left = Expr {
                span: left.span.to(self.last),
                ambient,
                kind: ExprKind::Chain(Box::new(left), links),
            };
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Expr> {
        let before = self.last;
        let (token, span) = self.next();
        if self.depth == limits::NESTING {
            fail!(span => "this predicate is nested more than {} deep", limits::NESTING);
        }
        self.depth += 1;
        let ambient = self.ambient;
        let comparisons = Operator::Connective(Connective::And).precedence();
        let kind = match token {
            Token::Number(value) => ExprKind::Number(value),
            Token::Mark('_') => ExprKind::Negate(Box::new(self.operand()?)),
            Token::Mark('~') => ExprKind::Not(Box::new(self.expression(comparisons)?)),
            Token::Mark('`') => ExprKind::Reverse(Box::new(self.expression(comparisons)?)),
            Token::Mark('(') => {
                let inner = self.enclosed(span, ')')?;
                self.depth -= 1;
                return Ok(Expr {
                    span: span.to(self.last),
                    ..inner
                });
            }
            Token::Quantifier(quantifier) => self.quantified(quantifier, span)?,
            Token::Automaton(text) => self.call(Name { text, span })?,
            Token::Name(text) => self.variable_or_word(Name { text, span })?,
            other => return Err(self.missing_operand(before, (other, span))),
        };
        self.depth -= 1;
        Ok(Expr {
            kind,
            span: span.to(self.last),
            ambient,
        })
    }

    fn missing_operand(&self, before: Span, next: (Token, Span)) -> Diagnostic {
        let doubled = self.text[before.range()] == self.text[next.1.range()];
        let hint =
            match next.0 {
                Token::Operator(Operator::Arithmetic(Arithmetic::Subtract)) => {
                    Some("a negative number is written `_1`, and a negative letter `@-1`")
                }
                Token::Operator(
                    Operator::Comparison(Comparison::Equal) | Operator::Connective(_),
                ) if doubled => Some("write this operator once"),
                Token::Operator(Operator::Comparison(Comparison::Greater))
                    if &self.text[before.range()] == "-" =>
                {
                    Some("implication is `=>`")
                }
                _ => None,
            };
        self.unexpected("a term or a formula", next)
            .with_hint(hint.map(String::from))
    }

    /// The expression after the bracket at `open`. A `?system` inside ends with it.
    fn enclosed(&mut self, open: Span, close: char) -> Result<Expr> {
        let outer = self.ambient;
        let inner = self.expression(0)?;
        self.close(open, close)?;
        self.ambient = outer;
        Ok(inner)
    }

    fn close(&mut self, open: Span, close: char) -> Result<()> {
        if *self.peek() == Token::End {
            fail!(open => "this `{}` is never closed", if close == ')' { '(' } else { '[' });
        }
        if self.eat(close) {
            Ok(())
        } else {
            Err(self.expected_operator(&format!("an operator or `{close}`")))
        }
    }

    fn quantified(&mut self, quantifier: Quantifier, span: Span) -> Result<ExprKind> {
        let mut variables = Vec::new();
        loop {
            let next = self.next();
            let whole = &self.text[span
                .to(if matches!(next.0, Token::Name(_)) {
                    next.1
                } else {
                    span
                })
                .range()];
            let is_word = next.0 == Token::Mark('[') || *self.peek() == Token::Mark('[');
            match next {
                _ if is_word => {
                    let error = Diagnostic::error(format!("`{}` starts like a quantifier", abridged(whole)))
                        .at(span.to(next.1));
                    return Err(error.hinting(format!("put a dot before such a word: `.{}[n]`", abridged(whole))));
                }
                (Token::Name(text), span) => variables.push(Name { text, span }),
                other => return Err(self.unexpected("a variable after the quantifier", other).hinting(
                    "a name that starts with A, E or I is a quantifier; a word of such a name is written `.EVEN[n]`",
                )),
            }
            if !self.eat(',') {
                return Ok(ExprKind::Quantified(
                    quantifier,
                    variables,
                    Box::new(self.expression(0)?),
                ));
            }
        }
    }

    fn call(&mut self, name: Name) -> Result<ExprKind> {
        let open = self.next();
        if open.0 != Token::Mark('(') {
            return Err(self.unexpected(&format!("`(` and the arguments of ${}", name.text), open));
        }
        let outer = self.ambient;
        let mut arguments = Vec::new();
        while *self.peek() != Token::Mark(')') || !arguments.is_empty() {
            arguments.push(self.expression(0)?);
            if !self.eat(',') {
                break;
            }
            self.ambient = outer;
        }
        self.close(open.1, ')')?;
        self.ambient = outer;
        Ok(ExprKind::Call(name, arguments))
    }

    fn variable_or_word(&mut self, name: Name) -> Result<ExprKind> {
        let mut indices = Vec::new();
        while self.eat('[') {
            indices.push(self.enclosed(self.last, ']')?);
        }
        if indices.is_empty() && *self.peek() == Token::Mark('(') {
            let error = Diagnostic::error(format!(
                "`{}` is a variable, and cannot be called",
                name.text
            ))
            .at(name.span);
            return Err(error.hinting(format!(
                "call an automaton as `${0}(...)`, a macro as `#{0}(...)`; index a word as `{0}[...]`",
                name.text
            )));
        }
        Ok(if indices.is_empty() {
            ExprKind::Variable(name.text)
        } else {
            ExprKind::Index(name, indices)
        })
    }
}
