//! WebAssembly has no clock, no files and no programs, so a [`Host`] lends them.

mod clock;
pub(crate) mod files;

use std::io;
use std::path::Path;
use std::sync::OnceLock;
use std::time::Duration;

pub(crate) use clock::Instant;
pub(crate) use files::AtomicFile;
pub use files::write_atomically;

use crate::base::meter::{Meter, MeteredResult};

const PAGE_BYTES: u64 = 1 << 16;

/// What a session needs of the page around it, on `wasm32-unknown-unknown`.
///
/// Without a host there are no files, and time stands still.
pub trait Host: Sync {
    /// The time since some fixed moment.
    fn now(&self) -> Duration;

    /// Is called many times a second during long work. There is no other thread, so this is the
    /// place to show [progress](crate::Monitor::progress).
    fn heartbeat(&self);

    /// The length of a file; `None` if there is no such file.
    fn length(&self, path: &Path) -> Option<u64>;

    /// The bytes of a file; `None` if there is no such file.
    fn read(&self, path: &Path) -> Option<Vec<u8>>;

    /// Makes or replaces a file. Folders need not be made.
    fn write(&self, path: &Path, bytes: &[u8]);

    /// Removes a file, if it is there.
    fn remove(&self, path: &Path);

    /// The names of the files in a folder.
    fn list(&self, folder: &Path) -> Vec<String>;

    /// What Graphviz's `dot` makes of `source` in a `format` such as `svg`. With `None`, a simpler
    /// layout serves.
    fn graphviz(&self, format: &str, source: &str) -> Option<String>;
}

static HOST: OnceLock<&dyn Host> = OnceLock::new();

/// Sets the host of all sessions. Only the first call counts.
pub fn set_host(host: &'static dyn Host) {
    let _ = HOST.set(host);
}

fn host() -> Option<&'static dyn Host> {
    HOST.get().copied()
}

pub(crate) fn heartbeat() {
    if let Some(host) = host() {
        host.heartbeat();
    }
}

/// The most that it has ever held, since the memory of WebAssembly never shrinks.
pub(crate) fn held_bytes() -> u64 {
    std::arch::wasm32::memory_size(0) as u64 * PAGE_BYTES
}

/// There is only one stack, whose size the linker sets.
pub(crate) fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    Some(work())
}

pub(crate) fn graphviz(
    format: &str,
    source: &str,
    meter: &Meter,
) -> MeteredResult<Option<io::Result<String>>> {
    meter.check()?;
    Ok(host()
        .and_then(|host| host.graphviz(format, source))
        .map(Ok))
}
