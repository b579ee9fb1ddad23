//! The memory that a budget bounds.
//!
//! It must not fall when the system runs short, or a command would swap without end and never be
//! stopped. On macOS and Windows the resident size does, so each has another measure.

/// The resident size.
#[cfg(not(any(target_os = "macos", windows)))]
pub(crate) fn held_bytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}

/// The commit charge, which counts what has been paged out.
#[cfg(windows)]
pub(crate) fn held_bytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.virtual_mem as u64)
}

/// The physical footprint, which counts what has been compressed or swapped out.
#[cfg(target_os = "macos")]
#[allow(unsafe_code)]
pub(crate) fn held_bytes() -> u64 {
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
