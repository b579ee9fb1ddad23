//! Certificates for Lean 4: a statement about `Nat`, and a proof that its kernel checks. `docs/lean.md` describes them.
//!
//! | File | Job |
//! |---|---|
//! | `commands`, `definitions` | What each command adds to the statement, and the words and predicates that it needs |
//! | `translation`, `syntax`, `printer`, `symbols` | Formulas as Lean reads them, and their names. A referee checks only their output. |
//! | `blocks`, `lemmas`, `choosing` | Make quantifiers cheap |
//! | `prover`, `atoms`, `systems`, `words` | Reduce a formula to products and projections, with a theorem for each step |
//! | `checks`, `tables`, `packing` | The automata and the witnesses of those steps |
//! | `folder` | Writes the project |

mod atoms;
mod blocks;
mod checks;
mod choosing;
mod commands;
mod definitions;
mod folder;
mod lemmas;
mod packing;
mod printer;
mod prover;
mod symbols;
mod syntax;
mod systems;
mod tables;
mod translation;
mod words;

use std::sync::Arc;

pub(super) use folder::TITLE;
use prover::{Checkpoint, Proof, Prover};
use rustc_hash::FxHashMap;
use syntax::SystemId;
use walnut_automata::automata::Dfa;

use super::Outcome;
use crate::base::diagnostic::{Result, abridged};
use crate::commands::Run;
use crate::syntax::ItemKind;

#[derive(Default)]
pub(crate) struct Project {
    proof: Proof,
    statement: Statement,
}

/// What a referee reads.
#[derive(Default)]
struct Statement {
    /// Its definitions and theorems, each with its comment.
    items: Vec<String>,
    theorems: Vec<String>,
    /// The results of the script that it does not have.
    unchecked: Vec<String>,
    known: Vec<Known>,
    /// The predicates that it shows to be functions.
    functions: Vec<syntax::PredicateId>,
    /// For a name whose result Lean has no definition of, the command that made it.
    untranslated: FxHashMap<(ItemKind, String), String>,
}

/// A word or a predicate of the script that the statement has.
struct Known {
    kind: ItemKind,
    name: String,
    dfa: Arc<Dfa>,
    systems: Vec<SystemId>,
    /// Its place among the words, or the predicates.
    symbol: usize,
}

/// Adds one command to a project.
struct Writer<'a> {
    prover: Prover<'a>,
    statement: &'a mut Statement,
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
        };
        writer.prover.start();
        let written = abridged(run.written());
        for definition in outcome.definitions {
            writer
                .statement
                .untranslated
                .remove(&(definition.kind, definition.name.clone()));
        }
        if let Err(reason) = writer.attempt(|writer| writer.command(outcome))? {
            writer
                .statement
                .unchecked
                .push(format!("`{written}`: {reason}"));
        }
        for definition in outcome.definitions {
            writer
                .statement
                .untranslated
                .insert((definition.kind, definition.name.clone()), written.clone());
        }
        Ok(())
    }
}

impl Writer<'_> {
    /// If `work` fails other than by a budget, all that it has added is taken back, and the reason is returned.
    fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<std::result::Result<T, String>> {
        let checkpoint: Checkpoint = self.prover.proof.checkpoint();
        let Statement {
            items,
            theorems,
            unchecked,
            known,
            functions,
            ..
        } = &self.statement;
        let lengths = [
            items.len(),
            theorems.len(),
            unchecked.len(),
            known.len(),
            functions.len(),
        ];
        match work(self) {
            Err(error) if error.stop().is_none() => {
                self.prover.proof.restore(&checkpoint);
                let Statement {
                    items,
                    theorems,
                    unchecked,
                    known,
                    functions,
                    ..
                } = &mut self.statement;
                items.truncate(lengths[0]);
                theorems.truncate(lengths[1]);
                unchecked.truncate(lengths[2]);
                known.truncate(lengths[3]);
                functions.truncate(lengths[4]);
                Ok(Err(error.message().to_string()))
            }
            other => other.map(Ok),
        }
    }
}
