//! Files: what their bytes mean, and how to write them. Nothing here touches the disk.
//!
//! Users keep these files, so every format is permanent. `docs/formats.md` describes them.

mod automaton_line;
mod automaton_reader;
mod automaton_writer;
mod ba;
pub(crate) mod drawing;
mod encoding;
mod lines;
mod matrices;
mod morphism;
mod notes;
mod piece;
mod plain_lines;
mod state_numbers;
mod symbol;
mod terms;
mod transducer;
mod tuning;

pub(crate) use automaton_reader::read_automaton;
pub(crate) use automaton_writer::write_automaton;
pub(crate) use ba::write_ba;
pub(crate) use encoding::{decode, is_wide};
pub(crate) use lines::{comment_line, comments, tracks_text};
pub(crate) use matrices::{Matrices, MatrixFormat, Row, dense, sparse};
pub(crate) use morphism::Morphism;
pub(crate) use notes::Notes;
pub(crate) use symbol::symbol_text;
pub(crate) use terms::{Grid, Terms, Values};
pub(crate) use transducer::Transducer;
