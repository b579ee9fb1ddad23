//! Certificates for Lean 4: a statement about `Nat`, and a proof that its kernel checks. `docs/lean.md` describes them.
//!
//! | File | Job |
//! |---|---|
//! | `commands`, `word_commands`, `definitions`, `statement` | What each command adds to the statement, and the words and predicates that it needs |
//! | `syntax`, `terms`, `printer`, `symbols` | Formulas as Lean reads them, and their names |
//! | `translation`, `values`, `guards` | Make such a formula of a predicate. A referee checks their output. |
//! | `expansion`, `integers` | Write out `if`, `min`, `max` and `abs` |
//! | `blocks`, `lemmas`, `linear`, `choosing` | Make quantifiers cheap |
//! | `prover`, `atoms`, `systems`, `words`, `morphisms` | Reduce a formula to products and projections, with a theorem for each step |
//! | `checks`, `tables`, `packing` | The automata and the witnesses of those steps |
//! | `folder` | Writes the project |

mod atoms;
mod blocks;
mod checks;
mod choosing;
mod commands;
mod definitions;
mod expansion;
mod folder;
mod guards;
mod integers;
mod lemmas;
mod linear;
mod morphisms;
mod packing;
mod printer;
mod prover;
mod statement;
mod symbols;
mod syntax;
mod systems;
mod tables;
mod terms;
mod translation;
mod values;
mod word_commands;
mod words;

pub(super) use folder::TITLE;
use printer::Names;
use prover::{Proof, Prover};
use statement::{Origin, Statement};
use syntax::Formula;

use super::Outcome;
use crate::base::diagnostic::{Result, abridged};
use crate::commands::Run;
use crate::syntax::ItemKind;
use crate::syntax::command::Command;

const NO_COUNTS: &str = "it has a count, and the library has no linear algebra";

#[derive(Default)]
pub(crate) struct Project {
    proof: Proof,
    statement: Statement,
}

/// Adds one command to a project.
struct Writer<'a> {
    prover: Prover<'a>,
    statement: &'a mut Statement,
    /// The sentence that the command saves, with its name. That name has its earlier meaning until the command ends.
    saved: Option<(String, (Formula, Names))>,
}

impl Project {
    /// Adds the command of `run`, which has succeeded.
    pub fn add(&mut self, run: &Run, outcome: &Outcome) -> Result<()> {
        let mut writer = Writer {
            prover: Prover {
                run,
                proof: &mut self.proof,
            },
            statement: &mut self.statement,
            saved: None,
        };
        writer.prover.start();
        let written = abridged(run.written());
        let start = writer.statement.checkpoint();
        let refusal = writer.attempt(|writer| writer.command(outcome))?.err();
        // A guess is no result, so its table is all that there is to say.
        let needs_remark = refusal.is_none() && !matches!(outcome.command, Command::Guess { .. });
        let statement = writer.statement;
        statement.forget_earlier(outcome.definitions, &start);
        statement
            .unchecked
            .extend(refusal.map(|reason| format!("`{written}`: {reason}")));
        for definition in outcome.definitions {
            if definition.kind == ItemKind::Automaton {
                statement.sentences.remove(&definition.name);
            }
            let origin = Origin {
                command: written.clone(),
                needs_remark,
            };
            statement
                .untranslated
                .insert((definition.kind, definition.name.clone()), origin);
        }
        statement.sentences.extend(writer.saved);
        Ok(())
    }
}

impl Writer<'_> {
    /// If `work` fails other than by a budget, all that it has added is taken back, and the reason is returned.
    fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<std::result::Result<T, String>> {
        let (proof, statement) = (self.prover.proof.checkpoint(), self.statement.checkpoint());
        match work(self) {
            Err(error) if error.stop().is_none() => {
                self.prover.proof.restore(&proof);
                self.statement.restore(&statement);
                Ok(Err(error.message().to_string()))
            }
            other => other.map(Ok),
        }
    }
}
