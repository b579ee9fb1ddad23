//! Turns an automaton into tables for the runtime crate, or into a source file that needs nothing at all.

mod blob;
mod codec;
mod machine;
mod ordered;
mod standalone;
mod stride;

pub use standalone::Language;
pub(crate) use standalone::{Request, standalone};

use crate::base::diagnostic::Result;
use crate::logic::Context;
use crate::numeration::Automaton;
use blob::Blob;
use machine::Machine;

/// The bytes that the runtime's `Tables::read` reads. With `in_order` they also serve iteration and counting.
pub(crate) fn tables(
    context: &mut Context,
    automaton: &Automaton,
    in_order: bool,
) -> Result<Vec<u8>> {
    let mut blob = Blob::default();
    let meter = context.meter;
    let machine = Machine::new(automaton, meter)?;
    machine.write(&mut blob);
    stride::write(&machine, &mut blob, meter)?;
    if in_order {
        ordered::write(context, automaton, &machine, &mut blob)?;
    } else {
        blob.number(0);
    }
    Ok(blob.bytes)
}
