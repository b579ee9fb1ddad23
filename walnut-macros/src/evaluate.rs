//! Runs the compiler on the requests of a job.
//!
//! They share one session, so that each sees what the earlier ones defined, and one budget. After
//! an error the rest still run, to report all mistakes at once, unless the budget is spent.

use std::ops::ControlFlow;
use std::path::Path;

use walnut_compiler::internal::FrontEnd;
use walnut_compiler::{Diagnostic, Report, Session, Severity};

use crate::budget;
use crate::input::Settings;
use crate::job::{Job, Request};
use crate::outcome::{Failure, Outcome, Position, Results};

/// What diagnostics call the text of a command.
const SOURCE_NAME: &str = "<walnut!>";

pub fn evaluate(job: &Job) -> Results {
    let mut session = budget::open_session(&job.settings);
    let _reminder = budget::Reminder::start(&job.settings, session.monitor());
    let mut outcomes = Vec::new();
    for request in &job.requests {
        let mut recorder = Recorder {
            settings: &job.settings,
            outcome: Outcome::default(),
            is_over_budget: false,
        };
        run_request(&mut session, request, &mut recorder);
        outcomes.push(recorder.outcome);
        if recorder.is_over_budget {
            break;
        }
    }
    // The requests that were skipped have nothing to say.
    outcomes.resize_with(job.requests.len(), Outcome::default);
    Results {
        outcomes,
        paths: session.paths_seen(),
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
                outcome.sizes = compiled.sizes;
                outcome.tables = compiled.tables;
            }
        }
    }
}

/// Gathers the outcome of one request.
struct Recorder<'a> {
    settings: &'a Settings,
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
                _ => self.record_error(diagnostic, message),
            }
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
