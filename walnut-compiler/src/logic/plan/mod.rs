//! The planner: evaluates regular formulas, in whatever order and phrasing is cheapest.
//!
//! Everything here speaks of numbers. A relation may lack a variable of its formula, which is then
//! unconstrained. `translate` turns atoms into [`Node`]s, and a [`Planner`] evaluates those:
//! `atoms` the leaves, `join` a conjunction, and `eliminate` a quantifier, with the rewrites of
//! `rephrase`.

mod affine;
mod annotation;
mod atoms;
mod cache;
mod display;
mod eliminate;
mod induction;
mod join;
mod letter_term;
mod linear;
mod negation;
mod node;
mod planner;
mod rephrase;
mod sums;
mod translate;

pub(crate) use cache::PlanCache;
pub(super) use node::Node;
use planner::Planner;
pub(crate) use planner::linear_equation;
pub(super) use planner::plan;
pub(super) use translate::{Translation, translate};
