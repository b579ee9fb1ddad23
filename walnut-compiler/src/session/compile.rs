//! What a front end asks of a session outside a script: an answer, or tables.

use std::sync::Arc;

use super::{Automaton, Session};
use crate::base::diagnostic::{Diagnostic, Result, Source, Span};
use crate::commands::{self, Report, Run, evaluate};
use crate::syntax::command::Operand;
use crate::syntax::{Cursor, Name, Statement, Verbosity};

impl Session {
    /// Builds the automaton of a predicate, which may use whatever the session has defined.
    ///
    /// # Errors
    ///
    /// If the predicate is faulty, passes a budget, or is cancelled. Also if it can have no tables:
    /// its tracks must all spell integers in one direction, and a table has at most 64 MB.
    pub fn automaton(&mut self, predicate: &str) -> Result<Automaton> {
        let (automaton, warnings) = self.work_on(predicate, |run| {
            let evaluated = evaluate(run, None, run.statement.span)?;
            Automaton::new(evaluated.automaton, evaluated.arguments, run)
        })?;
        Ok(Automaton {
            warnings,
            ..automaton
        })
    }

    /// The automaton of a word that is defined or built in.
    ///
    /// # Errors
    ///
    /// If there is no such word, its file is faulty, or it can have no tables.
    pub fn word(&mut self, name: &str) -> Result<Automaton> {
        let (automaton, warnings) = self.work_on(name, |run| {
            let operand = sole_operand(name, run.statement.span)?;
            Automaton::new(run.word(&operand.name)?, Vec::new(), run)
        })?;
        Ok(Automaton {
            warnings,
            ..automaton
        })
    }

    /// Decides a sentence. The report has its verdict, its warnings, and perhaps a counterexample or
    /// a witness.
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
        let (mut report, warnings) = self.work_on(sentence, |run| {
            commands::decide(run, run.statement.span)?;
            Ok(std::mem::take(&mut run.report))
        })?;
        report.diagnostics = warnings;
        Ok(report)
    }

    /// The result with its warnings.
    pub(super) fn work_on<T: Send>(
        &mut self,
        text: &str,
        work: impl FnOnce(&mut Run) -> Result<T> + Send,
    ) -> Result<(T, Vec<Diagnostic>)> {
        self.with_all_warnings(|session| session.perform(&statement(text), work))
    }

    /// The caller may never look at the warnings, so they do not count as given.
    pub(super) fn with_all_warnings<T>(
        &mut self,
        work: impl FnOnce(&mut Session) -> (Report, Option<T>),
    ) -> Result<(T, Vec<Diagnostic>)> {
        let given = std::mem::take(&mut self.warned);
        let (report, result) = work(self);
        self.warned = given;
        let mut diagnostics = report.diagnostics;
        match result {
            Some(result) => Ok((result, diagnostics)),
            None => Err(diagnostics
                .pop()
                .expect("a failure's last diagnostic is its error")),
        }
    }

    /// Answers one question and saves nothing.
    #[doc(hidden)]
    pub fn ask(&mut self, predicate: &str) -> Report {
        self.answer(predicate, |run, span| commands::eval(run, None, &[], span))
    }

    /// Like [`Session::ask`], but any answer other than `TRUE` is an error.
    #[doc(hidden)]
    pub fn prove(&mut self, sentence: &str) -> Report {
        self.answer(sentence, commands::assert)
    }

    fn answer(&mut self, text: &str, handler: fn(&mut Run, Span) -> Result<()>) -> Report {
        let statement = statement(text);
        let (mut report, _) = self.perform(&statement, |run| handler(run, statement.span));
        report.details.command = "eval".to_string();
        report
    }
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
    let mut cursor = Cursor::new(text, span);
    let operand = Operand {
        has_dollar: cursor.eat("$"),
        name: cursor.name("a name")?,
    };
    if cursor.at_end() {
        Ok(operand)
    } else {
        Err(cursor.expected("just a name"))
    }
}
