//! The `walnut` command, run as a user runs it.

mod basics;
#[cfg(unix)]
mod budgets;
mod documents;
#[cfg(unix)]
mod durability;
#[cfg(unix)]
mod prompt;
mod spelling;
mod standalone;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

const WALNUT: &str = env!("CARGO_BIN_EXE_walnut");

/// Its answer needs 2^40 states.
const EXPLOSION: &str = r#"reg a msd_2 ".*1.{40}";"#;

#[derive(Debug)]
struct Ran {
    status: Option<i32>,
    out: String,
    err: String,
}

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn start(program: impl AsRef<std::ffi::OsStr>, folder: &Path, arguments: &[&str]) -> Child {
    let mut command = Command::new(program);
    command
        .args(arguments)
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command.spawn().unwrap()
}

fn finish(mut child: Child, input: impl AsRef<[u8]>) -> Ran {
    let mut stdin = child.stdin.take().unwrap();
    let input = input.as_ref().to_vec();
    let writer = std::thread::spawn(move || stdin.write_all(&input).is_ok());
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    Ran {
        status: output.status.code(),
        out: String::from_utf8_lossy(&output.stdout).into(),
        err: String::from_utf8_lossy(&output.stderr).into(),
    }
}

fn walnut(folder: &Path, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    finish(start(WALNUT, folder, arguments), input)
}

fn folder() -> tempfile::TempDir {
    tempfile::tempdir().unwrap()
}

fn entries(folder: &Path) -> Vec<String> {
    let mut names: Vec<String> = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name().to_string_lossy().into())
        .collect();
    names.sort();
    names
}
