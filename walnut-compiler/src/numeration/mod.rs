//! Number systems, and automata whose tracks spell numbers in them.

mod addition;
mod automaton;
mod codec;
mod dumont_thomas;
mod integer_base;
mod ostrowski;
mod recurrence;
mod system;
mod track;

pub(crate) use addition::diagonal;
pub(crate) use automaton::{Automaton, label_of, letter_of};
pub(crate) use dumont_thomas::dumont_thomas;
pub(crate) use ostrowski::ostrowski;
pub(crate) use recurrence::{NAMED_SYSTEMS, fixed_point_in};
pub(crate) use system::{Direction, Range, System, SystemFiles, SystemName};
pub(crate) use track::{Track, alphabet_of, padding_of, repair_padding, valid_words};
