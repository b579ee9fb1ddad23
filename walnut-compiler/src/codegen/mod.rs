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
use crate::library::Library;
use crate::logic::Projector;
use crate::numeration::Automaton;
use blob::Blob;
use machine::Machine;

/// The bytes that the runtime's `Tables::read` reads. With `in_order` they also serve iteration and counting.
pub(crate) fn tables(
    library: &Library,
    projector: Projector,
    automaton: &Automaton,
    in_order: bool,
) -> Result<Vec<u8>> {
    let mut blob = Blob::default();
    let meter = projector.meter;
    let machine = Machine::new(automaton, meter)?;
    machine.write(&mut blob);
    stride::write(&machine, &mut blob, meter)?;
    if in_order {
        ordered::write(library, projector, automaton, &machine, &mut blob)?;
    } else {
        blob.number(0);
    }
    Ok(blob.bytes)
}
