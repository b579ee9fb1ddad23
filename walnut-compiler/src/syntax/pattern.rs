//! Parses the regular expressions of `reg`.
//!
//! `regex-syntax` parses the structure. Each symbol, tuple or class, and each of `& ~ @ #`, reaches it as one
//! private-use character; the operators `&` and `~` are then picked out of its concatenations.

use regex_syntax::ast::{self, Ast, RepetitionKind, RepetitionRange};
use rustc_hash::FxHashMap;

use super::Cursor;
use crate::base::diagnostic::{Diagnostic, Result, Span, fail};
use crate::base::limits;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbols {
    Any,
    Tuple(Vec<i32>),
    Class {
        negated: bool,
        ranges: Vec<(i32, i32)>,
    },
}

#[derive(Debug)]
pub(crate) enum Pattern {
    Symbols(Symbols, Span),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Intersection(Vec<Pattern>),
    Complement(Box<Pattern>),
    Repeat {
        pattern: Box<Pattern>,
        least: u32,
        most: Option<u32>,
    },
}

const AND: char = '\u{e000}';
const NOT: char = '\u{e001}';
/// `@`
const ANY_STRING: char = '\u{e002}';
/// `#`
const NO_STRING: char = '\u{e003}';
const MARKS: [(&str, char); 4] = [("&", AND), ("~", NOT), ("@", ANY_STRING), ("#", NO_STRING)];
const FIRST_SYMBOL: u32 = 0xf0000;

/// Parses the part `span` of `text`, adding to `warnings`.
pub(crate) fn parse_pattern(
    text: &str,
    span: Span,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Pattern> {
    let mut encoded = Encoded {
        text: String::new(),
        origins: Vec::new(),
        symbols: Vec::new(),
        whole: span,
    };
    let mut cursor = Cursor::quoted(text, span);
    let mut numbers = FxHashMap::default();
    while !cursor.at_end() {
        let start = cursor.position;
        if let Some(operator) = ["(", ")", "|", "*", "+", "?"]
            .into_iter()
            .find(|operator| cursor.eat(operator))
        {
            if operator == "?" && encoded.text.ends_with('(') {
                fail!(cursor.since(start) => "this `?` follows nothing that could be left out");
            }
            encoded.text.push_str(operator);
        } else if let Some((_, mark)) = MARKS.into_iter().find(|(operator, _)| cursor.eat(operator))
        {
            encoded.text.push(mark);
        } else if cursor.eat("{") {
            let least = cursor.natural("a number of repetitions")?;
            let comma = if cursor.eat(",") { "," } else { "" };
            let most = if cursor.sees("}") {
                String::new()
            } else {
                cursor.natural("a number of repetitions")?.to_string()
            };
            cursor.expect("}")?;
            encoded.text += &format!("{{{least}{comma}{most}}}");
        } else {
            let number = *numbers
                .entry(symbols(&mut cursor, warnings)?)
                .or_insert_with_key(|symbols| {
                    encoded.symbols.push(symbols.clone());
                    encoded.symbols.len() as u32 - 1
                });
            let Some(mark) = char::from_u32(FIRST_SYMBOL + number) else {
                fail!(cursor.since(start) => "this pattern has too many different symbols")
            };
            encoded.text.push(mark);
        }
        encoded
            .origins
            .resize(encoded.text.len(), cursor.since(start));
    }
    match ast::parse::ParserBuilder::new()
        .nest_limit(limits::NESTING as u32)
        .build()
        .parse(&encoded.text)
    {
        Ok(tree) => encoded.pattern(&tree),
        Err(error) => {
            fail!(encoded.origin(error.span()) => "malformed regular expression: {}", error.kind())
        }
    }
}

fn symbols(cursor: &mut Cursor, warnings: &mut Vec<Diagnostic>) -> Result<Symbols> {
    let start = cursor.skip();
    if cursor.eat(".") {
        return Ok(Symbols::Any);
    }
    if !cursor.eat("[") {
        return Ok(Symbols::Tuple(vec![digit(cursor).map_err(|error| {
            error.hinting("symbols are digits, `[10]`, `[-1]`, or tuples such as `[1,0]`")
        })?]));
    }
    let mut ahead = cursor.clone();
    if let Some(tuple) = tuple(&mut ahead)? {
        let written = cursor.digits().unwrap_or_default();
        *cursor = ahead;
        if tuple.len() == 1 && written.len() > 1 && written.starts_with('0') {
            let warning = Diagnostic::warning(format!(
                "`[{written}]` is the one symbol {}, not a choice of digits",
                tuple[0]
            ));
            warnings.push(
                warning
                    .at(cursor.since(start))
                    .hinting("write a choice as `(0|1)` or `[0-1]`"),
            );
        }
        return Ok(Symbols::Tuple(tuple));
    }
    let negated = cursor.eat("^");
    let mut ranges = Vec::new();
    while ranges.is_empty() || !cursor.eat("]") {
        if cursor.at_end() {
            fail!(Span::new(start, start + 1) => "this `[` is never closed");
        }
        let first = digit(cursor)?;
        ranges.push((
            first,
            if cursor.eat("-") {
                digit(cursor)?
            } else {
                first
            },
        ));
    }
    Ok(Symbols::Class { negated, ranges })
}

fn digit(cursor: &mut Cursor) -> Result<i32> {
    let digit = cursor
        .peek()
        .and_then(|digit| digit.to_digit(10))
        .ok_or_else(|| cursor.expected("a digit"))?;
    cursor.position += 1;
    Ok(digit as i32)
}

/// The rest of `[1,0]` or `[-1]`; `None` if this is a class.
fn tuple(cursor: &mut Cursor) -> Result<Option<Vec<i32>>> {
    if cursor.sees("^") {
        return Ok(None);
    }
    let mut tuple = vec![cursor.integer("a symbol")?];
    while cursor.eat(",") {
        tuple.push(cursor.integer("a symbol")?);
    }
    if tuple.len() > 1 {
        cursor.expect("]").map(|()| Some(tuple))
    } else {
        Ok(cursor.eat("]").then_some(tuple))
    }
}

struct Encoded {
    text: String,
    /// For each byte of `text`, what the user wrote there.
    origins: Vec<Span>,
    symbols: Vec<Symbols>,
    whole: Span,
}

impl Encoded {
    fn origin(&self, span: &ast::Span) -> Span {
        self.origins
            .get(span.start.offset)
            .copied()
            .unwrap_or(self.whole)
    }

    fn pattern(&self, tree: &Ast) -> Result<Pattern> {
        match tree {
            Ast::Alternation(choice) => choice
                .asts
                .iter()
                .map(|tree| self.pattern(tree))
                .collect::<Result<_>>()
                .map(Pattern::Choice),
            Ast::Concat(sequence) => {
                let mut parts: Vec<Pattern> = sequence
                    .asts
                    .split(|tree| is_mark(tree, AND))
                    .map(|part| self.sequence(part, tree))
                    .collect::<Result<_>>()?;
                Ok(if parts.len() == 1 {
                    parts.remove(0)
                } else {
                    Pattern::Intersection(parts)
                })
            }
            _ => self.item(tree, false),
        }
    }

    fn sequence(&self, items: &[Ast], whole: &Ast) -> Result<Pattern> {
        if items.last().is_none_or(|last| is_mark(last, NOT)) {
            fail!(self.origin(items.last().unwrap_or(whole).span()) => "an operand of `&` or `~` is missing");
        }
        let complemented = items.split_inclusive(|tree| !is_mark(tree, NOT));
        complemented
            .map(|run| self.item(&run[run.len() - 1], run.len() % 2 == 0))
            .collect::<Result<_>>()
            .map(Pattern::Sequence)
    }

    /// `~` binds tighter than repetition.
    fn item(&self, tree: &Ast, complemented: bool) -> Result<Pattern> {
        let pattern = match tree {
            Ast::Repetition(repetition) => {
                let (least, most) = match repetition.op.kind {
                    RepetitionKind::ZeroOrOne => (0, Some(1)),
                    RepetitionKind::ZeroOrMore => (0, None),
                    RepetitionKind::OneOrMore => (1, None),
                    RepetitionKind::Range(RepetitionRange::Exactly(times)) => (times, Some(times)),
                    RepetitionKind::Range(RepetitionRange::AtLeast(least)) => (least, None),
                    RepetitionKind::Range(RepetitionRange::Bounded(least, most)) => {
                        (least, Some(most))
                    }
                };
                let repeated = Pattern::Repeat {
                    pattern: Box::new(self.item(&repetition.ast, complemented)?),
                    least,
                    most,
                };
                // A second `?` is one more operator here, not a request for laziness.
                return Ok(if repetition.greedy {
                    repeated
                } else {
                    Pattern::Repeat {
                        pattern: Box::new(repeated),
                        least: 0,
                        most: Some(1),
                    }
                });
            }
            Ast::Empty(_) => Pattern::Sequence(Vec::new()),
            Ast::Group(group) => self.pattern(&group.ast)?,
            Ast::Literal(literal) if literal.c == NO_STRING => Pattern::Choice(Vec::new()),
            Ast::Literal(literal) if literal.c == ANY_STRING => {
                let any_symbol = Pattern::Symbols(Symbols::Any, self.origin(&literal.span));
                Pattern::Repeat {
                    pattern: Box::new(any_symbol),
                    least: 0,
                    most: None,
                }
            }
            Ast::Literal(literal) if literal.c as u32 >= FIRST_SYMBOL => Pattern::Symbols(
                self.symbols[(literal.c as u32 - FIRST_SYMBOL) as usize].clone(),
                self.origin(&literal.span),
            ),
            other => fail!(self.origin(other.span()) => "an operand of `&` or `~` is missing"),
        };
        Ok(if complemented {
            Pattern::Complement(Box::new(pattern))
        } else {
            pattern
        })
    }
}

fn is_mark(tree: &Ast, mark: char) -> bool {
    matches!(tree, Ast::Literal(literal) if literal.c == mark)
}
