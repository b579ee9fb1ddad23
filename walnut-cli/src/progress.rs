//! The line on a terminal that shows how a long command is getting on.
//!
//! A thread of its own draws it, so the engine only has to keep a few counters up to date.

use std::io;
use std::sync::{Arc, Mutex, Weak};
use std::thread;
use std::time::{Duration, Instant};

use terminal_size::{Width, terminal_size_of};
use walnut_compiler::Monitor;
use walnut_compiler::internal::{counted, held_bytes, megabytes};

use crate::terminal::{self, ERASE_LINE};
use crate::waiting::is_waiting_for_input;

/// A quicker command shows no line, which would only flicker.
const DELAY: Duration = Duration::from_secs(1);
/// Often enough to look alive, and seldom enough to be read.
const REDRAW_INTERVAL: Duration = Duration::from_millis(200);
/// The customary width, for a terminal that does not tell its own.
const DEFAULT_COLUMNS: usize = 80;

/// The drawing thread ends when this is dropped.
pub struct Progress {
    /// The line is locked while it is drawn or erased, so a line that has been erased stays away.
    line: Arc<Mutex<Line>>,
}

impl Progress {
    pub fn start(monitor: Monitor) -> Progress {
        let line = Arc::default();
        let shared_line = Arc::downgrade(&line);
        // Without a thread to spare there is just no line.
        let _ = thread::Builder::new().spawn(move || keep_drawing(&shared_line, &monitor));
        Progress { line }
    }

    /// Erases the line, and times a new command from now.
    pub fn restart(&self) {
        if let Ok(mut line) = self.line.lock() {
            line.erase();
            line.command_start = Some(Instant::now());
        }
    }

    /// Erases the line, and draws none until the next restart.
    pub fn stop(&self) {
        if let Ok(mut line) = self.line.lock() {
            line.erase();
            line.command_start = None;
        }
    }
}

fn keep_drawing(line: &Weak<Mutex<Line>>, monitor: &Monitor) {
    while let Some(line) = line.upgrade() {
        if let Ok(mut line) = line.lock() {
            line.draw(monitor);
        }
        thread::sleep(REDRAW_INTERVAL);
    }
}

#[derive(Default)]
struct Line {
    /// `None` while no command is under way.
    command_start: Option<Instant>,
    is_shown: bool,
}

impl Line {
    fn draw(&mut self, monitor: &Monitor) {
        let Some(start) = &mut self.command_start else {
            return;
        };
        // The wait for a command is no part of its time.
        if is_waiting_for_input() {
            *start = Instant::now();
        }
        let elapsed = start.elapsed();
        if elapsed < DELAY {
            return;
        }
        let seconds = elapsed.as_secs_f64();
        let memory = megabytes(held_bytes());
        let walnut_compiler::Progress {
            activity: step,
            states,
            ..
        } = monitor.progress();
        let states = counted(states as usize, "state");
        let text = format!("{seconds:.0} s, {memory}, {states}: {step}");
        terminal::write_stderr(&format!("{ERASE_LINE}{}", cut_to_fit(&text)));
        self.is_shown = true;
    }

    fn erase(&mut self) {
        if self.is_shown {
            terminal::write_stderr(ERASE_LINE);
            self.is_shown = false;
        }
    }
}

/// Leaves the last column free, because a line that wraps cannot be erased as one.
fn cut_to_fit(text: &str) -> String {
    let columns = match terminal_size_of(io::stderr()) {
        Some((Width(columns), _)) => usize::from(columns),
        None => DEFAULT_COLUMNS,
    };
    text.chars().take(columns.saturating_sub(1)).collect()
}
