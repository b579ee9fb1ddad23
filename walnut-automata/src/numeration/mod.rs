//! Number systems, and automata whose tracks spell numbers in them.
//!
//! A *number system* says which strings of digits are *valid*, and which number each one spells. In
//! base 2 every string is valid, and `101` is 5. In the Fibonacci (Zeckendorf) system the places
//! are worth 1, 2, 3, 5, 8, ..., no valid string contains `11`, and `101` is 4. Each system comes
//! in two directions: *msd* reads the most significant digit first, and *lsd* the least.
//!
//! The prover can work in a system if addition is recognized by an automaton, the *adder*, which
//! reads `x`, `y` and `z` side by side and accepts if `x + y = z`. A [`System`] provides that
//! automaton, and those for order and successor. There are two kinds:
//!
//! - A built-in system ([`System::built_in`]) knows the weights of its places, and builds the
//!   automaton of any linear constraint directly ([`System::linear`]).
//! - A custom system ([`System::from_files`]) is given by automata, from files or from
//!   a [`ContinuedFraction`] or [`dumont_thomas()`]. Its adder is assumed to add only once that has been
//!   proved.
//!
//! An [`Automaton`] pairs a table of transitions with a [`Track`] for each input, which says what
//! system that input is in.

mod adder_proof;
mod arithmetic;
mod automaton;
mod built_in;
mod carry;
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
mod paths;
mod pisot;
mod placeholders;
mod prefixes;
mod range;
mod recurrence;
mod stepping;
mod system;
mod track;
mod tuning;

pub use automaton::{Automaton, AutomatonKind};
pub use codec::encoded;
pub use custom::SystemFiles;
pub use direction::{Direction, mirrored};
pub use dumont_thomas::dumont_thomas;
pub use error::Error;
pub use letter::{as_letter, label_of, letter_of};
pub use name::SystemName;
pub use order::diagonal;
pub use ostrowski::ContinuedFraction;
pub use paths::{Paths, equation, one_level_up};
pub use pisot::PisotRecurrence;
pub use prefixes::Prefixes;
pub use range::{MOST_BOUND, MOST_COEFFICIENT, Range};
pub use recurrence::{NAMED_SYSTEMS, fixed_point_in};
pub use system::System;
pub use track::{
    Track, alphabet_of, padding_of, repair_padding, valid_on_each, valid_strings, zero_symbol,
};
