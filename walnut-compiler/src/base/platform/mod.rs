//! Files and other programs. `native` and `browser` give the same items.

#[cfg(browser)]
pub(crate) mod browser;
#[cfg(not(browser))]
mod native;

#[cfg(browser)]
use browser as host;
pub use host::write_atomically;
pub(crate) use host::{AtomicFile, files, graphviz};
#[cfg(not(browser))]
use native as host;
