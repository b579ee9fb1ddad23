//! Runs one command under the budgets, and keeps the library true to how it ended.

use std::collections::BTreeSet;
use std::sync::atomic::Ordering::Relaxed;

use walnut_automata::meter::{Meter, Stop};
use walnut_automata::platform::on_large_stack;

use super::Session;
use super::background_writer::Unwritten;
use crate::base::diagnostic::{Diagnostic, Result, Severity};
use crate::commands::{self, Report, Run, Sequel, WriteTiming};
use crate::library::Item;
use crate::logic::{Evaluator, Literal, Log, Operations, Presets, Projector, Variables, Warnings};
use crate::syntax::command::{Definition, Parsed};
use crate::syntax::{ItemKind, Name, Statement, Verbosity};

/// A text with no more nesting than this fits the smallest stack of an ordinary thread.
const SHALLOW_NESTING: usize = 100;
/// Each of these may open one level of a pattern, or of a predicate once its terms are written out.
const OPENERS: &str = "([~`_EAI*+?{/%,";

/// A command that has run.
pub(super) struct Executed {
    pub report: Report,
    /// Its files, if they are still to be written.
    pub unwritten: Option<Unwritten>,
    /// For `load`, the script to run.
    pub script: Option<Name>,
}

impl Session {
    pub(super) fn execute(&mut self, statement: &Statement, parsed: Parsed) -> Executed {
        if let Some(writer) = &self.writer {
            self.mark_failed(&writer.take_failures());
        }
        let definitions = parsed.definitions.clone();
        #[cfg(feature = "certificates")]
        let before = self.meanings(&definitions);
        let (mut report, outcome) = self.perform(statement, |run| {
            commands::execute(run, parsed)?;
            Ok(run.sequel.take())
        });
        if outcome.is_some() {
            self.library
                .origins
                .record_command(&definitions, statement.text());
            report.details.origin = self.library.origins.in_use();
            for definition in &definitions {
                self.note_arguments(definition, report.arguments());
            }
            #[cfg(feature = "certificates")]
            self.add_to_certificate(statement, before, &mut report);
        }
        let mut executed = Executed {
            report,
            unwritten: None,
            script: None,
        };
        let Some(sequel) = outcome else {
            self.mark_failed(&definitions);
            return executed;
        };
        match sequel {
            Some(Sequel::RunScript(script)) => executed.script = Some(script),
            Some(Sequel::WriteFiles(files)) => {
                let definition = definitions[0].clone();
                let pending = self.library.disk.pending.begin(&definition);
                executed.unwritten = Some(Unwritten {
                    files,
                    statement: statement.clone(),
                    definition,
                    pending,
                });
            }
            None => self.note_saved(&definitions),
        }
        executed
    }

    /// If a definition fails, the commands after it must not use an older one in its place: they
    /// would prove a theorem about something else. That holds too if only its files could not be
    /// written.
    pub(super) fn mark_failed(&self, definitions: &[Definition]) {
        for Definition { kind, name } in definitions {
            self.library.define(*kind, name, Item::Failed);
        }
    }

    /// Once an automaton has been saved, the folders are known to work, and later ones may wait.
    fn note_saved(&self, definitions: &[Definition]) {
        if let Some(writer) = &self.writer
            && let Some(definition) = definitions.first()
            && matches!(definition.kind, ItemKind::Automaton | ItemKind::Word)
        {
            writer.note_successful_write();
        }
    }

    /// Does `work` under the budgets, and gathers its diagnostics. The result is `None` if it
    /// failed.
    pub(super) fn perform<T: Send>(
        &mut self,
        statement: &Statement,
        work: impl FnOnce(&mut Run) -> Result<T> + Send,
    ) -> (Report, Option<T>) {
        if may_be_deep(statement.text()) {
            self.perform_deep(statement, work)
        } else {
            self.perform_here(statement, work)
        }
    }

    /// The same on a large stack.
    pub(super) fn perform_deep<T: Send>(
        &mut self,
        statement: &Statement,
        work: impl FnOnce(&mut Run) -> Result<T> + Send,
    ) -> (Report, Option<T>) {
        match on_large_stack(|| self.perform_here(statement, work)) {
            Some(outcome) => outcome,
            None => (statement.place(Stop::Memory.into()).into(), None),
        }
    }

    fn perform_here<T>(
        &mut self,
        statement: &Statement,
        work: impl FnOnce(&mut Run) -> Result<T>,
    ) -> (Report, Option<T>) {
        self.watch.states.store(0, Relaxed);
        self.watch.set_activity(String::new());
        self.library.origins.begin_command();
        let fuel = self.settings.shared_fuel.unwrap_or(self.fuel);
        let budget = self.budget();
        let relief = || self.cache.clear();
        let meter = Meter::new(budget).with_fuel(fuel).with_relief(&relief);
        let warnings = Warnings::default();
        let operations = Operations {
            projector: Projector {
                meter: &meter,
                log: &Log::default(),
                strategy: self.strategy,
            },
            variables: &Variables::default(),
            warnings: &warnings,
        };
        let literal = Literal {
            operations,
            library: &self.library,
            text: &statement.source.text,
        };
        let evaluator = Evaluator {
            literal,
            cache: &self.cache,
        };
        let presets = Presets {
            constants: &self.settings.constants,
            default_system: self.settings.default_system.as_deref(),
        };
        let mut run = Run::new(
            statement,
            evaluator,
            self.finder(),
            presets,
            self.write_timing(),
        );
        run.warns_of_underflow = self.settings.warns_of_underflow && self.loading.is_empty();

        let result = if self.watch.cancelled.load(Relaxed) {
            Err(Stop::Cancelled.into())
        } else {
            work(&mut run)
        };
        if statement.verbosity > Verbosity::Quiet {
            let log = run.log(statement.verbosity);
            run.report.output.insert_str(0, &log);
        }
        let Run {
            mut report,
            stopwatch,
            ..
        } = run;

        let mut warned = BTreeSet::new();
        let of_files = self.library.warnings.take();
        for diagnostic in of_files.into_iter().chain(warnings.take()) {
            // A note casts no doubt on a result, so once in a run is enough.
            let given = match diagnostic.severity() {
                Severity::Note => &mut self.noted,
                _ => &mut warned,
            };
            if given.insert(diagnostic.message().to_string()) {
                report.diagnostics.push(diagnostic);
            }
        }
        let result = match result {
            Ok(result) => Some(result),
            Err(error) => {
                report.subject.automaton = None;
                report.diagnostics.push(self.recover_from(error, statement));
                None
            }
        };
        self.cache.trim();
        if let Some(left) = &mut self.settings.shared_fuel {
            *left = left.saturating_sub(meter.spent());
        }
        #[cfg(test)]
        {
            self.steps = meter.spent();
        }
        let placed = report
            .diagnostics
            .into_iter()
            .map(|diagnostic| statement.place(diagnostic));
        report.diagnostics = placed.collect();
        report.subject.statement = Some(statement.clone());
        report.subject.budget = self.query_budget();
        report.details.time = stopwatch.elapsed();
        (report, result)
    }

    fn write_timing(&self) -> WriteTiming {
        match &self.writer {
            Some(writer) if writer.last_write_succeeded() => WriteTiming::MayDefer,
            _ => WriteTiming::Now,
        }
    }

    fn recover_from(&self, error: Diagnostic, statement: &Statement) -> Diagnostic {
        if !matches!(error.severity(), Severity::OverBudget | Severity::Cancelled) {
            return error;
        }
        // What a runaway command has cached would count against the budget of the next.
        self.cache.clear();
        self.explain_stop(error, statement)
    }
}

/// Whether the text could nest deeper than an ordinary stack allows. A macro may expand to
/// anything, and a character outside ASCII may be a typographic opener.
fn may_be_deep(text: &str) -> bool {
    let may_open = |&character: &char| !character.is_ascii() || OPENERS.contains(character);
    text.contains('#') || text.chars().filter(may_open).count() > SHALLOW_NESTING
}
