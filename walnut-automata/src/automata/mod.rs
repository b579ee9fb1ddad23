//! Finite automata, and the algorithms on them. Nothing here knows about numbers or logic.
//!
//! # The data
//!
//! An automaton reads several strings of digits side by side, one on each *track*. One column of
//! digits is a [`Symbol`], and the [`Alphabet`] numbers all the possible columns.
//!
//! A [`Dfa`] is deterministic and partial: a missing transition rejects. Each state has a [`Label`]
//! and not just a flag, so the same type serves for an automaton with output (a Moore machine).
//! Label 0 rejects. An [`Nfa`] is the nondeterministic counterpart.
//!
//! # The algorithms
//!
//! | To do this | Use |
//! |---|---|
//! | Build an automaton from a successor function | [`explore()`] |
//! | Intersect, unite or otherwise combine two automata | [`Product`] |
//! | Remove tracks, which is the existential quantifier | [`Nfa::project`] |
//! | Turn an `Nfa` into the minimal `Dfa` | [`determinize()`], [`Determinizer`] |
//! | Minimize | [`Dfa::minimized`] |
//! | Compile a regular expression | [`NfaBuilder`] |
//! | Count or list the accepted strings | [`Unpadded`] |
//!
//! Determinization takes most of the time on hard problems, so most of the code here serves it. The
//! thresholds that affect only speed are all in `tuning.rs`.
//!
//! # Example
//!
//! We build the automaton of `y = 2x` in binary, least significant digit first. Its state is the
//! last digit of `x`, which must be the next digit of `y`. Removing the track of `x` gives
//! `Ex y = 2x`, that is, "`y` is even".
//!
//! ```
//! use walnut_automata::automata::{Alphabet, Label, Nfa, Symbol, determinize, explore};
//! use walnut_automata::meter::Meter;
//!
//! let meter = Meter::default();
//! let pairs = Alphabet::new(vec![2, 2])?;
//! let doubled = explore(pairs.clone(), 0, &meter, |&carry, row| {
//!     for x_digit in [0, 1] {
//!         row.push((pairs.symbol([x_digit, carry]), x_digit));
//!     }
//!     Ok(Label::from(carry == 0))
//! })?;
//!
//! let even = determinize(Nfa::project(&doubled, &[1], &meter)?, &meter)?;
//! assert_eq!(even.run([0, 1, 1].map(Symbol::new)), 1); // 6
//! assert_eq!(even.run([1, 0, 1].map(Symbol::new)), 0); // 5
//! # Ok::<(), walnut_automata::meter::Stop>(())
//! ```

mod alphabet;
mod bit_set;
mod builder;
mod canonical;
mod cost;
mod determinize;
mod dfa;
mod enumerate;
mod explore;
mod explore_packed;
mod halves;
mod hash;
mod ids;
mod incoming;
mod intern;
mod learn;
mod minimize;
mod nfa;
mod padding;
mod pending_rows;
mod product;
mod row_batch;
#[cfg(test)]
mod samples;
mod search;
mod simulation;
mod square;
mod stepper;
mod trim;
mod tuning;

pub use alphabet::{Alphabet, Selection};
pub use builder::{Fragment, NfaBuilder, Repetition};
pub(crate) use determinize::by_subsets;
pub use determinize::{Determinizer, MethodName, ValidStrings, determinize};
pub use dfa::{Conflict, Dfa, Edge, Label};
pub use enumerate::{End, Padding, Size, Unpadded};
pub use explore::explore;
pub use ids::{StateId, Symbol};
pub(crate) use intern::ValueTable;
pub use learn::{Induction, QueryLearner};
pub use nfa::Nfa;
pub use product::{Product, Truth, tuples_of};
pub use tuning::FIRST_FUEL;
