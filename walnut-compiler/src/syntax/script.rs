//! Cuts a script into commands, a line at a time, so that a pipe or a prompt gets each answer as it asks.

use std::sync::Arc;

use super::cursor::is_quoted_comment;
use super::{Cursor, is_blank, manual, parse_command};
use crate::diagnostic::{Diagnostic, Source, Span};
use crate::limits;

const PROMPT: &str = "[Walnut]$";

/// What the terminator asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verbosity {
    Quiet,
    Steps,
    Details,
}

/// One command, without its terminator.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub source: Arc<Source>,
    pub span: Span,
    pub verbosity: Verbosity,
}

pub(crate) enum Piece {
    Statement(Statement),
    Problem(Diagnostic),
}

pub(crate) fn is_quote(character: char) -> bool {
    matches!(character, '"' | '“' | '”' | '„')
}

#[derive(Debug)]
pub(crate) struct Splitter {
    /// The lines of the unfinished command.
    source: Source,
    /// Where in them it starts.
    open: Option<usize>,
    in_quotes: bool,
}

impl Splitter {
    pub fn new(name: &str) -> Self {
        Splitter { source: Source::new(name, ""), open: None, in_quotes: false }
    }

    pub fn is_inside_command(&self) -> bool {
        self.open.is_some()
    }

    /// Takes one line, without its line break, and returns the commands that it completes.
    pub fn feed(&mut self, line: &str) -> Vec<Piece> {
        let line_start = self.source.text.len();
        self.source.text.extend([line, "\n"]);
        let (complete, prose) = self.scan(line_start);
        let mut pieces = Vec::new();
        if !complete.is_empty() {
            let source = Arc::new(self.source.clone());
            pieces.extend(
                complete
                    .into_iter()
                    .map(|(span, verbosity)| Piece::Statement(Statement { source: source.clone(), span, verbosity })),
            );
        }
        pieces.extend(prose.map(|span| {
            let warning =
                Diagnostic::warning("this text after a command is skipped").hinting("start a comment with `#`");
            Piece::Problem(warning.at(span).within(&self.source))
        }));
        if let Some(start) = self.open.filter(|start| self.source.text.len() - start > limits::COMMAND_BYTES) {
            pieces.push(Piece::Problem(too_long(start).within(&self.source)));
            (self.open, self.in_quotes) = (None, false);
        }
        let keep_from = match self.open {
            None => self.source.text.len(),
            Some(start) if start >= line_start => line_start,
            Some(_) => 0,
        };
        self.source.first_line += self.source.text.drain(..keep_from).filter(|&character| character == '\n').count();
        self.open = self.open.map(|start| start - keep_from);
        pieces
    }

    /// The last command, whose terminator may be missing.
    pub fn finish(&mut self) -> Option<Piece> {
        let span = Span::new(self.open.take()?, self.source.text.len());
        self.in_quotes = false;
        let source = Arc::new(self.source.clone());
        self.source.first_line += self.source.text.drain(..).filter(|&character| character == '\n').count();
        Some(Piece::Statement(Statement { source, span, verbosity: Verbosity::Quiet }))
    }

    /// The commands that end in the last line, and the prose after them.
    fn scan(&mut self, mut position: usize) -> (Vec<(Span, Verbosity)>, Option<Span>) {
        let (text, mut complete) = (&self.source.text, Vec::new());
        if self.in_quotes && is_quoted_comment(text[position..].trim_start_matches(is_blank)) {
            return (complete, None);
        }
        loop {
            let start = match self.open {
                Some(start) => start,
                None => {
                    let rest = text[position..].trim_start_matches(|character| is_blank(character) || character == ';');
                    let rest = rest.strip_prefix(PROMPT).unwrap_or(rest).trim_start_matches(is_blank);
                    position = text.len() - rest.len();
                    if rest.is_empty() || rest.starts_with('#') || rest.starts_with("//") {
                        return (complete, None);
                    }
                    let rest = Span::new(position, text.len() - 1);
                    if !complete.is_empty() && !starts_like_command(text, rest) {
                        return (complete, Some(rest));
                    }
                    *self.open.insert(position)
                }
            };
            let in_quotes = &mut self.in_quotes;
            let end = text[position..].find(|character| {
                *in_quotes ^= is_quote(character);
                !*in_quotes && matches!(character, ';' | ':' | '#')
            });
            let Some(end) = end.map(|offset| position + offset) else { return (complete, None) };
            let (verbosity, length) = match text.as_bytes()[end..] {
                [b'#', ..] => return (complete, None),
                [b':', b':', ..] => (Verbosity::Details, 2),
                [b':', ..] => (Verbosity::Steps, 1),
                _ => (Verbosity::Quiet, 1),
            };
            complete.push((Span::new(start, end), verbosity));
            (self.open, position) = (None, end + length);
        }
    }
}

pub(super) fn too_long(start: usize) -> Diagnostic {
    Diagnostic::error(format!("a command may be at most {} MB long", limits::COMMAND_BYTES >> 20))
        .at(Span::new(start, start))
}

/// Prose may begin with a word such as `test` too, but then has no quote or terminator and is no whole command.
fn starts_like_command(text: &str, span: Span) -> bool {
    let mut cursor = Cursor::new(text, span);
    let has_prefix = cursor.eat("[");
    let is_keyword =
        |word: &str| if has_prefix { manual::prefix(word).is_some() } else { manual::entry(word).is_some() };
    cursor.word().is_some_and(|word| is_keyword(&word.text))
        && (cursor.rest().contains(|character| is_quote(character) || matches!(character, ';' | ':'))
            || parse_command(text, span).command.is_ok())
}
