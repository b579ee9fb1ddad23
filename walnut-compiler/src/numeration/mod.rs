//! Number systems, and automata whose tracks spell numbers in them.
//!
//! A [`System`] comes from `built_in` or from `custom`, and gets its automata from `arithmetic`.
//! Built-in systems build any linear constraint directly, in `integer_base` or `recurrence`.
//! Custom ones bring an adder, which is relied on only once `adder_proof` has proved it.

mod adder_proof;
mod arithmetic;
mod automaton;
mod built_in;
mod codec;
mod custom;
mod direction;
mod dumont_thomas;
mod fingerprint;
mod integer_base;
mod letter;
mod mirror;
mod name;
mod order;
mod ostrowski;
mod padding;
mod pisot;
mod placeholders;
mod range;
mod recurrence;
mod system;
mod track;

pub(crate) use automaton::{Automaton, AutomatonKind};
pub(crate) use codec::encoded;
pub(crate) use custom::SystemFiles;
pub(crate) use direction::{Direction, mirrored};
pub(crate) use dumont_thomas::dumont_thomas;
pub(crate) use letter::{as_letter, label_of, letter_of};
pub(crate) use name::SystemName;
pub(crate) use order::diagonal;
pub(crate) use ostrowski::ostrowski;
pub(crate) use range::{MOST_BOUND, MOST_COEFFICIENT, Range};
pub(crate) use recurrence::{NAMED_SYSTEMS, fixed_point_in};
pub(crate) use system::System;
pub(crate) use track::{Track, alphabet_of, padding_of, repair_padding, valid_strings};
