//! Counts the work of a computation, and stops it when a budget runs out.
//!
//! Any construction on automata can explode, so every long loop calls [`Meter::spend`] and passes
//! its error up with `?`. Work is counted in *steps*. A step is about one transition handled, and
//! takes a few nanoseconds. Steps are much cheaper to count than time, and on one thread they are
//! the same on every run.
//!
//! The meter enforces two kinds of limit:
//!
//! - The [`Budget`] of a command limits time and memory, and lets the user cancel. The meter
//!   *polls* these every so many steps.
//! - *Fuel* is the number of steps that one attempt may take. When it runs out only that attempt
//!   ends, so that another algorithm can have a turn.
//!
//! ```
//! use walnut_automata::meter::Meter;
//!
//! let meter = Meter::default();
//! let work = || (0..1000).try_for_each(|_| meter.spend(1));
//!
//! // With too little fuel the attempt gives `None`, and the caller carries on.
//! assert_eq!(meter.attempt(10, work), Ok(None));
//! assert_eq!(meter.attempt(1000, work), Ok(Some(())));
//! ```

use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, PoisonError};

use crate::narrowing::saturating_usize;
use crate::parallel::both;
use crate::platform::{Instant, has_passed, heartbeat, held_bytes, return_free_memory};
use crate::tuning;

/// Why a construction was abandoned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Memory,
    Timeout,
    Cancelled,
    OutOfFuel,
    /// A count does not fit the tables; the text says which.
    TooLarge(&'static str),
}

/// The outcome of work that a [`Meter`] may stop.
pub type MeteredResult<T> = Result<T, Stop>;

/// What another thread may see of a running command, and its means to cancel it.
#[derive(Debug, Default)]
pub struct Watch {
    pub cancelled: AtomicBool,
    pub states: AtomicU64,
    /// The work in progress, as the user would write it.
    activity: Mutex<String>,
}

impl Watch {
    pub fn activity(&self) -> String {
        self.activity
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    pub fn set_activity(&self, activity: String) {
        *self.activity.lock().unwrap_or_else(PoisonError::into_inner) = activity;
    }
}

/// What one command may use.
#[derive(Clone, Debug)]
pub struct Budget {
    pub deadline: Option<Instant>,
    /// A bound on the memory that the process holds.
    pub max_memory: Option<u64>,
    pub threads: usize,
    /// Whether determinization may race all its methods, some of which guess and then prove.
    /// Otherwise it uses the subset construction alone.
    pub races_methods: bool,
    pub watch: Arc<Watch>,
}

impl Default for Budget {
    fn default() -> Self {
        Budget {
            deadline: None,
            max_memory: None,
            threads: 1,
            races_methods: true,
            watch: Arc::default(),
        }
    }
}

/// Rust allows no larger allocation, whatever the budget. With 32-bit pointers this is 2 GB.
const LARGEST_ALLOCATION: usize = isize::MAX.cast_unsigned();

/// A callback that does other work while a computation is paused. It is given the steps spent so
/// far, and returns the count at which it wants the next pause.
pub(crate) type Pause<'a> = &'a dyn Fn(u64) -> MeteredResult<u64>;

pub struct Meter<'a> {
    budget: Budget,
    spent: Cell<u64>,
    /// The value of `spent` at which the innermost attempt runs out of fuel.
    fuel_end: Cell<u64>,
    next_poll: Cell<u64>,
    /// Set when a rival on another thread has finished, which cancels this one.
    race_is_won: Option<&'a AtomicBool>,
    pause: Option<Pause<'a>>,
    /// Frees what is held only to save time. It is called before memory is found to have run out.
    relief: Option<&'a dyn Fn()>,
}

impl Default for Meter<'_> {
    fn default() -> Self {
        Meter::new(Budget::default())
    }
}

impl<'a> Meter<'a> {
    pub fn new(budget: Budget) -> Self {
        Meter {
            budget,
            spent: Cell::new(0),
            fuel_end: Cell::new(u64::MAX),
            next_poll: Cell::new(tuning::STEPS_BETWEEN_POLLS),
            race_is_won: None,
            pause: None,
            relief: None,
        }
    }

    /// `relief` may be called during any step.
    pub fn with_relief(self, relief: &'a dyn Fn()) -> Self {
        Meter {
            relief: Some(relief),
            ..self
        }
    }

    pub fn with_fuel(self, fuel: u64) -> Self {
        Meter {
            fuel_end: Cell::new(fuel),
            ..self
        }
    }

    pub fn threads(&self) -> usize {
        self.budget.threads
    }

    /// One thread for `work` of less than the `least` that is worth more, and otherwise all.
    pub fn threads_for(&self, work: usize, least: usize) -> usize {
        if work < least { 1 } else { self.threads() }
    }

    pub fn races_methods(&self) -> bool {
        self.budget.races_methods
    }

    pub fn watch(&self) -> &Watch {
        &self.budget.watch
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.budget.deadline
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> MeteredResult<()> {
        let spent = self.spent.get() + steps as u64;
        self.spent.set(spent);
        if spent >= self.next_poll.get() {
            self.poll_or_pause()?;
        }
        if spent > self.fuel_end.get() {
            Err(Stop::OutOfFuel)
        } else {
            Ok(())
        }
    }

    /// Spends `steps` and publishes the size of the automaton under construction.
    #[inline]
    pub fn grow(&self, steps: usize, states: usize) -> MeteredResult<()> {
        self.budget.watch.states.store(states as u64, Relaxed);
        self.spend(steps)
    }

    /// Call before an allocation that is filled at once, which polling would notice too late.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> MeteredResult<()> {
        if bytes < tuning::LARGE_ALLOCATION {
            Ok(())
        } else if bytes > LARGEST_ALLOCATION {
            Err(Stop::Memory)
        } else {
            self.poll(bytes as u64)
        }
    }

    /// [`Meter::reserve`] for `count` items of this size. With 32 bits, their bytes may be more than
    /// a `usize` can count.
    #[inline]
    pub fn reserve_each(&self, count: usize, bytes_each: usize) -> MeteredResult<()> {
        self.reserve(count.saturating_mul(bytes_each))
    }

    /// Looks at the limits now, for work that takes time but no steps.
    pub fn check(&self) -> MeteredResult<()> {
        self.poll(0)
    }

    #[cold]
    fn poll_or_pause(&self) -> MeteredResult<()> {
        let next_poll = self.spent() + tuning::STEPS_BETWEEN_POLLS;
        self.next_poll.set(next_poll);
        // A pause charges the steps to an outer meter, which polls.
        let Some(pause) = self.pause else {
            return self.poll(0);
        };
        self.next_poll.set(next_poll.min(pause(self.spent())?));
        Ok(())
    }

    #[cold]
    fn poll(&self, wanted_bytes: u64) -> MeteredResult<()> {
        heartbeat();
        if self.budget.watch.cancelled.load(Relaxed) {
            return Err(Stop::Cancelled);
        }
        if self.budget.deadline.is_some_and(has_passed) {
            return Err(Stop::Timeout);
        }
        if !self.has_room(wanted_bytes) {
            self.relieve();
            if !self.has_room(wanted_bytes) {
                return Err(Stop::Memory);
            }
        }
        if let Some(race_is_won) = self.race_is_won
            && race_is_won.load(Relaxed)
        {
            return Err(Stop::Cancelled);
        }
        Ok(())
    }

    fn has_room(&self, bytes: u64) -> bool {
        let most = self.budget.max_memory;
        most.is_none_or(|most| held_bytes().saturating_add(bytes) <= most)
    }

    fn relieve(&self) {
        if let Some(relief) = self.relief {
            relief();
        }
        return_free_memory();
    }

    /// Runs `work` on at most `fuel` steps; `None` if they did not suffice. Attempts nest.
    pub fn attempt<T>(
        &self,
        fuel: u64,
        work: impl FnOnce() -> MeteredResult<T>,
    ) -> MeteredResult<Option<T>> {
        let outer = self.fuel_end.get();
        self.fuel_end
            .set(outer.min(self.spent().saturating_add(fuel)));
        let result = work();
        self.fuel_end.set(outer);
        match result {
            // If an outer attempt has run out too, the error must reach it.
            Err(Stop::OutOfFuel) if self.spent() <= outer => Ok(None),
            other => other.map(Some),
        }
    }

    /// Runs `work` on a separate meter that calls `pause` from time to time, the first time after
    /// at most `first_pause` steps. A pause loses none of the work, whereas running out of fuel
    /// unwinds it.
    pub(crate) fn with_pauses<T>(
        &self,
        first_pause: u64,
        pause: Pause,
        work: impl FnOnce(&Meter) -> MeteredResult<T>,
    ) -> MeteredResult<T> {
        let charged = Cell::new(0);
        let uncharged = |spent: u64| spent - charged.replace(spent);
        // The inner meter has what is left of this one's fuel, and alone says when that is gone.
        let charge_and_pause = |spent: u64| {
            self.finish(|| {
                self.spend(saturating_usize(uncharged(spent)))?;
                pause(spent)
            })
        };
        let inner = Meter {
            budget: self.budget.clone(),
            spent: Cell::new(0),
            fuel_end: Cell::new(self.fuel_end.get().saturating_sub(self.spent())),
            next_poll: Cell::new(first_pause.min(tuning::STEPS_BETWEEN_POLLS)),
            race_is_won: self.race_is_won,
            pause: Some(&charge_and_pause),
            relief: self.relief,
        };
        let result = work(&inner);
        // This may poll. Otherwise a long series of short pieces of work would never meet a limit.
        let rest = saturating_usize(uncharged(inner.spent()));
        let charged = self.finish(|| self.spend(rest));
        result.and_then(|value| charged.map(|()| value))
    }

    /// Runs two rivals at once, on half the threads each. The first to find something ends the
    /// other. The steps of the first are charged, as they measure the time that passed.
    pub(crate) fn side_by_side<T: Send>(
        &self,
        first: impl FnOnce(&Meter) -> MeteredResult<Option<T>> + Send,
        second: impl FnOnce(&Meter) -> MeteredResult<Option<T>> + Send,
    ) -> MeteredResult<Option<T>> {
        // The relief cannot be called from another thread, so it comes now if memory is half used.
        if !self.has_room(held_bytes()) {
            self.relieve();
        }
        let race_is_won = AtomicBool::new(false);
        let on_threads = |threads| Budget {
            threads,
            ..self.budget.clone()
        };
        let first_budget = on_threads(self.threads().div_ceil(2));
        let second_budget = on_threads(self.threads() / 2);
        let ((first, spent), (second, _)) = both(
            || run_rival(first_budget, &race_is_won, first),
            || run_rival(second_budget, &race_is_won, second),
        );
        self.spent.update(|before| before + spent);
        match (first, second) {
            (Ok(Some(found)), _) | (_, Ok(Some(found))) => Ok(Some(found)),
            (Err(stop), _) | (_, Err(stop)) => Err(stop),
            (Ok(None), Ok(None)) => self.spend(0).map(|()| None),
        }
    }

    /// Runs `work` without a limit on fuel, though still within the budget. This is for work that
    /// cannot be resumed, and for the last stage of a method that has already won.
    pub fn finish<T>(&self, work: impl FnOnce() -> MeteredResult<T>) -> MeteredResult<T> {
        let outer = self.fuel_end.replace(u64::MAX);
        let result = work();
        self.fuel_end.set(outer);
        result
    }
}

/// Returns the outcome of `work` and the steps that it took.
fn run_rival<T>(
    budget: Budget,
    race_is_won: &AtomicBool,
    work: impl FnOnce(&Meter) -> MeteredResult<Option<T>>,
) -> (MeteredResult<Option<T>>, u64) {
    let meter = Meter {
        race_is_won: Some(race_is_won),
        ..Meter::new(budget)
    };
    let outcome = work(&meter);
    if let Ok(Some(_)) = outcome {
        race_is_won.store(true, Relaxed);
    }
    (outcome, meter.spent())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_attempt_ends_without_ending_its_caller() {
        let meter = Meter::default();
        assert_eq!(meter.attempt(10, || meter.spend(11)), Ok(None));
        assert_eq!(meter.attempt(10, || meter.spend(10)), Ok(Some(())));
        assert_eq!(meter.spent(), 21);
    }

    #[test]
    fn an_inner_attempt_gets_no_more_than_the_outer_has() {
        let meter = Meter::default();
        let inner = || meter.attempt(100, || meter.spend(11));
        assert_eq!(meter.attempt(10, inner), Ok(None));
    }

    #[test]
    fn pauses_come_when_they_are_due_and_all_steps_are_charged() {
        let meter = Meter::default();
        let pauses = std::cell::RefCell::new(Vec::new());
        let pause = |spent| {
            pauses.borrow_mut().push(spent);
            Ok(2 * spent)
        };
        let work = |inner: &Meter| (0..10).try_for_each(|_| inner.spend(1));
        assert_eq!(meter.with_pauses(2, &pause, work), Ok(()));
        assert_eq!(pauses.into_inner(), [2, 4, 8]);
        assert_eq!(meter.spent(), 10);
    }

    #[test]
    fn work_with_pauses_has_the_fuel_of_its_caller() {
        let meter = Meter::default();
        let paused = || meter.with_pauses(1, &|spent| Ok(spent + 1), |inner| inner.spend(11));
        assert_eq!(meter.attempt(10, paused), Ok(None));
        assert_eq!(meter.attempt(11, paused), Ok(Some(())));
    }

    #[test]
    fn short_pieces_of_work_with_pauses_meet_the_limits() {
        let meter = Meter::default();
        meter.watch().cancelled.store(true, Relaxed);
        let piece = |_| meter.with_pauses(u64::MAX, &|_| Ok(u64::MAX), |inner| inner.spend(1000));
        assert_eq!((0..100).try_for_each(piece), Err(Stop::Cancelled));
    }

    #[test]
    fn relief_is_sought_before_memory_runs_out_and_not_earlier() {
        let reliefs = Cell::new(0);
        let relief = || reliefs.update(|count| count + 1);
        for (most, outcome, expected) in [(u64::MAX, Ok(()), 0), (1, Err(Stop::Memory), 1)] {
            let budget = Budget {
                max_memory: Some(most),
                ..Budget::default()
            };
            let meter = Meter::new(budget).with_relief(&relief);
            let checked = meter.with_pauses(u64::MAX, &|_| Ok(u64::MAX), |inner| inner.check());
            assert_eq!((checked, reliefs.get()), (outcome, expected));
        }
    }

    #[test]
    fn finishing_needs_no_fuel_but_can_be_cancelled() {
        let meter = Meter::default().with_fuel(1);
        let long = || meter.spend(tuning::STEPS_BETWEEN_POLLS as usize);
        assert_eq!(meter.finish(long), Ok(()));
        meter.watch().cancelled.store(true, Relaxed);
        assert_eq!(meter.finish(long), Err(Stop::Cancelled));
    }
}
