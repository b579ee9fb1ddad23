//! Writes the tables that `walnut-runtime` reads, as one string of bytes for each item.
//!
//! The runtime's `layout.rs` defines the format, and the names of its sections are used here. A
//! predicate or a word has four sections: its machine, its `shortcut` if it has one, its stride,
//! and what the queries in numerical order need, which `ordered` writes. A function has a
//! bimachine, and a count has `matrices`.

mod counts;
mod matrices;
mod ordered;
mod reorder;
mod shortcut;

pub(crate) use matrices::count_tables;
use walnut_automata::numeration::Automaton;
use walnut_runtime::internal::{OrderedSource, Width};

use super::machine::Machine;
use super::plan::{Bimachine, Chunkers, Stride, TableSize};
use super::shortcut::Shortcut;
use super::writer::Writer;
use crate::base::diagnostic::Result;
use crate::logic::Literal;

/// What the tables must be able to answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Queries {
    /// Only the answer at a given input of this width.
    Single(Width),
    /// Iteration and counting too, and single inputs of either width.
    All,
}

/// The tables of a predicate or word.
pub(crate) fn tables(
    automaton: &Automaton,
    queries: Queries,
    size: TableSize,
    logic: Literal,
) -> Result<Vec<u8>> {
    let meter = logic.operations.meter();
    let machine = Machine::on_numbers(automaton, meter)?;
    let found = Shortcut::find(automaton, &machine, size, logic)?;
    let mut writer = Writer::default();
    let Queries::Single(width) = queries else {
        writer.machine(&machine);
        shortcut::write(&mut writer, found.as_ref());
        writer.stride(&Stride::new(&machine, Width::Bits128, size, meter)?);
        ordered::write(&mut writer, automaton, &machine, logic)?;
        return Ok(writer.into_bytes());
    };
    if let Some(found) = found.as_ref().filter(|found| found.least == 0) {
        return Ok(only_shortcut(&machine, found));
    }
    // A binary keeps all of a byte string if it reads any, so what is never read is left out.
    let stride = Stride::new(&machine, width, size, meter)?;
    let next: &[_] = if stride.next.is_empty() {
        &machine.next
    } else {
        &[]
    };
    writer.machine_with(&machine, next, &machine.labels);
    shortcut::write(&mut writer, found.as_ref());
    writer.stride(&stride);
    writer.number(OrderedSource::Absent as usize);
    Ok(writer.into_bytes())
}

/// The tables for single queries, if a shortcut answers them all.
pub(crate) fn shortcut_tables(automaton: &Automaton, logic: Literal) -> Result<Option<Vec<u8>>> {
    let machine = Machine::on_numbers(automaton, logic.operations.meter())?;
    let found = Shortcut::find(automaton, &machine, TableSize::Fast, logic)?;
    let found = found.filter(|found| found.least == 0);
    Ok(found.map(|found| only_shortcut(&machine, &found)))
}

fn only_shortcut(machine: &Machine, found: &Shortcut) -> Vec<u8> {
    let mut writer = Writer::default();
    writer.machine_with(machine, &[], &[]);
    shortcut::write(&mut writer, Some(found));
    writer.idle_stride(&machine.codecs);
    writer.number(OrderedSource::Absent as usize);
    writer.into_bytes()
}

/// The tables of a predicate that determines its last track.
pub(crate) fn function_tables(
    graph: &Automaton,
    width: Width,
    size: TableSize,
    logic: Literal,
) -> Result<Vec<u8>> {
    let meter = logic.operations.meter();
    let machine = Machine::on_numbers(graph, meter)?;
    let mut writer = Writer::default();
    match Bimachine::new(&machine, width, size, meter)? {
        Some(bimachine) => writer.bimachine(&bimachine),
        None => {
            writer.chunkers(&Chunkers::single_digits(&machine.codecs, width, meter)?);
            // A bimachine with no sets tells the runtime to search the machine that follows.
            writer.number(0);
            writer.machine(&machine);
        }
    }
    Ok(writer.into_bytes())
}
