//! What a front end asks of a session outside a script: an answer, or tables.

use std::sync::Arc;

use super::functions::check_function;
use super::signature::{Subject, width_of};
use super::{Automaton, Session};
use crate::base::diagnostic::{Diagnostic, Result, Source, Span};
use crate::codegen::{self, Queries};
use crate::commands::{self, Evaluated, Report, Run, evaluate};
use crate::library::Item;
use crate::numeration::{self, Track};
use crate::syntax::command::Operand;
use crate::syntax::{Cursor, Name, Statement, Verbosity};

impl Session {
    /// Builds the automaton of a predicate, which may use whatever the session has defined.
    pub fn automaton(&mut self, predicate: &str) -> Result<Automaton> {
        self.compile_with_warnings(predicate, &Subject::Predicate(None))
    }

    /// The automaton of a word that is defined or built in.
    pub fn word(&mut self, name: &str) -> Result<Automaton> {
        self.compile_with_warnings(name, &Subject::Word)
    }

    fn compile_with_warnings(&mut self, text: &str, subject: &Subject) -> Result<Automaton> {
        let (automaton, warnings) = self.with_all_warnings(|session| session.compile(text, subject, None))?;
        Ok(Automaton {
            warnings,
            ..automaton
        })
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
            None => Err(diagnostics.pop().expect("a failure's last diagnostic is its error")),
        }
    }

    /// Later commands can use the result by its `name`, unless that has another meaning.
    #[doc(hidden)]
    pub fn compile(&mut self, text: &str, subject: &Subject, name: Option<&str>) -> (Report, Option<Automaton>) {
        let mut item = Item::Failed;
        let outcome = self.perform(&statement(text), |run| compile(run, subject, &mut item));
        if let Some(name) = name {
            self.library.offer(subject.kind(), name, item);
        }
        outcome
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

/// An automaton, and the names of its arguments if it came from a formula.
struct Compiled {
    automaton: Arc<numeration::Automaton>,
    arguments: Vec<String>,
}

impl From<Arc<numeration::Automaton>> for Compiled {
    fn from(automaton: Arc<numeration::Automaton>) -> Self {
        Compiled {
            automaton,
            arguments: Vec::new(),
        }
    }
}

impl From<Evaluated> for Compiled {
    fn from(evaluated: Evaluated) -> Self {
        Compiled {
            automaton: evaluated.automaton,
            arguments: evaluated.arguments,
        }
    }
}

pub(super) fn statement(text: &str) -> Statement {
    Statement {
        source: Arc::new(Source::new("<predicate>", text)),
        span: Span::new(0, text.len()),
        verbosity: Verbosity::Quiet,
    }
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

/// Sets `item` as soon as that is known, so that a fault in its Rust types spoils no later item.
fn compile(run: &Run, subject: &Subject, item: &mut Item) -> Result<Automaton> {
    let span = run.statement.span;
    let name = |text: &String| Name {
        text: text.clone(),
        span,
    };
    let order: Option<Vec<Name>> = match subject {
        Subject::Word | Subject::Predicate(None) => None,
        Subject::Predicate(Some(names)) => Some(names.iter().map(name).collect()),
        Subject::Test(variables) | Subject::Function(variables) => {
            Some(variables.iter().map(|variable| name(&variable.name)).collect())
        }
    };
    let Compiled {
        automaton,
        arguments,
    } = match subject {
        Subject::Word => run.word(&sole_operand(run.text(), span)?.name)?.into(),
        _ => evaluate(run, order.as_deref(), span)?.into(),
    };
    *item = Item::Automaton(automaton.clone());
    let logic = run.evaluator.literal;
    let tables = match subject {
        Subject::Predicate(_) | Subject::Word => codegen::tables(&automaton, Queries::All, logic)?,
        Subject::Test(variables) => {
            codegen::tables(&automaton, Queries::Single(width_of(variables)), logic)?
        }
        Subject::Function(variables) => {
            check_function(&automaton, &arguments, run.meter)?;
            codegen::function_tables(&automaton, width_of(variables), logic)?
        }
    };
    let systems = automaton.tracks.iter().filter_map(Track::system);
    Ok(Automaton {
        arguments,
        states: automaton.dfa.states(),
        is_word: automaton.is_word,
        warnings: Vec::new(),
        verdict: automaton.verdict(),
        signed: systems.map(|system| system.has_negatives()).collect(),
        tables,
    })
}
