//! What a command has to say.

use std::fmt::{Display, Write};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use walnut_automata::automata::Size;
use walnut_automata::numeration::Automaton;

use super::limits::{Bounds, ShownBound, ShownGrowth};
use super::picture::obstacle_to_picture;
use crate::algorithms::listing::Value;
use crate::base::diagnostic::Diagnostic;
use crate::base::query_budget::QueryBudget;
use crate::library::Origin;
use crate::syntax::Statement;

/// Receives each report, and says whether to go on.
pub(crate) type Sink<'a> = &'a mut (dyn FnMut(Report) -> ControlFlow<()> + Send);

/// The name and the value of each variable.
pub(crate) type Assignment = Vec<(String, Value)>;

/// `i = 1, n = 6`
pub(crate) fn assignment_text(assignment: &[(String, Value)]) -> String {
    let equations = assignment
        .iter()
        .map(|(name, value)| format!("{name} = {value}"));
    equations.collect::<Vec<_>>().join(", ")
}

/// `6`, or `(1, 6)`.
pub(crate) fn tuple_text(tuple: &[String]) -> String {
    match tuple {
        [only] => only.clone(),
        _ => format!("({})", tuple.join(", ")),
    }
}

/// The outcome of one command.
///
/// ```
/// let mut session = walnut_compiler::Session::new(Default::default());
/// let report = &session.run(r#"eval "An T[n]=0";"#)[0];
/// assert_eq!(report.verdict(), Some(false));
/// assert_eq!(report.output(), "FALSE\ncounterexample: n = 1\n");
/// assert!(report.diagnostics().is_empty() && !report.failed());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) verdict: Option<bool>,
    pub(crate) output: String,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) subject: Subject,
    #[doc(hidden)]
    pub details: Details,
}

/// What a report is about.
#[derive(Clone, Default)]
pub(crate) struct Subject {
    pub statement: Option<Statement>,
    /// Only one that can be drawn, so that reports stay small.
    pub automaton: Option<Arc<Automaton>>,
    pub budget: QueryBudget,
}

impl std::fmt::Debug for Subject {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Subject").finish_non_exhaustive()
    }
}

/// What a command asks of whoever runs it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Effect {
    #[default]
    None,
    Clear,
    Exit,
}

/// The facts of a report, for a front end that shows them in its own way.
#[derive(Clone, Debug, Default)]
pub struct Details {
    /// Empty if the report is about text that is no command.
    pub command: String,
    pub name: Option<String>,
    pub states: Option<usize>,
    pub rank: Option<usize>,
    pub arguments: Vec<String>,
    /// `empty`, `infinite`, or the number of tuples accepted.
    pub size: Option<String>,
    /// Tuples, each entry in decimal where its track spells numbers.
    pub values: Vec<Vec<String>>,
    /// The factors of the terms before, the nearest first.
    pub recurrence: Option<Vec<String>>,
    pub closed_form: Option<String>,
    pub growth: Option<ShownGrowth>,
    pub bounds: Option<Box<Bounds>>,
    /// Only if the lower and the upper one agree.
    pub density: Option<Box<ShownBound>>,
    /// In SVG.
    pub plot: Option<String>,
    /// How many terms a guess was inferred from, and on how many others it was confirmed.
    pub terms: Option<[usize; 2]>,
    pub counterexample: Option<Assignment>,
    pub witness: Option<Assignment>,
    /// What its result rests on, including itself if it defines something.
    pub origin: Origin,
    /// Why its automaton has no picture.
    pub obstacle_to_picture: Option<String>,
    pub time: Duration,
    pub effect: Effect,
}

impl Details {
    pub(super) fn set_size(&mut self, size: &Size) {
        self.size = Some(match size {
            Size::Infinite { .. } => "infinite".to_string(),
            Size::Finite(count) if *count == 0u8.into() => "empty".to_string(),
            Size::Finite(count) => count.to_string(),
        });
    }
}

impl Report {
    /// The truth of a sentence; `None` for any other command.
    pub fn verdict(&self) -> Option<bool> {
        self.verdict
    }

    /// The command as it was written, without its terminator. It is empty if the report is about
    /// text that is no command.
    ///
    /// ```
    /// let reports = walnut_compiler::Session::default().run("list;\n eval\n\"1=1\";");
    /// assert_eq!(reports[1].text(), "eval\n\"1=1\"");
    /// assert_eq!(reports[1].location(), Some(("<script>", 2, 2)));
    /// ```
    pub fn text(&self) -> &str {
        self.subject.statement.as_ref().map_or("", Statement::text)
    }

    /// The file, line and column at which its [text](Self::text) starts, counted from 1.
    pub fn location(&self) -> Option<(&str, usize, usize)> {
        let Statement { source, span, .. } = self.subject.statement.as_ref()?;
        let (line, column) = source.line_and_column(span.start);
        Some((&source.name, line, column))
    }

    /// The name that the command has defined.
    pub fn name(&self) -> Option<&str> {
        self.details.name.as_deref()
    }

    /// The names of the arguments of the predicate or count that the command has made, in order.
    ///
    /// ```
    /// let report = &walnut_compiler::Session::default().run(r#"def less "b < a";"#)[0];
    /// assert_eq!(report.name(), Some("less"));
    /// assert_eq!(report.arguments(), ["a", "b"]);
    /// ```
    pub fn arguments(&self) -> &[String] {
        &self.details.arguments
    }

    /// The states of the automaton that the command has made.
    pub fn states(&self) -> Option<usize> {
        self.details.states
    }

    /// How long the command took.
    pub fn time(&self) -> Duration {
        self.details.time
    }

    /// The least values of its leading variables that refute a false sentence, if one choice does.
    /// It is left out where it would cost much more than the verdict did.
    ///
    /// ```
    /// use walnut_compiler::{Session, Value};
    ///
    /// let report = Session::default().decide("An n>5 => Ex,y n=4*x+7*y")?;
    /// let expected = [("n".to_string(), Value::Number(6.into()))];
    /// assert_eq!(report.counterexample(), Some(&expected[..]));
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    pub fn counterexample(&self) -> Option<&[(String, Value)]> {
        self.details.counterexample.as_deref()
    }

    /// Likewise the values that bear out a true sentence.
    pub fn witness(&self) -> Option<&[(String, Value)]> {
        self.details.witness.as_deref()
    }

    /// The text that the `walnut` command prints for it. Its wording is for people, and may change.
    pub fn output(&self) -> &str {
        &self.output
    }

    /// Its warnings, and its error if it failed.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether it failed.
    pub fn failed(&self) -> bool {
        self.failure().is_some()
    }

    pub(crate) fn failure(&self) -> Option<&Diagnostic> {
        self.diagnostics
            .iter()
            .find(|diagnostic| diagnostic.is_failure())
    }

    /// Turns a success into a failure.
    pub(crate) fn withdraw(&mut self, error: Diagnostic) {
        let Details {
            command,
            name,
            time,
            ..
        } = std::mem::take(&mut self.details);
        self.details = Details {
            command,
            name,
            time,
            ..Details::default()
        };
        self.verdict = None;
        self.subject.automaton = None;
        self.output.clear();
        self.diagnostics.push(error);
    }

    /// `evidence` is a witness if the verdict is true, and otherwise a counterexample.
    pub(super) fn state_verdict(&mut self, verdict: bool, evidence: Option<Assignment>) {
        self.verdict = Some(verdict);
        self.say(if verdict { "TRUE" } else { "FALSE" });
        let Some(evidence) = evidence else { return };
        let text = assignment_text(&evidence);
        if verdict {
            self.say(format_args!("witness: {text}"));
            self.details.witness = Some(evidence);
        } else {
            self.say(format_args!("counterexample: {text}"));
            self.details.counterexample = Some(evidence);
        }
    }

    /// Keeps the automaton that the command is about, if it makes a picture.
    pub(super) fn show(&mut self, automaton: &Arc<Automaton>) {
        self.details.obstacle_to_picture = obstacle_to_picture(automaton);
        if self.details.obstacle_to_picture.is_none() && automaton.verdict().is_none() {
            self.subject.automaton = Some(automaton.clone());
        }
    }

    /// Adds a line to the output.
    pub(crate) fn say(&mut self, line: impl Display) {
        let _ = writeln!(self.output, "{line}");
    }
}

impl From<Diagnostic> for Report {
    fn from(diagnostic: Diagnostic) -> Report {
        Report {
            diagnostics: vec![diagnostic],
            ..Report::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use std::panic::catch_unwind;

    use super::*;

    #[test]
    fn a_report_can_be_used_across_an_unwinding() {
        let report = Report::default();
        assert_eq!(catch_unwind(|| report.verdict()).unwrap(), None);
    }
}
