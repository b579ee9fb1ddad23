//! Runs Graphviz, under the budgets.

use std::io::{self, Read, Seek, Write};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::base::meter::{Meter, MeteredResult};
use crate::base::platform::Stopwatch;

/// Names another program than `dot`, or if it is empty none.
const PROGRAM_VARIABLE: &str = "WALNUT_DOT";
/// A graph that takes longer is a tangle in any layout.
const PATIENCE: Duration = Duration::from_secs(20);
/// How long it sleeps between looks at the program and at the budgets.
const PAUSE: Duration = Duration::from_millis(5);

/// What `dot` makes of `source` in this `format`, or why it gave nothing; `None` if the user does
/// not want it. It is killed if time runs out or the command is cancelled. Its memory is not
/// counted.
pub(crate) fn graphviz(
    format: &str,
    source: &str,
    meter: &Meter,
) -> MeteredResult<Option<io::Result<String>>> {
    let named = std::env::var_os(PROGRAM_VARIABLE);
    let program = named.as_deref().unwrap_or("dot".as_ref());
    if program.is_empty() {
        return Ok(None);
    }
    let mut command = Command::new(program);
    command.arg(format!("-T{format}"));
    // Having no `dot` is common, but naming a program that is not there is a mistake.
    let explained = |error: io::Error| match &named {
        Some(program) if error.kind() == io::ErrorKind::NotFound => io::Error::other(format!(
            "{PROGRAM_VARIABLE} names {}, which is not there",
            program.display()
        )),
        _ => error,
    };
    Ok(Some(filtered(command, source, meter)?.map_err(explained)))
}

/// What `command` prints for `input`.
fn filtered(mut command: Command, input: &str, meter: &Meter) -> MeteredResult<io::Result<String>> {
    // With files in place of pipes, neither side ever waits for the other.
    let mut start = || {
        let mut source = tempfile::tempfile()?;
        source.write_all(input.as_bytes())?;
        source.rewind()?;
        let output = tempfile::tempfile()?;
        command
            .stdin(source)
            .stdout(output.try_clone()?)
            .stderr(Stdio::null());
        Ok((Running(command.spawn()?), output))
    };
    let (mut running, mut output) = match start() {
        Ok(started) => started,
        Err(error) => return Ok(Err(error)),
    };
    // Half of the time budget is kept for our own layout.
    let time_left = meter
        .deadline()
        .map(|end| end.saturating_duration_since(Instant::now()));
    let patience = time_left.map_or(PATIENCE, |time| PATIENCE.min(time / 2));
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
