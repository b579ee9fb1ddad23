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
mod error;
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

pub use automaton::{Automaton, AutomatonKind};
pub use codec::encoded;
pub use custom::SystemFiles;
pub use direction::{Direction, mirrored};
pub use dumont_thomas::dumont_thomas;
pub use error::Error;
pub use letter::{as_letter, label_of, letter_of};
pub use name::SystemName;
pub use order::diagonal;
pub use ostrowski::ostrowski;
pub use range::{MOST_BOUND, MOST_COEFFICIENT, Range};
pub use recurrence::{NAMED_SYSTEMS, fixed_point_in};
pub use system::System;
pub use track::{Track, alphabet_of, padding_of, repair_padding, valid_strings};
