//! The budget of one call of the macro, and what the user is told when a call takes long.
//!
//! By default it is a count of steps, on one thread. So a call passes or fails alike on every
//! machine, however busy it is and however the macro was built.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use walnut_compiler::internal::{FrontEnd, held_bytes, megabytes};
use walnut_compiler::{Monitor, Options, Progress, Session};

use crate::input::Settings;

const BILLION: u64 = 1_000_000_000;
/// With full optimization a step takes 5 to 10 ns, so this is more than two cores do in 20 s.
const DEFAULT_STEPS: u64 = 10 * BILLION;
/// After this long the user is told why the build stands still.
const PATIENCE: Duration = Duration::from_secs(20);

const SPEED_ADVICE: &str = "\
    A hard `def` can be run once with the `walnut` command, and its folder named with `home`. \
    Also, Cargo builds macros without optimization, which is several times slower, unless Cargo.toml has \
    these lines (and for `--release` the same with `profile.release`):\n\n\
    [profile.dev.package.walnut-automata]\nopt-level = 1";

pub fn open_session(settings: &Settings) -> Session {
    let mut options = Options::default();
    options.home = settings.home.clone();
    // The limit is on the whole process, and rustc's own memory must not count against the budget.
    let held_before = held_bytes();
    options.max_memory = Some(held_before.saturating_add(settings.max_memory));
    // With more threads, the steps would depend on which of them is the faster.
    options.threads = settings.timeout.is_none().then_some(1);
    let mut session = Session::new(options);
    session.settings().held_before = held_before;
    session.settings().warns_of_underflow = true;
    session.settings().current_folder = Some(settings.crate_folder.clone());
    match settings.timeout {
        Some(timeout) => session.settings().deadline = Instant::now().checked_add(timeout),
        None => session.settings().shared_fuel = Some(DEFAULT_STEPS),
    }
    session.name_budgets("timeout", "max_memory");
    session
}

/// What follows the error of a call that has passed its budget.
pub fn advice(settings: &Settings) -> String {
    let memory = megabytes(settings.max_memory);
    let (work, speed) = match settings.timeout {
        Some(timeout) => (format!("{timeout:?}"), format!(" {SPEED_ADVICE}")),
        None => (
            format!("{} billion steps", DEFAULT_STEPS / BILLION),
            String::new(),
        ),
    };
    format!(
        "\n\nThis `walnut!` may take {work} and {memory}. For another budget, write \
         `timeout \"5m\";` or `max_memory \"8G\";` in a `walnut! {{ ... }}` block.{speed}"
    )
}

/// Says once what is taking so long, unless it is dropped first.
pub struct Reminder {
    _alive: Sender<()>,
}

impl Reminder {
    /// `None` if the user has chosen a time, and so expects to wait.
    pub fn start(settings: &Settings, monitor: Monitor) -> Option<Reminder> {
        if settings.timeout.is_some() {
            return None;
        }
        Reminder::after(PATIENCE, move || eprintln!("{}", note(&monitor.progress())))
    }

    fn after(patience: Duration, remind: impl FnOnce() + Send + 'static) -> Option<Reminder> {
        let (alive, ended) = mpsc::channel();
        let wait = move || {
            if ended.recv_timeout(patience) == Err(RecvTimeoutError::Timeout) {
                remind();
            }
        };
        thread::Builder::new().spawn(wait).ok()?;
        Some(Reminder { _alive: alive })
    }
}

fn note(progress: &Progress) -> String {
    let Progress {
        activity, states, ..
    } = progress;
    let mut note = format!("note: `walnut!` is still at work, at {states} states");
    if !activity.is_empty() {
        note += &format!(" in {activity}");
    }
    format!("{note}\n{SPEED_ADVICE}\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_reminder_that_outlives_its_patience_speaks() {
        let (sender, spoken) = mpsc::channel();
        let hasty = sender.clone();
        let _kept = Reminder::after(Duration::ZERO, move || hasty.send("kept").unwrap());
        drop(Reminder::after(PATIENCE, move || {
            sender.send("dropped").unwrap()
        }));
        assert_eq!(spoken.iter().collect::<Vec<_>>(), ["kept"]);
    }
}
