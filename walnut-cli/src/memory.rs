//! The default memory budget.

use std::fs::read_to_string;
use std::path::Path;

/// Where the system does not say what it has.
const FALLBACK: u64 = 4 << 30;

/// The first number after `key`.
fn number(text: &str, key: &str) -> Option<u64> {
    text.split_once(key)?
        .1
        .split_whitespace()
        .next()?
        .parse()
        .ok()
}

/// What the machine could give without swapping.
fn available() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    // macOS keeps little free, and compresses other programs' memory on demand.
    let reclaimable = if cfg!(target_os = "macos") {
        system.total_memory() / 2
    } else {
        0
    };
    Some(system.available_memory().max(reclaimable)).filter(|&bytes| bytes > 0)
}

/// On Linux, the limit of this process's control group, and of each group above it.
fn group_limits() -> Vec<u64> {
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let mut limits = Vec::new();
    for (controllers, group) in groups
        .lines()
        .filter_map(|line| line.split_once(':')?.1.split_once(':'))
    {
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => continue,
        };
        limits.extend(
            Path::new(group.trim_start_matches('/'))
                .ancestors()
                .filter_map(|group| {
                    number(
                        &read_to_string(Path::new(root).join(group).join(file)).ok()?,
                        "",
                    )
                }),
        );
    }
    limits
}

/// Three quarters of what the machine has free and the control group allows. Of a limit on addresses it is a
/// quarter, since growing tables reserve more than they fill.
pub fn safe_share() -> u64 {
    let limits = read_to_string("/proc/self/limits").unwrap_or_default();
    let physical = available()
        .into_iter()
        .chain(group_limits())
        .map(|bytes| bytes / 4 * 3);
    let addresses = ["Max address space", "Max data size"]
        .into_iter()
        .filter_map(|key| number(&limits, key))
        .map(|bytes| bytes / 4);
    physical.chain(addresses).min().unwrap_or(FALLBACK)
}
