//! One command under way: what its handler may use, and where it puts what it has to say.

use std::sync::Arc;

use walnut_automata::meter::{Meter, Stop};
use walnut_automata::numeration::{Automaton, System, Track};
use walnut_automata::platform::Stopwatch;

use super::{Report, tuning};
use crate::algorithms::functions::prove_function;
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::library::{Callee, Finder, Library};
use crate::logic::{
    Evaluator, Lowerer, Operations, Presets, Projector, TermBuilder, Variables, Warnings,
};
use crate::syntax::command::{Definition, Operand};
use crate::syntax::{ItemKind, Name, Statement, TrackName, Verbosity};

pub(crate) struct Run<'a> {
    pub statement: &'a Statement,
    pub library: &'a Library,
    pub finder: Finder<'a>,
    pub meter: &'a Meter<'a>,
    pub variables: &'a Variables,
    pub warnings: &'a Warnings,
    pub projector: Projector<'a>,
    pub evaluator: Evaluator<'a>,
    pub presets: Presets<'a>,
    /// Whether a subtraction that goes below zero gets a warning, if that decides the answer.
    pub warns_of_underflow: bool,
    pub stopwatch: Stopwatch,
    pub write_timing: WriteTiming,
    /// The name that the result gets, if any.
    pub definition: Option<Definition>,
    pub report: Report,
    pub sequel: Option<Sequel>,
}

/// When the files of a definition are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum WriteTiming {
    Now,
    /// Small ones may be left to the session, which writes them while the next command runs.
    MayDefer,
}

/// Writing that is still to be done. It returns its notes for the user.
pub(crate) type DeferredFiles = Box<dyn FnOnce() -> Result<Vec<Diagnostic>> + Send>;

/// What a command that succeeds leaves for the session to do.
pub(crate) enum Sequel {
    WriteFiles(DeferredFiles),
    RunScript(Name),
}

impl<'a> Run<'a> {
    pub fn new(
        statement: &'a Statement,
        evaluator: Evaluator<'a>,
        finder: Finder<'a>,
        presets: Presets<'a>,
        write_timing: WriteTiming,
    ) -> Self {
        let Operations {
            projector,
            variables,
            warnings,
        } = evaluator.literal.operations;
        Run {
            statement,
            library: evaluator.literal.library,
            finder,
            meter: projector.meter,
            variables,
            warnings,
            projector,
            evaluator,
            presets,
            warns_of_underflow: false,
            stopwatch: Stopwatch::start(),
            write_timing,
            definition: None,
            report: Report::default(),
            sequel: None,
        }
    }

    /// What spans refer to.
    pub fn text(&self) -> &'a str {
        &self.statement.source.text
    }

    /// The command as the user has written it.
    pub fn written(&self) -> &'a str {
        &self.text()[self.statement.span.range()]
    }

    /// The name being defined; empty if there is none.
    pub fn name(&self) -> &str {
        self.definition
            .as_ref()
            .map_or("", |definition| &definition.name)
    }

    pub fn lowerer(&self) -> Lowerer<'_> {
        Lowerer {
            library: self.library,
            meter: self.meter,
            variables: self.variables,
            warnings: self.warnings,
            presets: self.presets,
            prove_function,
            counter: self,
        }
    }

    /// Makes formulas about the term at `span`, whose value is in `system`.
    pub fn terms<'t>(&'t self, system: &'t Arc<System>, span: Span) -> TermBuilder<'t> {
        TermBuilder::new(self.variables, self.meter, system, span)
    }

    pub fn operations(&self) -> Operations<'a> {
        self.evaluator.literal.operations
    }

    pub fn predicate(&self, name: &Name) -> Result<Arc<Automaton>> {
        let unbuilt = match self.library.callee(name, self.meter)? {
            Callee::Built(automaton) => return Ok(automaton),
            Callee::Unbuilt(unbuilt) => unbuilt,
        };
        let (formula, variables) = self.lowerer().written_out(&unbuilt, name.span)?;
        let outcome = self.evaluator.outcome_on(&formula, &variables)?;
        Ok(self.evaluator.predicate(&outcome))
    }

    pub fn word(&self, name: &Name) -> Result<Arc<Automaton>> {
        self.library.word(name, self.meter)
    }

    /// For a command that takes both: a predicate if that is the `kind`, and otherwise a word.
    pub fn automaton(&self, kind: ItemKind, name: &Name) -> Result<Arc<Automaton>> {
        let found = match kind {
            ItemKind::Automaton => self.predicate(name),
            _ => self.word(name),
        };
        let text = &name.text;
        found.map_err(|error| match self.library.other_kind(kind, text) {
            Some(ItemKind::Automaton) => {
                error.hinting(format!("`{text}` is an automaton: write `${text}`"))
            }
            Some(ItemKind::Word) => {
                error.hinting(format!("`{text}` is a word: write `{text}` without `$`"))
            }
            _ => error,
        })
    }

    /// What `operand` is to a command that only looks at things, where `$` may be left out.
    pub fn kind_of(&self, operand: &Operand) -> ItemKind {
        if operand.has_dollar {
            return ItemKind::Automaton;
        }
        let mut kinds = [ItemKind::Word, ItemKind::Count, ItemKind::Automaton].into_iter();
        let defined = kinds.find(|&kind| self.library.is_user_defined(kind, &operand.name.text));
        defined.unwrap_or(ItemKind::Word)
    }

    pub fn tracks(&self, names: &[TrackName]) -> Result<Vec<Track>> {
        names
            .iter()
            .map(|name| self.library.track(name, self.meter))
            .collect()
    }

    /// Does work that adds to an answer already found, in at most so many `steps`. It may come to
    /// nothing, and leaves no trace in the log or the warnings.
    pub fn extra<T>(&self, steps: u64, work: impl FnOnce() -> Result<T>) -> Option<T> {
        let fuel = tuning::EXTRAS_FUEL_FACTOR * self.meter.spent() + tuning::EXTRAS_LEAST_FUEL;
        let metered = || work().map_err(|error| error.stop().unwrap_or(Stop::Cancelled));
        let attempt = || self.meter.attempt(fuel.min(steps), metered);
        let outcome = self
            .projector
            .log
            .ignoring(|| self.warnings.ignoring(attempt));
        outcome.ok().flatten()
    }

    /// The steps so far, and the time that they took.
    pub fn log(&self, verbosity: Verbosity) -> String {
        let steps = self.projector.log.text(verbosity);
        let millis = self.stopwatch.elapsed().as_millis();
        format!("{steps}total computation time: {millis}ms\n")
    }
}
