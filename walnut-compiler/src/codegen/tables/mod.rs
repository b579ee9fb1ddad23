//! Writes the tables that the runtime crate reads.
//!
//! Their byte layout is described in that crate's `layout.rs`, whose names for sections and fields
//! are used here.

mod chunks;
mod machine_section;
mod ordered;
mod reorder;
mod stride;
mod thresholds;
mod writer;

use super::machine::Machine;
use crate::base::diagnostic::Result;
use crate::library::Library;
use crate::logic::Projector;
use crate::numeration::Automaton;
use writer::Writer;

/// What the tables must be able to answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Queries {
    /// Only the answer at a given input.
    Single,
    /// Also iteration and counting.
    InOrder,
}

/// The tables of a predicate or word.
pub(crate) fn tables(
    automaton: &Automaton,
    queries: Queries,
    library: &Library,
    projector: Projector,
) -> Result<Vec<u8>> {
    let meter = projector.meter;
    let machine = Machine::on_numbers(automaton, meter)?;
    let mut writer = Writer::default();
    machine_section::write(&mut writer, &machine);
    stride::write(&mut writer, &machine, meter)?;
    if queries == Queries::InOrder {
        let mut reorder = |domain| reorder::in_order(automaton, domain, library, projector);
        ordered::write(&mut writer, &machine, &mut reorder, meter)?;
    } else {
        ordered::write_absent(&mut writer);
    }
    Ok(writer.into_bytes())
}
