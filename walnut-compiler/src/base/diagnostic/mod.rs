//! Errors and warnings, and the places in a text that they point to.

mod source;
mod wording;

use std::path::Path;
use std::{fmt, io};

use source::Place;
pub(crate) use source::{Source, Span};
use walnut_automata::meter::Stop;
use walnut_automata::numeration;
pub(crate) use wording::{abridged, nearest};
pub use wording::{counted, megabytes};

use crate::base::limits;

pub(crate) type Result<T, E = Diagnostic> = std::result::Result<T, E>;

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

/// What went wrong, for a program that treats some causes apart.
///
/// ```
/// use walnut_compiler::{DiagnosticKind, Session};
///
/// let kind_of = |sentence| Session::default().decide(sentence).unwrap_err().kind();
/// assert_eq!(kind_of("An n <"), DiagnosticKind::Syntax);
/// assert_eq!(kind_of("An $unknown(n)"), DiagnosticKind::Name);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The text of a command, predicate, pattern or morphism cannot be parsed.
    Syntax,
    /// A name is not defined, or its definition failed.
    Name,
    /// A file cannot be found, read or written, or its content is faulty.
    File,
    /// The time budget ran out.
    Time,
    /// The memory budget ran out, or an automaton is too large for any budget.
    Memory,
    /// The work was cancelled.
    Cancelled,
    /// Anything else, such as a false assertion or a wrong number of arguments. A later release may
    /// give some of these a kind that is more exact.
    Other,
}

/// A message with the place it concerns. `Display` shows the line, a caret under the place, and a
/// hint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

/// Boxed, so that a `Result` stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    severity: Severity,
    kind: DiagnosticKind,
    message: String,
    hint: Option<String>,
    /// Whether the hint is to run a command for its output.
    hint_needs_prompt: bool,
    span: Option<Span>,
    place: Option<Place>,
    stop: Option<Stop>,
    /// The file of a home whose absence is the cause.
    missing_file: Option<String>,
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, message: impl Into<String>) -> Self {
        Diagnostic(Box::new(Details {
            severity,
            kind: DiagnosticKind::Other,
            message: message.into(),
            hint: None,
            hint_needs_prompt: false,
            span: None,
            place: None,
            stop: None,
            missing_file: None,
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
            .of_kind(DiagnosticKind::File)
    }

    /// Gives it this `kind`, unless a more exact cause is known.
    pub(crate) fn of_kind(mut self, kind: DiagnosticKind) -> Self {
        if self.0.kind == DiagnosticKind::Other {
            self.0.kind = kind;
        }
        self
    }

    pub(crate) fn of_syntax(self) -> Self {
        self.of_kind(DiagnosticKind::Syntax)
    }

    /// For an error in the content of a file, whatever is wrong there.
    pub(crate) fn in_file(mut self, source: &Source) -> Self {
        if self.0.stop.is_none() {
            self.0.kind = DiagnosticKind::File;
        }
        self.within(source)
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
        self.0.hint_needs_prompt = false;
        self.0.hint = hint.into().or(self.0.hint.take());
        self
    }

    pub(crate) fn hinting(self, hint: impl Into<String>) -> Self {
        self.with_hint(hint.into())
    }

    /// For a hint to run a command whose output helps.
    pub(crate) fn hinting_at_prompt(self, hint: impl Into<String>) -> Self {
        let mut hinted = self.hinting(hint);
        hinted.0.hint_needs_prompt = true;
        hinted
    }

    /// For a front end that shows no command's output.
    #[doc(hidden)]
    pub fn without_prompt(mut self) -> Self {
        self.0.hint.take_if(|_| self.0.hint_needs_prompt);
        self
    }

    pub(crate) fn for_lack_of(mut self, folder: &str, file: &str) -> Self {
        self.0.missing_file = Some(format!("{folder}/{file}"));
        self.of_kind(DiagnosticKind::Name)
    }

    /// The file of a home whose absence is the cause, such as `Automata Library/same.txt`.
    #[doc(hidden)]
    pub fn missing_file(&self) -> Option<&str> {
        self.0.missing_file.as_deref()
    }

    /// The line that it concerns, and a line with carets under the place.
    #[doc(hidden)]
    pub fn excerpt(&self) -> Option<(&str, String)> {
        let place = self.0.place.as_ref()?;
        let carets = " ".repeat(place.marked.start) + &"^".repeat(place.marked.len());
        Some((&place.excerpt, carets))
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

    /// Turns the span into a line and column of `source`, unless it has been placed in another
    /// text.
    pub(crate) fn within(mut self, source: &Source) -> Self {
        if let Some(span) = self.span() {
            self.0.place = Some(Place::new(source, span));
        }
        self
    }

    /// What the diagnostic means for its command.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// What went wrong. A warning or a note has a kind too, most often [`DiagnosticKind::Other`].
    pub fn kind(&self) -> DiagnosticKind {
        self.0.kind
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

    /// How many characters from its [location](Self::location) on are marked by carets.
    pub fn width(&self) -> usize {
        self.0.place.as_ref().map_or(0, |place| place.marked.len())
    }
}

impl From<Stop> for Diagnostic {
    fn from(stop: Stop) -> Self {
        let mut diagnostic = match stop {
            Stop::Memory => Diagnostic::new(Severity::OverBudget, "the memory budget ran out"),
            Stop::Timeout => Diagnostic::new(Severity::OverBudget, "the time budget ran out"),
            Stop::OutOfFuel => Diagnostic::new(Severity::OverBudget, "the work budget ran out"),
            Stop::Cancelled => Diagnostic::new(Severity::Cancelled, "cancelled"),
            Stop::TooLarge(reason) => {
                Diagnostic::error(format!("this automaton is too large to build: {reason}"))
            }
        };
        diagnostic.0.stop = Some(stop);
        diagnostic.0.kind = match stop {
            Stop::Memory | Stop::TooLarge(_) => DiagnosticKind::Memory,
            Stop::Timeout | Stop::OutOfFuel => DiagnosticKind::Time,
            Stop::Cancelled => DiagnosticKind::Cancelled,
        };
        diagnostic
    }
}

impl From<numeration::Error> for Diagnostic {
    fn from(error: numeration::Error) -> Self {
        match error {
            numeration::Error::Stopped(stop) => stop.into(),
            numeration::Error::UnsupportedBase(base) => Diagnostic::error(format!(
                "the base of a system must be from 2 to {}, not {}",
                limits::BASE,
                abridged(&base)
            ))
            .of_kind(DiagnosticKind::Name),
            numeration::Error::WrongArity { tracks, numbers } => Diagnostic::error(format!(
                "this has {}, not {numbers}",
                counted(tracks, "argument")
            )),
            numeration::Error::Refused { reason, hint } => {
                Diagnostic::error(reason).with_hint(hint.map(str::to_string))
            }
        }
    }
}

/// Everything but the word for the severity, which the caller's own format supplies.
impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.message)?;
        let mut margin = " ".to_string();
        if let Some(((file, line, column), (excerpt, carets))) = self.location().zip(self.excerpt())
        {
            margin = " ".repeat(line.to_string().len());
            write!(out, "\n{margin}--> {file}:{line}:{column}")?;
            write!(out, "\n{line} | {excerpt}")?;
            write!(out, "\n{margin} | {carets}")?;
        }
        if let Some(hint) = &self.0.hint {
            write!(out, "\n{margin} = hint: {hint}")?;
        }
        Ok(())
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
    ($span:expr => $($text:tt)+) => {
        return Err($crate::base::diagnostic::Diagnostic::error(format!($($text)+)).at($span))
    };
    ($($text:tt)+) => {
        return Err($crate::base::diagnostic::Diagnostic::error(format!($($text)+)))
    };
}
pub(crate) use fail;
