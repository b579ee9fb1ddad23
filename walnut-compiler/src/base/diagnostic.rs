//! Errors and warnings, and the places in a text that they point to.

use std::fmt;
use std::io;
use std::ops::Range;
use std::path::Path;

use crate::base::meter::Stop;

pub(crate) type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start, end }
    }

    pub fn to(self, other: Span) -> Span {
        Span {
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// Text that spans refer to. It starts at the beginning of line `first_line` of `name`.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub name: String,
    pub first_line: usize,
    pub text: String,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Source {
            name: name.into(),
            first_line: 1,
            text: text.into(),
        }
    }
}

/// What a [`Diagnostic`] means for its command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// Information only.
    Note,
    /// The command succeeded, but may not mean what was intended.
    Warning,
    /// The command failed.
    Error,
    /// The command was stopped by its time or memory budget.
    OverBudget,
    /// The command was cancelled.
    Cancelled,
}

/// A message with the place it concerns. `Display` shows the line, a caret under the place, and a hint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    severity: Severity,
    message: String,
    hint: Option<String>,
    span: Option<Span>,
    place: Option<Place>,
    stop: Option<Stop>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    file: String,
    line: usize,
    column: usize,
    excerpt: String,
    /// The characters of `excerpt` to underline.
    marked: Range<usize>,
}

/// Characters of a long line shown on each side of the place.
const CONTEXT: usize = 90;

impl Diagnostic {
    pub(crate) fn new(severity: Severity, message: impl Into<String>) -> Self {
        Diagnostic(Box::new(Details {
            severity,
            message: message.into(),
            hint: None,
            span: None,
            place: None,
            stop: None,
        }))
    }

    pub(crate) fn error(message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Error, message)
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Warning, message)
    }

    /// The failure of an `action`, such as `read`, on a file.
    pub(crate) fn io(action: &str, path: &Path, error: &io::Error) -> Self {
        Diagnostic::error(format!("cannot {action} {}: {error}", path.display()))
    }

    /// Points at `span`, unless something more exact is known.
    pub(crate) fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    /// Moves an error from the text that a macro expanded to, to its `call`.
    pub(crate) fn in_expansion(mut self, call: Span, name: &str) -> Self {
        self.0.span = Some(call);
        self.0.message += &format!(", in the expansion of #{name}");
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<Option<String>>) -> Self {
        self.0.hint = hint.into().or(self.0.hint.take());
        self
    }

    pub(crate) fn hinting(self, hint: impl Into<String>) -> Self {
        self.with_hint(hint.into())
    }

    pub(crate) fn with_message(mut self, message: String) -> Self {
        self.0.message = message;
        self
    }

    /// What it points at, unless that has been placed in another text.
    pub(crate) fn span(&self) -> Option<Span> {
        self.0.span.filter(|_| self.0.place.is_none())
    }

    /// The limit that ended a construction, if that is what happened.
    pub(crate) fn stop(&self) -> Option<Stop> {
        self.0.stop
    }

    /// Turns the span into a line and column of `source`, unless it has been placed in another text.
    pub(crate) fn within(mut self, source: &Source) -> Self {
        let (None, Some(span)) = (&self.0.place, self.0.span) else {
            return self;
        };
        let text = &source.text;
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[start..]
            .find('\n')
            .map_or(text.len(), |newline| start + newline);
        let column = text[line_start..start].chars().count();
        let skipped = column.saturating_sub(CONTEXT);
        let width = text[start..text.floor_char_boundary(span.end).clamp(start, line_end)]
            .chars()
            .take(CONTEXT)
            .count();
        let shown = text[line_start..line_end]
            .trim_end()
            .chars()
            .skip(skipped)
            .take(column - skipped + width + CONTEXT);
        self.0.place = Some(Place {
            file: source.name.clone(),
            line: source.first_line + text[..start].matches('\n').count(),
            column: column + 1,
            excerpt: shown
                .map(|character| {
                    if character.is_control() {
                        ' '
                    } else {
                        character
                    }
                })
                .collect(),
            marked: column - skipped..column - skipped + width.max(1),
        });
        self
    }

    /// What the diagnostic means for its command.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Whether the command failed, for whatever reason.
    pub fn is_failure(&self) -> bool {
        !matches!(self.0.severity, Severity::Note | Severity::Warning)
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to write instead.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The file, line and column, counted from 1.
    pub fn location(&self) -> Option<(&str, usize, usize)> {
        self.0
            .place
            .as_ref()
            .map(|place| (place.file.as_str(), place.line, place.column))
    }
}

impl From<Stop> for Diagnostic {
    fn from(stop: Stop) -> Self {
        let mut diagnostic = match stop {
            Stop::Memory => Diagnostic::new(Severity::OverBudget, "the memory budget ran out"),
            Stop::Timeout | Stop::OutOfFuel => {
                Diagnostic::new(Severity::OverBudget, "the time budget ran out")
            }
            Stop::Cancelled => Diagnostic::new(Severity::Cancelled, "cancelled"),
            Stop::TooLarge(reason) => {
                Diagnostic::error(format!("this automaton is too large to build: {reason}"))
            }
        };
        diagnostic.0.stop = Some(stop);
        diagnostic
    }
}

/// Everything but the word for the severity, which the caller's own format supplies.
impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.message)?;
        let margin = " ".repeat(
            self.0
                .place
                .as_ref()
                .map_or(1, |place| place.line.to_string().len()),
        );
        if let Some(Place {
            file,
            line,
            column,
            excerpt,
            marked,
        }) = &self.0.place
        {
            write!(
                out,
                "\n{margin}--> {file}:{line}:{column}\n{line} | {excerpt}"
            )?;
            write!(
                out,
                "\n{margin} | {}{}",
                " ".repeat(marked.start),
                "^".repeat(marked.len())
            )?;
        }
        self.0
            .hint
            .iter()
            .try_for_each(|hint| write!(out, "\n{margin} = hint: {hint}"))
    }
}

impl std::error::Error for Diagnostic {}

/// Adds a place to any error that converts into a diagnostic.
pub(crate) trait At<T> {
    fn at(self, span: Span) -> Result<T>;
}

impl<T, E: Into<Diagnostic>> At<T> for Result<T, E> {
    fn at(self, span: Span) -> Result<T> {
        self.map_err(|error| error.into().at(span))
    }
}

/// Returns an error, optionally at a span: `fail!(span => "...")`.
macro_rules! fail {
    ($span:expr => $($text:tt)+) => { return Err($crate::base::diagnostic::Diagnostic::error(format!($($text)+)).at($span)) };
    ($($text:tt)+) => { return Err($crate::base::diagnostic::Diagnostic::error(format!($($text)+))) };
}
pub(crate) use fail;

/// The candidate that `name` most probably misspells.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let lower = name.chars().take(100).collect::<String>().to_lowercase();
    let distance = |candidate: &str| strsim::osa_distance(&lower, &candidate.to_lowercase());
    let close = candidates
        .into_iter()
        .filter(|&candidate| candidate != name)
        .map(|candidate| (distance(candidate), candidate));
    close
        .filter(|&(distance, _)| distance <= (lower.len() + 1) / 3)
        .min()
        .map(|(_, candidate)| candidate)
}

/// `1 state`, `2 states`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `text` on one line, cut short if it is long.
pub(crate) fn abridged(text: &str) -> String {
    let line: String = text
        .split_whitespace()
        .take(120)
        .collect::<Vec<_>>()
        .join(" ");
    match line.char_indices().nth(120) {
        Some((cut, _)) => format!("{}...", &line[..cut]),
        None => line,
    }
}
