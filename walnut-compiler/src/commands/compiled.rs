//! Automata that leave the session: as tables for queries, or as source code.

use std::sync::Arc;

use walnut_runtime::{PredicateRef, WordRef};

use super::answers::{first_tuples, spelt_out};
use super::run::Run;
use super::{Report, Session};
use crate::automata::Truth;
use crate::base::diagnostic::{Diagnostic, Result, Source, Span, counted, fail};
use crate::codegen::{self, Language, Request};
use crate::logic::{Relation, Var};
use crate::numeration::{self, Track};
use crate::syntax::{Cursor, ItemKind, Name, Operand, Statement, Verbosity};

/// A predicate or word built at run time. It owns the tables that its queries read.
///
/// ```
/// let mut session = walnut_compiler::Session::new(Default::default());
/// let automaton = session.automaton("?msd_fib y = 2*x")?;
/// assert_eq!(automaton.arguments(), ["x", "y"]);
/// assert!(automaton.predicate()?.contains([50, 100]));
/// # Ok::<(), walnut_compiler::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Automaton {
    arguments: Vec<String>,
    states: usize,
    is_word: bool,
    warnings: Vec<Diagnostic>,
    #[doc(hidden)]
    pub verdict: Option<bool>,
    /// For each track, whether it has negative numbers.
    #[doc(hidden)]
    pub signed: Vec<bool>,
    #[doc(hidden)]
    pub tables: Vec<u8>,
}

impl Automaton {
    /// The free variables, in the order of the arguments; none for a word.
    pub fn arguments(&self) -> &[String] {
        &self.arguments
    }

    /// The states of the minimal automaton, without a dead one.
    pub fn states(&self) -> usize {
        self.states
    }

    /// Why it may not mean what was intended. Unlike a script, it has each warning even if it was given before.
    ///
    /// ```
    /// let mut session = walnut_compiler::Session::new(Default::default());
    /// let automaton = session.automaton("Ex y=1")?;
    /// assert_eq!(automaton.warnings()[0].message(), "`x` is quantified but never used");
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Its queries as a predicate of `N` arguments; an error if it is something else.
    pub fn predicate<const N: usize>(&self) -> Result<PredicateRef<'_, N>> {
        self.check(false, N)
            .map(|()| PredicateRef::from_tables(&self.tables))
    }

    /// Its queries as a word with `N` indices; an error if it is something else.
    ///
    /// ```
    /// let thue = walnut_compiler::Session::new(Default::default()).word("T")?;
    /// assert_eq!((thue.states(), thue.word()?.at([7])), (2, 1));
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    pub fn word<const N: usize>(&self) -> Result<WordRef<'_, N>> {
        self.check(true, N)
            .map(|()| WordRef::from_tables(&self.tables))
    }

    fn check(&self, is_word: bool, arity: usize) -> Result<()> {
        let kind = |is_word, arity| {
            format!(
                "a {} with {}",
                if is_word { "word" } else { "predicate" },
                counted(arity, "argument")
            )
        };
        if (is_word, arity) != (self.is_word, self.signed.len()) {
            fail!(
                "this is {}, not {}",
                kind(self.is_word, self.signed.len()),
                kind(is_word, arity)
            );
        }
        Ok(())
    }
}

impl std::fmt::Debug for Automaton {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Automaton")
            .field("arguments", &self.arguments)
            .field("states", &self.states)
            .finish_non_exhaustive()
    }
}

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

fn statement(text: &str) -> Statement {
    Statement {
        source: Arc::new(Source::new("<predicate>", text)),
        span: Span::new(0, text.len()),
        verbosity: Verbosity::Quiet,
    }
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
                .expect("the error of a failed command is its last diagnostic")),
        }
    }

    #[doc(hidden)]
    pub fn compile(&mut self, text: &str, subject: &Subject) -> (Report, Option<Automaton>) {
        self.perform(&statement(text), |run| run.compile(subject))
    }

    /// Answers one question and saves nothing. With `must_hold` it is an error if the answer is not `TRUE`.
    #[doc(hidden)]
    pub fn ask(&mut self, predicate: &str, must_hold: bool) -> Report {
        let (mut report, _) = self.perform(&statement(predicate), |run| {
            if must_hold {
                run.assert(run.statement.span)
            } else {
                run.eval(None, &[], run.statement.span)
            }
        });
        report.details.command = "eval".to_string();
        report
    }

    /// A source file for a predicate, or for `$automaton` or a word.
    #[doc(hidden)]
    pub fn standalone(
        &mut self,
        text: &str,
        language: Language,
        name: Option<&str>,
        with_main: bool,
    ) -> (Report, Option<String>) {
        self.perform(&statement(text), |run| {
            let (automaton, arguments, own_name) = match run.sole_operand() {
                Ok(operand) => {
                    let automaton = if run.kind_of(&operand) == ItemKind::Automaton {
                        run.predicate(&operand.name)
                    } else {
                        run.word(&operand.name)
                    };
                    (automaton?, Vec::new(), operand.name.text.to_lowercase())
                }
                Err(_) => run.evaluate(None, run.statement.span).map(|evaluated| {
                    (
                        evaluated.automaton,
                        evaluated.arguments,
                        "holds".to_string(),
                    )
                })?,
            };
            run.report.details.states = Some(automaton.dfa.states());
            codegen::standalone(
                &automaton,
                &Request {
                    language,
                    name: name.unwrap_or(&own_name),
                    with_main,
                    source: text,
                    arguments: &arguments,
                },
                run.context.meter,
            )
        })
    }
}

impl Run<'_> {
    /// The whole text as `name` or `$name`.
    fn sole_operand(&self) -> Result<Operand> {
        let mut cursor = Cursor::new(self.text(), self.statement.span);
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

    fn compile(&mut self, subject: &Subject) -> Result<Automaton> {
        let span = self.statement.span;
        let order = match subject {
            Subject::Predicate(Some(names)) | Subject::Test(names) | Subject::Function(names) => {
                Some(
                    names
                        .iter()
                        .map(|text| Name {
                            text: text.clone(),
                            span,
                        })
                        .collect::<Vec<_>>(),
                )
            }
            _ => None,
        };
        let (automaton, arguments) = match subject {
            Subject::Word => (self.word(&self.sole_operand()?.name)?, Vec::new()),
            _ => self
                .evaluate(order.as_deref(), span)
                .map(|evaluated| (evaluated.automaton, evaluated.arguments))?,
        };
        let tables = codegen::tables(
            &mut self.context,
            &automaton,
            matches!(subject, Subject::Predicate(_) | Subject::Word),
        )?;
        if matches!(subject, Subject::Function(_)) {
            self.check_function(&automaton, &arguments)?;
        }
        let signed = automaton
            .tracks
            .iter()
            .filter_map(Track::system)
            .map(|system| system.has_negatives())
            .collect();
        Ok(Automaton {
            arguments,
            states: automaton.dfa.states(),
            is_word: automaton.is_word,
            warnings: Vec::new(),
            verdict: automaton.verdict(),
            signed,
            tables,
        })
    }

    /// Proves that the other arguments determine the last.
    fn check_function(
        &mut self,
        automaton: &numeration::Automaton,
        arguments: &[String],
    ) -> Result<()> {
        let meter = self.context.meter;
        let last = arguments.len() - 1;
        let mut variables: Vec<Var> = arguments
            .iter()
            .map(|name| self.context.variable(name))
            .collect();
        let first = Relation {
            variables: variables.clone(),
            tracks: automaton.tracks.clone(),
            dfa: automaton.on_numbers(meter)?,
        };
        let value = variables[last];
        let other = self.context.variable("");
        variables[last] = other;
        let Some(system) = automaton.tracks[last].system() else {
            return Ok(());
        };
        let less = Relation::in_system(system, &[value, other], system.less(meter)?);
        let clash = first
            .and(
                &Relation {
                    variables,
                    ..first.clone()
                },
                meter,
            )?
            .combine(Truth::AND, &less, meter)?;
        let Some(mut values) = first_tuples(&clash.automaton(), 1, meter)?.pop() else {
            return Ok(());
        };
        let name = &arguments[last];
        let two = values.split_off(last);
        let at = if values.is_empty() {
            String::new()
        } else {
            format!(
                "at {} ",
                spelt_out(&arguments.iter().cloned().zip(values).collect::<Vec<_>>())
            )
        };
        let error = Diagnostic::error(format!(
            "this is not a function: {at}it holds for both {name} = {} and {name} = {}",
            two[0], two[1]
        ));
        Err(error.hinting(format!(
            "add a condition that picks one, such as that no smaller {name} will do"
        )))
    }
}
