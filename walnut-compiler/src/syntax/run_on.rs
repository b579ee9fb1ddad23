//! Takes apart commands that have run together because a `;` is missing.
//!
//! A command may span lines, and a name may be a keyword: `union c a star d c;` is one command if
//! there is an automaton `star`. So only a statement that has failed is searched for others.

use super::command::{Prefixes, entry, parse_command, prefix};
use super::script::{PROMPT, Statement};
use super::{Cursor, is_quote};
use crate::base::diagnostic::{Diagnostic, Span};

/// A command may use keywords as names, so it is tried up to each of the next few.
const MOST_ENDS_TRIED: usize = 3;
/// Each command is weighed, and gets an error, at a cost that grows with the whole statement.
const MOST_ATTEMPTS: usize = 500;

/// A place where a command may begin.
#[derive(Clone, Copy)]
struct Candidate {
    start: usize,
    /// Where the text before it ends, without blanks and comments.
    previous_end: usize,
    /// Whether it starts a line or follows a closing quote, where a command is expected.
    is_set_apart: bool,
    /// Whether it is a keyword or a prefix, and not just some word.
    is_keyword: bool,
}

impl Statement {
    /// The commands that it consists of, if it has several. All but the last lack a terminator.
    /// `is_name` says whether the user has given a word a meaning.
    pub fn commands_run_together(&self, is_name: &dyn Fn(&str) -> bool) -> Option<Vec<Statement>> {
        let text = &self.source.text;
        let mut candidates = candidates(text, self.span);
        if parse_command(text, self.span).request.is_ok() {
            // The statement may have failed for another reason, and then no part of it must run.
            candidates.retain(|candidate| {
                let word =
                    Cursor::new(text, Span::new(candidate.start, self.span.end)).identifier();
                candidate.is_set_apart
                    && candidate.is_keyword
                    && !word.is_some_and(|word| is_name(&word.text))
            });
        }
        let beginnings = candidates.iter().enumerate().filter(|(index, candidate)| {
            let later = candidates[index + 1..]
                .iter()
                .map(|candidate| candidate.previous_end);
            let mut ends = later.chain([self.span.end]).take(MOST_ENDS_TRIED);
            ends.any(|end| candidate.begins_command(text, end))
        });
        let mut spans = Vec::new();
        let mut start = self.span.start;
        for (_, candidate) in beginnings.take(MOST_ATTEMPTS) {
            let front = Span::new(start, candidate.previous_end.max(start));
            if candidate.ends(text, front) {
                spans.push(front);
                start = candidate.start;
            }
        }
        if spans.is_empty() {
            return None;
        }
        spans.push(Span::new(start, self.span.end));
        let statement = |span| Statement {
            span,
            ..self.clone()
        };
        Some(spans.into_iter().map(statement).collect())
    }

    /// The error for one that [`Statement::commands_run_together`] has cut off.
    pub fn missing_terminator(&self) -> Diagnostic {
        Diagnostic::error("a `;` is missing after this command")
            .at(Span::new(self.span.end, self.span.end))
            .hinting("end each command with `;`")
    }
}

impl Candidate {
    /// Whether the text from here to `end` is a command. Where one is expected it may be faulty,
    /// if it shows what it defines.
    fn begins_command(self, text: &str, end: usize) -> bool {
        let span = Span::new(self.start, end);
        let parsed = parse_command(text, span);
        if self.is_set_apart {
            return parsed.request.is_ok() || !parsed.definitions.is_empty();
        }
        // A lone `list` at the end of a line is more likely a name.
        parsed.request.is_ok() && text[span.range()].trim_end() != parsed.keyword
    }

    /// Whether it can end the command at `front`. That must be whole, unless this is a keyword
    /// where one is expected.
    fn ends(self, text: &str, front: Span) -> bool {
        if !(self.is_set_apart && self.is_keyword) {
            return parse_command(text, front).request.is_ok();
        }
        let mut cursor = Cursor::new(text, front);
        let is_only_prefixes = Prefixes::parse(&mut cursor).is_ok() && cursor.at_end();
        !is_only_prefixes
    }
}

/// The keywords and prefixes outside quotes, and any word there that is set apart. A keyword that
/// starts a line counts inside quotes too, since a quote may be missing as well.
fn candidates(text: &str, span: Span) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    let mut previous_end = span.start;
    let mut in_quotes = false;
    loop {
        let rest = Span::new(previous_end, span.end);
        let mut cursor = match in_quotes {
            true => Cursor::quoted(text, rest),
            false => Cursor::new(text, rest),
        };
        let starts_line = text[previous_end..cursor.skip()].contains('\n');
        if starts_line {
            cursor.eat(PROMPT);
        }
        let Some(next) = cursor.peek() else {
            return candidates;
        };
        let follows_quote = !in_quotes && text[span.start..previous_end].ends_with(is_quote);
        let candidate = Candidate {
            start: cursor.position,
            previous_end,
            is_set_apart: starts_line || follows_quote,
            is_keyword: is_at_keyword(cursor.clone()) && !text[..cursor.position].ends_with('$'),
        };
        let may_begin = match in_quotes {
            true => candidate.is_keyword && starts_line,
            false => candidate.is_keyword || (candidate.is_set_apart && cursor.sees_name()),
        };
        if may_begin {
            candidates.push(candidate);
        }
        if cursor.identifier().is_none() {
            in_quotes ^= is_quote(next);
            cursor.position += next.len_utf8();
        }
        previous_end = cursor.position;
    }
}

fn is_at_keyword(mut cursor: Cursor) -> bool {
    let has_bracket = cursor.eat("[");
    match cursor.identifier() {
        Some(word) if has_bracket => prefix(&word.text).is_some(),
        Some(word) => entry(&word.text).is_some(),
        None => false,
    }
}
