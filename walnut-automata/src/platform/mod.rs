//! The clock, memory and threads, from an operating system or from a browser. `clippy.toml` keeps
//! all other code from going round this module.

#![allow(clippy::disallowed_methods)]

mod clock;
#[cfg_attr(
    all(target_family = "wasm", target_os = "unknown"),
    path = "browser.rs"
)]
#[cfg_attr(
    not(all(target_family = "wasm", target_os = "unknown")),
    path = "native.rs"
)]
mod host;
mod threads;

pub(crate) use clock::has_passed;
pub use clock::{Stopwatch, deadline_after, time_until};
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub use host::{Hooks, set_hooks};
pub use host::{Instant, MOST_MEMORY, held_bytes, on_large_stack};
pub(crate) use host::{heartbeat, return_free_memory};
pub use threads::{available_threads, with_threads};
