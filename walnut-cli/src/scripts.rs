//! Runs whole scripts, from a file or from standard input.
//!
//! Nobody waits to type the next command, so it may start while the files of the last one are
//! still being written. [`Session::overlapped`] does that.

use std::io::BufReader;
use std::path::{Path, PathBuf};

use walnut_compiler::Session;
use walnut_compiler::internal::{Checker, FrontEnd, Script};

use crate::output::Output;
use crate::status::Status;
use crate::waiting::WatchedStdin;

/// The script at `name` if there is one, or else the one that `load` would find.
fn find(name: &Path, session: &Session, output: &mut Output) -> Option<PathBuf> {
    if name.exists() {
        return Some(name.to_path_buf());
    }
    let found = session.find_script(name);
    found
        .map_err(|error| output.fail(Status::BadUsage, error))
        .ok()
}

pub fn certify(
    name: &Path,
    folder: &Path,
    checker: Checker,
    session: &mut Session,
    output: &mut Output,
) {
    let Some(path) = find(name, session, output) else {
        return;
    };
    let outcome = session.certify_file(&path, folder, checker, &mut |report| output.show(report));
    let _ = output.show(outcome.unwrap_or_else(Into::into));
}

pub fn run_file(name: &Path, session: &mut Session, output: &mut Output) {
    let Some(path) = find(name, session, output) else {
        return;
    };
    let mut show = |report| output.show(report);
    let outcome = session.overlapped(&mut show, |session, sink| session.run_file(&path, sink));
    if let Err(error) = outcome {
        let _ = output.show(error.into());
    }
}

pub fn run_standard_input(session: &mut Session, output: &mut Output) {
    let input = BufReader::new(WatchedStdin);
    let mut show = |report| output.show(report);
    let outcome = session.overlapped(&mut show, |session, sink| {
        Script::new("<stdin>").stream(session, input, sink)
    });
    if let Err(error) = outcome {
        let message = format!("cannot read standard input: {error}");
        output.fail(Status::Failed, message);
    }
}
