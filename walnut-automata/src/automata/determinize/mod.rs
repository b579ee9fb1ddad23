//! Turns a nondeterministic automaton into the minimal deterministic one.
//!
//! This is where hard problems spend their time. The subset construction can build millions of sets
//! on the way to an answer of a hundred states, and other methods avoid that on some inputs and
//! lose badly on others. Nothing cheap predicts which will be fastest, so they [`race`].
//!
//! | Method | Idea | Wins when |
//! |---|---|---|
//! | [`by_subsets`](mod@by_subsets) | Each reachable set of states becomes a state. | There are not many more sets than the answer has states. |
//! | [`double_reversal`] | Determinize the reverse, and then the reverse of that. | The reversed language has a small automaton. |
//! | [`learning`], [`by_induction`](mod@by_induction) | Guess the answer, and prove it by induction on a variable. | The quantifier has the form `Et t<n & ...`. |
//! | [`learning`], [`by_inclusion`](mod@by_inclusion) | Guess the answer, and prove that the languages are equal. | The sets explode in both directions, but the answer is small. |
//!
//! To add a method, implement [`method::Method`] in a new file, give it a [`MethodName`], and list
//! it in `race::line_up`.

mod absorption;
mod backward_search;
mod by_inclusion;
mod by_induction;
mod by_subsets;
mod classes;
mod double_reversal;
mod learning;
mod method;
mod race;
mod shares;
mod subsets;
mod successors;

pub(super) use absorption::Absorption;
pub use absorption::ValidStrings;
pub use method::MethodName;
pub(crate) use race::by_subsets;
pub use race::{Determinizer, determinize};
