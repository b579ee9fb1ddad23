//! Where the planner is entered, and the routes of a whole formula.

use std::cell::Cell;

use walnut_automata::meter::{MeteredResult, Stop};

use super::context::Context;
use super::negation::MaybeNegated;
use super::rewrite::{has_large_coefficient, with_values_put_in};
use super::routes::Route;
use super::{Node, PlanCache, Planner, witness};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::logic::{Projector, Relation, Strategy, Var, Variables};

/// Trying values takes no memory and may never end, so once another route has run out of memory it
/// gets about a second more. Otherwise the user would wait for ever for that error.
const LAST_RESORT_FUEL: u64 = 1 << 28;

/// What the caller needs of a formula's relation.
#[derive(Clone, Copy)]
pub(in crate::logic) enum Wanted<'a> {
    All,
    /// Its first tuple, with the variables in this order. The others may be left out.
    First(&'a [Var]),
}

/// The relation of a regular formula.
pub(in crate::logic) fn plan(
    node: &Node,
    wanted: Wanted,
    projector: Projector,
    variables: &Variables,
    cache: &PlanCache,
) -> Result<Relation> {
    assert_ne!(
        projector.strategy,
        Strategy::Literal,
        "`--literal` promises no planner"
    );
    let culprit = Cell::new(None);
    let planner = Planner {
        projector,
        meter: projector.meter,
        variables,
        cache,
        culprit: &culprit,
        races: &[],
        is_in_case: false,
    };
    let result = planner.whole(node, wanted);
    cache.drop_suspended();
    let relation = result.and_then(|result| result.resolved(planner.meter));
    relation.map_err(|stop| match culprit.get() {
        Some(span) => Diagnostic::from(stop).at(span),
        None => Diagnostic::from(stop),
    })
}

impl Planner<'_> {
    fn whole(&self, node: &Node, wanted: Wanted) -> MeteredResult<MaybeNegated> {
        let mut routes = vec![Route::OwnDirection, Route::OtherDirection, Route::Witness];
        if self.favours_other_direction(node)? {
            routes.swap(0, 1);
        }
        if has_large_coefficient(node) {
            routes.insert(0, Route::Values);
        }
        let has_met_limit = Cell::new(false);
        self.race(node, &routes, &|planner, route| {
            let follow = || planner.whole_by(route, node, wanted);
            if route == Route::Witness && has_met_limit.get() {
                return Ok(planner.meter.attempt(LAST_RESORT_FUEL, follow)?.flatten());
            }
            let outcome = follow();
            if let Err(Stop::Memory | Stop::TooLarge(_)) = outcome {
                has_met_limit.set(true);
            }
            outcome
        })
    }

    fn whole_by(
        &self,
        route: Route,
        node: &Node,
        wanted: Wanted,
    ) -> MeteredResult<Option<MaybeNegated>> {
        match route {
            Route::Values => match with_values_put_in(node, self.meter)? {
                Some(node) => self.in_own_direction(&node).map(Some),
                None => Ok(None),
            },
            Route::OtherDirection => self.in_other_direction(node, wanted),
            Route::Witness => self.by_small_values(node, wanted),
            _ => self.in_own_direction(node).map(Some),
        }
    }

    pub(super) fn in_own_direction(&self, node: &Node) -> MeteredResult<MaybeNegated> {
        self.maybe_negated(&self.reduced(node, &Context::default())?)
    }

    /// `None` if the formula is no sentence and all its tuples are wanted, or if trying values
    /// cannot settle it.
    fn by_small_values(&self, node: &Node, wanted: Wanted) -> MeteredResult<Option<MaybeNegated>> {
        let free = node.free_variables();
        if free.is_empty() {
            return Ok(witness::decide(node, self.meter)?.map(MaybeNegated::constant));
        }
        let Wanted::First(order) = wanted else {
            return Ok(None);
        };
        let mut order = order.to_vec();
        order.retain(|variable| free.contains(variable));
        if order.len() < free.len() {
            return Ok(None);
        }
        match witness::first_tuple(node, &order, self.meter)? {
            Some(tuple) => self.maybe_negated(&tuple).map(Some),
            None => Ok(None),
        }
    }
}
