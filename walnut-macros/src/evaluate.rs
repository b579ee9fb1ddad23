//! Runs the compiler on the tasks of a job.
//!
//! Each that the cache cannot answer gets a session of its own, which inherits what the earlier
//! ones defined. After an error the rest still run, to report all mistakes at once, unless a budget
//! is spent.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use walnut_compiler::internal::{FrontEnd, MISREAD_DIGITS, Scope, Subject, Trace};
use walnut_compiler::{Diagnostic, DiagnosticKind, Report, Session, Severity};

use crate::budget::{self, Budget};
use crate::cache::Cache;
use crate::input::Settings;
use crate::integer::how_to_state;
use crate::job::{Job, Request, Task};
use crate::outcome::{Failure, Outcome, Position, Record, Results};
use crate::reminder::Reminder;

/// What diagnostics call the text of a command.
const SOURCE_NAME: &str = "<walnut!>";
const SIGNED_NOTE: &str = "a `fn` with signed types is in msd_neg_2, so start a predicate that calls it \
                           with `?msd_neg_2`; its variables then range over all integers";

pub fn evaluate(job: &Job, cache: &mut Cache) -> Results {
    let mut evaluation = Evaluation {
        cache,
        budget: Budget::start(&job.settings),
        reminder: Reminder::start(&job.settings),
        scope: Arc::default(),
        results: Results::default(),
    };
    let _ = job.tasks.iter().try_for_each(|task| evaluation.add(task));
    // The tasks that were skipped have nothing to say.
    let mut results = evaluation.results;
    results
        .outcomes
        .resize_with(job.tasks.len(), Outcome::default);
    results
}

struct Evaluation<'a> {
    cache: &'a mut Cache,
    budget: Budget<'a>,
    reminder: Option<Reminder>,
    scope: Arc<Scope>,
    results: Results,
}

impl Evaluation<'_> {
    /// Breaks if the later tasks are to be skipped.
    fn add(&mut self, task: &Task) -> ControlFlow<()> {
        #[cfg(test)]
        self.results.steps.push(None);
        let key = task.key(self.budget.settings);
        let (mut record, is_over_budget) = match self.cache.find(&key, &self.scope) {
            Some(record) => (record, false),
            None => self.run(task, &key),
        };
        Arc::make_mut(&mut self.scope).apply(&record.changes);
        let earlier = &self.results.outcomes;
        if earlier.iter().any(|outcome| outcome.has_signed_default) {
            refuse_misread_signs(&mut record.outcome);
        }
        self.results.outcomes.push(record.outcome);
        self.results.paths.extend(record.paths);
        // If `cfg` dropped the error, the build would pass with the skipped theorems unproved.
        if is_over_budget && !task.is_conditional {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    /// Also says whether the task has passed its budget.
    fn run(&mut self, task: &Task, key: &str) -> (Record, bool) {
        let started = SystemTime::now();
        let mut session = self.budget.open_session();
        session.settings().constants = task.constants.clone();
        session.inherit(self.scope.clone());
        if let Some(reminder) = &self.reminder {
            reminder.watch(&task.title, session.monitor());
        }
        let mut recorder = Recorder {
            settings: self.budget.settings,
            unknown_constant: task.unknown_constant.as_deref(),
            outcome: Outcome::default(),
            is_over_budget: false,
        };
        run_request(&mut session, &task.request, &mut recorder);
        #[cfg(test)]
        if let Some(steps) = self.results.steps.last_mut() {
            *steps = session.settings().shared_fuel;
        }
        let Trace { lookups, changes } = session.trace();
        let record = Record {
            outcome: recorder.outcome,
            paths: session.paths_seen(),
            changes,
        };
        self.cache
            .keep(key, &self.scope, &lookups, &record, started);
        (record, recorder.is_over_budget)
    }
}

/// Walnut only warns where digits in one system are read in another, since its users do that on
/// purpose. But where a Rust type has chosen the system, the user has named none.
fn refuse_misread_signs(outcome: &mut Outcome) {
    let is_misreading = |warning: &mut String| {
        let headline = warning.lines().next().unwrap_or_default();
        headline.ends_with(MISREAD_DIGITS) && headline.contains("msd_neg_2")
    };
    for warning in outcome.warnings.extract_if(.., is_misreading) {
        outcome.errors.push(Failure {
            message: format!("{warning}\n\nnote: {SIGNED_NOTE}"),
            position: None,
        });
    }
}

fn run_request(session: &mut Session, request: &Request, recorder: &mut Recorder) {
    match request {
        Request::Command(text) => {
            // A `load` gives a report for each command of its script.
            let mut on_report = |report: Report| {
                recorder.record(&report);
                if recorder.is_over_budget {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            };
            let _ = session.run_text(SOURCE_NAME, text, &mut on_report);
        }
        Request::Theorem(sentence) => {
            recorder.record(&session.prove(sentence));
        }
        Request::Nothing => {}
        Request::Unfinished(name) => {
            // An empty predicate fails, so the items that call this one will say why they do.
            session.compile("", &Subject::Predicate(None), Some(name));
        }
        Request::Tables {
            text,
            subject,
            name,
        } => {
            let (report, compiled) = session.compile(text, subject, name.as_deref());
            recorder.record(&report);
            if let Some(compiled) = compiled {
                let text_of = |error: &Option<Diagnostic>| {
                    error.as_ref().map_or(String::new(), Diagnostic::to_string)
                };
                let outcome = &mut recorder.outcome;
                outcome.pointer_errors = compiled.pointer_errors.iter().map(text_of).collect();
                outcome.verdict = compiled.verdict;
                outcome.signed = compiled.signed;
                outcome.has_signed_default = compiled.has_signed_default;
                outcome.sizes = compiled.sizes;
                outcome.tables = compiled.tables;
                outcome.arithmetic = compiled.arithmetic;
            }
        }
    }
}

/// Gathers the outcome of one request.
struct Recorder<'a> {
    settings: &'a Settings,
    unknown_constant: Option<&'a str>,
    outcome: Outcome,
    is_over_budget: bool,
}

impl Recorder<'_> {
    fn record(&mut self, report: &Report) {
        for diagnostic in report.diagnostics() {
            let message = with_relative_paths(diagnostic, &self.settings.crate_folder);
            match diagnostic.severity() {
                Severity::Note => {}
                Severity::Warning => self.outcome.warnings.push(message),
                Severity::OverBudget => {
                    self.is_over_budget = true;
                    self.record_error(diagnostic, message + &budget::advice(self.settings));
                }
                _ => self.record_error(diagnostic, message + &self.constant_hint(diagnostic)),
            }
        }
    }

    /// Empty unless a constant from outside the block may be the cause of `error`.
    fn constant_hint(&self, error: &Diagnostic) -> String {
        let has_other_cause = matches!(error.kind(), DiagnosticKind::Name | DiagnosticKind::File);
        match self.unknown_constant {
            Some(name) if !has_other_cause => format!("\n\nnote: {}", how_to_state(name)),
            _ => String::new(),
        }
    }

    fn record_error(&mut self, diagnostic: &Diagnostic, message: String) {
        let position = match diagnostic.location() {
            Some((SOURCE_NAME, line, column)) => Some(Position { line, column }),
            _ => None,
        };
        self.outcome.errors.push(Failure { message, position });
    }
}

/// The text of a diagnostic, made the same wherever the user's crate is.
fn with_relative_paths(diagnostic: &Diagnostic, crate_folder: &Path) -> String {
    let text = diagnostic.clone().without_prompt().to_string();
    let with_final_slash = crate_folder.join("");
    match with_final_slash.to_str() {
        // To remove a lone `/` would mangle the text.
        Some(prefix) if prefix.len() > 1 => text.replace(prefix, ""),
        _ => text,
    }
}
