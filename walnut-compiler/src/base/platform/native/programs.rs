//! Runs Graphviz, under the budgets.

use std::io::{self, Read, Seek, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use walnut_automata::meter::{Meter, MeteredResult};
use walnut_automata::platform::{Stopwatch, time_until};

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
    #[cfg(unix)]
    end_with_this_process(&mut command);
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

/// A signal such as `SIGTERM` ends this process without dropping [`Running`]. So Linux is asked to
/// kill the program then, and on other systems it ends once it has computed for [`PATIENCE`].
#[cfg(unix)]
#[allow(unsafe_code, reason = "only the child can set these for itself")]
fn end_with_this_process(command: &mut Command) {
    use std::os::unix::process::CommandExt;

    let seconds = walnut_automata::narrowing::narrow(PATIENCE.as_secs());
    let processor_time = libc::rlimit {
        rlim_cur: seconds,
        rlim_max: seconds,
    };
    let parent = std::process::id();
    let before_exec = move || {
        // SAFETY: these are plain system calls, and the one pointer is to a live value. If one
        // fails, the program only runs without that safeguard.
        unsafe {
            libc::setrlimit(libc::RLIMIT_CPU, &processor_time);
            #[cfg(target_os = "linux")]
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
        }
        // The parent may have ended before that request.
        if std::os::unix::process::parent_id() != parent {
            return Err(io::ErrorKind::Interrupted.into());
        }
        Ok(())
    };
    // SAFETY: between `fork` and `exec` the closure neither allocates nor takes a lock.
    unsafe { command.pre_exec(before_exec) };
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
    let time_left = meter.deadline().map(time_until);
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
