//! The exit statuses, which `docs/command-line.md` promises.

/// A run ends with the greatest status that any part of it earned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    Failed = 1,
    BadUsage = 2,
    OverBudget = 3,
    /// What a shell reports for a process that Ctrl-C ended: 128 plus the number of `SIGINT`.
    Interrupted = 130,
}
