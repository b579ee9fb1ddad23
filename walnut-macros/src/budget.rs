//! The budget of one call of the macro.
//!
//! By default it is a count of steps for each item, on one thread and in a new session. So an item
//! passes or fails alike on every machine, however busy it is, however the macro was built, and
//! whichever other items were cached.

use std::time::Instant;

use walnut_compiler::internal::{FrontEnd, held_bytes, megabytes};
use walnut_compiler::{Options, Session};

use crate::input::Settings;

const BILLION: u64 = 1_000_000_000;
/// With full optimization a step takes 5 to 10 ns, so this is more than two cores do in 20 s.
const DEFAULT_STEPS: u64 = 10 * BILLION;

pub const SPEED_ADVICE: &str = "\
    A hard `def` can be run once with the `walnut` command, and its folder named with `home`. \
    Also, Cargo builds macros without optimization, which is several times slower, unless Cargo.toml has \
    these lines (and for `--release` the same with `profile.release`):\n\n\
    [profile.dev.package.walnut-automata]\nopt-level = 1";

pub struct Budget<'a> {
    pub settings: &'a Settings,
    /// The limit is on the whole process, and rustc's own memory must not count against it.
    held_before: u64,
    started: Instant,
}

impl Budget<'_> {
    pub fn start(settings: &Settings) -> Budget<'_> {
        Budget {
            settings,
            held_before: held_bytes(),
            started: Instant::now(),
        }
    }

    /// A session for one item.
    pub fn open_session(&self) -> Session {
        let settings = self.settings;
        let mut options = Options::default();
        options.home = settings.home.clone();
        options.max_memory = Some(self.held_before.saturating_add(settings.max_memory));
        // With more threads, the steps would depend on which of them is the faster.
        options.threads = settings.timeout.is_none().then_some(1);
        let mut session = Session::new(options);
        session.settings().held_before = self.held_before;
        session.settings().current_folder = Some(settings.crate_folder.clone());
        match settings.timeout {
            Some(timeout) => session.settings().deadline = self.started.checked_add(timeout),
            None => session.settings().shared_fuel = Some(DEFAULT_STEPS),
        }
        session.settings().table_size = settings.table_size;
        session.settings().warns_of_underflow = true;
        session.name_budgets("timeout", "max_memory");
        session
    }
}

/// What follows the error of a call that has passed its budget.
pub fn advice(settings: &Settings) -> String {
    let memory = megabytes(settings.max_memory);
    let (work, speed) = match settings.timeout {
        Some(timeout) => (format!("{timeout:?}"), format!(" {SPEED_ADVICE}")),
        None => (
            format!("{} billion steps for each item", DEFAULT_STEPS / BILLION),
            String::new(),
        ),
    };
    format!(
        "\n\nThis `walnut!` may take {memory} and {work}. For another budget, write \
         `timeout \"5m\";` or `max_memory \"8G\";` in a `walnut! {{ ... }}` block.{speed}"
    )
}
