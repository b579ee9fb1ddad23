//! What a front end asks of a session outside a script: an answer, tables, or source code.

use std::sync::Arc;

use super::{Automaton, Session};
use crate::algorithms::functions::{Ambiguity, ambiguity};
use crate::base::diagnostic::{Diagnostic, Result, Source, Span};
use crate::codegen::{self, Language, Queries, Request};
use crate::commands::{self, Evaluated, Report, Run, assignment_text, evaluate};
use crate::numeration::{self, Track};
use crate::syntax::command::Operand;
use crate::syntax::{Cursor, Name, Statement, Verbosity};

/// The function of a standalone source, for a predicate that has no name.
const DEFAULT_FUNCTION: &str = "holds";

/// What to make of a text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    /// A predicate, with its arguments in this order if one is given.
    Predicate(Option<Vec<String>>),
    /// A predicate that will only be asked whether it holds.
    Test(Vec<String>),
    /// A predicate that must determine the last of these arguments.
    Function(Vec<String>),
    /// The name of a word.
    Word,
}

/// What a standalone source file is to be like.
#[derive(Clone, Copy)]
pub struct SourceForm<'a> {
    pub language: Language,
    /// That of its function; by default that of the automaton.
    pub name: Option<&'a str>,
    pub with_main: bool,
}

impl Session {
    /// Builds the automaton of a predicate, which may use whatever the session has defined.
    pub fn automaton(&mut self, predicate: &str) -> Result<Automaton> {
        self.compile_with_warnings(predicate, &Subject::Predicate(None))
    }

    /// The automaton of a word that is defined or built in.
    pub fn word(&mut self, name: &str) -> Result<Automaton> {
        self.compile_with_warnings(name, &Subject::Word)
    }

    /// The caller may never look at the warnings, so they do not count as given.
    fn compile_with_warnings(&mut self, text: &str, subject: &Subject) -> Result<Automaton> {
        let given = std::mem::take(&mut self.warned);
        let (report, automaton) = self.compile(text, subject);
        self.warned = given;
        let mut diagnostics = report.diagnostics;
        match automaton {
            Some(automaton) => Ok(Automaton {
                warnings: diagnostics,
                ..automaton
            }),
            None => Err(diagnostics
                .pop()
                .expect("a failure's last diagnostic is its error")),
        }
    }

    #[doc(hidden)]
    pub fn compile(&mut self, text: &str, subject: &Subject) -> (Report, Option<Automaton>) {
        self.perform(&statement(text), |run| compile(run, subject))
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

    /// A source file for a predicate, or for `$automaton` or a word.
    #[doc(hidden)]
    pub fn standalone(&mut self, text: &str, form: SourceForm) -> (Report, Option<String>) {
        self.perform(&statement(text), |run| {
            let operand = sole_operand(run).ok();
            let Compiled {
                automaton,
                arguments,
            } = match &operand {
                Some(operand) => run.automaton(run.kind_of(operand), &operand.name)?.into(),
                None => evaluate(run, None, run.statement.span)?.into(),
            };
            let own_name = operand.map(|operand| operand.name.text.to_lowercase());
            let request = Request {
                language: form.language,
                name: form
                    .name
                    .or(own_name.as_deref())
                    .unwrap_or(DEFAULT_FUNCTION),
                with_main: form.with_main,
                source: text,
                arguments: &arguments,
            };
            run.report.details.states = Some(automaton.dfa.states());
            codegen::standalone(&automaton, &request, run.meter)
        })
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

fn statement(text: &str) -> Statement {
    Statement {
        source: Arc::new(Source::new("<predicate>", text)),
        span: Span::new(0, text.len()),
        verbosity: Verbosity::Quiet,
    }
}

/// The whole text as `name` or `$name`.
fn sole_operand(run: &Run) -> Result<Operand> {
    let mut cursor = Cursor::new(run.text(), run.statement.span);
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

fn compile(run: &Run, subject: &Subject) -> Result<Automaton> {
    let span = run.statement.span;
    let Compiled {
        automaton,
        arguments,
    } = match subject {
        Subject::Word => run.word(&sole_operand(run)?.name)?.into(),
        Subject::Predicate(None) => evaluate(run, None, span)?.into(),
        Subject::Predicate(Some(names)) | Subject::Test(names) | Subject::Function(names) => {
            let name = |text: &String| Name {
                text: text.clone(),
                span,
            };
            let order: Vec<Name> = names.iter().map(name).collect();
            evaluate(run, Some(&order), span)?.into()
        }
    };
    let queries = match subject {
        Subject::Predicate(_) | Subject::Word => Queries::InOrder,
        Subject::Test(_) | Subject::Function(_) => Queries::Single,
    };
    let tables = codegen::tables(&automaton, queries, run.library, run.projector)?;
    if matches!(subject, Subject::Function(_))
        && let Some(ambiguity) = ambiguity(&automaton, run.meter)?
    {
        return Err(not_a_function(ambiguity, &arguments));
    }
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

fn not_a_function(ambiguity: Ambiguity, names: &[String]) -> Diagnostic {
    let Ambiguity {
        arguments,
        smaller,
        larger,
    } = ambiguity;
    let name = &names[arguments.len()];
    let assignment: Vec<_> = names.iter().cloned().zip(arguments).collect();
    let mut message = "this is not a function: ".to_string();
    if !assignment.is_empty() {
        message += &format!("at {} ", assignment_text(&assignment));
    }
    message += &format!("it holds for both {name} = {smaller} and {name} = {larger}");
    let hint = format!("add a condition that picks one, such as that no smaller {name} will do");
    Diagnostic::error(message).hinting(hint)
}
