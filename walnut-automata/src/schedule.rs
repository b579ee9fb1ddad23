//! Shares the fuel among rival algorithms for one problem, when it is not known which is fastest.
//!
//! Both the routes of the planner and the methods of determinization compete in this way, which is
//! known as an algorithm portfolio. The rival that is expected to win is the *favourite*, and the
//! others are the *outsiders*. They work in rounds, each half as long again as the one before. The
//! favourite gets the full fuel of a round, and the outsiders share a fraction of it, which is set
//! by the favourite's [`Advantage`].
//!
//! With a first round of 100 steps, an advantage of 4 and one outsider, the turns are:
//!
//! ```text
//! round        1     2     3     4
//! favourite  100   151   227   341
//! outsider    25    37    56    85
//! ```
//!
//! If the favourite wins, the race has cost about a quarter more than the favourite alone. If the
//! outsider wins, it has cost only a constant factor more than the outsider alone, because the
//! rounds grow geometrically. The schedule decides who wins, and never what the answer is.

use std::cell::RefCell;

use crate::meter::{Meter, MeteredResult, Stop};
use crate::tuning;

/// The ratio of the favourite's fuel to that of the outsiders. It falls from `early` to `late` as
/// the rounds grow, since a favourite that takes long is more likely to be the wrong choice.
#[derive(Clone, Copy, Debug)]
pub struct Advantage {
    pub early: u64,
    pub late: u64,
}

#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    /// The favourite's fuel in this round.
    pub fuel: u64,
    pub advantage: Advantage,
}

impl Schedule {
    /// What the outsiders share in this round.
    pub(crate) fn outsiders_fuel(self) -> u64 {
        let Advantage { early, late } = self.advantage;
        let advantage = (late * tuning::DISTRUSTED_FUEL / self.fuel.max(1)).clamp(late, early);
        (self.fuel / advantage).max(1)
    }

    /// Lengthens the round by a fixed fraction. Geometric growth keeps the rounds few.
    pub(crate) fn begin_next_round(&mut self) {
        self.fuel = self
            .fuel
            .saturating_add(self.fuel / tuning::ROUND_GROWTH_DIVISOR + 1);
    }

    /// Runs the `rivals` until one has the answer. The first is the favourite. `run` returns `None`
    /// for a rival that turns out not to apply, and at least one must apply.
    ///
    /// The favourite is never cut short: it is paused while the outsiders take their turns. An
    /// outsider is called afresh for each turn, so it must cache any progress that it wants to
    /// keep.
    pub fn race<Rival: Copy, Answer>(
        self,
        rivals: impl IntoIterator<Item = Rival>,
        meter: &Meter,
        run: &dyn Fn(Rival, &Meter) -> MeteredResult<Option<Answer>>,
    ) -> MeteredResult<(Rival, Answer)> {
        let race = RefCell::new(Race {
            schedule: self,
            waiting: rivals.into_iter().collect(),
            round_end: 0,
            winner: None,
            failure: None,
        });
        loop {
            let favourite = race.borrow_mut().promote()?;
            let first_pause = race.borrow().round_end;
            let pause = |spent| race.borrow_mut().pause(spent, meter, run);
            let outcome = meter.with_pauses(first_pause, &pause, |meter| run(favourite, meter));
            let mut race = race.borrow_mut();
            if let Some(winner) = race.winner.take() {
                return Ok(winner);
            }
            if let Some(answer) = race.excusing_limits(outcome)? {
                return Ok((favourite, answer));
            }
        }
    }
}

struct Race<Rival, Answer> {
    schedule: Schedule,
    /// The outsiders that are still in the race.
    waiting: Vec<Rival>,
    /// The favourite's steps at which the outsiders have their next turns.
    round_end: u64,
    winner: Option<(Rival, Answer)>,
    /// The first limit on memory or size that put a rival out.
    failure: Option<Stop>,
}

impl<Rival: Copy, Answer> Race<Rival, Answer> {
    /// Makes the first of those waiting the favourite.
    fn promote(&mut self) -> MeteredResult<Rival> {
        if self.waiting.is_empty() {
            return Err(self.failure.expect("one of the rivals applies"));
        }
        self.round_end = self.schedule.fuel;
        Ok(self.waiting.remove(0))
    }

    /// A limit on memory or size puts one rival out, as if it did not apply. Any other ends all.
    fn excusing_limits(
        &mut self,
        outcome: MeteredResult<Option<Answer>>,
    ) -> MeteredResult<Option<Answer>> {
        if let Err(stop @ (Stop::Memory | Stop::TooLarge(_))) = outcome {
            self.failure.get_or_insert(stop);
            return Ok(None);
        }
        outcome
    }

    /// Gives the outsiders their turns, if the favourite has `spent` the fuel of its round. An
    /// outsider that wins cancels the favourite.
    fn pause(
        &mut self,
        spent: u64,
        meter: &Meter,
        run: &dyn Fn(Rival, &Meter) -> MeteredResult<Option<Answer>>,
    ) -> MeteredResult<u64> {
        // The favourite may have spent several rounds at once. Their turns are taken as one.
        let mut fuel = 0;
        while self.round_end <= spent {
            fuel += self.schedule.outsiders_fuel();
            self.schedule.begin_next_round();
            self.round_end = self.round_end.saturating_add(self.schedule.fuel);
        }
        let mut index = 0;
        while fuel > 0 && index < self.waiting.len() {
            let outsider = self.waiting[index];
            let share = fuel.div_ceil((self.waiting.len() - index) as u64);
            let Some(outcome) = meter.attempt(share, || run(outsider, meter)).transpose() else {
                fuel -= share;
                index += 1;
                continue;
            };
            if let Some(answer) = self.excusing_limits(outcome)? {
                self.winner = Some((outsider, answer));
                return Err(Stop::Cancelled);
            }
            self.waiting.remove(index);
        }
        Ok(self.round_end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SCHEDULE: Schedule = Schedule {
        fuel: 100,
        advantage: Advantage { early: 4, late: 1 },
    };

    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Rival {
        Needs(usize),
        DoesNotApply,
        Fails(Stop),
    }

    /// The winner, and the steps of the whole race.
    fn race(rivals: &[Rival]) -> MeteredResult<(Rival, u64)> {
        let run = |rival, meter: &Meter| match rival {
            Rival::Needs(steps) => (0..steps).try_for_each(|_| meter.spend(1)).map(Some),
            Rival::DoesNotApply => Ok(None),
            Rival::Fails(stop) => Err(stop),
        };
        let meter = Meter::default();
        let (winner, ()) = SCHEDULE.race(rivals.iter().copied(), &meter, &run)?;
        Ok((winner, meter.spent()))
    }

    #[test]
    fn the_outsiders_share_grows_from_a_quarter_to_as_much() {
        let fuels = [0, 1000, 1 << 22, 1 << 23, 1 << 24, u64::MAX];
        let shares = [1, 250, 1 << 20, 1 << 22, 1 << 24, u64::MAX];
        let share = |fuel| Schedule { fuel, ..SCHEDULE }.outsiders_fuel();
        assert_eq!(fuels.map(share), shares);
    }

    #[test]
    fn fuel_always_grows_and_never_overflows() {
        let next = |fuel| {
            let mut schedule = Schedule { fuel, ..SCHEDULE };
            schedule.begin_next_round();
            schedule.fuel
        };
        assert_eq!([0, 100, u64::MAX].map(next), [1, 151, u64::MAX]);
    }

    #[test]
    fn a_right_favourite_loses_only_the_outsiders_share() {
        let (winner, steps) = race(&[Rival::Needs(10_000), Rival::Needs(usize::MAX)]).unwrap();
        assert_eq!(winner, Rival::Needs(10_000));
        assert!((10_001..=12_600).contains(&steps), "{steps}");
    }

    #[test]
    fn a_wrong_favourite_costs_a_constant_factor() {
        let (winner, steps) = race(&[Rival::Needs(usize::MAX), Rival::Needs(10_000)]).unwrap();
        assert_eq!(winner, Rival::Needs(10_000));
        assert!(steps < 25 * 10_000, "{steps}");
    }

    #[test]
    fn the_next_rival_takes_the_place_of_one_that_is_out() {
        let rivals = [
            Rival::DoesNotApply,
            Rival::Fails(Stop::Memory),
            Rival::Needs(500),
            Rival::Fails(Stop::TooLarge("")),
        ];
        assert_eq!(race(&rivals), Ok((Rival::Needs(500), 500)));
        assert_eq!(race(&rivals[..2]), Err(Stop::Memory));
    }

    #[test]
    fn a_timeout_ends_the_race() {
        let rivals = [Rival::Needs(500), Rival::Fails(Stop::Timeout)];
        assert_eq!(race(&rivals), Err(Stop::Timeout));
    }
}
