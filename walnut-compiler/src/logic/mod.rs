//! From the tree of a predicate to its minimal automaton.
//!
//! `literal` follows a formula as it is written, and defines its meaning. `plan` rewrites the parts where that is
//! sound, and `evaluate` walks the formula and hands each part to one of the two.

mod arithmetic;
mod context;
mod evaluate;
mod formula;
mod infinity;
mod letters;
mod literal;
mod lower;
mod plan;
mod relation;
mod reversal;

pub(crate) use context::{Context, Strategy};
pub(crate) use formula::{Expression, Formula, Term, Var};
pub(crate) use lower::padded_word_warning;
pub(crate) use plan::PlanCache;
pub(crate) use relation::Relation;
