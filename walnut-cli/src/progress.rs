//! The line on a terminal that shows how a long command is getting on.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use walnut_compiler::internal::{Monitor, held_bytes};

use crate::terminal::with_escapes;

const DELAY: Duration = Duration::from_secs(1);
const INTERVAL: Duration = Duration::from_millis(200);
const ERASE: &str = "\r\x1b[K";

#[derive(Default)]
struct State {
    /// When the command under way began.
    since: Option<Instant>,
    is_shown: bool,
}

pub struct Progress(Arc<Mutex<State>>);

impl Progress {
    pub fn start(monitor: Monitor) -> Progress {
        let state = Arc::<Mutex<State>>::default();
        let shared = Arc::downgrade(&state);
        // Without a thread to spare there is just no line.
        let _ = std::thread::Builder::new().spawn(move || {
            while let Some(state) = shared.upgrade() {
                if let Ok(mut state) = state.lock() {
                    draw(&mut state, &monitor);
                }
                std::thread::sleep(INTERVAL);
            }
        });
        Progress(state)
    }

    /// Erases the line, and starts the clock again if work goes on.
    pub fn reset(&self, is_working: bool) {
        if let Ok(mut state) = self.0.lock() {
            if state.is_shown {
                let _ = with_escapes(io::stderr()).write_all(ERASE.as_bytes());
            }
            *state = State {
                since: is_working.then(Instant::now),
                is_shown: false,
            };
        }
    }
}

fn draw(state: &mut State, monitor: &Monitor) {
    if crate::output::is_waiting() {
        state.since = state.since.map(|_| Instant::now());
    }
    let Some(elapsed) = state
        .since
        .map(|since| since.elapsed())
        .filter(|&elapsed| elapsed >= DELAY)
    else {
        return;
    };
    let (step, states) = monitor.progress();
    let line = format!(
        "{:.0} s, {} MB, {states} states: {step}",
        elapsed.as_secs_f64(),
        held_bytes() >> 20
    );
    let width =
        terminal_size::terminal_size_of(io::stderr()).map_or(80, |(width, _)| usize::from(width.0));
    let _ = with_escapes(io::stderr()).write_all(
        format!(
            "{ERASE}{}",
            line.chars()
                .take(width.saturating_sub(1))
                .collect::<String>()
        )
        .as_bytes(),
    );
    state.is_shown = true;
}
