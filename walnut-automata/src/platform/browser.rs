//! WebAssembly in a browser has no clock and no threads, so the page lends it [`Hooks`].

use std::sync::OnceLock;
use std::time::Duration;

const PAGE_BYTES: u64 = 1 << 16;

/// A browser reports by itself that it has no more addresses.
pub const MOST_MEMORY: Option<u64> = None;

/// What the page does for this crate. Until they are set, time stands still.
pub struct Hooks {
    /// Returns the time since some fixed moment.
    pub now: fn() -> Duration,
    /// Is called many times a second during long work.
    pub heartbeat: fn(),
}

static HOOKS: OnceLock<Hooks> = OnceLock::new();

/// Only the first call counts.
pub fn set_hooks(hooks: Hooks) {
    let _ = HOOKS.set(hooks);
}

pub fn heartbeat() {
    if let Some(hooks) = HOOKS.get() {
        (hooks.heartbeat)();
    }
}

/// The most that the module has ever held, since the memory of WebAssembly never shrinks.
pub fn held_bytes() -> u64 {
    std::arch::wasm32::memory_size(0) as u64 * PAGE_BYTES
}

/// WebAssembly cannot give memory back.
pub fn return_free_memory() {}

/// There is only one stack, whose size the linker sets.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    Some(work())
}

/// A time on the page's clock, with as much of `std::time::Instant` as is needed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Instant(Duration);

impl Instant {
    pub fn now() -> Instant {
        Instant(HOOKS.get().map_or(Duration::ZERO, |hooks| (hooks.now)()))
    }

    pub fn elapsed(self) -> Duration {
        Instant::now().saturating_duration_since(self)
    }

    pub fn saturating_duration_since(self, earlier: Instant) -> Duration {
        self.0.saturating_sub(earlier.0)
    }

    pub fn checked_add(self, time: Duration) -> Option<Instant> {
        self.0.checked_add(time).map(Instant)
    }
}
