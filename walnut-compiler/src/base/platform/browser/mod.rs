//! WebAssembly has no clock, no files and no programs, so a [`Host`] lends them.

pub(crate) mod files;

use std::io;
use std::path::Path;
use std::sync::OnceLock;
use std::time::Duration;

pub(crate) use files::AtomicFile;
pub use files::write_atomically;
use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::platform::{Hooks, set_hooks};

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
    set_hooks(Hooks { now, heartbeat });
}

fn now() -> Duration {
    host().map_or(Duration::ZERO, Host::now)
}

fn heartbeat() {
    if let Some(host) = host() {
        host.heartbeat();
    }
}

fn host() -> Option<&'static dyn Host> {
    HOST.get().copied()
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
