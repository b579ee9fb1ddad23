//! Certificates: a Walnut home whose script establishes the results of ours in Walnut itself.
//!
//! After each command, `commands` says the same in Walnut 7's language, which `printer` speaks.
//! Where a quantifier would be too hard for Walnut, `easing` puts a `lemma` in its place. None of
//! it is taken from the planner, which only supplies the automata that the sentences then pin down.
//! `docs/certificates.md` explains the arguments.

mod arithmetic;
mod block;
mod commands;
mod easing;
mod files;
mod given;
mod lemma;
mod printer;
mod range;
mod reprint;
mod results;
mod sums;
mod sweep;
mod trial;
mod well_formed;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

pub(crate) use commands::Outcome;

use crate::base::diagnostic::{Diagnostic, Result, counted};
use crate::commands::{Report, Run};
use crate::formats::comment_line;
use crate::library::{Disk, RESULT, SCRIPTS};
use crate::syntax::ItemKind;

const SCRIPT: &str = "check.txt";
const README: &str = "README.md";
/// By this a folder is known to hold a certificate.
const TITLE: &str = "# A certificate for Walnut";
/// Comments are wrapped at this column.
const COMMENT_WIDTH: usize = 110;

#[derive(Clone, Default)]
pub(crate) struct Certificate {
    script: String,
    sentences: usize,
    /// By folder and name.
    files: BTreeMap<(&'static str, String), std::sync::Arc<str>>,
    /// The names that Walnut will know by now.
    known: BTreeSet<(ItemKind, String)>,
    /// The names that have been made up, in lower case.
    made_up: BTreeSet<String>,
    /// The lemmas that still hold, each by its statement.
    lemmas: BTreeMap<String, lemma::Lemma>,
    lemmas_so_far: usize,
    /// The names of the automata that several sentences share, each by its purpose.
    helpers: BTreeMap<String, String>,
    /// The predicates that were defined without a quantifier.
    definitions: BTreeMap<String, results::Definition>,
    /// What the script reads, and so does not prove.
    given: Vec<String>,
    unchecked: Vec<String>,
    expensive: Vec<String>,
}

/// Adds one command to a certificate.
struct Certifier<'a> {
    run: &'a Run<'a>,
    certificate: &'a mut Certificate,
    /// Whether a line of the certificate has come out otherwise than the script's own result.
    has_disagreement: bool,
}

/// The folders of a home that hold Walnut's automata, systems and results.
fn libraries() -> impl Iterator<Item = &'static str> {
    let kinds = ItemKind::ALL.into_iter();
    let known = kinds.filter(|&kind| kind != ItemKind::Count);
    known.map(ItemKind::folder).chain([RESULT])
}

impl Certificate {
    fn comment(&mut self, text: &str) {
        let mut line = String::new();
        for word in text.split_whitespace() {
            if !line.is_empty() && line.len() + word.len() >= COMMENT_WIDTH {
                self.script += &comment_line(&line);
                line = "  ".to_string();
            }
            line += word;
            line.push(' ');
        }
        self.script += &comment_line(&line);
    }

    fn command(&mut self, command: &str) {
        self.script += command;
        self.script += ";\n";
    }

    /// Fails if `folder` holds anything but an earlier certificate, or if it is one of the `homes`
    /// whose files the script reads.
    pub fn check_folder<'p>(
        folder: &Path,
        mut homes: impl Iterator<Item = &'p Path>,
    ) -> Result<()> {
        let real_path = |path: &Path| std::fs::canonicalize(path.join(".")).ok();
        let readme = std::fs::read_to_string(folder.join(README));
        let is_certificate = readme.is_ok_and(|text| text.starts_with(TITLE));
        if is_certificate && homes.any(|home| real_path(home) == real_path(folder)) {
            let message = format!(
                "{} is the home, whose files would be replaced",
                folder.display()
            );
            return Err(Diagnostic::error(message).hinting("name another folder"));
        }
        let is_free = match std::fs::read_dir(folder) {
            Ok(mut entries) => entries.next().is_none(),
            Err(_) => !folder.exists(),
        };
        if is_free || is_certificate {
            return Ok(());
        }
        let message = format!(
            "{} is there already, and is no certificate",
            folder.display()
        );
        Err(Diagnostic::error(message).hinting("name a new or empty folder"))
    }

    /// Writes the home, and says what is in it.
    pub fn write(&self, folder: &Path, source: &str) -> Result<Report> {
        let disk = Disk::new(vec![folder.to_path_buf()], Some(folder.to_path_buf()));
        let heading = comment_line(&format!(
            "Every sentence here prints TRUE. Together they establish the results of {source}."
        ));
        let notes = disk.write(|batch| {
            // Walnut would read a file of an earlier certificate, such as the adder of a system.
            for subfolder in libraries() {
                for name in disk.list(subfolder).map(|name| name + ".txt") {
                    if !self.files.contains_key(&(subfolder, name.clone())) {
                        batch.remove(subfolder, &name);
                    }
                }
            }
            for ((subfolder, name), text) in &self.files {
                batch.write(subfolder, name, text)?;
            }
            batch.write(
                SCRIPTS,
                SCRIPT,
                &format!("{heading}{}\nexit;\n", self.script),
            )?;
            batch.write("", README, &self.readme(source))
        })?;
        // Walnut makes none of them itself.
        for subfolder in libraries() {
            let path = folder.join(subfolder);
            std::fs::create_dir_all(&path)
                .map_err(|error| Diagnostic::io("create", &path, &error))?;
        }

        let mut report = Report::default();
        report.details.command = "certify".to_string();
        report.diagnostics = notes;
        let script = folder.join(SCRIPTS).join(SCRIPT);
        report.say(format_args!(
            "{}: {}",
            script.display(),
            counted(self.sentences, "sentence")
        ));
        for item in &self.unchecked {
            report.say(format_args!("not checked: {item}"));
        }
        for item in &self.expensive {
            report.say(format_args!("expensive for Walnut: {item}"));
        }
        Ok(report)
    }

    fn readme(&self, source: &str) -> String {
        // Indented lines are shown as they are, whatever the user has written.
        let block = |items: &[String]| -> String {
            items
                .iter()
                .map(|item| format!("   {}", &comment_line(item)[1..]))
                .collect()
        };
        let mut text = format!(
            "{TITLE}\n\nIt is for this script:\n\n{}\n",
            block(&[source.to_string()])
        );
        text += &include_str!("readme.md.txt")
            .replace("@SENTENCES@", &counted(self.sentences, "sentence"));
        for (heading, items) in [
            (
                "Given\n\nThe results are about these files. Look at them.",
                &self.given,
            ),
            (
                "Not checked\n\nThese results of the script are taken on trust.",
                &self.unchecked,
            ),
            (
                "Expensive\n\nWalnut may need long, or much memory, for these.",
                &self.expensive,
            ),
        ] {
            if !items.is_empty() {
                text += &format!("\n## {heading}\n\n{}", block(items));
            }
        }
        text
    }
}
