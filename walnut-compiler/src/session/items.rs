//! The tables of one item of the macro.

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_bigint::BigInt;
use walnut_automata::numeration::{Automaton, Track};

use super::Session;
use super::compile::{placed, sole_operand, statement};
use super::functions::{check_plain_function, check_total, graphs_of_results};
use super::plain_arithmetic::PlainArithmetic;
use super::signature::{Signature, Subject, Variable, names_of, width_of};
use crate::algorithms::functions::{Gap, first_gap};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::codegen::{self, Program, Queries, TableSize};
use crate::commands::{Report, Run, evaluate, solutions};
use crate::library::Item;
use crate::logic::{Formula, FormulaKind, Piece, Variables};

/// The sizes that a pointer can have besides 64 bits. A macro does not know that of its target.
pub const NARROW_POINTERS: [u32; 2] = [16, 32];

/// How the local names in [`Compiled::arithmetic`] begin. Hygiene does not hide the user's constants
/// from a pattern, hence the unlikely name.
pub const LOCAL_PREFIX: &str = "__walnut_";

#[derive(Default)]
pub struct Compiled {
    pub tables: Vec<u8>,
    /// In place of tables, the body of a Rust block. It reads the locals `argument_0` and so on, and
    /// gives a tuple of whether the predicate holds and of each result. In it, `usize` is `u64`.
    pub arithmetic: String,
    /// The truth of a predicate without free variables.
    pub verdict: Option<bool>,
    /// For each track, whether it has negative numbers.
    pub signed: Vec<bool>,
    /// Whether its Rust types have made `msd_neg_2` the default system.
    pub has_signed_default: bool,
    /// What the runtime's type needs to know besides the number of tracks. For a function, whose
    /// results each have tables of their own, the length of those.
    pub sizes: Vec<usize>,
    /// For each of the [`NARROW_POINTERS`], why the item is wrong with it. Empty if there is no
    /// need.
    pub pointer_errors: Vec<Option<Diagnostic>>,
}

pub(super) struct Attempt {
    pub report: Report,
    pub compiled: Option<Compiled>,
    /// What later commands find under its name.
    pub item: Item,
    /// Whether the predicate binds a variable, whose range then depends on the default system.
    pub has_quantifier: bool,
}

impl Session {
    /// Later commands can use the result by its `name`, unless that has another meaning.
    pub(super) fn compile_item(
        &mut self,
        text: &str,
        subject: &Subject,
        name: Option<&str>,
    ) -> (Report, Option<Compiled>) {
        let Attempt {
            report,
            compiled,
            item,
            ..
        } = self.attempt_with_signs(text, subject);
        if let Some(name) = name {
            self.library.offer(subject.kind(), name, item);
        }
        (report, compiled)
    }

    /// Compiles an item in the default system that is set.
    pub(super) fn attempt(&mut self, text: &str, subject: &Subject) -> Attempt {
        let mut attempt = Attempt::failed(Report::default());
        let size = self.settings.table_size;
        (attempt.report, attempt.compiled) = self.perform(&statement(text), |run| {
            compile(run, subject, size, &mut attempt)
        });
        attempt
    }
}

impl Attempt {
    pub fn failed(report: Report) -> Attempt {
        Attempt {
            report,
            compiled: None,
            item: Item::Failed,
            has_quantifier: false,
        }
    }
}

/// Sets the `item` of the attempt as soon as that is known, so that a fault in its Rust types spoils no
/// later item.
fn compile(
    run: &Run,
    subject: &Subject,
    size: TableSize,
    attempt: &mut Attempt,
) -> Result<Compiled> {
    let span = run.statement.span;
    if let Some(compiled) = compile_without_automaton(run, subject, &mut attempt.item)? {
        return Ok(compiled);
    }
    let mut predicate = |names: Option<&[String]>| -> Result<Arc<Automaton>> {
        let order = names.map(|names| placed(names, run));
        let evaluated = evaluate(run, order.as_deref(), span)?;
        attempt.has_quantifier = has_written_quantifier(&evaluated.formula, run.variables);
        Ok(evaluated.automaton)
    };
    let automaton = match subject {
        Subject::Count(variables) => return compile_count(run, variables, &mut attempt.item),
        Subject::Word => run.word(&sole_operand(run.text(), span)?.name)?,
        Subject::Predicate(names) => predicate(names.as_deref())?,
        Subject::Test(variables) => predicate(Some(&names_of(variables)))?,
        Subject::Function(signature) => predicate(Some(&names_of(&signature.variables())))?,
    };
    attempt.item = Item::Automaton(automaton.clone());
    compile_automaton(run, &automaton, subject, size)
}

/// `None` unless it is a `fn` of plain arithmetic whose automaton takes long to build.
fn compile_without_automaton(
    run: &Run,
    subject: &Subject,
    item: &mut Item,
) -> Result<Option<Compiled>> {
    let (variables, results) = match subject {
        Subject::Test(variables) => (variables.clone(), 0),
        Subject::Function(signature) => (signature.variables(), signature.results.len()),
        _ => return Ok(None),
    };
    let typed = |place: usize, track: &Track| {
        let mut kind = variables[place].machine_type(u64::BITS);
        // A signed parameter in a natural system is refused later, which needs no automaton either.
        if place < variables.len() - results {
            kind.is_signed &= track.system().is_some_and(|system| system.has_negatives());
        }
        kind
    };
    let names = names_of(&variables);
    let Some(plain) = PlainArithmetic::of(run, run.statement.span, (&names, results), typed)?
    else {
        return Ok(None);
    };
    let Some(arithmetic) = plain.program.as_rust(LOCAL_PREFIX) else {
        return Ok(None);
    };
    check_plain_function(run, &plain, results)?;
    let pointer_errors = match subject {
        Subject::Function(signature) if signature.is_total => {
            let first_result = signature.parameters.len();
            check_total_on_targets(signature, |result, ranges| {
                plain.first_gap(run, first_result + result, ranges)
            })
        }
        _ => Ok(Vec::new()),
    };
    let signed = have_negatives(&plain.unbuilt.tracks);
    *item = Item::Unbuilt(Arc::new(plain.unbuilt));
    Ok(Some(Compiled {
        arithmetic,
        signed,
        pointer_errors: pointer_errors?,
        ..Compiled::default()
    }))
}

/// The hidden variable of a term such as `abs(x)` has no name, and does not count.
fn has_written_quantifier(formula: &Formula, variables: &Variables) -> bool {
    let mut has_one = false;
    formula.visit(&mut |piece| {
        if let Piece::Formula(formula) = piece
            && let FormulaKind::Quantified(_, bound, _) = &formula.kind
        {
            has_one |= bound.iter().any(|&each| variables.name(each).is_some());
        }
    });
    has_one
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

fn compile_automaton(
    run: &Run,
    automaton: &Arc<Automaton>,
    subject: &Subject,
    size: TableSize,
) -> Result<Compiled> {
    let queries = match subject {
        Subject::Function(signature) => return compile_function(run, automaton, signature, size),
        Subject::Test(variables) => {
            if let Some(arithmetic) = arithmetic(run, automaton, variables, 0)? {
                return compile_arithmetic_test(run, automaton, arithmetic, size);
            }
            Queries::Single(width_of(variables))
        }
        _ => Queries::All,
    };
    Ok(Compiled {
        tables: codegen::tables(automaton, queries, size, run.evaluator.literal)?,
        verdict: automaton.verdict(),
        signed: have_negatives(&automaton.tracks),
        ..Compiled::default()
    })
}

/// The [`arithmetic`](Compiled::arithmetic) of the item, if it is no more than that.
fn arithmetic(
    run: &Run,
    graph: &Automaton,
    variables: &[Variable],
    results: usize,
) -> Result<Option<String>> {
    let typed = variables
        .iter()
        .map(|variable| (variable.name.as_str(), variable.machine_type(u64::BITS)));
    let typed: Vec<_> = typed.collect();
    let predicate = (run.text(), run.statement.span);
    let program = Program::new(run.lowerer(), predicate, &graph.tracks, &typed, results)?;
    Ok(program.and_then(|program| program.as_rust(LOCAL_PREFIX)))
}

/// A shortcut takes one remainder where the arithmetic may take several, but it has a table.
fn compile_arithmetic_test(
    run: &Run,
    automaton: &Automaton,
    arithmetic: String,
    size: TableSize,
) -> Result<Compiled> {
    let mut compiled = Compiled {
        signed: have_negatives(&automaton.tracks),
        ..Compiled::default()
    };
    if size == TableSize::Fast
        && let Some(tables) = codegen::shortcut_tables(automaton, run.evaluator.literal)?
    {
        compiled.tables = tables;
    } else {
        compiled.arithmetic = arithmetic;
    }
    Ok(compiled)
}

fn compile_function(
    run: &Run,
    graph: &Arc<Automaton>,
    signature: &Signature,
    size: TableSize,
) -> Result<Compiled> {
    let names = names_of(&signature.variables());
    let graphs = graphs_of_results(graph, &names, signature.results.len(), run.projector)?;
    let mut compiled = Compiled {
        signed: have_negatives(&graph.tracks),
        ..Compiled::default()
    };
    if let Some(arithmetic) = arithmetic(run, graph, &signature.variables(), graphs.len())? {
        compiled.arithmetic = arithmetic;
    } else {
        for (graph, result) in graphs.iter().zip(&signature.results) {
            let width = width_of(&signature.variables_with(result));
            let tables = codegen::function_tables(graph, width, size, run.evaluator.literal)?;
            compiled.sizes.push(tables.len());
            compiled.tables.extend(tables);
        }
    }
    if signature.is_total {
        compiled.pointer_errors = check_total_on_targets(signature, |result, ranges| {
            Ok(first_gap(&graphs[result], ranges, run.projector)?)
        })?;
    }
    Ok(compiled)
}

/// Fails unless the function is total where pointers have 64 bits. Returns its
/// [`pointer_errors`](Compiled::pointer_errors). `first_gap` looks for a fault in the result of an
/// index, given the ranges of the parameters and of that result.
fn check_total_on_targets(
    signature: &Signature,
    first_gap: impl Fn(usize, &[RangeInclusive<BigInt>]) -> Result<Option<Gap>>,
) -> Result<Vec<Option<Diagnostic>>> {
    let check = |pointer_bits| -> Result<()> {
        for (index, result) in signature.results.iter().enumerate() {
            let variables = signature.variables_with(result);
            check_total(&variables, pointer_bits, |ranges| first_gap(index, ranges))?;
        }
        Ok(())
    };
    check(u64::BITS)?;
    let mut errors = Vec::new();
    let variables = signature.variables();
    if variables.iter().any(|variable| variable.bits.is_none()) {
        for bits in NARROW_POINTERS {
            match check(bits) {
                Err(error) if error.stop().is_some() => return Err(error),
                outcome => errors.push(outcome.err()),
            }
        }
    }
    Ok(errors)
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
        let subject = Subject::Function(Signature {
            parameters: vec![variable("n", Some(16))],
            results: vec![variable("m", None)],
            is_total: true,
        });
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
