//! The tables of one item of the macro.

use std::sync::Arc;

use walnut_automata::numeration::{Automaton, Track};

use super::Session;
use super::compile::{placed, sole_operand, statement};
use super::functions::{check_function, check_total};
use super::signature::{Subject, Variable, names_of, width_of};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::codegen::{self, Queries};
use crate::commands::{Report, Run, evaluate, solutions};
use crate::library::Item;

/// The sizes that a pointer can have besides 64 bits. A macro does not know that of its target.
pub const NARROW_POINTERS: [u32; 2] = [16, 32];

#[derive(Default)]
pub struct Compiled {
    pub tables: Vec<u8>,
    /// The truth of a predicate without free variables.
    pub verdict: Option<bool>,
    /// For each track, whether it has negative numbers.
    pub signed: Vec<bool>,
    /// What the runtime's type needs to know besides the number of tracks.
    pub sizes: Vec<usize>,
    /// For each of the [`NARROW_POINTERS`], why the item is wrong with it. Empty if there is no
    /// need.
    pub pointer_errors: Vec<Option<Diagnostic>>,
}

impl Session {
    /// Later commands can use the result by its `name`, unless that has another meaning.
    pub(super) fn compile_item(
        &mut self,
        text: &str,
        subject: &Subject,
        name: Option<&str>,
    ) -> (Report, Option<Compiled>) {
        let mut item = Item::Failed;
        let outcome = self.perform(&statement(text), |run| compile(run, subject, &mut item));
        if let Some(name) = name {
            self.library.offer(subject.kind(), name, item);
        }
        outcome
    }
}

/// Sets `item` as soon as that is known, so that a fault in its Rust types spoils no later item.
fn compile(run: &Run, subject: &Subject, item: &mut Item) -> Result<Compiled> {
    let span = run.statement.span;
    let predicate = |names: Option<&[String]>| {
        let order = names.map(|names| placed(names, run));
        evaluate(run, order.as_deref(), span).map(|evaluated| evaluated.automaton)
    };
    let automaton = match subject {
        Subject::Count(variables) => return compile_count(run, variables, item),
        Subject::Word => run.word(&sole_operand(run.text(), span)?.name)?,
        Subject::Predicate(names) => predicate(names.as_deref())?,
        Subject::Test(variables)
        | Subject::Function(variables)
        | Subject::TotalFunction(variables) => predicate(Some(&names_of(variables)))?,
    };
    *item = Item::Automaton(automaton.clone());
    compile_automaton(run, &automaton, subject)
}

fn compile_count(run: &Run, parameters: &[Variable], item: &mut Item) -> Result<Compiled> {
    let names = placed(&names_of(parameters), run);
    let count = Arc::new(solutions(run, &names, run.statement.span)?);
    *item = Item::Count(count.clone());
    let (tables, limbs) = codegen::count_tables(&count, width_of(parameters), run.meter)?;
    Ok(Compiled {
        tables,
        signed: have_negatives(&count.tracks),
        sizes: vec![count.rank(), limbs],
        ..Compiled::default()
    })
}

fn compile_automaton(run: &Run, automaton: &Automaton, subject: &Subject) -> Result<Compiled> {
    let logic = run.evaluator.literal;
    let tables = match subject {
        Subject::Test(variables) => {
            codegen::tables(automaton, Queries::Single(width_of(variables)), logic)?
        }
        Subject::Function(variables) | Subject::TotalFunction(variables) => {
            check_function(automaton, &names_of(variables), run.meter)?;
            codegen::function_tables(automaton, width_of(variables), logic)?
        }
        _ => codegen::tables(automaton, Queries::All, logic)?,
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
        sizes: Vec::new(),
        pointer_errors,
    })
}

fn have_negatives(tracks: &[Track]) -> Vec<bool> {
    let systems = tracks.iter().filter_map(Track::system);
    systems.map(|system| system.has_negatives()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_result_that_fits_only_wide_pointers_is_an_error_on_narrow_ones() {
        let variable = |name: &str, bits| Variable {
            name: name.to_string(),
            is_signed: false,
            bits,
        };
        let subject = Subject::TotalFunction(vec![variable("n", Some(16)), variable("m", None)]);
        let (_, compiled) = Session::default().compile_item("m = 2*n", &subject, None);
        let errors = compiled.unwrap().pointer_errors;
        let messages: Vec<_> = errors
            .iter()
            .map(|error| error.as_ref().map(Diagnostic::message))
            .collect();
        let on_16_bits = "at n = 32768 the result m = 65536 does not fit `usize`";
        assert_eq!(messages, [Some(on_16_bits), None]);
    }
}
