//! Nothing is lost: each library file is its old self or its new self.

use std::io::Write;
use std::thread;
use std::time::Duration;

use crate::harness::{Folder, WALNUT, finish};

/// Two definitions of `a`, whose files are long enough that writing one takes a while.
const FIRST_VERSION: &str = r#"def a "Ek n=3001*k";"#;
const SECOND_VERSION: &str = r#"def a "Ek n=4001*k";"#;
const FILE: &str = "Automata Library/a.txt";

/// Runs a definition of `a`, and returns its file.
fn save(home: &Folder, definition: &str) -> String {
    home.walnut(&[], definition).success();
    home.read(FILE)
}

#[test]
fn a_kill_at_any_moment_leaves_a_whole_file() {
    // The file must be whole whatever the timing. These only spread the kills over the work.
    const KILLS: u32 = 30;
    const FIRST_DELAY: Duration = Duration::from_millis(10);
    const DELAY_STEP: Duration = Duration::from_micros(2_300);
    let home = Folder::new();
    let whole_files = [save(&home, FIRST_VERSION), save(&home, SECOND_VERSION)];
    let long_script = format!("{FIRST_VERSION}{SECOND_VERSION}").repeat(500);
    for kill in 0..KILLS {
        let mut child = home.start(WALNUT, &[]);
        writeln!(child.stdin.as_mut().unwrap(), "{long_script}").unwrap();
        thread::sleep(FIRST_DELAY + DELAY_STEP * kill);
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(whole_files.contains(&home.read(FILE)), "after kill {kill}");
    }
}

#[test]
fn a_write_that_fails_is_an_error_and_changes_nothing() {
    // A limit on file size fails a write as a full disk does.
    const SMALL_DISK: &str = r#"trap '' XFSZ; ulimit -f 8 && exec "$0""#;
    const ERROR: &str = "error: cannot write Result/a.txt: File too large (os error 27)";
    let home = Folder::new();
    let old_file = save(&home, SECOND_VERSION);

    home.shell(SMALL_DISK, FIRST_VERSION).check(1, "", &[ERROR]);
    assert!(home.read(FILE) == old_file);
    assert_eq!(home.entries("Result"), ["a.txt", "a_log.txt"]);

    // Once some writes have succeeded, the later ones are left to another thread.
    let script = format!(r#"def b "n=1"; def c "n=2"; {FIRST_VERSION}"#);
    let answers = "b(n): 2 states, finite, 1 value\n  1\nc(n): 3 states, finite, 1 value\n  2\n";
    home.shell(SMALL_DISK, &script).check(1, answers, &[ERROR]);
    assert!(home.read(FILE) == old_file);
    assert_eq!(
        home.entries("Result").join(" "),
        "a.txt a_log.txt b.gv b.txt b_log.txt c.gv c.txt c_log.txt"
    );
}

#[test]
fn a_definition_that_fails_keeps_the_old_file() {
    let home = Folder::new();
    let old_file = save(&home, r#"def a "n=1";"#);
    let error = "error: expected a term or a formula, found the end";
    home.walnut(&[], r#"def a "n=";"#).check(1, "", &[error]);
    assert_eq!(home.read(FILE), old_file);
}

#[test]
fn a_folder_that_cannot_be_written_is_an_error() {
    let home = Folder::new();
    // Permissions do not stop the superuser, but a file in the folder's place does.
    home.write("Automata Library", "");
    let outcome = home.walnut(&[], r#"def a "n=1"; eval "$a(1)"; eval "1=1";"#);
    let errors = [
        "error: cannot write Automata Library/a.txt: File exists (os error 17)",
        "error: the automaton `a` cannot be used, because its definition failed",
    ];
    outcome.check(1, "TRUE\n", &errors);
    assert!(home.entries("Result").is_empty());
}

#[test]
fn processes_that_share_a_home_keep_their_own_definitions() {
    let home = Folder::new();
    thread::scope(|scope| {
        for value in 0..4 {
            let home = &home;
            let script = format!("def a \"n={value}\"; assert \"$a({value})\";\n").repeat(50);
            scope.spawn(move || home.walnut(&[], script).success());
        }
    });
    let last_saved = home.walnut(&[], "values $a;").success();
    let candidates = ["0\n", "1\n", "2\n", "3\n"];
    assert!(candidates.contains(&last_saved.as_str()), "{last_saved}");
}

#[test]
fn a_script_that_a_closed_pipe_stops_has_not_succeeded() {
    const ERROR: &str =
        "error: stopped, because standard output cannot be written: Broken pipe (os error 32)";
    // If the last command were reached, it would add an error.
    let script = "values T 100000;\n".repeat(1000) + r#"assert "1=2";"#;
    for threads in ["--threads=1", "--threads=2"] {
        let home = Folder::new();
        let mut child = home.start(WALNUT, &[threads]);
        drop(child.stdout.take());
        finish(child, &script).check(1, "", &[ERROR]);
    }
}
