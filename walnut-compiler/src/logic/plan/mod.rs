//! The planner: evaluates regular formulas, in whatever order and phrasing is cheapest.
//!
//! Everything here speaks of numbers. A relation may lack a variable of its formula, which is then
//! unconstrained. `translate` turns atoms into the [`Node`]s of `form`, and `whole` takes a formula
//! from there: `eliminate` and `bucket` rid it of quantifiers, by `routes` that race and use the
//! rewrites of `rewrite`; and `planner` builds the automata of what is left, with `atoms`, `join`
//! and `projection`. `docs/planner.md` explains it all.

mod atoms;
mod cache;
mod context;
mod eliminate;
mod entry;
mod form;
mod induction;
mod join;
mod mirror;
mod negation;
mod planner;
mod powers;
mod projection;
mod rewrite;
mod routes;
mod shifts;
mod sums;
mod translate;
mod witness;

pub(crate) use cache::PlanCache;
pub(super) use entry::plan;
pub(crate) use form::Affine;
pub(super) use form::Node;
use planner::Planner;
pub(super) use routes::Wanted;
#[cfg(test)]
pub(crate) use routes::route_names;
pub(super) use translate::{Translation, translate};
