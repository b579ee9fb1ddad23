//! The tables of one item of the macro.

use std::sync::Arc;

use super::Session;
use super::compile::{sole_operand, statement};
use super::functions::{check_function, check_total};
use super::signature::{Subject, Variable, width_of};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::codegen::{self, Queries};
use crate::commands::{Report, Run, evaluate};
use crate::library::Item;
use crate::numeration::{Automaton, Track};
use crate::syntax::Name;

/// The sizes that a pointer can have besides 64 bits. A macro does not know that of its target.
pub const NARROW_POINTERS: [u32; 2] = [16, 32];

#[derive(Default)]
pub struct Compiled {
    pub tables: Vec<u8>,
    /// The truth of a predicate without free variables.
    pub verdict: Option<bool>,
    /// For each track, whether it has negative numbers.
    pub signed: Vec<bool>,
    /// For each of the [`NARROW_POINTERS`], why the item is wrong with it. Empty if there is no need.
    pub pointer_errors: Vec<Option<Diagnostic>>,
}

impl Session {
    /// Later commands can use the result by its `name`, unless that has another meaning.
    #[doc(hidden)]
    pub fn compile(&mut self, text: &str, subject: &Subject, name: Option<&str>) -> (Report, Option<Compiled>) {
        let mut item = Item::Failed;
        let outcome = self.perform(&statement(text), |run| {
            let automaton = automaton_of(run, subject)?;
            // A fault in its Rust types need not spoil the later items.
            item = Item::Automaton(automaton.clone());
            compile(run, &automaton, subject)
        });
        if let Some(name) = name {
            self.library.offer(subject.kind(), name, item);
        }
        outcome
    }
}

/// Rust's names have no place in the text, so an error about one is shown at all of it.
fn placed<'a>(names: impl IntoIterator<Item = &'a String>, run: &Run) -> Vec<Name> {
    let name = |text: &String| Name {
        text: text.clone(),
        span: run.statement.span,
    };
    names.into_iter().map(name).collect()
}

fn names_of(variables: &[Variable]) -> Vec<String> {
    variables.iter().map(|variable| variable.name.clone()).collect()
}

fn automaton_of(run: &Run, subject: &Subject) -> Result<Arc<Automaton>> {
    let span = run.statement.span;
    let order = match subject {
        Subject::Word => return run.word(&sole_operand(run.text(), span)?.name),
        Subject::Predicate(names) => names.as_ref().map(|names| placed(names, run)),
        Subject::Test(variables) | Subject::Function(variables) | Subject::TotalFunction(variables) => {
            Some(placed(&names_of(variables), run))
        }
    };
    Ok(evaluate(run, order.as_deref(), span)?.automaton)
}

fn compile(run: &Run, automaton: &Automaton, subject: &Subject) -> Result<Compiled> {
    let logic = run.evaluator.literal;
    let tables = match subject {
        Subject::Predicate(_) | Subject::Word => codegen::tables(automaton, Queries::All, logic)?,
        Subject::Test(variables) => codegen::tables(automaton, Queries::Single(width_of(variables)), logic)?,
        Subject::Function(variables) | Subject::TotalFunction(variables) => {
            check_function(automaton, &names_of(variables), run.meter)?;
            codegen::function_tables(automaton, width_of(variables), logic)?
        }
    };
    let mut pointer_errors = Vec::new();
    if let Subject::TotalFunction(variables) = subject {
        check_total(automaton, variables, u64::BITS, run.projector)?;
        if variables.iter().any(|variable| variable.bits.is_none()) {
            for bits in NARROW_POINTERS {
                match check_total(automaton, variables, bits, run.projector) {
                    Err(error) if error.stop().is_some() => return Err(error),
                    outcome => pointer_errors.push(outcome.err()),
                }
            }
        }
    }
    Ok(Compiled {
        tables,
        verdict: automaton.verdict(),
        signed: have_negatives(&automaton.tracks),
        pointer_errors,
    })
}

fn have_negatives(tracks: &[Track]) -> Vec<bool> {
    let systems = tracks.iter().filter_map(Track::system);
    systems.map(|system| system.has_negatives()).collect()
}
