//! The reader under every parser.
//!
//! A cursor skips blanks and comments before what it reads, and sees through typographic marks.
//! The text itself is never rewritten, so a span always points at what the user wrote. To look
//! ahead, a parser clones the cursor.

mod typography;

use std::collections::BTreeSet;

pub(crate) use typography::is_blank;
pub use typography::is_quote;
use typography::{ascii_spelling, ligature};
use walnut_automata::narrowing::narrow;

use crate::base::diagnostic::{Diagnostic, Result, Span, abridged, fail};
use crate::base::limits;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    /// Fails at the first name that repeats an earlier one.
    pub fn check_distinct(names: &[Name]) -> Result<()> {
        let mut seen = BTreeSet::new();
        for Name { text, span } in names {
            if !seen.insert(text) {
                fail!(*span => "`{text}` is listed twice");
            }
        }
        Ok(())
    }
}

/// A track as it is written: a system's name, or a set of symbols.
#[derive(Clone, Debug)]
pub(crate) enum TrackName {
    System(Name),
    Symbols(Vec<i32>),
}

/// Which `#` starts a comment.
#[derive(Clone, Copy)]
enum Comments {
    Anywhere,
    /// Inside quotes `#` also calls a macro, so only a line that starts with `# ` is a comment.
    WholeLines,
}

#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    /// From the start of the source to the end of the part that is read.
    text: &'a str,
    /// In bytes.
    pub position: usize,
    comments: Comments,
}

impl<'a> Cursor<'a> {
    /// Reads the part `span` of `text`.
    pub fn new(text: &'a str, span: Span) -> Self {
        Cursor {
            text: &text[..span.end],
            position: span.start,
            comments: Comments::Anywhere,
        }
    }

    /// Reads a part of `text` that stands inside quotes.
    pub fn quoted(text: &'a str, span: Span) -> Self {
        Cursor {
            comments: Comments::WholeLines,
            ..Cursor::new(text, span)
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// The span from `start` to here.
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.position)
    }

    /// Skips blanks and comments, and returns the position after them.
    pub fn skip(&mut self) -> usize {
        loop {
            let rest = self.rest();
            let visible = rest.trim_start_matches(is_blank);
            let blanks = &rest[..rest.len() - visible.len()];
            self.position += blanks.len();
            let is_comment = match self.comments {
                Comments::Anywhere => visible.starts_with('#'),
                Comments::WholeLines => blanks.contains('\n') && is_quoted_comment(visible),
            };
            if !is_comment {
                return self.position;
            }
            self.position += visible.find('\n').unwrap_or(visible.len());
        }
    }

    pub fn at_end(&mut self) -> bool {
        self.skip() == self.text.len()
    }

    /// The next character as it is written.
    pub fn peek(&mut self) -> Option<char> {
        self.skip();
        self.rest().chars().next()
    }

    /// Consumes `symbol`, which is ASCII, if it comes next in any of its spellings.
    pub fn eat(&mut self, symbol: &str) -> bool {
        self.skip();
        let mut wanted = symbol;
        for (offset, character) in self.rest().char_indices() {
            let still_wanted = match ascii_spelling(character) {
                Some(spelling) => wanted.strip_prefix(spelling),
                None => wanted.strip_prefix(character),
            };
            match still_wanted {
                Some("") => {
                    self.position += offset + character.len_utf8();
                    return true;
                }
                Some(rest) => wanted = rest,
                None => return false,
            }
        }
        false
    }

    /// Consumes the first of the symbols in `table` that comes next, and returns its meaning.
    pub fn eat_one_of<Meaning: Copy>(&mut self, table: &[(&str, Meaning)]) -> Option<Meaning> {
        for &(symbol, meaning) in table {
            if self.eat(symbol) {
                return Some(meaning);
            }
        }
        None
    }

    /// Whether `symbol` comes next.
    pub fn sees(&self, symbol: &str) -> bool {
        self.clone().eat(symbol)
    }

    /// What `read` makes of the text. If any is left over, the error says that `wanted` was
    /// expected.
    pub fn read_all<T>(
        mut self,
        wanted: &str,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let value = read(&mut self)?;
        if !self.at_end() {
            return Err(self.expected(wanted));
        }
        Ok(value)
    }

    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{symbol}`")))
        }
    }

    /// An error that points at the identifier or character that comes in place of `what`.
    pub fn expected(&mut self, what: &str) -> Diagnostic {
        let before_blanks = self.position;
        let Some(first) = self.peek() else {
            let error = Diagnostic::error(format!("expected {what}, but nothing follows"));
            return error.at(Span::new(before_blanks, before_blanks));
        };
        let (found, span) = match self.clone().identifier() {
            Some(name) => (abridged(&name.text), name.span),
            None => {
                let end = self.position + first.len_utf8();
                (printable(first), Span::new(self.position, end))
            }
        };
        Diagnostic::error(format!("expected {what}, found `{found}`")).at(span)
    }

    /// A run of letters, digits and underscores.
    pub fn identifier(&mut self) -> Option<Name> {
        let start = self.skip();
        let mut text = String::new();
        for character in self.rest().chars() {
            if let Some(letters) = ligature(character) {
                text.push_str(letters);
            } else if character.is_ascii_alphanumeric() || character == '_' {
                text.push(character);
            } else {
                break;
            }
            self.position += character.len_utf8();
        }
        if text.is_empty() {
            return None;
        }
        let span = self.since(start);
        Some(Name { text, span })
    }

    /// Whether the next character touches a letter or an underscore before it.
    pub fn follows_identifier(&mut self) -> bool {
        let position = self.skip();
        self.text[..position].ends_with(|last: char| last.is_ascii_alphabetic() || last == '_')
    }

    pub fn sees_name(&mut self) -> bool {
        let is_letter = |first: char| first.is_ascii_alphabetic() || ligature(first).is_some();
        self.peek().is_some_and(is_letter)
    }

    /// An identifier that starts with a letter. It is safe as a file name and in generated text.
    pub fn name(&mut self, what: &str) -> Result<Name> {
        if self.sees_name()
            && let Some(name) = self.identifier()
        {
            if name.text.len() > limits::NAME_LENGTH {
                fail!(name.span => "a name may have at most {} characters", limits::NAME_LENGTH);
            }
            return Ok(name);
        }
        Err(self.expected(what))
    }

    pub fn sees_digit(&mut self) -> bool {
        self.peek().is_some_and(|first| first.is_ascii_digit())
    }

    /// One decimal digit, even if more follow.
    pub fn digit(&mut self) -> Option<i32> {
        let digit = self.peek()?.to_digit(10)?;
        self.position += 1;
        Some(narrow::<i32>(digit))
    }

    /// A run of decimal digits.
    pub fn digits(&mut self) -> Option<&'a str> {
        let start = self.skip();
        let length = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        if length == 0 {
            return None;
        }
        self.position += length;
        Some(&self.text[start..self.position])
    }

    /// A signed integer that can be a digit or a letter. It is never `i32::MIN`.
    pub fn integer(&mut self, what: &str) -> Result<i32> {
        let start = self.skip();
        let sign = self.eat_one_of(&[("+", 1), ("-", -1)]).unwrap_or(1);
        let Some(digits) = self.digits() else {
            return Err(self.expected(what));
        };
        let Ok(size) = digits.parse::<i32>() else {
            let digits = abridged(digits);
            let limit = i32::MAX;
            fail!(self.since(start) => "{digits} is too large for {what}: the limit is {limit}");
        };
        Ok(size.strict_mul(sign))
    }

    pub fn natural(&mut self, what: &str) -> Result<u32> {
        if self.sees("-") {
            return Err(self.expected(what));
        }
        Ok(narrow::<u32>(self.integer(what)?))
    }

    /// `msd_2` or `{0, 1}`.
    pub fn track(&mut self) -> Result<TrackName> {
        let start = self.skip();
        if let Some(name) = self.identifier() {
            return Ok(TrackName::System(name));
        }
        if !self.eat("{") {
            let what = "a number system such as msd_2, or an alphabet such as {0,1}";
            return Err(self.expected(what));
        }
        let mut symbols = vec![self.integer("a symbol")?];
        while !self.eat("}") {
            if !self.eat(",") {
                return Err(self.expected("`,` or `}`"));
            }
            symbols.push(self.integer("a symbol")?);
        }
        if symbols.len() > limits::BASE as usize {
            fail!(self.since(start) => "an alphabet may have at most {} symbols", limits::BASE);
        }
        Ok(TrackName::Symbols(symbols))
    }
}

/// A character as a message shows it between backquotes, where `"` needs no escape.
fn printable(character: char) -> String {
    match character {
        '"' => character.to_string(),
        _ => character.escape_debug().to_string(),
    }
}

/// Whether a line inside quotes is a comment and not a macro call. `line` starts at its first
/// visible character.
pub(super) fn is_quoted_comment(line: &str) -> bool {
    line.strip_prefix('#')
        .is_some_and(|rest| rest.starts_with(is_blank))
}
