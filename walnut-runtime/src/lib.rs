//! Answers queries from the tables that the `walnut!` macro and `walnut-compiler` make.
//!
//! This crate is `no_std`, has no dependencies, and allocates only for integers of any length,
//! behind the feature `alloc`. Most programs reach it through the crate `walnut-prover`, which adds
//! the macro.
//!
//! ```
//! use walnut::{Predicate, Word, walnut};
//!
//! const EVEN: Predicate<1> = walnut!("Ek n = 2*k");
//! walnut! { static THUE = word T; }
//!
//! assert!(EVEN.contains([4]));
//! assert_eq!(THUE.at([7]), 1);
//! ```

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

// A `const fn` cannot use `for` or iterators, which is why most loops here count by hand.

// The tables. `layout` describes their bytes, and is the place to start reading.
mod array;
mod codec;
mod layout;
mod machine;
mod ordered;
mod reader;
mod tables;

// Integers and their digits.
#[cfg(feature = "alloc")]
mod big;
mod integer;
mod split;

// The algorithms behind the queries.
mod batch;
mod count;
mod fill;
mod function;
mod rank;
mod shortcut;
mod stride;
mod tuning;
mod walk;

// The public types.
mod iter;
mod predicate;
mod word;

pub use iter::Iter;
pub use predicate::{Predicate, PredicateRef};
pub use word::{Word, WordRef};

/// What generated code and the compiler need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "alloc")]
    pub use crate::big::{BigInteger, Numerals, ValidState};
    pub use crate::count::Count;
    pub use crate::function::Function;
    pub use crate::integer::{Integer, Width};
    pub use crate::layout::{Chunking, MOST_DIGITS_64, MOST_DIGITS_128, OrderedSource, Summary};
    pub use crate::machine::place_after;
    pub use crate::split::{Base, Chunker};
}
