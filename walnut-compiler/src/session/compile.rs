//! What a front end asks of a session outside a script: an answer, or tables.

use std::sync::Arc;

use walnut_automata::numeration;

use super::{Automaton, Session};
use crate::base::diagnostic::{Diagnostic, Result, Source, Span};
use crate::codegen::{self, Queries, TableSize};
use crate::commands::{self, Report, Run, evaluate};
use crate::syntax::command::Operand;
use crate::syntax::{Cursor, Name, Statement, Verbosity};

impl Session {
    /// Builds the automaton of a predicate, which may use whatever the session has defined.
    /// `$name` alone gives a saved one.
    ///
    /// # Errors
    ///
    /// If the predicate is faulty, passes a budget, or is cancelled. Also if it can have no tables:
    /// its tracks must all spell integers in one direction, and a table has at most 64 MB.
    pub fn automaton(&mut self, predicate: &str) -> Result<Automaton> {
        self.release(predicate, Some(Queries::All), predicate_of)
    }

    /// Like [`automaton`](Self::automaton), for any tracks and any size. The result answers all but
    /// [`Automaton::predicate`].
    ///
    /// ```
    /// let mut session = walnut_compiler::Session::default();
    /// session.try_run(r#"reg signs {-1,1} "1*";"#)?;
    /// let signs = session.automaton_without_tables("$signs")?;
    /// assert_eq!(signs.transitions().next().unwrap().digits, [1]);
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the predicate is faulty, passes a budget, or is cancelled.
    pub fn automaton_without_tables(&mut self, predicate: &str) -> Result<Automaton> {
        self.release(predicate, None, predicate_of)
    }

    /// The automaton of a word that is defined or built in.
    ///
    /// # Errors
    ///
    /// If there is no such word, its file is faulty, or it can have no tables.
    pub fn word(&mut self, name: &str) -> Result<Automaton> {
        self.release(name, Some(Queries::All), word_of)
    }

    /// Like [`word`](Self::word), for any tracks and any size. The result answers all but
    /// [`Automaton::word`].
    ///
    /// # Errors
    ///
    /// If there is no such word, or its file is faulty.
    pub fn word_without_tables(&mut self, name: &str) -> Result<Automaton> {
        self.release(name, None, word_of)
    }

    /// The automaton that `find` makes of `text`, with tables for these `queries`.
    fn release(
        &mut self,
        text: &str,
        queries: Option<Queries>,
        find: fn(&Run) -> Result<WithArguments>,
    ) -> Result<Automaton> {
        let (((automaton, arguments), tables), warnings) = self.work_on(text, |run| {
            let found = find(run)?;
            let tables_for = |queries| {
                codegen::tables(&found.0, queries, TableSize::Fast, run.evaluator.literal)
            };
            let tables = queries.map(tables_for).transpose()?;
            Ok((found, tables))
        })?;
        Ok(Automaton {
            arguments,
            automaton,
            warnings,
            tables,
            budget: self.query_budget(),
        })
    }

    /// Decides a sentence. The report has its verdict, its warnings, and perhaps a counterexample
    /// or a witness.
    ///
    /// ```
    /// let report = walnut_compiler::Session::default().decide("An T[2*n] = T[n]")?;
    /// assert_eq!(report.verdict(), Some(true));
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the sentence is faulty or has free variables, passes a budget, or is cancelled.
    pub fn decide(&mut self, sentence: &str) -> Result<Report> {
        self.report_on(sentence, |run| commands::decide(run, run.statement.span))
    }

    /// The report of `work`, with all its warnings.
    pub(super) fn report_on<T: Send>(
        &mut self,
        text: &str,
        work: impl FnOnce(&mut Run) -> Result<T> + Send,
    ) -> Result<Report> {
        let (report, _) = self.with_all_warnings(|session| {
            let (report, outcome) = session.perform(&statement(text), work);
            (report.clone(), outcome.map(|_| report))
        })?;
        Ok(report)
    }

    /// The result with its warnings.
    pub(crate) fn work_on<T: Send>(
        &mut self,
        text: &str,
        work: impl FnOnce(&mut Run) -> Result<T> + Send,
    ) -> Result<(T, Vec<Diagnostic>)> {
        self.with_all_warnings(|session| session.perform(&statement(text), work))
    }

    /// The caller may never look at the notes, so they do not count as given.
    pub(super) fn with_all_warnings<T>(
        &mut self,
        work: impl FnOnce(&mut Session) -> (Report, Option<T>),
    ) -> Result<(T, Vec<Diagnostic>)> {
        let given = std::mem::take(&mut self.noted);
        let (report, result) = work(self);
        self.noted = given;
        let mut diagnostics = report.diagnostics;
        match result {
            Some(result) => Ok((result, diagnostics)),
            None => Err(diagnostics
                .pop()
                .expect("a failure's last diagnostic is its error")),
        }
    }

    /// Runs the `handler` of a command on a text that is just its predicate.
    pub(super) fn answer(
        &mut self,
        text: &str,
        handler: fn(&mut Run, Span) -> Result<()>,
    ) -> Report {
        let statement = statement(text);
        let (mut report, _) = self.perform(&statement, |run| handler(run, statement.span));
        report.details.command = "eval".to_string();
        report
    }
}

/// An automaton and the names of its tracks.
type WithArguments = (Arc<numeration::Automaton>, Vec<String>);

fn predicate_of(run: &Run) -> Result<WithArguments> {
    if let Ok(operand) = sole_operand(run.text(), run.statement.span)
        && operand.has_dollar
    {
        return Ok((run.predicate(&operand.name)?, Vec::new()));
    }
    let evaluated = evaluate(run, None, run.statement.span)?;
    Ok((evaluated.automaton, evaluated.arguments))
}

fn word_of(run: &Run) -> Result<WithArguments> {
    let operand = sole_operand(run.text(), run.statement.span).map_err(Diagnostic::of_syntax)?;
    Ok((run.word(&operand.name)?, Vec::new()))
}

pub(super) fn statement(text: &str) -> Statement {
    Statement {
        source: Arc::new(Source::new("<predicate>", text)),
        span: Span::new(0, text.len()),
        verbosity: Verbosity::Quiet,
    }
}

/// These names have no place in the text, so an error about one is shown at all of it.
pub(super) fn placed(names: &[impl ToString], run: &Run) -> Vec<Name> {
    let name = |text: &_| Name {
        text: ToString::to_string(text),
        span: run.statement.span,
    };
    names.iter().map(name).collect()
}

/// All of `span` as `name` or `$name`.
pub(super) fn sole_operand(text: &str, span: Span) -> Result<Operand> {
    Cursor::new(text, span).read_all("just a name", |cursor| {
        Ok(Operand {
            has_dollar: cursor.eat("$"),
            name: cursor.name("a name")?,
        })
    })
}
