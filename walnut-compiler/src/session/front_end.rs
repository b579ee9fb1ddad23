//! What our front ends need of a session beyond its public methods. It may change in any release.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::platform::Instant;

use super::{Compiled, Session, Subject};
#[cfg(feature = "standalone")]
use super::{SourceForm, Standalone};
use crate::base::diagnostic::Result;
#[cfg(feature = "certificates")]
use crate::certificate::Checker;
use crate::codegen::TableSize;
use crate::commands::{self, Report, Sink};
use crate::library::{Inheritance, SCRIPTS, Scope, Trace};
use crate::syntax::{ItemKind, command};

/// The settings of a session that are no [`Options`](crate::Options).
#[derive(Default)]
pub struct Settings {
    /// What scripts are found relative to, besides the home. Without it no script is read.
    pub current_folder: Option<PathBuf>,
    /// A time by which all commands together must be done.
    pub deadline: Option<Instant>,
    /// The steps that are left for all commands together.
    pub shared_fuel: Option<u64>,
    /// The part of `Options::max_memory` that others held already, which errors leave out.
    pub held_before: u64,
    /// Names that predicates read as integers, and never as quantifiers or variables.
    pub constants: BTreeMap<String, BigInt>,
    /// The system where a predicate names none, if that is not `msd_2`.
    pub default_system: Option<String>,
    /// Whether a subtraction that goes below zero gets a warning, if that decides the answer. A
    /// script that is loaded gets none, since it was written for Walnut.
    pub warns_of_underflow: bool,
    /// For the items of the macro, and for source files.
    pub table_size: TableSize,
    /// Is told of each command before it runs, by a report that has only its text and place.
    pub announce: Option<fn(&Report)>,
}

/// These methods are a trait so that only code which imports it sees them. A `sink` gets the report
/// of each command, and ends the script by breaking.
pub trait FrontEnd {
    fn settings(&mut self) -> &mut Settings;

    /// Where a script is. Its `.txt` may be left out.
    fn find_script(&self, name: &Path) -> Result<PathBuf>;

    fn run_file(&mut self, path: &Path, sink: Sink) -> Result<ControlFlow<()>>;

    /// Errors call the script by this `name`.
    fn run_text(&mut self, name: &str, text: &str, sink: Sink) -> ControlFlow<()>;

    /// Runs `work`, which runs scripts, with their files written and their reports delivered on a
    /// second thread.
    fn overlapped<T>(&mut self, sink: Sink, work: impl FnOnce(&mut Session, Sink) -> T) -> T;

    /// Answers one question and saves nothing.
    fn ask(&mut self, predicate: &str) -> Report;

    /// Like [`ask`](Self::ask), but any answer other than `TRUE` is an error.
    fn prove(&mut self, sentence: &str) -> Report;

    /// The tables of an item of the macro. Later commands can use the item by its `name`, unless
    /// that has another meaning.
    fn compile(
        &mut self,
        text: &str,
        subject: &Subject,
        name: Option<&str>,
    ) -> (Report, Option<Compiled>);

    /// Like [`Session::standalone`], with all the choices of the command line.
    #[cfg(feature = "standalone")]
    fn source(&mut self, items: &[&str], form: SourceForm) -> (Report, Option<Standalone>);

    /// Like [`Session::certify`], for a script in a file. The result describes the certificate.
    #[cfg(feature = "certificates")]
    fn certify_file(
        &mut self,
        script: &Path,
        folder: &Path,
        checker: Checker,
        sink: Sink,
    ) -> Result<Report>;

    /// Lets a new session use what the earlier items of a block have defined.
    fn inherit(&mut self, scope: Arc<Scope>);

    /// What the session has asked of its scope, and what it has defined.
    fn trace(&self) -> Trace;

    /// Every path that a result so far depends on, whether or not it exists.
    fn paths_seen(&self) -> Vec<PathBuf>;

    /// The commands, and the names that can follow one, automata with their `$`.
    fn completions(&self) -> (Vec<&'static str>, Vec<String>);
}

impl FrontEnd for Session {
    fn settings(&mut self) -> &mut Settings {
        &mut self.settings
    }

    fn find_script(&self, name: &Path) -> Result<PathBuf> {
        self.finder().find("script", name)
    }

    fn run_file(&mut self, path: &Path, sink: Sink) -> Result<ControlFlow<()>> {
        self.load_file(path, sink)
    }

    fn run_text(&mut self, name: &str, text: &str, sink: Sink) -> ControlFlow<()> {
        self.run_script(name, text, sink)
    }

    fn overlapped<T>(&mut self, sink: Sink, work: impl FnOnce(&mut Session, Sink) -> T) -> T {
        self.with_background_writer(sink, work)
    }

    fn ask(&mut self, predicate: &str) -> Report {
        self.answer(predicate, |run, span| commands::eval(run, None, &[], span))
    }

    fn prove(&mut self, sentence: &str) -> Report {
        self.answer(sentence, commands::assert)
    }

    fn compile(
        &mut self,
        text: &str,
        subject: &Subject,
        name: Option<&str>,
    ) -> (Report, Option<Compiled>) {
        self.compile_item(text, subject, name)
    }

    #[cfg(feature = "standalone")]
    fn source(&mut self, items: &[&str], form: SourceForm) -> (Report, Option<Standalone>) {
        self.source_file(items, form)
    }

    #[cfg(feature = "certificates")]
    fn certify_file(
        &mut self,
        script: &Path,
        folder: &Path,
        checker: Checker,
        sink: Sink,
    ) -> Result<Report> {
        let name = script.file_name().unwrap_or_default().to_string_lossy();
        let run = |session: &mut Session, sink: Sink| session.load_file(script, sink);
        let written = self.certify_run(checker, &name, folder, sink, run)?;
        Ok(written.description(checker))
    }

    fn inherit(&mut self, scope: Arc<Scope>) {
        self.library.inheritance = Inheritance::of(scope);
    }

    fn trace(&self) -> Trace {
        self.library
            .trace(|automaton| self.cache.packed_formula(automaton))
    }

    fn paths_seen(&self) -> Vec<PathBuf> {
        self.library.disk.paths_seen()
    }

    fn completions(&self) -> (Vec<&'static str>, Vec<String>) {
        let mut names = Vec::new();
        for kind in ItemKind::ALL {
            let prefixes: &[&str] = match kind {
                ItemKind::Automaton => &["$", ""],
                ItemKind::Macro => &["#"],
                ItemKind::System => &["msd_", "lsd_"],
                _ => &[""],
            };
            let defined = self.library.names(kind);
            for name in defined
                .iter()
                .map(String::as_str)
                .chain(kind.built_in_names())
            {
                names.extend(prefixes.iter().map(|prefix| format!("{prefix}{name}")));
            }
        }
        let scripts = self.library.disk.list(SCRIPTS);
        names.extend(scripts.map(|script| script + ".txt"));
        (command::keywords().collect(), names)
    }
}
