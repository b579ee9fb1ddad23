//! What the certificates for Walnut and for Lean share: their folder, and what is said of one that has been written.

use std::path::{Path, PathBuf};

use walnut_automata::meter::Meter;

use super::{Certificate, Outcome, lean, walnut};
use crate::base::diagnostic::{Diagnostic, DiagnosticKind, Result, counted};
use crate::commands::{Report, Run};

/// The program that is to check a certificate.
#[derive(Clone, Copy, PartialEq)]
pub enum Checker {
    Walnut,
    /// A result that it cannot have is a failure, unless that is allowed.
    Lean {
        allows_unchecked: bool,
    },
}

/// A certificate that is being made.
pub(crate) enum Evidence {
    Walnut(Box<Certificate>),
    Lean(Box<lean::Project>),
}

impl Evidence {
    pub fn new(checker: Checker) -> Evidence {
        match checker {
            Checker::Walnut => Evidence::Walnut(Box::default()),
            Checker::Lean { .. } => Evidence::Lean(Box::default()),
        }
    }

    /// Adds the command of `run`, which has succeeded.
    pub fn add(&mut self, run: &Run, outcome: &Outcome) -> Result<()> {
        match self {
            Evidence::Walnut(certificate) => certificate.add(run, outcome),
            Evidence::Lean(project) => project.add(run, outcome),
        }
    }

    /// `source` is the name of the user's script.
    pub fn write(&self, folder: &Path, source: &str, meter: &Meter) -> Result<Written> {
        match self {
            Evidence::Walnut(certificate) => certificate.write(folder, source, meter),
            Evidence::Lean(project) => project.write(folder, source, meter),
        }
    }
}

impl Checker {
    /// Its name, and the first line by which a folder is known to hold a certificate for it.
    fn name_and_title(self) -> (&'static str, &'static str) {
        match self {
            Checker::Walnut => ("Walnut", walnut::TITLE),
            Checker::Lean { .. } => ("Lean", lean::TITLE),
        }
    }

    /// Fails if `folder` holds anything but an earlier certificate, or if it is one of the `homes`
    /// whose files the script reads.
    pub(crate) fn check_folder<'p>(
        self,
        folder: &Path,
        mut homes: impl Iterator<Item = &'p Path>,
    ) -> Result<()> {
        let (name, title) = self.name_and_title();
        let real_path = |path: &Path| std::fs::canonicalize(path.join(".")).ok();
        let readme = std::fs::read_to_string(folder.join("README.md"));
        let is_certificate = readme.is_ok_and(|text| text.starts_with(title));
        if is_certificate && homes.any(|home| real_path(home) == real_path(folder)) {
            let message = format!(
                "{} is the home, whose files would be replaced",
                folder.display()
            );
            return Err(Diagnostic::error(message)
                .of_kind(DiagnosticKind::File)
                .hinting("name another folder"));
        }
        let is_free = match std::fs::read_dir(folder) {
            Ok(mut entries) => entries.next().is_none(),
            Err(_) => !folder.exists(),
        };
        if is_free || is_certificate {
            return Ok(());
        }
        let message = format!(
            "{} is there already, and is no certificate for {name}",
            folder.display()
        );
        Err(Diagnostic::error(message)
            .of_kind(DiagnosticKind::File)
            .hinting("name a new or empty folder"))
    }
}

/// What is in a certificate that has been written.
#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub(super) script: PathBuf,
    pub sentences: usize,
    pub unchecked: Vec<String>,
    pub expensive: Vec<String>,
    /// About the writing of its files.
    pub(super) notes: Vec<Diagnostic>,
}

impl Written {
    /// What `walnut certify` prints.
    pub fn description(self, checker: Checker) -> Report {
        let mut report = Report::default();
        report.details.command = "certify".to_string();
        report.diagnostics = self.notes;
        let (name, _) = checker.name_and_title();
        let noun = if checker == Checker::Walnut {
            "sentence"
        } else {
            "theorem"
        };
        let sentences = counted(self.sentences, noun);
        report.say(format_args!("{}: {sentences}", self.script.display()));
        for item in &self.unchecked {
            report.say(format_args!("not checked: {item}"));
        }
        for item in &self.expensive {
            report.say(format_args!("expensive for {name}: {item}"));
        }
        if let Checker::Lean {
            allows_unchecked: false,
        } = checker
            && !self.unchecked.is_empty()
        {
            let error = Diagnostic::error("the project for Lean lacks some results of the script");
            let hint = "it assumes none of them; `--allow-unchecked` accepts it as it is";
            report.diagnostics.push(error.hinting(hint));
        }
        report
    }
}
