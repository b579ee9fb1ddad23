//! Takes apart commands that have run together because a `;` is missing.
//!
//! A command may span lines, and a name may be a keyword: `union c a star d c;` is one command if
//! there is an automaton `star`. So only a statement that has failed is searched for others.

use super::command::{Prefixes, entry, if_keyword_were, parse_command, prefix};
use super::script::{PROMPT, Statement};
use super::{Cursor, is_quote};
use crate::base::diagnostic::{Diagnostic, Span};

/// A command may use keywords as names, so it is tried up to each of the next few.
const MOST_ENDS_TRIED: usize = 3;

/// A place where a command may begin.
#[derive(Clone, Copy)]
struct Candidate {
    start: usize,
    /// Where the text before it ends, without blanks and comments.
    previous_end: usize,
    starts_line: bool,
}

impl Statement {
    /// The commands that it consists of, if it has several. All but the last lack a terminator.
    pub fn commands_run_together(&self) -> Option<Vec<Statement>> {
        let text = &self.source.text;
        let candidates = candidates(text, self.span);
        let mut spans = Vec::new();
        let mut start = self.span.start;
        for (index, candidate) in candidates.iter().enumerate() {
            let front = Span::new(start, candidate.previous_end.max(start));
            let later = candidates[index + 1..].iter().map(|own| own.previous_end);
            let mut ends = later.chain([self.span.end]).take(MOST_ENDS_TRIED);
            if ends.any(|end| candidate.begins_command(text, end)) && candidate.ends(text, front) {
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
    /// Whether the text from here to `end` is a command. At the start of a line it may be a faulty
    /// one, if it shows what it defines.
    fn begins_command(self, text: &str, end: usize) -> bool {
        let span = Span::new(self.start, end);
        let parsed = parse_command(text, span);
        if self.starts_line {
            return parsed.request.is_ok() || !parsed.definitions.is_empty();
        }
        // A lone `list` at the end of a line is more likely a name.
        parsed.request.is_ok() && text[span.range()].trim_end() != parsed.keyword
    }

    /// Whether it can end the command at `front`. Within a line, that must be whole.
    fn ends(self, text: &str, front: Span) -> bool {
        if !self.starts_line {
            return parse_command(text, front).request.is_ok();
        }
        let mut cursor = Cursor::new(text, front);
        let is_only_prefixes = Prefixes::parse(&mut cursor).is_ok() && cursor.at_end();
        !is_only_prefixes
    }
}

/// The keywords and prefixes outside quotes. Those that start a line count inside quotes too, since
/// a quote may be missing as well, and so do their misspellings.
fn candidates(text: &str, span: Span) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    let mut cursor = Cursor::new(text, span);
    let mut in_quotes = false;
    loop {
        let previous_end = cursor.position;
        cursor = match in_quotes {
            true => Cursor::quoted(text, Span::new(previous_end, span.end)),
            false => Cursor::new(text, Span::new(previous_end, span.end)),
        };
        let starts_line = text[previous_end..cursor.skip()].contains('\n');
        if starts_line {
            cursor.eat(PROMPT);
        }
        let Some(next) = cursor.peek() else {
            return candidates;
        };
        let start = cursor.position;
        let may_begin = (starts_line || !in_quotes) && !text[..start].ends_with('$');
        if may_begin && is_at_keyword(cursor.clone(), starts_line) {
            candidates.push(Candidate {
                start,
                previous_end,
                starts_line,
            });
        }
        if cursor.identifier().is_none() {
            in_quotes ^= is_quote(next);
            cursor.position += next.len_utf8();
        }
    }
}

fn is_at_keyword(mut cursor: Cursor, may_be_misspelt: bool) -> bool {
    let has_bracket = cursor.eat("[");
    let Some(word) = cursor.identifier() else {
        return false;
    };
    if has_bracket {
        return prefix(&word.text).is_some();
    }
    entry(&word.text).is_some() || (may_be_misspelt && if_keyword_were(&word, cursor).is_some())
}
