//! Generates the body of a predicate or a word that runs its automaton, one chunk at a lookup.
//!
//! The generated code is a loop around `state = NEXT[symbol][state]`, followed by a lookup of the
//! answer in the last state. The table is that of `plan/stride.rs`. If every base is a positive
//! power of two, shifts and masks usually give each symbol inside the loop. Otherwise the code from
//! `splitting` first fills an array with the symbols.

use walnut_automata::automata::Label;
use walnut_automata::narrowing::narrow;
use walnut_automata::numeration::letter_of;
use walnut_runtime::internal::{Chunking, Width};

use super::code::{Code, Layout, Table};
use super::splitting::split;
use super::syntax::{Mutability, Order, Type, Variable};
use crate::codegen::machine::Machine;
use crate::codegen::plan::{Chunkers, Stride};

/// What a function of this `output` type gives for a label.
pub(super) fn answer(code: &Code, output: Type, label: Label) -> String {
    match output {
        Type::MaybeLetter => code.syntax.maybe_letter(letter_of(label)),
        // Only invalid digits lead to a state without a letter.
        Type::Letter => code.syntax.letter(letter_of(label).unwrap_or(0)),
        _ => (label != 0).to_string(),
    }
}

pub(super) fn answers(code: &mut Code, layout: Layout, output: Type, labels: &[Label]) -> Table {
    let entries: Vec<String> = labels
        .iter()
        .map(|&label| answer(code, output, label))
        .collect();
    code.table(layout, output, &entries)
}

pub(super) fn walk(
    code: &mut Code,
    machine: &Machine,
    stride: &Stride,
    arguments: &[Variable],
    output: Type,
) {
    let chunkers = &stride.chunkers;
    let places = chunkers.places(Width::Bits64);
    if places == 0 {
        for argument in arguments {
            code.line(code.syntax.ignore(&argument.name));
        }
        return code.line(code.syntax.give(&answer(code, output, machine.labels[0])));
    }

    let cells = if stride.next.is_empty() {
        &machine.next
    } else {
        &stride.next
    };
    let layout = Layout {
        suffix: "next",
        comment: "For each tuple of chunks, the next state from each state of the minimal automaton.",
        dimensions: &[cells.len() / machine.states(), machine.states()],
    };
    let next = code.numbers(layout, cells);
    let step = |code: &mut Code, symbol: &str| {
        code.assign("state", &code.look_up(&next, &[symbol, "state"]));
        if stride.first_sink < machine.states() {
            code.comment("These states never leave themselves.");
            code.when(
                &format!("state >= {}", code.number(stride.first_sink)),
                "break;",
            );
        }
    };

    let order = Order::beginning_low(machine.reads_lsd);
    if let Some(symbol) = symbol_by_shifts(code, chunkers, arguments) {
        code.variable("state", Type::Index, "0");
        code.for_places(0..places, order, |code| {
            code.constant("symbol", Type::Index, &symbol);
            step(code, "symbol");
        });
    } else {
        split(code, chunkers, &machine.codecs, arguments);
        code.variable("state", Type::Index, "0");
        code.for_symbols((places, order), Mutability::Constant, false, step);
    }

    let layout = Layout {
        suffix: "output",
        comment: "The answer in each state.",
        dimensions: &[machine.states()],
    };
    let outputs = answers(code, layout, output, &machine.labels);
    code.line(code.syntax.give(&outputs.at(&["state"])));
}

/// The expression for the tuple of chunks at `place`, if shifts of less than 64 bits can reach all
/// the chunks.
fn symbol_by_shifts(code: &Code, chunkers: &Chunkers, arguments: &[Variable]) -> Option<String> {
    let highest_place = narrow::<u32>(chunkers.places(Width::Bits64)) - 1;
    let mut terms = Vec::new();
    let mut weight = 1;
    for (chunker, Variable { name, .. }) in chunkers.by_track.iter().zip(arguments).rev() {
        let bits = chunker.radix().ilog2();
        if chunker.chunking != Chunking::Bits
            || chunker.is_signed
            || bits * highest_place >= u64::BITS
        {
            return None;
        }
        let shift = match bits {
            1 => "place".to_string(),
            _ => format!("({bits} * place)"),
        };
        let masked = format!("({name} >> {shift}) & {}", code.number(chunker.radix() - 1));
        let chunk = code.syntax.convert(&masked, Type::U64, Type::Index);
        terms.push(match weight {
            1 => chunk,
            _ => format!("{} * {chunk}", code.number(weight)),
        });
        weight *= chunker.radix();
    }
    terms.reverse();
    Some(terms.join(" + "))
}
