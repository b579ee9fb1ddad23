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
use crate::logic::Context;
use crate::numeration::Automaton;
use writer::Writer;

/// The tables of a predicate or word. With `in_order` they also serve iteration and counting.
pub(crate) fn tables(
    context: &mut Context,
    automaton: &Automaton,
    in_order: bool,
) -> Result<Vec<u8>> {
    let meter = context.meter;
    let machine = Machine::on_numbers(automaton, meter)?;
    let mut writer = Writer::default();
    machine_section::write(&mut writer, &machine);
    stride::write(&mut writer, &machine, meter)?;
    if in_order {
        let mut reorder = |domain| reorder::in_order(context, automaton, domain);
        ordered::write(&mut writer, &machine, &mut reorder, meter)?;
    } else {
        ordered::write_absent(&mut writer);
    }
    Ok(writer.into_bytes())
}
