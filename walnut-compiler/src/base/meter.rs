//! Counts the work of a construction and stops it at a limit.
//!
//! Time, memory and cancellation end a command. *Fuel* only ends one attempt, so that another method gets its turn.
//! It is counted in steps, which are cheaper to read than a clock.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use crate::base::platform::held_bytes;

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
    pub step: Mutex<String>,
}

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

/// One step is about one transition handled, a few nanoseconds.
const STEPS_BETWEEN_POLLS: u64 = 1 << 16;
/// Allocations below this size are left to the next poll.
const LARGE_ALLOCATION: usize = 1 << 20;

#[derive(Clone, Debug)]
pub(crate) struct Meter {
    budget: Budget,
    spent: Cell<u64>,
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
    fn poll(&self, wanted: u64) -> MeteredResult<()> {
        if self.budget.watch.cancelled.load(Relaxed) {
            Err(Stop::Cancelled)
        } else if self
            .budget
            .deadline
            .is_some_and(|deadline| Instant::now() > deadline)
        {
            Err(Stop::Timeout)
        } else if self
            .budget
            .max_memory
            .is_some_and(|most| held_bytes().saturating_add(wanted) > most)
        {
            Err(Stop::Memory)
        } else if self
            .beaten
            .as_ref()
            .is_some_and(|beaten| beaten.load(Relaxed))
        {
            Err(Stop::Cancelled)
        } else {
            Ok(())
        }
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
            Err(Stop::OutOfFuel) if self.spent() <= outer => Ok(None),
            other => other.map(Some),
        }
    }

    /// Runs two rivals at once, on half the threads each. The first to find something ends the other.
    pub fn side_by_side<T: Send>(
        &self,
        first: impl FnOnce(&Meter) -> MeteredResult<Option<T>> + Send,
        second: impl FnOnce(&Meter) -> MeteredResult<Option<T>> + Send,
    ) -> MeteredResult<Option<T>> {
        fn lane<T>(
            meter: Meter,
            work: impl FnOnce(&Meter) -> MeteredResult<Option<T>>,
        ) -> (MeteredResult<Option<T>>, u64) {
            let outcome = work(&meter);
            if let (Ok(Some(_)), Some(beaten)) = (&outcome, &meter.beaten) {
                beaten.store(true, Relaxed);
            }
            (outcome, meter.spent())
        }
        let beaten = Some(Arc::new(AtomicBool::new(false)));
        let [own, other] = [self.threads().div_ceil(2), self.threads() / 2].map(|threads| Meter {
            beaten: beaten.clone(),
            ..Meter::new(Budget {
                threads,
                ..self.budget.clone()
            })
        });
        match crate::base::parallel::both(|| lane(own, first), || lane(other, second)) {
            ((Ok(Some(found)), _), _) | (_, (Ok(Some(found)), _)) => Ok(Some(found)),
            ((first, spent), (second, _)) => first
                .and(second)
                .and_then(|_| self.spend(spent as usize))
                .map(|()| None),
        }
    }

    /// Runs the cheap end of a method that has already won, which it would be a waste to abandon.
    pub fn finish<T>(&self, work: impl FnOnce() -> MeteredResult<T>) -> MeteredResult<T> {
        let outer = self.fuel_end.replace(u64::MAX);
        let result = work();
        self.fuel_end.set(outer);
        result
    }
}
