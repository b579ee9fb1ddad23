//! Elapsed time and deadlines.

use std::time::Duration;

use super::Instant;

#[derive(Clone, Copy)]
pub struct Stopwatch(Instant);

impl Stopwatch {
    pub fn start() -> Stopwatch {
        Stopwatch(Instant::now())
    }

    pub fn elapsed(self) -> Duration {
        self.0.elapsed()
    }
}

/// `None` if it is too far away for the clock, and so will never come.
pub fn deadline_after(time: Duration) -> Option<Instant> {
    Instant::now().checked_add(time)
}

pub(crate) fn has_passed(deadline: Instant) -> bool {
    Instant::now() > deadline
}

/// Zero once the deadline has passed.
pub fn time_until(deadline: Instant) -> Duration {
    deadline.saturating_duration_since(Instant::now())
}
