//! The one function through which the planner is entered.

use std::cell::Cell;

use super::{Node, PlanCache, Planner, Wanted};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::logic::{Projector, Relation, Strategy, Variables};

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
    let result = planner.race_for_whole(node, wanted);
    cache.drop_suspended();
    let relation = result.and_then(|result| result.resolved(planner.meter));
    relation.map_err(|stop| match culprit.get() {
        Some(span) => Diagnostic::from(stop).at(span),
        None => Diagnostic::from(stop),
    })
}
