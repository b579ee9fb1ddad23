//! Counts the work of a construction and stops it at a limit.
//!
//! Time, memory and cancellation end a command. *Fuel* only ends one attempt, so that another
//! method gets its turn. It is counted in *steps*, which are cheaper to read than a clock and the
//! same on every run. One step is about one transition handled, a few nanoseconds.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use super::parallel::both;
use super::platform::{Instant, has_passed, held_bytes};

/// Why a construction was abandoned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Memory,
    Timeout,
    Cancelled,
    OutOfFuel,
    /// A count does not fit the tables; the text says which.
    TooLarge(&'static str),
}

/// The outcome of work that a [`Meter`] may stop.
pub(crate) type MeteredResult<T> = Result<T, Stop>;

/// What another thread may see of a running command, and its means to cancel it.
#[derive(Debug, Default)]
pub(crate) struct Watch {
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

    /// Returns the activity that it replaces.
    pub fn set_activity(&self, activity: String) -> String {
        let mut current = self.activity.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(&mut current, activity)
    }
}

/// What one command may use.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    pub deadline: Option<Instant>,
    /// A bound on the memory that the process holds.
    pub max_memory: Option<u64>,
    pub threads: usize,
    pub watch: Arc<Watch>,
}

impl Default for Budget {
    fn default() -> Self {
        Budget {
            deadline: None,
            max_memory: None,
            threads: 1,
            watch: Arc::default(),
        }
    }
}

/// Well under a millisecond, so a limit is noticed at once and the polls cost nothing.
const STEPS_BETWEEN_POLLS: u64 = 1 << 16;
/// Allocations below this size are left to the next poll.
const LARGE_ALLOCATION: usize = 1 << 20;

#[derive(Clone, Debug)]
pub(crate) struct Meter {
    budget: Budget,
    spent: Cell<u64>,
    /// The value of `spent` at which the innermost attempt runs out of fuel.
    fuel_end: Cell<u64>,
    next_poll: Cell<u64>,
    /// Set when a rival on another thread has finished, which cancels this one.
    beaten: Option<Arc<AtomicBool>>,
}

impl Default for Meter {
    fn default() -> Self {
        Meter::new(Budget::default())
    }
}

impl Meter {
    pub fn new(budget: Budget) -> Self {
        Meter {
            budget,
            spent: Cell::new(0),
            fuel_end: Cell::new(u64::MAX),
            next_poll: Cell::new(STEPS_BETWEEN_POLLS),
            beaten: None,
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

    pub fn watch(&self) -> &Watch {
        &self.budget.watch
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> MeteredResult<()> {
        let spent = self.spent.get() + steps as u64;
        self.spent.set(spent);
        if spent >= self.next_poll.get() {
            self.next_poll.set(spent + STEPS_BETWEEN_POLLS);
            self.poll(0)?;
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
        if bytes < LARGE_ALLOCATION {
            Ok(())
        } else {
            self.poll(bytes as u64)
        }
    }

    #[cold]
    fn poll(&self, wanted_bytes: u64) -> MeteredResult<()> {
        if self.budget.watch.cancelled.load(Relaxed) {
            return Err(Stop::Cancelled);
        }
        if self.budget.deadline.is_some_and(has_passed) {
            return Err(Stop::Timeout);
        }
        if let Some(most) = self.budget.max_memory
            && held_bytes().saturating_add(wanted_bytes) > most
        {
            return Err(Stop::Memory);
        }
        if let Some(beaten) = &self.beaten
            && beaten.load(Relaxed)
        {
            return Err(Stop::Cancelled);
        }
        Ok(())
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
            // If an outer attempt has run out too, that one must hear of it.
            Err(Stop::OutOfFuel) if self.spent() <= outer => Ok(None),
            other => other.map(Some),
        }
    }

    /// Runs two rivals at once, on half the threads each. The first to find something ends the
    /// other.
    pub fn side_by_side<T: Send>(
        &self,
        first: impl FnOnce(&Meter) -> MeteredResult<Option<T>> + Send,
        second: impl FnOnce(&Meter) -> MeteredResult<Option<T>> + Send,
    ) -> MeteredResult<Option<T>> {
        let beaten = Arc::new(AtomicBool::new(false));
        let first_meter = self.for_rival(self.threads().div_ceil(2), &beaten);
        let second_meter = self.for_rival(self.threads() / 2, &beaten);
        let ((first, spent), (second, _)) = both(
            || first_meter.run_rival(first),
            || second_meter.run_rival(second),
        );
        match (first, second) {
            (Ok(Some(found)), _) | (_, Ok(Some(found))) => Ok(Some(found)),
            (Err(stop), _) | (_, Err(stop)) => Err(stop),
            (Ok(None), Ok(None)) => {
                self.spend(spent as usize)?;
                Ok(None)
            }
        }
    }

    fn for_rival(&self, threads: usize, beaten: &Arc<AtomicBool>) -> Meter {
        let budget = Budget {
            threads,
            ..self.budget.clone()
        };
        Meter {
            beaten: Some(beaten.clone()),
            ..Meter::new(budget)
        }
    }

    /// Returns the outcome of `work` and the steps that it took.
    fn run_rival<T>(
        self,
        work: impl FnOnce(&Meter) -> MeteredResult<Option<T>>,
    ) -> (MeteredResult<Option<T>>, u64) {
        let outcome = work(&self);
        if let (Ok(Some(_)), Some(beaten)) = (&outcome, &self.beaten) {
            beaten.store(true, Relaxed);
        }
        (outcome, self.spent())
    }

    /// Runs the cheap end of a method that has already won, which it would be a waste to abandon.
    pub fn finish<T>(&self, work: impl FnOnce() -> MeteredResult<T>) -> MeteredResult<T> {
        let outer = self.fuel_end.replace(u64::MAX);
        let result = work();
        self.fuel_end.set(outer);
        result
    }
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
    fn finishing_needs_no_fuel_but_can_be_cancelled() {
        let meter = Meter::default().with_fuel(1);
        let long = || meter.spend(STEPS_BETWEEN_POLLS as usize);
        assert_eq!(meter.finish(long), Ok(()));
        meter.watch().cancelled.store(true, Relaxed);
        assert_eq!(meter.finish(long), Err(Stop::Cancelled));
    }
}
