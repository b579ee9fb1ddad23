//! The host's clock, with as much of `std::time::Instant` as is needed.

use std::time::Duration;

use super::host;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Instant(Duration);

impl Instant {
    pub fn now() -> Instant {
        Instant(host().map_or(Duration::ZERO, |host| host.now()))
    }

    pub fn elapsed(self) -> Duration {
        Instant::now().0.saturating_sub(self.0)
    }

    pub fn checked_add(self, time: Duration) -> Option<Instant> {
        self.0.checked_add(time).map(Instant)
    }
}
