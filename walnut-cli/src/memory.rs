//! The default memory budget.
//!
//! It stays below every limit that the system sets, so that a command that explodes is stopped by
//! its budget, and the process lives on. The files read here exist only on Linux.

use std::fs::read_to_string;
use std::path::Path;

use sysinfo::{MemoryRefreshKind, System};
use walnut_compiler::internal::held_bytes;

/// The budget where the system does not say what it has.
const FALLBACK_BYTES: u64 = 4 << 30;
/// Of physical memory one quarter is left over, for other programs and because a command notices
/// its budget only after it has passed it.
const QUARTERS_OF_PHYSICAL_MEMORY: u64 = 3;
/// A limit on addresses also counts what growing tables have reserved but not filled.
const QUARTERS_OF_ADDRESS_SPACE: u64 = 1;

pub fn default_budget() -> u64 {
    let mut budgets = Vec::new();
    if let Some(bytes) = available_bytes() {
        // Inside Python the process may hold much already.
        budgets.push(held_bytes() + bytes / 4 * QUARTERS_OF_PHYSICAL_MEMORY);
    }
    for bytes in control_group_limits() {
        budgets.push(bytes / 4 * QUARTERS_OF_PHYSICAL_MEMORY);
    }
    for bytes in address_limits() {
        budgets.push(bytes / 4 * QUARTERS_OF_ADDRESS_SPACE);
    }
    budgets.into_iter().min().unwrap_or(FALLBACK_BYTES)
}

/// What the machine could give without swapping.
fn available_bytes() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    let mut bytes = system.available_memory();
    if cfg!(target_os = "macos") {
        // macOS keeps little free, and compresses other programs' memory on demand.
        bytes = bytes.max(system.total_memory() / 2);
    }
    (bytes > 0).then_some(bytes)
}

/// The limits of this process's control groups, and of each group above them.
fn control_group_limits() -> Vec<u64> {
    let memberships = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let mut limits = Vec::new();
    for membership in memberships.lines() {
        let fields: Vec<&str> = membership.splitn(3, ':').collect();
        let [_hierarchy, controllers, own_group] = fields[..] else {
            continue;
        };
        // Version 2 of control groups names no controller, and version 1 has a tree for each.
        let (root, limit_file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => continue,
        };
        for group in Path::new(own_group.trim_start_matches('/')).ancestors() {
            let path = Path::new(root).join(group).join(limit_file);
            let text = read_to_string(path).unwrap_or_default();
            if let Some(limit) = leading_number(&text) {
                limits.push(limit);
            }
        }
    }
    limits
}

/// The limits that `ulimit -v` and `ulimit -d` set.
fn address_limits() -> Vec<u64> {
    let table = read_to_string("/proc/self/limits").unwrap_or_default();
    let rows = ["Max address space", "Max data size"].into_iter();
    rows.filter_map(|row| number_after(row, &table)).collect()
}

fn number_after(label: &str, text: &str) -> Option<u64> {
    let (_, rest) = text.split_once(label)?;
    leading_number(rest)
}

/// `None` where the system writes `max` or `unlimited`.
fn leading_number(text: &str) -> Option<u64> {
    text.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_soft_limit_is_read() {
        let table = "Max data size  unlimited  unlimited\nMax address space  4096  8192\n";
        assert_eq!(number_after("Max address space", table), Some(4096));
        assert_eq!(number_after("Max data size", table), None);
        assert_eq!(number_after("Max stack size", table), None);
    }
}
