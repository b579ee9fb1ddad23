//! A library, the planner's memory, and the budgets under which each command runs.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use crate::base::platform::{self, Instant, Stopwatch};

use super::run::Run;
use super::scribe::{Scribe, Unwritten};
use super::{Options, Report};
use crate::base::diagnostic::{Diagnostic, Result, Severity, abridged, counted};
use crate::base::meter::{Budget, Meter, Stop, Watch};
use crate::library::{Disk, Item, Library};
use crate::logic::{
    Context, Evaluator, Literal, Log, Operations, PlanCache, Projector, Strategy, Variables,
    Warnings,
};
use crate::syntax::{Command, ItemKind, Name, Statement, manual, parse_command};

/// Runs Walnut commands, and keeps their definitions for the commands that follow.
///
/// ```
/// let mut session = walnut_compiler::Session::new(Default::default());
/// session.run(r#"def even "Ek n=2*k";"#);
/// assert_eq!(session.run(r#"eval "An $even(n) => T[n]!=T[n+1]";"#)[0].verdict(), Some(true));
/// ```
pub struct Session {
    pub(crate) library: Library,
    pub(super) options: Options,
    pub(crate) strategy: Strategy,
    /// The steps that a command may take. Tests bound it, since a time limit would make them unrepeatable.
    pub(crate) fuel: u64,
    memory: PlanCache,
    /// Present while a script runs whose files are written on a second thread.
    pub(super) scribe: Option<Scribe>,
    watch: Arc<Watch>,
    /// The scripts being run, outermost first.
    pub(super) loading: Vec<PathBuf>,
    /// What scripts are found relative to, besides the home. Without it no script is read.
    #[doc(hidden)]
    pub current_folder: Option<PathBuf>,
    /// A time by which all commands together must be done.
    #[doc(hidden)]
    pub deadline: Option<Instant>,
    #[doc(hidden)]
    pub budget_names: BudgetNames,
    /// The warnings given so far, each of which is given once.
    pub(super) warned: BTreeSet<String>,
}

/// How the user of a front end sets each budget, for the errors to name.
#[derive(Clone, Copy)]
pub struct BudgetNames {
    pub time: &'static str,
    pub memory: &'static str,
}

/// Watches and cancels a session's commands from another thread.
#[derive(Clone)]
pub struct Monitor(Arc<Watch>);

impl Monitor {
    /// Returns whether it was set before.
    pub fn set_cancelled(&self, cancelled: bool) -> bool {
        self.0.cancelled.swap(cancelled, Relaxed)
    }

    /// The step under way, and the states it has reached.
    pub fn progress(&self) -> (String, u64) {
        (self.0.activity(), self.0.states.load(Relaxed))
    }
}

/// Whether the text could nest deeper than an ordinary stack allows.
fn may_be_deep(text: &str) -> bool {
    let opens = |character: char| !character.is_ascii() || "([~`_EAI*+?{".contains(character);
    text.contains('#')
        || text
            .chars()
            .filter(|&character| opens(character))
            .nth(100)
            .is_some()
}

impl Session {
    /// Starts a session with nothing defined but what its folders hold.
    pub fn new(options: Options) -> Session {
        let mut roots: Vec<PathBuf> = options
            .output
            .iter()
            .chain(&options.home)
            .cloned()
            .collect();
        roots.dedup();
        let current_folder = (!roots.is_empty()).then(PathBuf::new);
        Session {
            library: Library::new(Disk::new(
                roots,
                options.output.clone().filter(|_| !options.read_only),
            )),
            strategy: if options.literal {
                Strategy::Literal
            } else {
                Strategy::default()
            },
            options,
            fuel: u64::MAX,
            memory: PlanCache::default(),
            scribe: None,
            watch: Arc::default(),
            loading: Vec::new(),
            current_folder,
            deadline: None,
            budget_names: BudgetNames {
                time: "Options::timeout",
                memory: "Options::max_memory",
            },
            warned: BTreeSet::new(),
        }
    }

    /// Runs a script, and reports on each command. A command that fails does not stop the next.
    pub fn run(&mut self, script: &str) -> Vec<Report> {
        let mut reports = Vec::new();
        let _ = self.run_text("<script>", script, &mut |report| {
            reports.push(report);
            ControlFlow::Continue(())
        });
        reports
    }

    #[doc(hidden)]
    pub fn monitor(&self) -> Monitor {
        Monitor(self.watch.clone())
    }

    /// Notices the files that have been edited since they were read.
    #[doc(hidden)]
    pub fn refresh(&mut self) {
        self.library.refresh();
    }

    /// Every path that a result so far depends on, whether or not it exists.
    #[doc(hidden)]
    pub fn paths_seen(&self) -> Vec<PathBuf> {
        self.library.disk.paths_seen()
    }

    /// The commands, and the names that can follow one, automata with their `$`.
    #[doc(hidden)]
    pub fn completions(&self) -> (Vec<&'static str>, Vec<String>) {
        let mut names = Vec::new();
        for kind in ItemKind::ALL {
            let prefixes: &[&str] = match kind {
                ItemKind::Automaton => &["$", ""],
                ItemKind::Macro => &["#"],
                ItemKind::System => &["msd_", "lsd_"],
                _ => &[""],
            };
            for name in self
                .library
                .names(kind)
                .iter()
                .map(String::as_str)
                .chain(kind.built_in_names())
            {
                names.extend(prefixes.iter().map(|prefix| format!("{prefix}{name}")));
            }
        }
        names.extend(
            self.library
                .disk
                .list("Command Files")
                .map(|script| script + ".txt"),
        );
        (manual::keywords().collect(), names)
    }

    pub(super) fn budget(&mut self) -> Budget {
        let threads = *self
            .options
            .threads
            .get_or_insert_with(platform::available_threads);
        let deadline = self
            .options
            .timeout
            .and_then(platform::deadline_after)
            .into_iter()
            .chain(self.deadline)
            .min();
        Budget {
            deadline,
            max_memory: self.options.max_memory,
            threads: threads.clamp(1, 256),
            watch: self.watch.clone(),
        }
    }

    /// Runs one command. Returns its files if they are still to be written, and for `load` the script to run.
    pub(super) fn execute(
        &mut self,
        statement: &Statement,
    ) -> (Report, Option<Unwritten>, Option<Name>) {
        for (kind, name) in self.scribe.iter().flat_map(Scribe::take_failures) {
            self.library.define(kind, &name.text, Item::Failed);
        }
        let parsed = parse_command(&statement.source.text, statement.span);
        let script = if let Ok(Command::Load(script)) = &parsed.command {
            Some(script.clone())
        } else {
            None
        };
        let defines = parsed.defines.clone();
        let (report, files) = self.perform(statement, |run| {
            run.command(parsed).map(|()| run.unwritten.take())
        });
        match (files, defines) {
            (Some(Some(files)), Some(defines)) => (
                report,
                Some(Unwritten {
                    files,
                    statement: statement.clone(),
                    defines,
                }),
                None,
            ),
            (Some(_), defines) => {
                self.scribe
                    .iter()
                    .filter(|_| matches!(defines, Some((ItemKind::Automaton | ItemKind::Word, _))))
                    .for_each(Scribe::trust);
                (report, None, script)
            }
            (None, defines) => {
                let word = defines
                    .iter()
                    .filter(|_| report.details.command == "numeration")
                    .map(|(_, name)| (ItemKind::Word, name));
                for (kind, name) in defines.iter().map(|(kind, name)| (*kind, name)).chain(word) {
                    self.library.define(kind, &name.text, Item::Failed);
                }
                (report, None, None)
            }
        }
    }

    /// Does `work` under the budgets, and gathers its diagnostics.
    pub(super) fn perform<T: Send>(
        &mut self,
        statement: &Statement,
        work: impl FnOnce(&mut Run) -> Result<T> + Send,
    ) -> (Report, Option<T>) {
        if !may_be_deep(&statement.source.text[statement.span.range()]) {
            return self.perform_here(statement, work);
        }
        platform::on_large_stack(|| self.perform_here(statement, work)).unwrap_or_else(|| {
            (
                Diagnostic::from(Stop::Memory)
                    .at(statement.span)
                    .within(&statement.source)
                    .into(),
                None,
            )
        })
    }

    fn perform_here<T>(
        &mut self,
        statement: &Statement,
        work: impl FnOnce(&mut Run) -> Result<T>,
    ) -> (Report, Option<T>) {
        let started = Stopwatch::start();
        let meter = Meter::new(self.budget()).with_fuel(self.fuel);
        self.watch.states.store(0, Relaxed);
        self.watch.set_activity(String::new());
        let variables = &Variables::default();
        let warnings = &Warnings::default();
        let projector = Projector {
            meter: &meter,
            log: &Log::default(),
            strategy: self.strategy,
        };
        let literal = Literal {
            operations: Operations {
                projector,
                variables,
                warnings,
            },
            library: &self.library,
            text: &statement.source.text,
        };
        let context = Context {
            library: &self.library,
            meter: &meter,
            variables,
            warnings,
            projector,
            evaluator: Evaluator {
                literal,
                cache: &self.memory,
            },
        };
        let mut run = Run {
            context,
            statement,
            started,
            report: Report::default(),
            defines: None,
            scribe: self.scribe.as_ref(),
            unwritten: None,
        };
        let result = if self.watch.cancelled.load(Relaxed) {
            Err(Stop::Cancelled.into())
        } else {
            work(&mut run)
        };
        run.show_log();
        let Run {
            context: Context { warnings, .. },
            mut report,
            ..
        } = run;
        let warnings = self
            .library
            .warnings
            .take()
            .into_iter()
            .chain(warnings.take())
            .filter(|warning| self.warned.insert(warning.message().to_string()));
        let mut diagnostics: Vec<Diagnostic> = warnings.collect();
        let result = result
            .map_err(|error| diagnostics.push(self.explained(error, statement)))
            .ok();
        self.memory.trim();
        report.diagnostics.extend(diagnostics);
        report.diagnostics = report
            .diagnostics
            .into_iter()
            .map(|diagnostic| diagnostic.at(statement.span).within(&statement.source))
            .collect();
        report.details.time = started.elapsed();
        (report, result)
    }

    /// Adds to a budget's error how far the work had come, in what, and how to allow more.
    fn explained(&mut self, error: Diagnostic, statement: &Statement) -> Diagnostic {
        if !matches!(error.severity(), Severity::OverBudget | Severity::Cancelled) {
            return error;
        }
        self.memory = PlanCache::default();
        let (cause, setting) = match (error.stop(), self.options.max_memory, self.options.timeout) {
            (Some(Stop::Memory), Some(bytes), _) => (
                format!("the memory budget of {} MB ran out", bytes >> 20),
                Some(self.budget_names.memory),
            ),
            (Some(Stop::Timeout), _, Some(time)) => (
                format!("the time budget of {time:?} ran out"),
                Some(self.budget_names.time),
            ),
            _ => (error.message().to_string(), None),
        };
        let (_, states) = self.monitor().progress();
        let span = error.span().unwrap_or(statement.span);
        let culprit = abridged(&statement.source.text[span.range()]);
        let message = format!(
            "{cause} at {}, in {culprit}",
            counted(states as usize, "state")
        );
        error
            .with_message(message)
            .with_hint(setting.map(|setting| format!("raise it with `{setting}`")))
    }
}
