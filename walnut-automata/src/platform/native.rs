//! What an operating system provides.
//!
//! The measure of memory must not fall when the system runs short, or a command would swap without
//! end and never be stopped. On macOS and Windows the resident size does fall, so each of them has
//! another measure.

use std::thread::{self, Builder};
pub use std::time::Instant;

use super::threads::Worker;

/// The largest memory budget. A table that doubles needs addresses for three times what it holds,
/// and a process with 32 bits is aborted when those run out.
pub const MOST_MEMORY: Option<u64> = if usize::BITS == 32 {
    Some(1 << 30)
} else {
    None
};

/// Enough for the deepest nesting allowed, in a build without optimization. Only the part that is
/// used takes memory.
const LARGE_STACK_BYTES: usize = 96 << 20;

/// Runs `work` where it can recurse to the nesting limit; `None` if there is no memory for that.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    thread::scope(|scope| {
        let builder = Builder::new().stack_size(LARGE_STACK_BYTES);
        let worker = Worker(builder.spawn_scoped(scope, work).ok()?);
        Some(worker.join())
    })
}

/// Here another thread can watch long work, so that work need not give signs of life.
pub fn heartbeat() {}

/// The GNU allocator keeps what has been freed between blocks that are still in use, and that would
/// count against the budget.
#[allow(unsafe_code)]
pub fn return_free_memory() {
    // SAFETY: the call takes no pointer, and locks the heaps that it trims.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0);
    }
}

/// The resident size.
#[cfg(not(any(target_os = "macos", windows)))]
pub fn held_bytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}

/// The commit charge, which counts what has been paged out.
#[cfg(windows)]
pub fn held_bytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.virtual_mem as u64)
}

/// The physical footprint, which counts what has been compressed or swapped out.
#[cfg(target_os = "macos")]
#[allow(unsafe_code)]
pub fn held_bytes() -> u64 {
    // SAFETY: the struct holds only integers, and is the one that this flavour fills. The crates
    // that wrap this call need `bindgen`, which every user of the macro would have to build.
    unsafe {
        let mut usage: libc::rusage_info_v2 = std::mem::zeroed();
        let status = libc::proc_pid_rusage(
            libc::getpid(),
            libc::RUSAGE_INFO_V2,
            (&raw mut usage).cast(),
        );
        if status == 0 {
            usage.ri_phys_footprint
        } else {
            0
        }
    }
}
