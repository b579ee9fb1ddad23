//! The planner, which finds the automaton of a regular formula faster than following its text
//! would.
//!
//! A regular formula is a statement about numbers, so it may be rewritten by the laws of logic and
//! arithmetic. Equivalent formulas have the same minimal automaton, but the automata on the way to
//! it can differ enormously. The planner works in three stages:
//!
//! 1. `translate` turns each atom into a [`Node`] of the normal form in `form`.
//! 2. `eliminate` removes the quantifiers, from the inside out. It has the rewrites of `rewrite` to
//!    choose from, and where it is not clear which is best, several `routes` race.
//! 3. `planner` builds the automata, each at most once, with `atoms`, `join` and `projection`.
//!
//! A relation in this folder may lack a variable of its formula, which is then unconstrained.
//! `docs/planner.md` follows an example through all of this.

mod arithmetic;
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
mod stepping;
mod sums;
mod translate;
mod witness;

pub(crate) use cache::PlanCache;
pub(super) use entry::Entry;
pub(crate) use form::Affine;
pub(super) use form::Node;
use planner::Planner;
pub(super) use routes::Wanted;
#[cfg(test)]
pub(crate) use routes::route_names;
pub(super) use translate::{Translation, translate};
