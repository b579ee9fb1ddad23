//! The routes, which are the ways to evaluate a formula, and the race between them.
//!
//! No one way is fastest for every formula, and it is hard to tell beforehand which will be. So the
//! planner runs several in turns, and takes the result of the first to finish. It does so at four
//! points, each of which has a folder with one file for each route:
//!
//! - `whole` chooses how to approach a whole formula, for instance in which direction to read
//!   digits.
//! - `block` chooses the order in which to eliminate the variables of a quantifier block.
//! - `bucket` chooses how to eliminate one group of those variables.
//! - `conjunction` chooses how to build the product of some conjuncts.
//!
//! The races nest: a route for the whole formula meets blocks, and a route for a block meets
//! buckets.
//!
//! A route looks at the question, and makes an `Offer` if it applies. The offer says how promising
//! the route is and why, and holds the work. `race` ranks the offers, runs them, and writes the
//! outcome into the trace. It knows no route by name.
//!
//! To add a route, copy a file such as `bucket/branches.rs`. Then declare the module in its
//! folder's `mod.rs`, and add it to `ROUTES` there. The tests find it in that list. Every route but
//! the plain ones names a script of `benches/scripts` that needs it, and a new one should too.

mod block;
mod bucket;
mod conjunction;
mod offer;
mod race;
mod whole;

pub(super) use conjunction::Needed;
pub(in crate::logic) use whole::Wanted;

/// The name of every route, so that the tests can force each in turn.
#[cfg(test)]
pub(crate) fn route_names() -> Vec<&'static str> {
    let mut names = Vec::new();
    names.extend(whole::ROUTES.iter().map(|route| route.name));
    names.extend(block::ROUTES.iter().map(|route| route.name));
    names.extend(bucket::ROUTES.iter().map(|route| route.name));
    names.extend(conjunction::ROUTES.iter().map(|route| route.name));
    names
}
