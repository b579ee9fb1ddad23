//! Turns the tree of `regex-syntax` into a [`Pattern`].
//!
//! That parser took `&` and `~` for literals, so they are picked out of its concatenations here.
//! From loosest to tightest, the operators are `|`, `&`, concatenation, repetition and `~`.

use regex_syntax::ast::{Ast, Literal, Repetition, RepetitionKind, RepetitionRange};

use super::encode::{AND, ANY_STRING, Encoded, NO_STRING, NOT};
use super::symbols::Symbols;
use super::tree::Pattern;
use crate::base::diagnostic::{Diagnostic, Result};

/// The effect of the `~` signs before an item, of which any two cancel.
#[derive(Clone, Copy)]
enum Polarity {
    Plain,
    Complemented,
}

impl Polarity {
    fn opposite(self) -> Polarity {
        match self {
            Polarity::Plain => Polarity::Complemented,
            Polarity::Complemented => Polarity::Plain,
        }
    }
}

pub(super) fn pattern(encoded: &Encoded, tree: &Ast) -> Result<Pattern> {
    match tree {
        Ast::Alternation(alternation) => {
            let mut choices = Vec::new();
            for choice in &alternation.asts {
                choices.push(pattern(encoded, choice)?);
            }
            Ok(Pattern::Choice(choices))
        }
        Ast::Concat(concatenation) => {
            let mut operands = Vec::new();
            for items in concatenation.asts.split(|item| is_operator(item, AND)) {
                operands.push(sequence(encoded, items, tree)?);
            }
            if operands.len() == 1 {
                return Ok(operands.remove(0));
            }
            Ok(Pattern::Intersection(operands))
        }
        _ => item(encoded, tree, Polarity::Plain),
    }
}

/// A stretch without `&` of the concatenation `whole`.
fn sequence(encoded: &Encoded, items: &[Ast], whole: &Ast) -> Result<Pattern> {
    match items.last() {
        None => return Err(missing_operand(encoded, whole)),
        Some(last) if is_operator(last, NOT) => return Err(missing_operand(encoded, last)),
        Some(_) => {}
    }
    let mut parts = Vec::new();
    let mut polarity = Polarity::Plain;
    for tree in items {
        if is_operator(tree, NOT) {
            polarity = polarity.opposite();
        } else {
            parts.push(item(encoded, tree, polarity)?);
            polarity = Polarity::Plain;
        }
    }
    Ok(Pattern::Sequence(parts))
}

fn item(encoded: &Encoded, tree: &Ast, polarity: Polarity) -> Result<Pattern> {
    let plain = match tree {
        Ast::Repetition(repetition) => {
            // `~` binds tighter than repetition, so it goes inside.
            let operand = item(encoded, &repetition.ast, polarity)?;
            return Ok(repeated(operand, repetition));
        }
        Ast::Empty(_) => Pattern::Sequence(Vec::new()),
        Ast::Group(group) => pattern(encoded, &group.ast)?,
        Ast::Literal(character) => {
            literal(encoded, character).ok_or_else(|| missing_operand(encoded, tree))?
        }
        _ => return Err(missing_operand(encoded, tree)),
    };
    Ok(match polarity {
        Polarity::Plain => plain,
        Polarity::Complemented => Pattern::Complement(Box::new(plain)),
    })
}

fn repeated(operand: Pattern, repetition: &Repetition) -> Pattern {
    let pattern = match repetition.op.kind {
        RepetitionKind::ZeroOrOne => operand.repeated(0, Some(1)),
        RepetitionKind::ZeroOrMore => operand.repeated(0, None),
        RepetitionKind::OneOrMore => operand.repeated(1, None),
        RepetitionKind::Range(ref range) => match *range {
            RepetitionRange::Exactly(times) => operand.repeated(times, Some(times)),
            RepetitionRange::AtLeast(least) => operand.repeated(least, None),
            RepetitionRange::Bounded(least, most) => operand.repeated(least, Some(most)),
        },
    };
    if repetition.greedy {
        pattern
    } else {
        // A `?` after a repetition is one more operator here, not a request for laziness.
        pattern.repeated(0, Some(1))
    }
}

/// `None` for `&` and `~`, which match nothing by themselves.
fn literal(encoded: &Encoded, literal: &Literal) -> Option<Pattern> {
    let span = encoded.origin(&literal.span);
    Some(match literal.c {
        NO_STRING => Pattern::Choice(Vec::new()),
        ANY_STRING => Pattern::Symbols(Symbols::Any, span).repeated(0, None),
        character => Pattern::Symbols(encoded.symbols_of(character)?.clone(), span),
    })
}

fn is_operator(tree: &Ast, operator: char) -> bool {
    matches!(tree, Ast::Literal(literal) if literal.c == operator)
}

fn missing_operand(encoded: &Encoded, tree: &Ast) -> Diagnostic {
    Diagnostic::error("an operand of `&` or `~` is missing").at(encoded.origin(tree.span()))
}
