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

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::base::diagnostic::{Diagnostic, Result, counted};
use crate::commands::{Report, Run};
use crate::formats::comment_line;
use crate::library::{Disk, RESULT, SCRIPTS};
use crate::syntax::ItemKind;
pub(crate) use commands::Outcome;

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

    /// Fails if `folder` holds anything but an earlier certificate.
    pub fn check_folder(folder: &Path) -> Result<()> {
        let is_free = match std::fs::read_dir(folder) {
            Ok(mut entries) => entries.next().is_none(),
            Err(_) => !folder.exists(),
        };
        let readme = std::fs::read_to_string(folder.join(README));
        if is_free || readme.is_ok_and(|text| text.starts_with(TITLE)) {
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
        let libraries = ItemKind::ALL
            .into_iter()
            .filter(|&kind| kind != ItemKind::Count);
        for subfolder in libraries.map(ItemKind::folder).chain([RESULT]) {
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
