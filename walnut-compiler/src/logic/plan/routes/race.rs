//! Runs the routes that apply to a question in turns, until one of them has the answer.
//!
//! The routes are ranked by their promise, and equal ones by their place in `ROUTES`. The first is
//! the favourite. It has a head start, and after that the others share about a tenth as many steps
//! as it takes. So a right favourite loses little, and a wrong one costs a constant factor.
//! [`Schedule`] gives out the turns.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::time::Duration;

use rustc_hash::FxBuildHasher;
use walnut_automata::meter::{Meter, MeteredResult, Stop};
use walnut_automata::platform::Stopwatch;
use walnut_automata::schedule::{Advantage, Schedule};

use super::offer::{Offer, Offered, Promise, Route};
use crate::logic::plan::cache::Winner;
use crate::logic::plan::form::describe;
use crate::logic::plan::{Node, Planner};
use crate::logic::{Log, Projector, Strategy, tuning};

/// Once a route has run out of memory, one that may never end gets this many steps more, which is
/// about a second. Otherwise the user would wait for ever for the error.
const LAST_RESORT_FUEL: u64 = 1 << 28;

/// A route that is in a race, and how it has fared.
struct Entrant<'q, Answer> {
    name: &'static str,
    offer: Offer<'q, Answer>,
    /// Whether it was made the favourite because it has won the same race before.
    has_won_before: bool,
    status: Cell<Status>,
    /// The steps of all its turns.
    steps: Cell<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    /// The route has had no turn.
    Waiting,
    Running,
    GaveUp,
    /// The route ran out of memory, or one of its automata grew too large for the tables.
    HitLimit,
    Won,
}

impl Planner<'_> {
    /// Answers `question` by whichever of `routes` finishes first. `formula` is what the question
    /// is about: it names the race in the trace and in the cache.
    pub(super) fn race<'q, Question, Answer>(
        &self,
        routes: &[Route<impl Fn(&Planner, &'q Question) -> Offered<'q, Answer>>],
        question: &'q Question,
        formula: &Node,
    ) -> MeteredResult<Answer> {
        let stopwatch = Stopwatch::start();
        let mut entrants = Vec::new();
        for route in routes {
            if let Some(offer) = (route.offer)(self, question)? {
                entrants.push(Entrant::new(route.name, offer));
            }
        }
        entrants.sort_by_key(|entrant| (!self.is_forced(entrant.name), entrant.offer.promise));
        let (winner, answer) = match &entrants[..] {
            [only] => {
                let answer = only.take_turn(self, false)?;
                (
                    0,
                    answer.expect("every race has a route that never gives up"),
                )
            }
            _ => self.run_in_turns(&mut entrants, formula)?,
        };
        entrants[winner].status.set(Status::Won);
        self.trace_race(&entrants, formula, stopwatch.elapsed());
        Ok(answer)
    }

    /// Returns the winner's place among the `entrants`, and its answer.
    fn run_in_turns<Answer>(
        &self,
        entrants: &mut [Entrant<Answer>],
        formula: &Node,
    ) -> MeteredResult<(usize, Answer)> {
        // A formula and its negation are the same work.
        let subject = match formula {
            Node::Not(inner) => inner,
            _ => formula,
        };
        // An outsider of an outer race enters this race again at each of its turns, with new
        // numbers for its variables. The canonical form is the same each time.
        let id = FxBuildHasher.hash_one((subject.canonical().node, self.races.len()));
        if self.projector.strategy.forced_route().is_none()
            && let Some(Winner { name, steps }) = self.cache.last_winner(id)
            && let Some(place) = entrants.iter().position(|entrant| entrant.name == name)
        {
            entrants[place].has_won_before = place > 0;
            // A quick verdict is no proof that the first witness is quick too.
            let patience = &mut entrants[place].offer.patience;
            *patience = (patience.filter(|&patience| place == 0 && steps <= patience))
                .map(|patience| patience.saturating_mul(tuning::WINNERS_PATIENCE_FACTOR));
            entrants[..=place].rotate_right(1);
        }

        let races = [self.races, &[id]].concat();
        // Each route writes a log apart, since only the winner's goes into the trace.
        let logs: Vec<Log> = entrants
            .iter()
            .map(|_| self.projector.log.branch())
            .collect();
        let run = |place: usize, meter: &Meter| {
            let planner = Planner {
                meter,
                projector: Projector {
                    meter,
                    log: &logs[place],
                    ..self.projector
                },
                races: &races,
                ..*self
            };
            let has_hit_limit = |rival: &Entrant<Answer>| rival.status.get() == Status::HitLimit;
            entrants[place].take_turn(&planner, entrants.iter().any(has_hit_limit))
        };
        let (winner, answer) = self.first_to_finish(entrants, &run)?;

        let (name, steps) = (entrants[winner].name, entrants[winner].steps.get());
        self.cache.end_race(id, Winner { name, steps });
        // A loser may have blamed a quantifier for the limit that put it out.
        self.culprit.set(None);
        self.projector.log.append(&logs[winner]);
        Ok((winner, answer))
    }

    /// `run` gives a turn to the entrant at a place.
    fn first_to_finish<Answer>(
        &self,
        entrants: &[Entrant<Answer>],
        run: &dyn Fn(usize, &Meter) -> MeteredResult<Option<Answer>>,
    ) -> MeteredResult<(usize, Answer)> {
        let mut places: Vec<usize> = (0..entrants.len()).collect();
        let favourite = &entrants[0];
        if let Some(patience) = favourite.offer.patience
            && !self.is_forced(favourite.name)
        {
            places.remove(0);
            match self.meter.attempt(patience, || run(0, self.meter)) {
                Ok(Some(Some(answer))) => return Ok((0, answer)),
                Ok(None) => places.push(0),
                Ok(Some(None)) | Err(Stop::Memory | Stop::TooLarge(_)) => {}
                Err(stop) => return Err(stop),
            }
        }
        self.schedule().race(places, self.meter, run)
    }

    fn schedule(&self) -> Schedule {
        let fuel = match self.projector.strategy {
            Strategy::Planned { first_fuel } => {
                first_fuel.saturating_mul(tuning::ROUTE_FIRST_FUEL_FACTOR)
            }
            // A forced route has no rival, unless it leaves the race.
            _ => u64::MAX,
        };
        Schedule {
            fuel,
            advantage: Advantage {
                early: tuning::ROUTE_EARLY_ADVANTAGE,
                late: tuning::ROUTE_LATE_ADVANTAGE,
            },
        }
    }

    /// Whether a test has asked for the route of this name, wherever it applies.
    pub(in crate::logic::plan) fn is_forced(&self, name: &str) -> bool {
        self.projector.strategy.forced_route() == Some(name)
    }

    /// Writes a line for the winner, and under it one for each entrant, the favourite first. The
    /// `time` is that of the whole race, with the turns of the losers.
    fn trace_race<Answer>(&self, entrants: &[Entrant<Answer>], formula: &Node, time: Duration) {
        if let [only] = entrants
            && only.offer.promise == Promise::Plain
        {
            // There was no choice, and nothing special was done.
            return;
        }
        let log = self.projector.log;
        let has_won = |entrant: &&Entrant<Answer>| entrant.status.get() == Status::Won;
        let winner = entrants.iter().find(has_won).expect("the race is over");
        log.detail(|| {
            let formula = describe(formula, self.variables);
            let millis = time.as_millis();
            format!("route: {}, for {formula} - {millis}ms", winner.name)
        });
        let has_run = |entrant: &&Entrant<Answer>| entrant.status.get() != Status::Waiting;
        let was_contested = entrants.iter().filter(has_run).count() > 1;
        for (rank, entrant) in (1..).zip(entrants) {
            log.detail(|| entrant.trace_line(rank, was_contested));
        }
    }
}

impl<'q, Answer> Entrant<'q, Answer> {
    fn new(name: &'static str, offer: Offer<'q, Answer>) -> Self {
        Entrant {
            name,
            offer,
            has_won_before: false,
            status: Cell::new(Status::Waiting),
            steps: Cell::new(0),
        }
    }

    /// Runs the work until it ends, or until the planner's meter stops it.
    fn take_turn(
        &self,
        planner: &Planner,
        rival_has_hit_limit: bool,
    ) -> MeteredResult<Option<Answer>> {
        let meter = planner.meter;
        let spent_before = meter.spent();
        let activity = meter.watch().activity();
        let work = || (self.offer.work)(planner);
        let outcome = if self.offer.may_never_end && rival_has_hit_limit {
            meter.attempt(LAST_RESORT_FUEL, work).map(Option::flatten)
        } else {
            work()
        };
        self.steps
            .update(|steps| steps + meter.spent() - spent_before);
        self.status.set(match outcome {
            Ok(None) => Status::GaveUp,
            Err(Stop::Memory | Stop::TooLarge(_)) => Status::HitLimit,
            _ => Status::Running,
        });
        // The turn has interrupted the favourite, whose work the progress line should show again.
        if matches!(outcome, Ok(_) | Err(Stop::OutOfFuel)) {
            meter.watch().set_activity(activity);
        }
        outcome
    }

    /// For example `  2. as written (plain: it always applies): lost after 81920 steps`.
    fn trace_line(&self, rank: usize, was_contested: bool) -> String {
        let steps = self.steps.get();
        let fate = match self.status.get() {
            Status::Waiting => "had no turn".to_string(),
            Status::Running => format!("lost after {steps} steps"),
            Status::GaveUp => format!("gave up after {steps} steps"),
            Status::HitLimit => format!("grew too large after {steps} steps"),
            Status::Won if was_contested => format!("won after {steps} steps"),
            Status::Won => "won".to_string(),
        };
        let standing = if self.has_won_before {
            "it has won this race before".to_string()
        } else {
            format!("{}: {}", self.offer.promise.name(), self.offer.reason)
        };
        format!("  {rank}. {} ({standing}): {fate}", self.name)
    }
}
