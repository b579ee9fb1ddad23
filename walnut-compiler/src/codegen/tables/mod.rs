//! Writes the tables that the runtime crate reads.
//!
//! Their byte layout is described in that crate's `layout.rs`, whose names for sections and fields
//! are used here.

mod counts;
mod matrices;
mod ordered;
mod reorder;
mod shortcut;

pub(crate) use matrices::count_tables;
use walnut_automata::numeration::Automaton;
use walnut_runtime::internal::{OrderedSource, Width};

use super::machine::Machine;
use super::plan::{Bimachine, Chunkers, Stride};
use super::shortcut::Shortcut;
use super::writer::Writer;
use crate::base::diagnostic::Result;
use crate::logic::Literal;

/// What the tables must be able to answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Queries {
    /// Only the answer at a given input of this width.
    Single(Width),
    /// Also iteration and counting.
    All,
}

/// The tables of a predicate or word.
pub(crate) fn tables(automaton: &Automaton, queries: Queries, logic: Literal) -> Result<Vec<u8>> {
    let meter = logic.operations.meter();
    let machine = Machine::on_numbers(automaton, meter)?;
    let width = match queries {
        Queries::Single(width) => width,
        Queries::All => Width::Bits128,
    };
    let mut writer = Writer::default();
    writer.machine(&machine);
    let found = Shortcut::find(automaton, &machine, logic)?;
    shortcut::write(&mut writer, found.as_ref());
    writer.stride(&Stride::new(&machine, width, meter)?);
    match queries {
        Queries::Single(_) => writer.number(OrderedSource::Absent as usize),
        Queries::All => ordered::write(&mut writer, automaton, &machine, logic)?,
    }
    Ok(writer.into_bytes())
}

/// The tables of a predicate that determines its last track.
pub(crate) fn function_tables(graph: &Automaton, width: Width, logic: Literal) -> Result<Vec<u8>> {
    let meter = logic.operations.meter();
    let machine = Machine::on_numbers(graph, meter)?;
    let mut writer = Writer::default();
    match Bimachine::new(&machine, width, meter)? {
        Some(bimachine) => writer.bimachine(&bimachine),
        None => {
            writer.chunkers(&Chunkers::single_digits(&machine.codecs, width, meter)?);
            // In place of the sets of a bimachine.
            writer.number(0);
            writer.machine(&machine);
        }
    }
    Ok(writer.into_bytes())
}
