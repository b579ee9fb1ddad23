//! Turns the syntax tree of a predicate into its minimal automaton.
//!
//! The method is Büchi's. A formula with `k` free variables becomes an automaton that reads `k`
//! numbers at once, each on a track of its input, and accepts those that satisfy the formula.
//! Conjunction is a product, negation is a complement, and `E` erases a track and determinizes what
//! is left.
//!
//! - [`Lowerer`] resolves the names in the tree, and returns a [`Formula`]. On the way, `terms`
//!   writes out functions, choices and bits.
//! - [`Literal`] applies the method to a formula exactly as it is written. It defines what every
//!   formula means, but it can be very slow.
//! - `plan` finds the same automaton faster, by rewriting the formula first. That is sound only for
//!   some formulas, which are called *regular*.
//! - [`Evaluator`] walks a formula, and hands each part of it to one of those two.
//!
//! Both represent a subformula as a [`Relation`], and erase tracks with a [`Projector`].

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
mod terms;
mod tuning;
mod variables;
mod warnings;

pub(crate) use evaluate::Evaluator;
pub(crate) use formula::{Argument, Formula, FormulaKind, Piece, Term, TermKind, calculate};
pub(crate) use literal::{Adder, Literal, Operations, reversed, reversed_word};
pub(crate) use log::{Intermediate, Log};
pub(crate) use lower::{
    Combination, Counter, Expression, Lowered, Lowerer, Part, Presets, Real, RealExpression,
    RealKind, Summand,
};
#[cfg(test)]
pub(crate) use plan::route_names;
pub(crate) use plan::{Affine, PlanCache};
pub(crate) use pointwise::{Bounds, Point, Pointwise};
pub(crate) use projector::{Projector, Strategy};
pub(crate) use relation::Relation;
pub(crate) use terms::{Case, Piecewise, TermBuilder, subtractions};
pub(crate) use variables::{Var, Variables};
pub use warnings::MISREAD_DIGITS;
pub(crate) use warnings::Warnings;
#[cfg(feature = "certificates")]
pub(crate) use {
    formula::power,
    formula::{Application, Role},
    lower::{in_systems, with_systems_of},
};
