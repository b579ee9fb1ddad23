//! Runs another program as a filter, under the budgets.

use std::ffi::OsStr;
use std::io::{self, Read, Seek, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use super::Stopwatch;
use crate::base::meter::{Meter, MeteredResult};

/// How long it sleeps between looks at the program and at the budgets.
const PAUSE: Duration = Duration::from_millis(5);

/// What `program` prints for `input`, or why it gave nothing. It is killed if the time budget or
/// `patience` runs out, or the command is cancelled. Its memory is not counted.
pub(crate) fn filtered(
    program: &OsStr,
    arguments: &[&str],
    input: &str,
    patience: Duration,
    meter: &Meter,
) -> MeteredResult<io::Result<String>> {
    // With files in place of pipes, neither side ever waits for the other.
    let start = || {
        let mut source = tempfile::tempfile()?;
        source.write_all(input.as_bytes())?;
        source.rewind()?;
        let output = tempfile::tempfile()?;
        let mut command = Command::new(program);
        command
            .args(arguments)
            .stdin(source)
            .stdout(output.try_clone()?)
            .stderr(Stdio::null());
        Ok((Running(command.spawn()?), output))
    };
    let (mut running, mut output) = match start() {
        Ok(started) => started,
        Err(error) => return Ok(Err(error)),
    };
    let stopwatch = Stopwatch::start();
    let status = loop {
        meter.check()?;
        if let Some(status) = running.0.try_wait().transpose() {
            break status;
        }
        if stopwatch.elapsed() > patience {
            break Err(io::ErrorKind::TimedOut.into());
        }
        std::thread::sleep(PAUSE);
    };
    Ok(status.and_then(|status| {
        if !status.success() {
            return Err(io::Error::other(status.to_string()));
        }
        let mut text = String::new();
        output.rewind()?;
        output.read_to_string(&mut text)?;
        Ok(text)
    }))
}

/// A program that does not outlive its caller's interest.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        // These fail only if it has ended already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
