//! The reader under every parser. It sees through the characters that word processors and PDFs substitute.

use crate::base::diagnostic::{Diagnostic, Result, Span, abridged, fail};
use crate::base::limits;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

/// A track as it is written: a system's name, or a set of symbols.
#[derive(Clone, Debug)]
pub(crate) enum TrackName {
    System(Name),
    Symbols(Vec<i32>),
}

/// White space, and the marks that show as nothing.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(
            character,
            '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' | '\u{1a}'
        )
}

/// The ASCII spelling of a typographic character.
fn plain(character: char) -> Option<&'static str> {
    Some(match character {
        '˜' | '∼' | '¬' | '～' | '\u{303}' => "~",
        '−' | '–' | '‐' | '‑' => "-",
        '∀' => "A",
        '∃' => "E",
        '∧' => "&",
        '∨' | '∣' => "|",
        '⇒' | '⟹' => "=>",
        '⇔' | '⟺' => "<=>",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '→' | '↦' | '⟶' => "->",
        '∗' | '×' | '·' | '⋅' => "*",
        'ˆ' => "^",
        '‘' => "`",
        '“' | '”' | '„' => "\"",
        _ => return None,
    })
}

/// The letters of a ligature, which a PDF makes of `fib`.
fn ligature(character: char) -> Option<&'static str> {
    ["ff", "fi", "fl", "ffi", "ffl"]
        .get((character as usize).wrapping_sub(0xfb00))
        .copied()
}

#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    text: &'a str,
    pub position: usize,
    /// Inside quotes only a line that starts with `# ` is a comment; elsewhere any `#` starts one.
    quoted: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, span: Span) -> Self {
        Cursor {
            text: &text[..span.end],
            position: span.start,
            quoted: false,
        }
    }

    pub fn quoted(text: &'a str, span: Span) -> Self {
        Cursor {
            quoted: true,
            ..Cursor::new(text, span)
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.position)
    }

    /// Skips blanks and comments, and returns the position after them.
    pub fn skip(&mut self) -> usize {
        loop {
            let rest = self.rest().trim_start_matches(is_blank);
            let starts_line = self.rest()[..self.rest().len() - rest.len()].contains('\n');
            self.position = self.text.len() - rest.len();
            if !(if self.quoted {
                starts_line && is_quoted_comment(rest)
            } else {
                rest.starts_with('#')
            }) {
                return self.position;
            }
            self.position += rest.find('\n').unwrap_or(rest.len());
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

    /// Consumes `symbol`, which is ASCII, in any of its spellings.
    pub fn eat(&mut self, symbol: &str) -> bool {
        self.skip();
        let mut wanted = symbol;
        for (offset, character) in self.rest().char_indices() {
            let Some(rest) = plain(character).map_or_else(
                || wanted.strip_prefix(character),
                |plain| wanted.strip_prefix(plain),
            ) else {
                break;
            };
            if rest.is_empty() {
                self.position += offset + character.len_utf8();
                return true;
            }
            wanted = rest;
        }
        false
    }

    pub fn sees(&self, symbol: &str) -> bool {
        self.clone().eat(symbol)
    }

    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{symbol}`")))
        }
    }

    /// An error at the next word.
    pub fn expected(&mut self, what: &str) -> Diagnostic {
        let before = self.position;
        let start = self.skip();
        let mut ahead = self.clone();
        let Some(first) = self.peek() else {
            return Diagnostic::error(format!("expected {what}, but nothing follows"))
                .at(Span::new(before, before));
        };
        let found = ahead.identifier().map_or(
            first.escape_debug().to_string().replace("\\\"", "\""),
            |word| abridged(&word.text),
        );
        Diagnostic::error(format!("expected {what}, found `{found}`")).at(Span::new(
            start,
            ahead.position.max(start + first.len_utf8()),
        ))
    }

    /// A run of letters, digits and underscores.
    pub fn identifier(&mut self) -> Option<Name> {
        let start = self.skip();
        let mut text = String::new();
        for character in self.rest().chars() {
            match ligature(character) {
                Some(letters) => text.push_str(letters),
                None if character.is_ascii_alphanumeric() || character == '_' => {
                    text.push(character)
                }
                None => break,
            }
            self.position += character.len_utf8();
        }
        (!text.is_empty()).then(|| Name {
            text,
            span: self.since(start),
        })
    }

    /// Whether the next character touches the end of a word.
    pub fn follows_identifier(&mut self) -> bool {
        let position = self.skip();
        self.text[..position].ends_with(|last: char| last.is_ascii_alphabetic() || last == '_')
    }

    pub fn sees_name(&mut self) -> bool {
        self.peek()
            .is_some_and(|first| first.is_ascii_alphabetic() || ligature(first).is_some())
    }

    /// A word that starts with a letter. Such a name is safe as a file name and in generated text.
    pub fn name(&mut self, what: &str) -> Result<Name> {
        match self.sees_name().then(|| self.identifier()).flatten() {
            Some(name) if name.text.len() <= limits::NAME_LENGTH => Ok(name),
            Some(name) => {
                fail!(name.span => "a name may have at most {} characters", limits::NAME_LENGTH)
            }
            None => Err(self.expected(what)),
        }
    }

    pub fn digits(&mut self) -> Option<&'a str> {
        let start = self.skip();
        self.position += self.rest().bytes().take_while(u8::is_ascii_digit).count();
        (self.position > start).then(|| &self.text[start..self.position])
    }

    /// A signed integer that can be a digit or a letter.
    pub fn integer(&mut self, what: &str) -> Result<i32> {
        let start = self.skip();
        let negative = !self.eat("+") && self.eat("-");
        let Some(digits) = self.digits() else {
            return Err(self.expected(what));
        };
        match digits.parse::<i32>() {
            Ok(size) => Ok(if negative { -size } else { size }),
            Err(_) => {
                fail!(self.since(start) => "{} is too large for {what}: the limit is {}", abridged(digits), i32::MAX)
            }
        }
    }

    pub fn natural(&mut self, what: &str) -> Result<u32> {
        if self.sees("-") {
            Err(self.expected(what))
        } else {
            self.integer(what).map(|value| value as u32)
        }
    }

    /// `msd_2` or `{0, 1}`.
    pub fn track(&mut self) -> Result<TrackName> {
        let start = self.skip();
        if !self.eat("{") {
            return self.identifier().map(TrackName::System).ok_or_else(|| {
                self.expected("a number system such as msd_2, or an alphabet such as {0,1}")
            });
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

/// Whether a line inside quotes, from its first visible character on, is a comment and not a macro call.
pub(super) fn is_quoted_comment(line: &str) -> bool {
    line.strip_prefix('#')
        .is_some_and(|rest| rest.starts_with(is_blank))
}
