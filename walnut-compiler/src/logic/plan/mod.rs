//! The planner: evaluates regular formulas, in whatever order and phrasing is cheapest.
//!
//! Everything here speaks of numbers. A relation may lack a variable of its formula, which is then unconstrained.

mod affine;
mod atoms;
mod cache;
mod display;
mod eliminate;
mod join;
mod node;
mod rephrase;
mod translate;

pub(crate) use cache::PlanCache;
pub(super) use node::Node;
pub(super) use translate::translate;
