//! A session: a library, the planner's cache, and the budgets under which each command runs.
//!
//! `script` feeds it text, `execution` runs one command, and `compile` makes automata that leave
//! it. `front_end` has what only our front ends may use.

mod argument_names;
mod background_writer;
mod budgets;
mod building;
#[cfg(feature = "certificates")]
mod certify;
mod compile;
mod compiled;
mod count;
mod execution;
mod front_end;
mod functions;
mod guessing;
mod items;
mod listing;
mod loading;
mod options;
mod plain_arithmetic;
mod script;
mod signature;
mod signs;
#[cfg(feature = "standalone")]
mod standalone;
mod tuning;
pub mod values;

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use argument_names::ArgumentNames;
use background_writer::BackgroundWriter;
use budgets::BudgetNames;
pub use budgets::{Monitor, Progress};
#[cfg(feature = "certificates")]
pub use certify::Certified;
pub use compiled::{Automaton, Transition};
pub use count::Count;
pub use front_end::{FrontEnd, Settings};
pub use items::{Compiled, LOCAL_PREFIX, NARROW_POINTERS};
pub use listing::Listing;
pub use options::{Options, parse_duration, parse_size};
pub use script::Script;
pub use signature::{Signature, Subject, Variable, width_of};
#[cfg(feature = "standalone")]
pub use standalone::{SourceForm, Standalone};
use walnut_automata::meter::Watch;
use walnut_automata::platform::MOST_MEMORY;

use crate::base::diagnostic::Result;
#[cfg(feature = "certificates")]
use crate::certificate::Evidence;
use crate::commands::Report;
use crate::library::{Disk, Library};
use crate::logic::{PlanCache, Strategy};

/// What errors call a script that is given as text.
const SCRIPT_NAME: &str = "<script>";

/// Runs Walnut commands, and keeps their definitions for the commands that follow.
///
/// ```
/// let mut session = walnut_compiler::Session::new(Default::default());
/// session.try_run(r#"def even "Ek n=2*k";"#)?;
/// assert_eq!(session.decide("An $even(n) => T[n]!=T[n+1]")?.verdict(), Some(true));
/// # Ok::<(), walnut_compiler::Diagnostic>(())
/// ```
pub struct Session {
    pub(crate) library: Library,
    options: Options,
    pub(crate) strategy: Strategy,
    /// The steps that a command may take. Tests bound it, since a time limit would make them
    /// unrepeatable.
    pub(crate) fuel: u64,
    /// The steps that the last command took.
    #[cfg(test)]
    pub(crate) steps: u64,
    cache: PlanCache,
    /// Present while a script is being certified.
    #[cfg(feature = "certificates")]
    certificate: Option<Evidence>,
    /// Present while a script runs whose files are written on a second thread.
    writer: Option<BackgroundWriter>,
    watch: Arc<Watch>,
    /// The scripts being run, outermost first.
    loading: Vec<PathBuf>,
    /// The messages of the notes given so far, each of which is given once.
    noted: BTreeSet<String>,
    argument_names: ArgumentNames,
    settings: Settings,
    budget_names: BudgetNames,
}

impl std::fmt::Debug for Session {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Session")
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}

impl Default for Session {
    fn default() -> Session {
        Session::new(Options::default())
    }
}

impl Session {
    /// Starts a session with nothing defined but what its folders hold.
    pub fn new(mut options: Options) -> Session {
        if let Some(most) = MOST_MEMORY {
            options.max_memory = options.max_memory.map(|bytes| bytes.min(most));
        }
        let mut roots: Vec<PathBuf> = options
            .output
            .iter()
            .chain(&options.home)
            .cloned()
            .collect();
        roots.dedup();
        let current_folder = if roots.is_empty() {
            None
        } else {
            Some(PathBuf::new())
        };
        let output = if options.read_only {
            None
        } else {
            options.output.clone()
        };
        Session {
            library: Library::new(Disk::new(roots, output)),
            strategy: if options.literal {
                Strategy::Literal
            } else {
                Strategy::default()
            },
            options,
            fuel: u64::MAX,
            #[cfg(test)]
            steps: 0,
            cache: PlanCache::default(),
            #[cfg(feature = "certificates")]
            certificate: None,
            writer: None,
            watch: Arc::default(),
            loading: Vec::new(),
            noted: BTreeSet::new(),
            argument_names: ArgumentNames::default(),
            settings: Settings {
                current_folder,
                ..Settings::default()
            },
            budget_names: BudgetNames {
                time: "Options::timeout",
                memory: "Options::max_memory",
            },
        }
    }

    /// Runs a script, and reports on each command. A command that fails does not stop the next,
    /// so look at [`Report::failed`], or use [`try_run`](Self::try_run).
    #[must_use = "a command may have failed; `try_run` returns that as an error"]
    pub fn run(&mut self, script: &str) -> Vec<Report> {
        let mut reports = Vec::new();
        self.run_each(script, |report| {
            reports.push(report);
            ControlFlow::Continue(())
        });
        reports
    }

    /// Runs a script up to its first failure. What the commands before that defined is kept.
    ///
    /// ```
    /// let mut session = walnut_compiler::Session::default();
    /// let error = session.try_run(r#"def one "n=1"; assert "$one(2)"; def two "n=2";"#);
    /// assert_eq!(error.unwrap_err().message(), "this statement is false");
    /// assert!(session.automaton("$one").is_ok() && session.automaton("$two").is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// The error of the first command that fails. An `eval` that gives `FALSE` has not failed.
    pub fn try_run(&mut self, script: &str) -> Result<Vec<Report>> {
        let mut reports = Vec::new();
        let mut failure = None;
        self.run_each(script, |report| {
            failure = report.failure().cloned();
            reports.push(report);
            match failure {
                Some(_) => ControlFlow::Break(()),
                None => ControlFlow::Continue(()),
            }
        });
        failure.map_or(Ok(reports), Err)
    }

    /// Runs a script, and hands over each report as soon as its command has ended. The script stops
    /// if `on_report` breaks.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let mut verdicts = Vec::new();
    /// walnut_compiler::Session::default().run_each(r#"eval "1=2"; eval "2=2";"#, |report| {
    ///     verdicts.push(report.verdict());
    ///     ControlFlow::Break(())
    /// });
    /// assert_eq!(verdicts, [Some(false)]);
    /// ```
    pub fn run_each(
        &mut self,
        script: &str,
        mut on_report: impl FnMut(Report) -> ControlFlow<()> + Send,
    ) {
        let _ = self.run_script(SCRIPT_NAME, script, &mut on_report);
    }

    /// Notices the files that have been edited since they were read. Otherwise a session reads each
    /// file once. One that writes nothing keeps its number systems, since its definitions need them.
    pub fn refresh(&mut self) {
        self.library.refresh();
    }
}
