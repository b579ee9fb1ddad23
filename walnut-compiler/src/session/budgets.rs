//! The budgets of a command: setting them, watching them, and explaining one that ran out.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use walnut_automata::meter::{Budget, Stop, Watch};
use walnut_automata::narrowing::saturating_usize;
use walnut_automata::platform::{available_threads, deadline_after};

use super::Session;
use crate::base::diagnostic::{Diagnostic, abridged, counted, megabytes};
use crate::base::query_budget::QueryBudget;
use crate::logic::Strategy;
use crate::syntax::Statement;

/// A mistyped option must not exhaust the system's threads.
const MOST_THREADS: usize = 256;

/// How the user of a front end sets each budget, for the errors to name.
#[derive(Clone, Copy)]
pub(super) struct BudgetNames {
    pub time: &'static str,
    pub memory: &'static str,
}

/// Watches and cancels the work of a [`Session`], from any thread.
///
/// ```
/// use walnut_compiler::{Session, Severity};
///
/// let mut session = Session::default();
/// let monitor = session.monitor();
/// monitor.cancel();
/// assert_eq!(session.decide("1 = 1").unwrap_err().severity(), Severity::Cancelled);
/// monitor.resume();
/// assert!(session.decide("1 = 1").is_ok());
/// ```
#[derive(Clone, Debug)]
pub struct Monitor(Arc<Watch>);

/// How far the running command has come.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The subformula under way, for people to read. It may be empty.
    pub activity: String,
    /// The states of the automaton under construction.
    pub states: u64,
}

impl Monitor {
    /// Stops the running command soon, and fails each later one until [`resume`](Self::resume).
    /// The definitions so far are kept. It also stops a long query of an
    /// [`Automaton`](crate::Automaton) or a [`Count`](crate::Count) from this session.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Lets commands run again.
    pub fn resume(&self) {
        self.0.cancelled.store(false, Relaxed);
    }

    /// Whether it has been cancelled, and not resumed.
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }

    /// How far the running command has come.
    pub fn progress(&self) -> Progress {
        Progress {
            activity: self.0.activity(),
            states: self.0.states.load(Relaxed),
        }
    }
}

impl Session {
    /// A handle with which another thread can watch and cancel this session's work.
    pub fn monitor(&self) -> Monitor {
        Monitor(self.watch.clone())
    }

    /// Has errors name the budgets as the users of a front end set them, such as `--timeout`.
    pub fn name_budgets(&mut self, time: &'static str, memory: &'static str) {
        self.budget_names = BudgetNames { time, memory };
    }

    pub(super) fn query_budget(&self) -> QueryBudget {
        QueryBudget {
            timeout: self.options.timeout,
            max_memory: self.options.max_memory,
            watch: self.watch.clone(),
        }
    }

    /// The budget of a command that starts now.
    pub(super) fn budget(&mut self) -> Budget {
        // Asking the system is slow, so the answer is kept.
        let threads = *self.options.threads.get_or_insert_with(available_threads);
        let of_command = self.options.timeout.and_then(deadline_after);
        Budget {
            deadline: [of_command, self.settings.deadline]
                .into_iter()
                .flatten()
                .min(),
            max_memory: self.options.max_memory,
            threads: threads.clamp(1, MOST_THREADS),
            races_methods: self.strategy != Strategy::Literal,
            watch: self.watch.clone(),
        }
    }

    /// Adds to the error of a command that was stopped how far the work had come, in what, and how
    /// to allow more.
    pub(super) fn explain_stop(&self, mut error: Diagnostic, statement: &Statement) -> Diagnostic {
        let mut cause = error.message().to_string();
        let raise = |setting: &str| format!("raise it with `{setting}`");
        if error.stop() == Some(Stop::Memory)
            && let Some(bytes) = self.options.max_memory
        {
            cause = format!(
                "the memory budget of {} ran out",
                megabytes(bytes.saturating_sub(self.settings.held_before))
            );
            error = error.hinting(raise(self.budget_names.memory));
        }
        if error.stop() == Some(Stop::Timeout)
            && let Some(time) = self.options.timeout
        {
            cause = format!("the time budget of {time:?} ran out");
            error = error.hinting(raise(self.budget_names.time));
        }
        let states = saturating_usize(self.watch.states.load(Relaxed));
        if states > 0 {
            cause += &format!(" at {}", counted(states, "state"));
        }
        let span = error.span().unwrap_or(statement.span);
        let culprit = abridged(&statement.source.text[span.range()]);
        error.with_message(format!("{cause}, in {culprit}"))
    }
}
