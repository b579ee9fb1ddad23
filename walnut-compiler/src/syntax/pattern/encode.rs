//! Rewrites a pattern for `regex-syntax`. Only the operators that mean the same there are passed
//! on; all else becomes a private-use character, which it takes for a literal.

use regex_syntax::ast;
use rustc_hash::FxHashMap;
use walnut_automata::narrowing::narrow;

use super::symbols::{Symbols, read_symbols};
use crate::base::diagnostic::{Diagnostic, Result, Span, fail};
use crate::syntax::cursor::Cursor;

pub(super) const AND: char = '\u{e000}';
pub(super) const NOT: char = '\u{e001}';
pub(super) const ANY_STRING: char = '\u{e002}';
pub(super) const NO_STRING: char = '\u{e003}';
/// The characters from here on stand for [`Symbols`]. These are Unicode's two private-use planes.
const FIRST_SYMBOL: u32 = 0xf0000;

/// Each operator, and the character that stands for it.
const OPERATORS: [(&str, char); 10] = [
    ("(", '('),
    (")", ')'),
    ("|", '|'),
    ("*", '*'),
    ("+", '+'),
    ("?", '?'),
    ("&", AND),
    ("~", NOT),
    ("@", ANY_STRING),
    ("#", NO_STRING),
];

/// A rewritten pattern, and the way back to what the user wrote.
pub(super) struct Encoded {
    text: String,
    /// For each byte of `text`, where it comes from.
    origins: Vec<Span>,
    /// What the characters from [`FIRST_SYMBOL`] on stand for.
    symbols: Vec<Symbols>,
    /// The position of each in `symbols`.
    positions: FxHashMap<Symbols, u32>,
    whole: Span,
}

impl Encoded {
    /// Rewrites the part `span` of `text`.
    pub fn read(text: &str, span: Span, warnings: &mut Vec<Diagnostic>) -> Result<Encoded> {
        let mut encoded = Encoded {
            text: String::new(),
            origins: Vec::new(),
            symbols: Vec::new(),
            positions: FxHashMap::default(),
            whole: span,
        };
        let mut cursor = Cursor::quoted(text, span);
        while !cursor.at_end() {
            let start = cursor.position;
            if let Some(operator) = cursor.eat_one_of(&OPERATORS) {
                encoded.push_operator(operator, cursor.since(start))?;
            } else if cursor.eat("{") {
                encoded.text += &repetitions(&mut cursor)?;
            } else {
                let symbols = read_symbols(&mut cursor, warnings)?;
                encoded.push_symbols(symbols, cursor.since(start))?;
            }
            let origin = cursor.since(start);
            encoded.origins.resize(encoded.text.len(), origin);
        }
        Ok(encoded)
    }

    fn push_operator(&mut self, operator: char, span: Span) -> Result<()> {
        // To `regex-syntax`, `(?` would open a list of flags.
        if operator == '?' && self.text.ends_with('(') {
            fail!(span => "this `?` follows nothing that could be left out");
        }
        self.text.push(operator);
        Ok(())
    }

    fn push_symbols(&mut self, symbols: Symbols, span: Span) -> Result<()> {
        let next_position = narrow::<u32>(self.symbols.len());
        let position = *self.positions.entry(symbols).or_insert_with_key(|symbols| {
            self.symbols.push(symbols.clone());
            next_position
        });
        let Some(character) = char::from_u32(FIRST_SYMBOL + position) else {
            fail!(span => "this pattern has too many different symbols");
        };
        self.text.push(character);
        Ok(())
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// What a character of the text stands for, unless that is an operator.
    pub fn symbols_of(&self, character: char) -> Option<&Symbols> {
        let position = u32::from(character).checked_sub(FIRST_SYMBOL)?;
        Some(&self.symbols[position as usize])
    }

    /// Where the start of `span` comes from. Past the end of the text, that is the whole pattern.
    pub fn origin(&self, span: &ast::Span) -> Span {
        let origin = self.origins.get(span.start.offset);
        origin.copied().unwrap_or(self.whole)
    }
}

/// Reads the rest of `{2}`, `{2,}` or `{2,5}`, and returns all of it in plain form.
fn repetitions(cursor: &mut Cursor) -> Result<String> {
    let what = "a number of repetitions";
    let mut counts = cursor.natural(what)?.to_string();
    if cursor.eat(",") {
        counts.push(',');
        if !cursor.sees("}") {
            counts += &cursor.natural(what)?.to_string();
        }
    }
    cursor.expect("}")?;
    Ok(format!("{{{counts}}}"))
}
