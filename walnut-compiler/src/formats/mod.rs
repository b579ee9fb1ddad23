//! Files: what their bytes mean, and how to write them. Nothing here touches the disk.

mod automaton_reader;
mod automaton_writer;
pub(crate) mod drawing;
mod encoding;
mod matrices;
mod morphism;
mod notes;
mod transducer;

pub(crate) use automaton_reader::{comments, read_automaton};
pub(crate) use automaton_writer::{symbol_text, write_automaton, write_ba};
pub(crate) use encoding::{decode, is_wide};
pub(crate) use matrices::{Matrices, MatrixFormat, Row, sparse};
pub(crate) use morphism::Morphism;
pub(crate) use notes::Notes;
pub(crate) use transducer::Transducer;
