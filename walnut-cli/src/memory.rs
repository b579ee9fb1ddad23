//! The default memory budget.

use std::fs::read_to_string;
use std::path::Path;

/// Where the system does not say what it has.
const FALLBACK: u64 = 4 << 30;

/// The first number after `key`.
fn number(text: &str, key: &str) -> Option<u64> {
    text.split_once(key)?.1.split_whitespace().next()?.parse().ok()
}

/// The limit of this process's control group, and of each group above it.
fn group_limits() -> Vec<u64> {
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let mut limits = Vec::new();
    for (controllers, group) in groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':')) {
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => continue,
        };
        limits.extend(
            Path::new(group.trim_start_matches('/'))
                .ancestors()
                .filter_map(|group| number(&read_to_string(Path::new(root).join(group).join(file)).ok()?, "")),
        );
    }
    limits
}

/// Three quarters of what the machine has free and the control group allows. Of a limit on addresses it is a
/// quarter, since growing tables reserve more than they fill.
pub fn safe_share() -> u64 {
    let [machine, limits] = ["/proc/meminfo", "/proc/self/limits"].map(|file| read_to_string(file).unwrap_or_default());
    let free = number(&machine, "MemAvailable:").map(|kilobytes| kilobytes << 10);
    let physical = free.into_iter().chain(group_limits()).map(|bytes| bytes / 4 * 3);
    let addresses = ["Max address space", "Max data size"]
        .into_iter()
        .filter_map(|key| number(&limits, key))
        .map(|bytes| bytes / 4);
    physical.chain(addresses).min().unwrap_or(FALLBACK)
}
