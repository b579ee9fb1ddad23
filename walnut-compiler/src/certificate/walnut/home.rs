//! Writes a certificate as a home for Walnut: its script, the files that this reads, and a README.

use std::collections::BTreeMap;
use std::path::Path;

use walnut_automata::meter::Meter;
use walnut_automata::numeration::Automaton;

use crate::base::diagnostic::{Diagnostic, Result, counted};
use crate::certificate::files::kind_of;
use crate::certificate::steps::{Given, Step};
use crate::certificate::{Certificate, Written};
use crate::formats::{comment_line, tracks_text, write_automaton};
use crate::library::{Disk, RESULT, SCRIPTS};
use crate::syntax::ItemKind;

const SCRIPT: &str = "check.txt";
const README: &str = "README.md";
/// By this a folder is known to hold a certificate.
pub(in crate::certificate) const TITLE: &str = "# A certificate for Walnut";
/// Comments are wrapped at this column.
const COMMENT_WIDTH: usize = 110;

/// The folders of a home that hold Walnut's automata, systems and results.
fn libraries() -> impl Iterator<Item = &'static str> {
    let kinds = ItemKind::ALL.into_iter();
    let known = kinds.filter(|&kind| kind != ItemKind::Count);
    known.map(ItemKind::folder).chain([RESULT])
}

impl Certificate {
    /// Writes the home, and says what is in it. `source` is the name of the user's script.
    pub fn write(&self, folder: &Path, source: &str, meter: &Meter) -> Result<Written> {
        let mut files = BTreeMap::new();
        for step in &self.steps {
            if let Step::Given { name, given } = step {
                files.insert((kind_of_file(given).folder(), format!("{name}.txt")), given);
            }
        }
        let disk = Disk::new(vec![folder.to_path_buf()], Some(folder.to_path_buf()));
        let notes = disk.write(|batch| {
            // Walnut would read a file of an earlier certificate, such as the adder of a system.
            for subfolder in libraries() {
                for name in disk.list(subfolder).map(|name| name + ".txt") {
                    if !files.contains_key(&(subfolder, name.clone())) {
                        batch.remove(subfolder, &name);
                    }
                }
            }
            for ((subfolder, name), given) in &files {
                meter.check()?;
                batch.write(subfolder, name, &file_text(given, meter)?)?;
            }
            batch.write(SCRIPTS, SCRIPT, &self.script(source))?;
            batch.write("", README, &self.readme(source))
        })?;
        // Walnut makes none of them itself.
        for subfolder in libraries() {
            let path = folder.join(subfolder);
            std::fs::create_dir_all(&path)
                .map_err(|error| Diagnostic::io("create", &path, &error))?;
        }

        Ok(Written {
            script: folder.join(SCRIPTS).join(SCRIPT),
            sentences: self.sentences(),
            unchecked: self.remarks.unchecked.clone(),
            expensive: self.remarks.expensive.clone(),
            notes,
        })
    }

    fn sentences(&self) -> usize {
        let is_sentence = |step: &&Step| matches!(step, Step::Sentence { .. });
        self.steps.iter().filter(is_sentence).count()
    }

    fn script(&self, source: &str) -> String {
        let heading = comment_line(&format!(
            "Every sentence here prints TRUE. Together they establish the results of {source}."
        ));
        let lines: String = self.steps.iter().map(step_text).collect();
        format!("{heading}{lines}\nexit;\n")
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
            .replace("@SENTENCES@", &counted(self.sentences(), "sentence"));
        for (heading, items) in [
            (
                "Given\n\nThe results are about these files. Look at them.",
                &self.remarks.given,
            ),
            (
                "Not checked\n\nThese results of the script are taken on trust.",
                &self.remarks.unchecked,
            ),
            (
                "Expensive\n\nWalnut may need long, or much memory, for these.",
                &self.remarks.expensive,
            ),
        ] {
            if !items.is_empty() {
                text += &format!("\n## {heading}\n\n{}", block(items));
            }
        }
        text
    }
}

fn step_text(step: &Step) -> String {
    match step {
        Step::Heading(command) => format!("\n{}", wrapped_comment(&format!("=== {command}"))),
        Step::Comment(text) => wrapped_comment(text),
        Step::Given {
            name,
            given: Given::Automaton(automaton) | Given::Claim(automaton, _),
        } => wrapped_comment(&format!(
            "The file {name}.txt must have the tracks {}.",
            tracks_text(&automaton.tracks)
        )),
        Step::Given { .. } => String::new(),
        Step::Definition { name, predicate } => format!("def {name} \"{predicate}\";\n"),
        Step::Sentence { name, predicate } => format!("eval {name} \"{predicate}\";\n"),
        Step::Command(command) => format!("{command};\n"),
    }
}

fn wrapped_comment(text: &str) -> String {
    let mut lines = String::new();
    let mut line = String::new();
    for word in text.split_whitespace() {
        if !line.is_empty() && line.len() + word.len() >= COMMENT_WIDTH {
            lines += &comment_line(&line);
            line = "  ".to_string();
        }
        line += word;
        line.push(' ');
    }
    lines + &comment_line(&line)
}

fn kind_of_file(given: &Given) -> ItemKind {
    match given {
        Given::Automaton(automaton) | Given::Claim(automaton, _) => kind_of(automaton),
        Given::SystemPart(_) => ItemKind::System,
        Given::Morphism(_) => ItemKind::Morphism,
        Given::Transducer(_) => ItemKind::Transducer,
    }
}

fn file_text(given: &Given, meter: &Meter) -> Result<String> {
    match given {
        Given::Automaton(automaton) => automaton_text(automaton, meter),
        Given::Claim(automaton, meaning) => {
            Ok(comment_line(meaning) + &automaton_text(automaton, meter)?)
        }
        Given::SystemPart(automaton) => automaton_text(automaton, meter),
        Given::Morphism(morphism) => Ok(morphism.to_string()),
        Given::Transducer(transducer) => Ok(transducer.to_string()),
    }
}

fn automaton_text(automaton: &Automaton, meter: &Meter) -> Result<String> {
    let mut bytes = Vec::new();
    write_automaton(automaton, meter, &mut |blocks| {
        bytes.extend(blocks.iter().flatten());
        Ok(())
    })?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
