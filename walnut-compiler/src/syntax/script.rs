//! Cuts a script into commands, a line at a time, so that a pipe or a prompt gets each answer as it
//! asks.
//!
//! A missing quote must cost one command. So a command also ends at a terminator inside its quotes,
//! if nothing of it follows on the line, and before a line that is a whole command.

use std::sync::Arc;

use super::command::{self, Definition, is_nearly_command, parse_command, too_long};
use super::cursor::is_quoted_comment;
use super::{Cursor, is_blank, is_quote};
use crate::base::diagnostic::{Diagnostic, Source, Span, nearest};
use crate::base::limits;

/// Walnut's prompt, which scripts pasted from a paper often keep.
pub(super) const PROMPT: &str = "[Walnut]$";
/// What a [`Terminator`] is made of.
const TERMINATOR_MARKS: [char; 2] = [';', ':'];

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

impl Statement {
    pub fn text(&self) -> &str {
        self.source.text[self.span.range()].trim_end()
    }

    /// Gives a diagnostic its line and column, and this whole command if it has no span.
    pub fn place(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.at(self.span).within(&self.source)
    }
}

pub(crate) enum Piece {
    Statement(Statement),
    /// Text that is not run, with the names that it may have been meant to define.
    Skipped(Diagnostic, Vec<Definition>),
}

/// `;`, `:` or `::`.
struct Terminator {
    span: Span,
    verbosity: Verbosity,
}

impl Terminator {
    fn at(text: &str, start: usize) -> Option<Terminator> {
        let (verbosity, length) = match &text.as_bytes()[start..] {
            [b':', b':', ..] => (Verbosity::Details, 2),
            [b':', ..] => (Verbosity::Steps, 1),
            [b';', ..] => (Verbosity::Quiet, 1),
            _ => return None,
        };
        Some(Terminator {
            span: Span::new(start, start + length),
            verbosity,
        })
    }
}

/// A command whose end has not been seen.
#[derive(Clone, Copy, Debug)]
struct Unfinished {
    start: usize,
    in_quotes: bool,
    /// This command follows another on its line and lacks its quoted part, as `def b` does. It is a
    /// command if the next line begins with a quote, and otherwise prose that ends here.
    prose_end: Option<usize>,
}

/// Something that a line completes.
enum Completed {
    Command(Span, Verbosity),
    Prose(Span),
}

#[derive(Debug)]
pub(crate) struct Splitter {
    /// The lines of the unfinished command.
    source: Source,
    unfinished: Option<Unfinished>,
}

impl Splitter {
    pub fn new(name: &str) -> Self {
        Splitter {
            source: Source::new(name, ""),
            unfinished: None,
        }
    }

    pub fn is_inside_command(&self) -> bool {
        self.unfinished
            .is_some_and(|command| command.prose_end.is_none())
    }

    /// Takes one line, without its line break, and returns the commands that it completes.
    pub fn feed(&mut self, line: &str) -> Vec<Piece> {
        let line_start = self.source.text.len();
        self.source.text.extend([line, "\n"]);
        let completed = self.scan(line_start);
        let mut pieces = self.pieces(completed);
        if let Some(command) = self.unfinished
            && self.source.text.len() - command.start > limits::COMMAND_BYTES
        {
            self.unfinished = None;
            let span = Span::new(command.start, self.source.text.len());
            let definitions = parse_command(&self.source.text, span).definitions;
            let error = too_long(command.start).within(&self.source);
            pieces.push(Piece::Skipped(error, definitions));
        }
        self.forget_finished_lines(line_start);
        pieces
    }

    /// The last command, whose terminator may be missing.
    pub fn finish(&mut self) -> Option<Piece> {
        let Unfinished {
            start, prose_end, ..
        } = self.unfinished.take()?;
        let end = self.source.text.len();
        let last = self.pieces(vec![match prose_end {
            Some(end) => Completed::Prose(Span::new(start, end)),
            None => Completed::Command(Span::new(start, end), Verbosity::Quiet),
        }]);
        self.forget_finished_lines(end);
        last.into_iter().next()
    }

    fn pieces(&self, completed: Vec<Completed>) -> Vec<Piece> {
        if completed.is_empty() {
            return Vec::new();
        }
        let source = Arc::new(self.source.clone());
        let piece = |completed| match completed {
            Completed::Command(span, verbosity) => Piece::Statement(Statement {
                source: source.clone(),
                span,
                verbosity,
            }),
            Completed::Prose(span) => {
                let warning = Diagnostic::warning("this text after a command is skipped")
                    .hinting("start a comment with `#`");
                let definitions = definitions_in_prose(&source.text, span);
                Piece::Skipped(warning.at(span).within(&source), definitions)
            }
        };
        completed.into_iter().map(piece).collect()
    }

    fn forget_finished_lines(&mut self, last_line: usize) {
        let keep_from = match self.unfinished {
            None => self.source.text.len(),
            Some(command) if command.start >= last_line => last_line,
            Some(_) => 0,
        };
        self.source.first_line += self.source.text[..keep_from].matches('\n').count();
        self.source.text.drain(..keep_from);
        if let Some(command) = &mut self.unfinished {
            command.start -= keep_from;
            command.prose_end = command.prose_end.map(|end| end - keep_from);
        }
    }

    /// Reads the last line, which starts at `line_start`.
    fn scan(&mut self, line_start: usize) -> Vec<Completed> {
        let text = &self.source.text;
        let mut completed = Vec::new();
        let mut position = line_start;
        if let Some(command) = &mut self.unfinished
            && remainder(text, line_start).is_some()
            && let Some(end) = command.prose_end.take()
            && !text[line_start..]
                .trim_start_matches(is_blank)
                .starts_with(is_quote)
        {
            completed.push(Completed::Prose(Span::new(command.start, end)));
            self.unfinished = None;
        }
        if let Some(command) = self.unfinished
            && command.in_quotes
        {
            if is_quoted_comment(text[line_start..].trim_start_matches(is_blank)) {
                return completed;
            }
            let line = remainder(text, line_start);
            if line.is_some_and(|line| starts_with_whole_command(text, line)) {
                let span = Span::new(command.start, line_start);
                completed.push(Completed::Command(span, Verbosity::Quiet));
                self.unfinished = None;
            }
        }
        loop {
            let command = match &mut self.unfinished {
                Some(command) => command,
                none => {
                    let Some(rest) = remainder(text, position) else {
                        return completed;
                    };
                    let is_prose = position > line_start
                        && !starts_like_command(text, rest)
                        && !has_command_after_slip(text, rest);
                    if is_prose && !lacks_only_quoted_part(&text[rest.range()]) {
                        completed.push(Completed::Prose(rest));
                        return completed;
                    }
                    position = rest.start;
                    none.insert(Unfinished {
                        start: position,
                        in_quotes: false,
                        prose_end: is_prose.then_some(rest.end),
                    })
                }
            };
            let Some(terminator) = command.find_end(text, position) else {
                return completed;
            };
            let span = Span::new(command.start, terminator.span.start);
            completed.push(Completed::Command(span, terminator.verbosity));
            self.unfinished = None;
            position = terminator.span.end;
        }
    }
}

impl Unfinished {
    /// Reads on from `position`, to its terminator or the end of the line.
    fn find_end(&mut self, text: &str, position: usize) -> Option<Terminator> {
        for (offset, character) in text[position..].char_indices() {
            if is_quote(character) {
                self.in_quotes = !self.in_quotes;
            } else if character == '#' && !self.in_quotes {
                return None;
            } else if let Some(terminator) = Terminator::at(text, position + offset)
                && (!self.in_quotes || ends_open_quotes(text, terminator.span))
            {
                return Some(terminator);
            }
        }
        None
    }
}

/// Whether the `terminator` inside quotes is meant to end the command.
fn ends_open_quotes(text: &str, terminator: Span) -> bool {
    if &text[terminator.range()] == ":" && ends_in_bound_variable(&text[..terminator.start]) {
        return false;
    }
    let position = terminator.end;
    // Only the last of a run is weighed, which keeps a long run linear.
    if text[position..]
        .trim_start_matches(is_blank)
        .starts_with(';')
    {
        return false;
    }
    remainder(text, position).is_none_or(|rest| starts_with_whole_command(text, rest))
}

/// Whether `text` ends like `min{m`, where a colon belongs to the predicate.
fn ends_in_bound_variable(text: &str) -> bool {
    let is_of_name = |last: char| last.is_alphanumeric() || last == '_' || is_blank(last);
    text.trim_end_matches(is_of_name).ends_with('{')
}

/// The rest of the last line from `position` on, unless it is only a comment.
fn remainder(text: &str, position: usize) -> Option<Span> {
    let rest =
        text[position..].trim_start_matches(|character| is_blank(character) || character == ';');
    let rest = rest.strip_prefix(PROMPT).unwrap_or(rest);
    let rest = rest.trim_start_matches(is_blank);
    if rest.is_empty() || rest.starts_with('#') || rest.starts_with("//") {
        return None;
    }
    Some(Span::new(text.len() - rest.len(), text.len() - 1))
}

/// Whether `span` begins with a command that is well formed and has its terminator. No part of a
/// predicate does.
fn starts_with_whole_command(text: &str, span: Span) -> bool {
    if !starts_like_command(text, span) {
        return false;
    }
    first_command(text, span).is_some_and(|(command, _)| is_command(text, command))
}

/// The part of `span` before its first terminator outside quotes, and where that terminator ends.
fn first_command(text: &str, span: Span) -> Option<(Span, usize)> {
    let mut in_quotes = false;
    let length = text[span.range()].find(|character| {
        in_quotes ^= is_quote(character);
        !in_quotes && TERMINATOR_MARKS.contains(&character)
    })?;
    let end = span.start + length;
    Some((
        Span::new(span.start, end),
        Terminator::at(text, end)?.span.end,
    ))
}

fn is_command(text: &str, span: Span) -> bool {
    parse_command(text, span).request.is_ok()
}

fn lacks_only_quoted_part(head: &str) -> bool {
    let completed = format!("{head}\n\"0\"");
    is_command(&completed, Span::new(0, completed.len()))
}

/// Prose such as `promot W m;` is probably a misspelt command. It is skipped like any other, but
/// `W` must not keep an older meaning.
fn definitions_in_prose(text: &str, prose: Span) -> Vec<Definition> {
    let command = match first_command(text, prose) {
        Some((command, end)) if remainder(&text[..=prose.end], end).is_none() => command,
        None if text[prose.range()].trim_end().ends_with(is_quote) => prose,
        _ => return Vec::new(),
    };
    if !is_nearly_command(&Cursor::new(text, command)) {
        return Vec::new();
    }
    parse_command(text, command).definitions
}

/// Whether `span` is like `valeus T 3; def b "...";`. As prose, the whole command would be lost.
fn has_command_after_slip(text: &str, span: Span) -> bool {
    let Some((first, end)) = first_command(text, span) else {
        return false;
    };
    let second = remainder(text, end).and_then(|rest| first_command(text, rest));
    is_nearly_command(&Cursor::new(text, first))
        && second.is_some_and(|(second, _)| is_command(text, second))
}

/// Prose may begin with a keyword such as `test` too, but then has no quote or terminator and is no
/// whole command.
fn starts_like_command(text: &str, span: Span) -> bool {
    let mut cursor = Cursor::new(text, span);
    let has_prefix = cursor.eat("[");
    let Some(first) = cursor.identifier() else {
        return false;
    };
    if has_prefix {
        return command::prefix(&first.text).is_some();
    }
    if command::entry(&first.text).is_none() {
        return is_misspelt_command(&first.text, cursor.rest());
    }
    let is_syntax = |character| is_quote(character) || TERMINATOR_MARKS.contains(&character);
    cursor.rest().contains(is_syntax) || is_command(text, span)
}

/// Skipping `asert "...";` as prose would let a script succeed without it.
fn is_misspelt_command(first: &str, rest: &str) -> bool {
    let body = rest
        .trim_end_matches(is_blank)
        .strip_suffix(TERMINATOR_MARKS);
    let ends_in_quote = body.is_some_and(|body| body.trim_end_matches(':').ends_with(is_quote));
    ends_in_quote && nearest(first, command::keywords()).is_some()
}
