//! What the certificates for Walnut and for Lean share: their folder, and what is said of one that has been written.

use std::path::{Path, PathBuf};

use walnut_automata::meter::Meter;

use super::{Certificate, Outcome, lean, walnut};
use crate::base::diagnostic::{Diagnostic, DiagnosticKind, Result, counted};
use crate::commands::{Report, Run};

/// A certificate that is being made.
pub(crate) enum Evidence {
    Walnut(Box<Certificate>),
    Lean(Box<lean::Project>),
}

impl Evidence {
    /// Fails unless it may be written to `folder`.
    pub fn check_folder<'p>(
        &self,
        folder: &Path,
        homes: impl Iterator<Item = &'p Path>,
    ) -> Result<()> {
        match self {
            Evidence::Walnut(_) => check_folder(folder, walnut::TITLE, homes),
            Evidence::Lean(_) => check_folder(folder, lean::TITLE, homes),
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

/// Fails if `folder` holds anything but an earlier certificate, or if it is one of the `homes`
/// whose files the script reads.
fn check_folder<'p>(
    folder: &Path,
    title: &str,
    mut homes: impl Iterator<Item = &'p Path>,
) -> Result<()> {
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
        "{} is there already, and is no certificate for this checker",
        folder.display()
    );
    Err(Diagnostic::error(message)
        .of_kind(DiagnosticKind::File)
        .hinting("name a new or empty folder"))
}

/// What is in a certificate that has been written.
#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub(super) script: PathBuf,
    pub(super) is_for_lean: bool,
    pub sentences: usize,
    pub unchecked: Vec<String>,
    pub expensive: Vec<String>,
    /// About the writing of its files.
    pub(super) notes: Vec<Diagnostic>,
}

impl Written {
    /// What `walnut certify` prints.
    pub fn description(self) -> Report {
        let mut report = Report::default();
        report.details.command = "certify".to_string();
        report.diagnostics = self.notes;
        let (noun, checker) = if self.is_for_lean {
            ("theorem", "Lean")
        } else {
            ("sentence", "Walnut")
        };
        let sentences = counted(self.sentences, noun);
        report.say(format_args!("{}: {sentences}", self.script.display()));
        for item in &self.unchecked {
            report.say(format_args!("not checked: {item}"));
        }
        for item in &self.expensive {
            report.say(format_args!("expensive for {checker}: {item}"));
        }
        report
    }
}
