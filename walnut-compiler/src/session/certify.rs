//! Runs a script, and writes a certificate of its results.

use std::ops::ControlFlow;
use std::path::Path;

use walnut_automata::meter::{Meter, Stop};
use walnut_automata::platform::on_large_stack;

use super::{SCRIPT_NAME, Session};
use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::certificate::{Checker, Evidence, Outcome, Written};
use crate::commands::{Report, Sink};
use crate::library::Item;
use crate::syntax::command::{Definition, parse_command};
use crate::syntax::{ItemKind, Statement};

/// A certificate that has been written; see [`Session::certify`].
#[derive(Clone, Debug)]
pub struct Certified {
    written: Written,
    reports: Vec<Report>,
}

impl Certified {
    /// How many sentences the checker must find true.
    pub fn sentences(&self) -> usize {
        self.written.sentences
    }

    /// The results that the checker does not check, each with its reason, for people to read.
    pub fn unchecked(&self) -> &[String] {
        &self.written.unchecked
    }

    /// The steps on which the checker may take long, for people to read.
    pub fn expensive(&self) -> &[String] {
        &self.written.expensive
    }

    /// The report of each command of the script.
    pub fn reports(&self) -> &[Report] {
        &self.reports
    }
}

impl Session {
    /// Runs a script, and writes `folder` as a home in which Walnut checks its results, as
    /// `walnut certify` does. What the session had defined before is given there as files.
    ///
    /// ```
    /// # let parent = tempfile::tempdir().unwrap();
    /// # let folder = parent.path().join("proof");
    /// let mut session = walnut_compiler::Session::default();
    /// let certified = session.certify(r#"assert "An T[2*n] = T[n]";"#, &folder)?;
    /// assert!(certified.unchecked().is_empty());
    /// assert!(folder.join("Command Files/check.txt").exists());
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The error of the first command that fails, and then nothing is written. Also if `folder` has
    /// anything in it but an earlier certificate, or cannot be written.
    pub fn certify(&mut self, script: &str, folder: impl AsRef<Path>) -> Result<Certified> {
        self.certify_text(Checker::Walnut, script, folder.as_ref())
    }

    /// Like [`Session::certify`], but writes a Lean 4 project, as `walnut certify --lean` does. What Lean cannot have is left
    /// out of it, and is named by [`Certified::unchecked`].
    ///
    /// ```
    /// # let parent = tempfile::tempdir().unwrap();
    /// # let folder = parent.path().join("proof");
    /// let mut session = walnut_compiler::Session::default();
    /// let certified = session.certify_in_lean(r#"assert "An T[2*n] = T[n]";"#, &folder)?;
    /// assert_eq!(certified.sentences(), 1);
    /// assert!(folder.join("Statement.lean").exists());
    /// # Ok::<(), walnut_compiler::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Session::certify`].
    pub fn certify_in_lean(&mut self, script: &str, folder: impl AsRef<Path>) -> Result<Certified> {
        let checker = Checker::Lean {
            allows_unchecked: true,
        };
        self.certify_text(checker, script, folder.as_ref())
    }

    fn certify_text(&mut self, checker: Checker, script: &str, folder: &Path) -> Result<Certified> {
        let mut reports = Vec::new();
        let keep = &mut |report| {
            reports.push(report);
            ControlFlow::Continue(())
        };
        let run =
            |session: &mut Session, sink: Sink| Ok(session.run_script(SCRIPT_NAME, script, sink));
        let written = self.certify_run(checker, SCRIPT_NAME, folder, keep, run);
        if let Some(failure) = reports.iter().find_map(Report::failure) {
            return Err(failure.clone());
        }
        Ok(Certified {
            written: written?,
            reports,
        })
    }

    /// Certifies the script that `run` runs, which is called `name`. `sink` gets the report of each
    /// command.
    pub(super) fn certify_run(
        &mut self,
        checker: Checker,
        name: &str,
        folder: &Path,
        sink: Sink,
        run: impl FnOnce(&mut Session, Sink) -> Result<ControlFlow<()>>,
    ) -> Result<Written> {
        let homes = self.options.home.iter().chain(&self.options.output);
        checker.check_folder(folder, homes.map(AsRef::as_ref))?;
        self.certificate = Some(Evidence::new(checker));
        let mut is_whole = true;
        let mut until_failure = |report: Report| {
            is_whole &= !report.failed();
            let flow = sink(report);
            is_whole &= flow.is_continue();
            if is_whole {
                flow
            } else {
                ControlFlow::Break(())
            }
        };
        let outcome = run(self, &mut until_failure);
        let certificate = self.certificate.take().expect("it has been kept");
        let budget = self.query_budget();
        let write = move || {
            let _ = outcome?;
            if !is_whole {
                fail!("no certificate was written, since the script did not run to its end");
            }
            certificate.write(folder, name, &budget.meter())
        };
        // Its formulas may nest as deeply as those of the script.
        on_large_stack(write).ok_or(Stop::Memory)?
    }

    /// What each name stands for now, if a certificate is being made.
    pub(super) fn meanings(&self, definitions: &[Definition]) -> Vec<Option<Item>> {
        let meaning = |Definition { kind, name }: &Definition| {
            let is_wanted = self.certificate.is_some()
                && *kind != ItemKind::System
                && self.library.has(*kind, name);
            is_wanted.then(|| self.library.get(*kind, name, &Meter::default()).ok())?
        };
        definitions.iter().map(meaning).collect()
    }

    /// Adds a command that has succeeded. Its names had the meanings `before`.
    pub(super) fn add_to_certificate(
        &mut self,
        statement: &Statement,
        before: Vec<Option<Item>>,
        report: &mut Report,
    ) {
        if self.certificate.is_none() {
            return;
        }
        let parsed = parse_command(&statement.source.text, statement.span);
        let (definitions, Ok(request)) = (parsed.definitions, parsed.request) else {
            return;
        };
        let after = self.meanings(&definitions);
        let automaton = after.iter().find_map(|item| match item {
            Some(Item::Automaton(automaton)) => Some(automaton.clone()),
            _ => None,
        });
        let count = after.iter().find_map(|item| match item {
            Some(Item::Count(count)) => Some(count.clone()),
            _ => None,
        });
        let outcome = Outcome {
            count,
            command: &request.command,
            definitions: &definitions,
            automaton,
            redefines: before.iter().any(Option::is_some),
            report,
        };
        // The command may have read what it has replaced.
        self.restore(&definitions, before);
        let mut certificate = self.certificate.take().expect("there is one");
        let (added, _) = self.perform_deep(statement, |run| certificate.add(run, &outcome));
        self.certificate = Some(certificate);
        self.restore(&definitions, after);
        let failures = added.diagnostics.into_iter().filter(Diagnostic::is_failure);
        report.diagnostics.extend(failures.map(in_certificate));
    }

    fn restore(&self, definitions: &[Definition], meanings: Vec<Option<Item>>) {
        for (Definition { kind, name }, meaning) in definitions.iter().zip(meanings) {
            if let Some(item) = meaning {
                self.library.define(*kind, name, item);
            }
        }
    }
}

/// Says of a budget's `failure` that the command is not to blame.
fn in_certificate(failure: Diagnostic) -> Diagnostic {
    let advice = failure.hint().filter(|_| failure.stop().is_some());
    match advice.map(|advice| {
        format!("the command had succeeded, and its certificate needs more; {advice}")
    }) {
        Some(hint) => failure.hinting(hint),
        None => failure,
    }
}
