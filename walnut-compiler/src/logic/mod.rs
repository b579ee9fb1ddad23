//! From the tree of a predicate to its minimal automaton.
//!
//! [`Lowerer`] resolves the names in the tree, and gives a [`Formula`]. [`Literal`] follows a
//! formula as it is written, and defines its meaning. `plan` rewrites the parts where that is
//! sound, and [`Evaluator`] walks the formula and hands each part to one of the two. Both work on a
//! [`Relation`] for each subformula, and remove its tracks with a [`Projector`].

mod deferred;
mod evaluate;
mod formula;
mod literal;
mod log;
mod lower;
mod plan;
mod pointwise;
mod projector;
mod relation;
mod system_hints;
mod tuning;
mod variables;
mod warnings;

pub(crate) use evaluate::Evaluator;
pub(crate) use formula::{Expression, Formula, Term};
pub(crate) use literal::{Adder, Literal, Operations, reversed};
pub(crate) use log::{Intermediate, Log};
pub(crate) use lower::{Combination, Lowered, Lowerer, Part, Summand};
#[cfg(test)]
pub(crate) use plan::route_names;
pub(crate) use plan::{Affine, PlanCache};
pub(crate) use pointwise::{Bounds, Pointwise};
pub(crate) use projector::{Projector, Strategy};
pub(crate) use relation::Relation;
pub(crate) use variables::{Var, Variables};
pub(crate) use warnings::Warnings;
