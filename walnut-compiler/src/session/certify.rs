//! Runs a script, and writes a certificate of its results.

use std::ops::ControlFlow;
use std::path::Path;

use walnut_automata::meter::{Meter, Stop};
use walnut_automata::platform::on_large_stack;

use super::Session;
use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::certificate::{Certificate, Outcome, check_folder};
use crate::commands::{Report, Sink};
use crate::library::Item;
use crate::syntax::command::{Definition, parse_command};
use crate::syntax::{ItemKind, Statement};

impl Session {
    /// `sink` gets the report of each command. The result is that of the certificate.
    #[doc(hidden)]
    pub fn certify(&mut self, script: &Path, folder: &Path, sink: Sink) -> Result<Report> {
        let homes = self.options.home.iter().chain(&self.options.output);
        check_folder(folder, homes.map(AsRef::as_ref))?;
        self.certificate = Some(Certificate::default());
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
        let outcome = self.run_file(script, &mut until_failure);
        let certificate = self.certificate.take().expect("it has been kept");
        let budget = self.query_budget();
        let write = move || {
            let _ = outcome?;
            if !is_whole {
                fail!("no certificate was written, since the script did not run to its end");
            }
            let name = script.file_name().unwrap_or_default();
            certificate.write(folder, &name.to_string_lossy(), &budget.meter())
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
        let outcome = Outcome {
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
        report.diagnostics.extend(failures);
    }

    fn restore(&self, definitions: &[Definition], meanings: Vec<Option<Item>>) {
        for (Definition { kind, name }, meaning) in definitions.iter().zip(meanings) {
            if let Some(item) = meaning {
                self.library.define(*kind, name, item);
            }
        }
    }
}
