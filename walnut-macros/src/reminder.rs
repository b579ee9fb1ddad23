//! Tells the user which item a long build is waiting for.
//!
//! Cargo keeps what rustc writes to standard error, and shows it again on every later build. So
//! under Cargo the note has to go around rustc.

use std::env;
use std::fs::File;
use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use walnut_compiler::Monitor;

use crate::budget::SPEED_ADVICE;
use crate::input::Settings;

/// After this long the user is told why the build stands still.
const PATIENCE: Duration = Duration::from_secs(20);
const TERMINAL: &str = if cfg!(windows) { "CONOUT$" } else { "/dev/tty" };

/// Says once what is taking so long, unless it is dropped first.
pub struct Reminder(Sender<(String, Monitor)>);

impl Reminder {
    /// `None` if the user has chosen a time, and so expects to wait.
    pub fn start(settings: &Settings) -> Option<Reminder> {
        if settings.timeout.is_some() {
            return None;
        }
        Reminder::after(PATIENCE, |note| drop(show(&note)))
    }

    /// The work has moved on to the item with this `title`.
    pub fn watch(&self, title: &str, monitor: Monitor) {
        let _ = self.0.send((title.to_string(), monitor));
    }

    fn after(patience: Duration, remind: impl FnOnce(String) + Send + 'static) -> Option<Reminder> {
        let (sender, items) = mpsc::channel::<(String, Monitor)>();
        let due = Instant::now() + patience;
        let wait = move || {
            let Ok(mut item) = items.recv() else {
                return;
            };
            loop {
                match items.recv_timeout(due.saturating_duration_since(Instant::now())) {
                    Ok(next) => item = next,
                    Err(RecvTimeoutError::Timeout) => return remind(note(&item.0, &item.1)),
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
        };
        thread::Builder::new().spawn(wait).ok()?;
        Some(Reminder(sender))
    }
}

fn note(title: &str, monitor: &Monitor) -> String {
    let size = match monitor.progress().states {
        0 | 1 => String::new(),
        states => format!(", at {states} states"),
    };
    format!("\nnote: `walnut!` is still at work on `{title}`{size}\n{SPEED_ADVICE}\n\n")
}

fn show(note: &str) -> io::Result<()> {
    let has_flag = |flag: &str| {
        env::args_os().any(|argument| argument.as_encoded_bytes().starts_with(flag.as_bytes()))
    };
    if !has_flag("--error-format=json") {
        return io::stderr().write_all(note.as_bytes());
    }
    // Cargo gives a width only if it writes to a terminal. Under an editor it does not, and the
    // note must stay off the screen.
    let mut output = if has_flag("--diagnostic-width") {
        File::options().write(true).open(TERMINAL)?
    } else {
        pipe_of_cargo()?
    };
    output.write_all(note.as_bytes())
}

/// Cargo's standard error, if that is a pipe, as for the log of a build server. In a file, Cargo
/// would write over the note.
#[cfg(target_os = "linux")]
fn pipe_of_cargo() -> io::Result<File> {
    use std::os::unix::fs::FileTypeExt;

    let path = format!("/proc/{}/fd/2", std::os::unix::process::parent_id());
    if !std::fs::metadata(&path)?.file_type().is_fifo() {
        return Err(io::ErrorKind::Unsupported.into());
    }
    File::options().write(true).open(path)
}

#[cfg(not(target_os = "linux"))]
fn pipe_of_cargo() -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(test)]
mod tests {
    use walnut_compiler::Session;

    use super::*;

    #[test]
    fn only_a_reminder_that_outlives_its_patience_speaks() {
        let (sender, spoken) = mpsc::channel();
        let start = |patience, title| {
            let sender = sender.clone();
            let reminder = Reminder::after(patience, move |note| sender.send(note).unwrap());
            let reminder = reminder.unwrap();
            reminder.watch(title, Session::default().monitor());
            reminder
        };
        let _kept = start(Duration::ZERO, "fn kept");
        drop(start(PATIENCE, "fn dropped"));
        drop(sender);
        let notes: Vec<String> = spoken.iter().collect();
        assert_eq!(notes.len(), 1);
        assert!(notes[0].contains("note: `walnut!` is still at work on `fn kept`\n"));
    }
}
