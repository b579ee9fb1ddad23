//! Runs programs in a temporary folder, and gathers all that they print.

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

pub const WALNUT: &str = env!("CARGO_BIN_EXE_walnut");

/// A command that does not end by itself, since its answer needs 2^40 states.
#[cfg(unix)]
pub const EXPLOSION: &str = r#"reg a msd_2 ".*1.{40}";"#;

/// How a program ended.
#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// Standard output, of a run that must have succeeded without a diagnostic.
    #[track_caller]
    pub fn success(self) -> String {
        assert!(self.status == Some(0) && self.stderr.is_empty(), "{self:?}");
        self.stdout
    }

    /// Checks the status, standard output, and the first line of each diagnostic.
    #[track_caller]
    pub fn check(&self, status: i32, stdout: &str, diagnostics: &[&str]) {
        assert_eq!(self.status, Some(status), "{self:?}");
        assert_eq!(self.stdout, stdout, "{self:?}");
        assert_eq!(self.diagnostics(), diagnostics, "{self:?}");
    }

    /// The first line of each diagnostic.
    pub fn diagnostics(&self) -> Vec<&str> {
        let labels = ["error: ", "warning: ", "note: "];
        let has_label = |line: &&str| labels.iter().any(|label| line.starts_with(label));
        self.stderr.lines().filter(has_label).collect()
    }
}

/// A temporary folder, which is the current one for the programs that it starts.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// The names in a folder inside this one, in order.
    pub fn entries(&self, inner: &str) -> Vec<String> {
        let mut names = Vec::new();
        for entry in fs::read_dir(self.path().join(inner)).unwrap() {
            names.push(entry.unwrap().file_name().into_string().unwrap());
        }
        names.sort();
        names
    }

    pub fn walnut(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
        self.run(WALNUT, arguments, input)
    }

    /// Runs a line of `sh`, in which `$0` is the `walnut` command.
    #[cfg(unix)]
    pub fn shell(&self, line: &str, input: &str) -> Outcome {
        self.run("sh", &["-c", line, WALNUT], input)
    }

    pub fn run(
        &self,
        program: impl AsRef<OsStr>,
        arguments: &[&str],
        input: impl AsRef<[u8]>,
    ) -> Outcome {
        finish(self.start(program, arguments), input)
    }

    pub fn start(&self, program: impl AsRef<OsStr>, arguments: &[&str]) -> Child {
        Command::new(program)
            .args(arguments)
            .current_dir(self.path())
            // Pictures must not depend on whether Graphviz is installed.
            .env("WALNUT_DOT", "")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    }
}

/// Gives a program the rest of its input, and waits for it to end.
pub fn finish(mut child: Child, input: impl AsRef<[u8]>) -> Outcome {
    let mut stdin = child.stdin.take().unwrap();
    let input = input.as_ref().to_vec();
    // Writing has its own thread, or each side could wait for the other to empty a full pipe.
    let writer = std::thread::spawn(move || {
        // The program may end before it has read everything.
        let _ = stdin.write_all(&input);
    });
    let output = child.wait_with_output().unwrap();
    writer.join().unwrap();
    Outcome {
        status: output.status.code(),
        stdout: String::from_utf8_lossy(&output.stdout).into(),
        stderr: String::from_utf8_lossy(&output.stderr).into(),
    }
}

/// Sends the signal that Ctrl-C stands for.
#[cfg(unix)]
pub fn interrupt(child: &Child) {
    let kill = format!("kill -INT {}", child.id());
    let status = Command::new("sh").args(["-c", &kill]).status().unwrap();
    assert!(status.success());
}

/// Puts `_` into the `at 12 states, in` of a stopped command, since the count differs between runs.
#[cfg(unix)]
#[track_caller]
pub fn with_states_masked(text: &str) -> String {
    let (cause, rest) = text.split_once(" at ").expect(text);
    let (_count, culprit) = rest.split_once(", in ").expect(text);
    format!("{cause} at _ states, in {culprit}")
}

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

pub fn text_of(lines: &[&str]) -> String {
    lines.iter().map(|line| format!("{line}\n")).collect()
}
