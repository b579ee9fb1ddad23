//! The ways to a result, and the race between them.
//!
//! A route that runs out of fuel keeps its progress in the cache: the nodes that it has finished,
//! and the determinizations that it has begun. So running it again goes on from there.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use walnut_automata::meter::{Meter, MeteredResult, Stop};
use walnut_automata::platform::Stopwatch;
use walnut_automata::schedule::{Advantage, Schedule};

use super::form::describe;
use super::{Node, Planner};
use crate::logic::{Log, Projector, Strategy};

/// A route has products to build before it determinizes, so it starts on more fuel than a method.
const FIRST_FUEL_FACTOR: u64 = 24;
/// Races nest, and their losses multiply, so a favourite route is trusted more than a method.
const ADVANTAGE: Advantage = Advantage {
    early: 12,
    late: 10,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    // For a whole formula.
    OwnDirection,
    OtherDirection,
    Witness,
    Values,
    // For a block.
    NarrowestFirst,
    CounterFirst,
    InnermostFirst,
    Solved,
    // For a bucket.
    Cases,
    Branches,
    Lemma,
    Shifts,
    OnIndices,
    AsWritten,
    WithinContext,
}

impl Route {
    /// What the log says of it. Those that only hand the question on say nothing.
    pub fn description(self) -> Option<&'static str> {
        Some(match self {
            Route::OwnDirection | Route::NarrowestFirst => return None,
            Route::OtherDirection => "in the other direction",
            Route::Witness => "by trying small values",
            Route::Values => "with the few values of a variable put in",
            Route::CounterFirst => "its counter first",
            Route::InnermostFirst => "one variable at a time",
            Route::Solved => "with its definitions opened and its equations solved",
            Route::Cases => "by cases",
            Route::Branches => "branch by branch",
            Route::Lemma => "through a lemma",
            Route::Shifts => "through a lemma learned from the words and proved by shifts",
            Route::OnIndices => "on its indices",
            Route::AsWritten => "as written",
            Route::WithinContext => "within its context",
        })
    }
}

/// Tells one race from another. It only orders routes and frees memory, so two may share one.
pub(super) type RaceId = u64;

impl Planner<'_> {
    /// Answers `question` by the first of `routes` to finish; the favourite stands first. `follow`
    /// returns `None` for a route that does not apply, and one must apply.
    pub(super) fn race<Answer>(
        &self,
        question: &Node,
        routes: &[Route],
        follow: &dyn Fn(&Planner, Route) -> MeteredResult<Option<Answer>>,
    ) -> MeteredResult<Answer> {
        let id = FxBuildHasher.hash_one((question.canonical().node, self.races.len()));
        let races = [self.races, &[id]].concat();
        let logs: Vec<Log> = routes.iter().map(|_| self.projector.log.branch()).collect();
        let run = |index: usize, meter: &Meter| {
            let planner = Planner {
                meter,
                projector: Projector {
                    meter,
                    log: &logs[index],
                    ..self.projector
                },
                races: &races,
                ..*self
            };
            // An outsider's turn interrupts the favourite, whose work the user is shown.
            let activity = meter.watch().activity();
            let outcome = follow(&planner, routes[index]);
            if outcome
                .as_ref()
                .err()
                .is_none_or(|stop| *stop == Stop::OutOfFuel)
            {
                meter.watch().set_activity(activity);
            }
            outcome
        };

        let stopwatch = Stopwatch::start();
        let first = self.forced_route().or(self.cache.last_winner(id));
        let mut order: Vec<usize> = (0..routes.len()).collect();
        order.sort_by_key(|&index| Some(routes[index]) != first);
        let (winner, answer) = self.schedule().race(order, self.meter, &run)?;

        self.cache.end_race(id, routes[winner]);
        // A loser may have blamed a quantifier for the limit that put it out.
        self.culprit.set(None);
        self.projector.log.append(&logs[winner]);
        if let Some(how) = routes[winner].description() {
            // The time is that of the whole race, with the losers' turns.
            let millis = stopwatch.elapsed().as_millis();
            self.projector.log.detail(|| {
                let question = describe(question, self.variables);
                format!("route: {how}, for {question} - {millis}ms")
            });
        }
        Ok(answer)
    }

    fn schedule(&self) -> Schedule {
        let fuel = match self.projector.strategy {
            Strategy::Planned { first_fuel } => first_fuel.saturating_mul(FIRST_FUEL_FACTOR),
            _ => u64::MAX,
        };
        Schedule {
            fuel,
            advantage: ADVANTAGE,
        }
    }

    pub(super) fn forced_route(&self) -> Option<Route> {
        match self.projector.strategy {
            #[cfg(test)]
            Strategy::Forced(walnut_automata::automata::MethodName::Induction) => {
                Some(Route::Lemma)
            }
            #[cfg(test)]
            Strategy::Forced(_) => Some(Route::AsWritten),
            #[cfg(test)]
            Strategy::ForcedRoute(route) => Some(route),
            _ => None,
        }
    }
}
