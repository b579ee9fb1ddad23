//! The clock, the stack, memory and threads. A port to another host, such as a browser, changes
//! this module alone.

mod memory;

pub(crate) use memory::held_bytes;
