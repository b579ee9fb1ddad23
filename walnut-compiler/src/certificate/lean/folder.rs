//! Writes a project for `lake build`: the statement, the tables that it names, the proof, and a copy of the library.

use std::collections::BTreeMap;
use std::path::Path;

use walnut_automata::meter::Meter;

use super::Project;
use super::definitions::comment;
use crate::base::diagnostic::{Result, counted};
use crate::certificate::Written;
use crate::certificate::tuning::{
    LEAN_TRANSITIONS_PER_SECOND, PART_BYTES, PART_TRANSITIONS, SLOW_LEAN_SECONDS,
};
use crate::library::Disk;

/// By this a folder is known to hold such a project.
pub(in crate::certificate) const TITLE: &str = "# A certificate for Lean";
const STATEMENT: &str = "Statement.lean";
const PARTS: &str = "Proof";

/// A formula may nest deeply, a table is one long term, and a constant may be a high power.
const OPTIONS: &str = "set_option linter.unusedVariables false\nset_option maxRecDepth 100000\nset_option maxHeartbeats 0\nset_option exponentiation.threshold 100000\n";

impl Project {
    /// Writes the project, and says what is in it. `source` is the name of the user's script.
    pub fn write(&self, folder: &Path, source: &str, meter: &Meter) -> Result<Written> {
        let mut files = BTreeMap::from_iter(
            walnut_lean::FILES.map(|(path, text)| (path.to_string(), text.to_string())),
        );
        let parts = self.parts();
        files.insert(
            "Proof.lean".to_string(),
            format!("import {PARTS}.Part{}\n", parts.len()),
        );
        files.extend(
            (1..)
                .zip(parts)
                .map(|(number, text): (usize, _)| (format!("{PARTS}/Part{number}.lean"), text)),
        );
        files.insert("Given.lean".to_string(), self.given());
        files.insert(STATEMENT.to_string(), self.statement_file(source));
        files.insert(
            "lakefile.toml".to_string(),
            include_str!("lakefile.toml.txt").to_string(),
        );
        files.insert(
            "README.md".to_string(),
            format!("{TITLE}\n\n{}", include_str!("readme.md.txt")),
        );
        let old_parts = std::fs::read_dir(folder.join(PARTS))
            .into_iter()
            .flatten()
            .flatten();
        let old_parts =
            Vec::from_iter(old_parts.filter_map(|entry| entry.file_name().into_string().ok()));
        let notes =
            Disk::new(vec![folder.to_path_buf()], Some(folder.to_path_buf())).write(|batch| {
                let is_stale = |name: &&String| {
                    name.starts_with("Part") && !files.contains_key(&format!("{PARTS}/{name}"))
                };
                old_parts
                    .iter()
                    .filter(is_stale)
                    .for_each(|name| batch.remove(PARTS, name));
                for (path, text) in &files {
                    meter.check()?;
                    let (subfolder, name) = path.rsplit_once('/').unwrap_or(("", path));
                    batch.write(subfolder, name, text)?;
                }
                Ok(())
            })?;
        let seconds = self
            .proof
            .declarations
            .iter()
            .map(|declaration| declaration.cost)
            .sum::<usize>()
            / LEAN_TRANSITIONS_PER_SECOND;
        let expensive = (seconds >= SLOW_LEAN_SECONDS).then(|| {
            format!(
                "`lake build` may take about {}",
                counted(seconds.div_ceil(60), "minute")
            )
        });
        Ok(Written {
            script: folder.join(STATEMENT),
            sentences: self.statement.theorems.len(),
            unchecked: self.statement.unchecked.clone(),
            expensive: Vec::from_iter(expensive),
            notes,
        })
    }

    fn statement_file(&self, source: &str) -> String {
        let statement = &self.statement;
        let mut text = format!(
            "import Proof\n\n{}",
            comment(&format!(
                "The results of {source}. `lake build` checks them, and prints their axioms."
            ))
        );
        text.extend(
            statement
                .unchecked
                .iter()
                .map(|remark| comment(&format!("NOT CHECKED: {remark}"))),
        );
        // In such a section Lean compiles each definition that it can, so that a referee can try it.
        text += "\nnamespace Statement\n\nopen Walnut (System fixedPoint image least planeFixedPoint)\nopen scoped Classical\nnoncomputable section\n";
        text.extend(statement.items.iter().map(|item| format!("\n{item}")));
        text += "\n";
        text.extend(
            statement
                .theorems
                .iter()
                .map(|name| format!("#print axioms {name}\n")),
        );
        text + "\nend\nend Statement\n"
    }

    fn given(&self) -> String {
        let given = self
            .proof
            .declarations
            .iter()
            .filter(|declaration| declaration.is_given);
        let body = String::from_iter(given.map(|declaration| format!("{}\n", declaration.text)));
        format!(
            "import Walnut\n\n-- The valid strings of each system, and the automata that have no other definition.\n\n{OPTIONS}\nnamespace Given\n\nopen Walnut\n\n{body}end Given\n"
        )
    }

    /// Lean keeps a whole file in memory, so a long proof has several.
    fn parts(&self) -> Vec<String> {
        let mut bodies = vec![String::new()];
        let mut cost = 0;
        for declaration in self
            .proof
            .declarations
            .iter()
            .filter(|declaration| !declaration.is_given)
        {
            if cost > PART_TRANSITIONS || bodies[bodies.len() - 1].len() > PART_BYTES {
                bodies.push(String::new());
                cost = 0;
            }
            cost += declaration.cost;
            bodies
                .last_mut()
                .expect("there is one")
                .extend([&declaration.text, "\n"]);
        }
        let file = |(earlier, body): (usize, &String)| {
            let import = if earlier == 0 {
                "Given".to_string()
            } else {
                format!("{PARTS}.Part{earlier}")
            };
            format!(
                "import {import}\n\n{OPTIONS}\nnamespace Proof\n\nopen Walnut\nopen scoped Classical\n\n{body}end Proof\n"
            )
        };
        bodies.iter().enumerate().map(file).collect()
    }
}
