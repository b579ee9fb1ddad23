//! The functions through which the planner is entered.

use std::cell::Cell;

use walnut_automata::meter::MeteredResult;

use super::{Node, PlanCache, Planner, Wanted};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::logic::literal::Letters;
use crate::logic::{Projector, Relation, Strategy, Variables};

/// What the planner needs of its caller.
pub(in crate::logic) struct Entry<'a> {
    pub projector: Projector<'a>,
    pub variables: &'a Variables,
    pub cache: &'a PlanCache,
}

impl Entry<'_> {
    /// The relation of a regular formula.
    pub fn plan(&self, node: &Node, wanted: Wanted) -> Result<Relation> {
        self.run(|planner| {
            planner
                .race_for_whole(node, wanted)?
                .resolved(planner.meter)
        })
    }

    /// The left side of `node`, if that is a comparison of letters.
    pub fn left_letters(&self, node: &Node) -> Result<Option<Letters>> {
        let Node::Letters(sides, _) = node else {
            return Ok(None);
        };
        self.run(|planner| {
            planner
                .letters(&sides[0], &|read| planner.read_whole(read))
                .map(Some)
        })
    }

    fn run<T>(&self, work: impl FnOnce(&Planner) -> MeteredResult<T>) -> Result<T> {
        assert_ne!(
            self.projector.strategy,
            Strategy::Literal,
            "`--literal` promises no planner"
        );
        let culprit = Cell::new(None);
        let planner = Planner {
            projector: self.projector,
            meter: self.projector.meter,
            variables: self.variables,
            cache: self.cache,
            culprit: &culprit,
            races: &[],
            is_in_case: false,
        };
        let result = work(&planner);
        self.cache.drop_suspended();
        result.map_err(|stop| match culprit.get() {
            Some(span) => Diagnostic::from(stop).at(span),
            None => Diagnostic::from(stop),
        })
    }
}
