//! Splits a predicate into tokens, expanding its macros on the way.

use num_bigint::BigInt;

use super::ast::{Operator, Quantifier};
use super::{Cursor, Name};
use crate::base::diagnostic::{Diagnostic, Result, Span, counted, fail};
use crate::base::limits;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(BigInt),
    Name(String),
    /// `$name`
    Automaton(String),
    /// `?name`
    System(String),
    Quantifier(Quantifier),
    Operator(Operator),
    /// One of `( ) [ ] , ~ _` and the backquote.
    Mark(char),
    End,
}

/// Finds the template of a macro.
pub(super) type Templates<'a> = &'a dyn Fn(&Name) -> Result<String>;

pub(super) fn tokenize(text: &str, span: Span, templates: Templates) -> Result<Vec<(Token, Span)>> {
    let mut lexer = Lexer {
        tokens: Vec::new(),
        templates,
        expanded: 0,
    };
    lexer.scan(Cursor::quoted(text, span), None, 0)?;
    lexer
        .tokens
        .push((Token::End, Span::new(span.end, span.end)));
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    tokens: Vec<(Token, Span)>,
    templates: Templates<'a>,
    expanded: usize,
}

impl Lexer<'_> {
    /// Tokens from a macro all take `call`, the span of the outermost call.
    fn scan(&mut self, mut cursor: Cursor, call: Option<Span>, depth: usize) -> Result<()> {
        while !cursor.at_end() {
            let start = cursor.position;
            if !cursor.eat("#") {
                let token = token(&mut cursor)?;
                self.tokens
                    .push((token, call.unwrap_or(cursor.since(start))));
                continue;
            }
            let name = cursor.name("the name of a macro")?;
            let text = self.expand(&name, &arguments(&mut cursor, start)?)?;
            if depth == limits::MACRO_DEPTH {
                let message = format!(
                    "macros call one another more than {} deep, at #{}",
                    limits::MACRO_DEPTH,
                    name.text
                );
                return Err(Diagnostic::error(message).hinting("a macro cannot call itself"));
            }
            let span = call.unwrap_or(cursor.since(start));
            self.scan(
                Cursor::quoted(&text, Span::new(0, text.len())),
                Some(span),
                depth + 1,
            )
            .map_err(|error| match call {
                Some(_) => error,
                None => error.in_expansion(span, &name.text),
            })?;
        }
        Ok(())
    }

    fn expand(&mut self, name: &Name, arguments: &[&str]) -> Result<String> {
        let template = (self.templates)(name)?;
        let mut pieces = template.split('%');
        // The line break lets the first line be a comment too.
        let mut text = format!("\n{}", pieces.next().unwrap_or_default());
        for piece in pieces {
            // `%10` is the eleventh argument if there is one, and otherwise the second before a 0.
            let digits = piece.bytes().take_while(u8::is_ascii_digit).count().min(4);
            let argument = |length: usize| {
                Some((
                    arguments.get(piece[..length].parse::<usize>().ok()?)?,
                    length,
                ))
            };
            let Some((argument, length)) = (1..=digits).rev().find_map(argument) else {
                fail!(name.span => "#{} uses %{}, but is given {}", name.text, &piece[..digits], counted(arguments.len(), "argument"));
            };
            text.extend([argument, &piece[length..]]);
            if text.len() > limits::MACRO_BYTES {
                break;
            }
        }
        self.expanded += text.len() + 16;
        if self.expanded > limits::MACRO_BYTES {
            fail!(name.span => "the macros of this predicate expand to more than {} MB", limits::MACRO_BYTES >> 20);
        }
        Ok(text)
    }
}

fn arguments<'a>(cursor: &mut Cursor<'a>, call: usize) -> Result<Vec<&'a str>> {
    cursor.expect("(")?;
    let text = cursor.rest();
    let mut arguments = Vec::new();
    let mut first = 0;
    let mut depth = 0usize;
    for (offset, character) in text.char_indices() {
        match character {
            ',' | ')' if depth == 0 => {
                arguments.push(text[std::mem::replace(&mut first, offset + 1)..offset].trim());
                if character == ')' {
                    cursor.position += first;
                    return Ok(if arguments == [""] {
                        Vec::new()
                    } else {
                        arguments
                    });
                }
            }
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    fail!(cursor.since(call) => "this `(` is never closed")
}

fn number(cursor: &mut Cursor) -> Result<BigInt> {
    let start = cursor.skip();
    match cursor.digits() {
        Some(digits) if digits.len() > limits::CONSTANT_DIGITS => {
            fail!(cursor.since(start) => "a constant may have at most {} digits", limits::CONSTANT_DIGITS)
        }
        digits => digits
            .and_then(|digits| digits.parse().ok())
            .ok_or_else(|| cursor.expected("a number")),
    }
}

fn token(cursor: &mut Cursor) -> Result<Token> {
    if cursor.peek().is_some_and(|first| first.is_ascii_digit()) {
        return number(cursor).map(Token::Number);
    }
    let quantifiers = [
        ("E", Quantifier::Exists),
        ("A", Quantifier::All),
        ("I", Quantifier::Infinitely),
    ];
    if let Some((_, quantifier)) = quantifiers
        .into_iter()
        .find(|(letter, _)| cursor.eat(letter))
    {
        return Ok(Token::Quantifier(quantifier));
    }
    if cursor.sees_name() || cursor.eat(".") {
        return Ok(Token::Name(cursor.name("the name of a word")?.text));
    }
    if let Some(mark) = ["(", ")", "[", "]", ",", "~", "_", "`"]
        .into_iter()
        .find(|mark| cursor.eat(mark))
    {
        return Ok(Token::Mark(char::from(mark.as_bytes()[0])));
    }
    if let Some((_, operator)) = Operator::SPELLINGS
        .into_iter()
        .find(|(spelling, _)| cursor.eat(spelling))
    {
        return Ok(Token::Operator(operator));
    }
    if cursor.eat("$") {
        Ok(Token::Automaton(
            cursor.name("the name of an automaton")?.text,
        ))
    } else if cursor.eat("?") {
        cursor
            .identifier()
            .map(|name| Token::System(name.text))
            .ok_or_else(|| cursor.expected("a number system"))
    } else if cursor.eat("@") {
        let negative = !cursor.eat("+") && (cursor.eat("-") || cursor.eat("_"));
        number(cursor).map(|size| Token::Number(if negative { -size } else { size }))
    } else {
        let hint = match cursor.peek() {
            Some('!') => Some("negation is `~`, and inequality is `!=`"),
            Some('%') => Some("there is no remainder operator: write `n-3*(n/3)`"),
            Some('{' | '}') => Some("group with parentheses"),
            Some(';' | ':') => Some("is a closing quote missing before this?"),
            _ => None,
        };
        Err(cursor
            .expected("a term or an operator")
            .with_hint(hint.map(String::from)))
    }
}
