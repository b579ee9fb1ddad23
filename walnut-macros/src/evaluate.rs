//! Runs the compiler on the requests of one macro call.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use walnut_compiler::internal::{BudgetNames, Subject, held_bytes};
use walnut_compiler::{Diagnostic, Options, Report, Session, Severity};

const SOURCE: &str = "<walnut!>";

/// Everything that the results depend on, apart from the files read.
#[derive(Debug)]
pub struct Job {
    /// The user's crate.
    pub folder: PathBuf,
    pub home: Option<PathBuf>,
    pub timeout: Duration,
    pub max_memory: u64,
    pub requests: Vec<Request>,
}

#[derive(Debug)]
pub enum Request {
    Command(String),
    Theorem(String),
    Tables(String, Subject),
}

#[derive(Default)]
pub struct Outcome {
    /// Each with its line and column in the text of a command.
    pub errors: Vec<(String, Option<(usize, usize)>)>,
    pub warnings: Vec<String>,
    pub verdict: Option<bool>,
    /// For each argument, whether it may be negative.
    pub signed: Vec<bool>,
    /// Empty if there are none, or the request failed.
    pub tables: Vec<u8>,
}

pub struct Results {
    pub folder: PathBuf,
    pub outcomes: Vec<Outcome>,
    /// The paths that were looked at, whether or not they exist.
    pub paths: Vec<PathBuf>,
}

fn budget_advice(job: &Job) -> String {
    format!(
        "\n\nOne `walnut!` may take {:?} and {} MB. Cargo builds macros without optimization, which is about twenty times slower, \
         unless Cargo.toml has these lines (and for `--release` the same with `profile.release`):\n\n\
         [profile.dev.build-override]\nopt-level = 3\n\n\
         To raise the budget, write `timeout \"5m\";` or `max_memory \"8G\";` in a `walnut! {{ ... }}` block.",
        job.timeout,
        job.max_memory >> 20
    )
}

impl Outcome {
    /// Returns whether the budget ran out.
    fn note(&mut self, diagnostic: &Diagnostic, job: &Job) -> bool {
        let place = diagnostic
            .location()
            .filter(|place| place.0 == SOURCE)
            .map(|(_, line, column)| (line, column));
        // Paths stay relative to the crate, so that the expansion is the same wherever that is.
        let text = match job.folder.join("").to_str() {
            Some(folder) if folder.len() > 1 => diagnostic.to_string().replace(folder, ""),
            _ => diagnostic.to_string(),
        };
        match diagnostic.severity() {
            Severity::Note => {}
            Severity::Warning => self.warnings.push(text),
            Severity::OverBudget => self.errors.push((text + &budget_advice(job), place)),
            _ => self.errors.push((text, place)),
        }
        diagnostic.severity() == Severity::OverBudget
    }
}

pub fn evaluate(job: &Job) -> Results {
    let mut options = Options::default();
    options.home = job.home.clone();
    options.max_memory = Some(held_bytes().saturating_add(job.max_memory));
    let mut session = Session::new(options);
    session.current_folder = Some(job.folder.clone());
    session.deadline = Instant::now().checked_add(job.timeout);
    session.budget_names = BudgetNames {
        time: "timeout",
        memory: "max_memory",
    };
    let mut outcomes = Vec::new();
    let mut is_over_budget = false;
    for request in &job.requests {
        let mut outcome = Outcome::default();
        let is_skipped = is_over_budget;
        let mut note = |report: Report| {
            report
                .diagnostics()
                .iter()
                .for_each(|diagnostic| is_over_budget |= outcome.note(diagnostic, job));
            if is_over_budget {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let mut automaton = None;
        let _ = match request {
            _ if is_skipped => ControlFlow::Break(()),
            Request::Command(text) => session.run_text(SOURCE, text, &mut note),
            Request::Theorem(sentence) => note(session.ask(sentence, true)),
            Request::Tables(text, subject) => {
                let report;
                (report, automaton) = session.compile(text, subject);
                note(report)
            }
        };
        if let Some(automaton) = automaton {
            outcome.verdict = automaton.verdict;
            outcome.signed = automaton.signed;
            outcome.tables = automaton.tables;
        }
        outcomes.push(outcome);
    }
    Results {
        folder: job.folder.clone(),
        outcomes,
        paths: session.paths_seen(),
    }
}
