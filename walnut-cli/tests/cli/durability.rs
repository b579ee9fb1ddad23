//! Nothing is lost: each library file is its old self or its new self.

use std::fs;
use std::io::Write;
use std::path::Path;

use crate::{WALNUT, entries, finish, folder, start, walnut};

const VERSIONS: [&str; 2] = [r#"def a "Ek n=3001*k";"#, r#"def a "Ek n=4001*k";"#];

fn saved(home: &Path) -> String {
    fs::read_to_string(home.join("Automata Library/a.txt")).unwrap()
}

/// Saves each version in turn, and returns their files.
fn whole_files(home: &Path) -> [String; 2] {
    VERSIONS.map(|script| {
        walnut(home, &[], script);
        saved(home)
    })
}

#[test]
fn a_kill_at_any_moment_leaves_a_whole_file() {
    let home = folder();
    let whole = whole_files(home.path());
    for delay in 0..30 {
        let mut child = start(WALNUT, home.path(), &[]);
        writeln!(
            child.stdin.as_mut().unwrap(),
            "{}",
            VERSIONS.concat().repeat(500)
        )
        .unwrap();
        std::thread::sleep(std::time::Duration::from_micros(10_000 + 2_300 * delay));
        child.kill().and_then(|()| child.wait()).unwrap();
        assert!(whole.contains(&saved(home.path())));
    }
}

#[test]
fn a_write_that_fails_is_an_error_and_changes_nothing() {
    let home = folder();
    let old = whole_files(home.path())[1].clone();
    // A limit on file size fails a write as a full disk does. The second script fails after others have succeeded.
    for script in [
        VERSIONS[0].to_string(),
        format!(r#"def b "n=1"; def c "n=2"; {}"#, VERSIONS[0]),
    ] {
        let ran = finish(
            start(
                "sh",
                home.path(),
                &["-c", "trap '' XFSZ; ulimit -f 8 && exec \"$0\"", WALNUT],
            ),
            script,
        );
        assert!(
            ran.status == Some(1) && ran.err.contains("cannot write") && !ran.out.contains("a(n)"),
            "{ran:?}"
        );
        assert!(
            saved(home.path()) == old
                && entries(&home.path().join("Result"))
                    .iter()
                    .all(|name| !name.starts_with('.'))
        );
    }
    assert_eq!(walnut(home.path(), &[], r#"def a "n=";"#).status, Some(1));
    assert!(saved(home.path()) == old);
}

#[test]
fn a_folder_that_cannot_be_written_is_an_error() {
    let home = folder();
    // Permissions do not stop the superuser, but a file in the folder's place does.
    fs::write(home.path().join("Automata Library"), "").unwrap();
    let ran = walnut(
        home.path(),
        &[],
        r#"def a "n=1"; eval "$a(1)"; eval "1=1";"#,
    );
    assert!(
        ran.status == Some(1)
            && ran.out == "TRUE\n"
            && ran.err.contains("cannot write Automata Library/a.txt")
            && ran.err.contains("definition failed"),
        "{ran:?}"
    );
    assert!(entries(&home.path().join("Result")).is_empty());
}

#[test]
fn processes_that_share_a_home_keep_their_own_definitions() {
    let home = folder();
    std::thread::scope(|scope| {
        for value in 0..4 {
            let home = home.path();
            let script = format!("def a \"n={value}\"; assert \"$a({value})\";\n").repeat(50);
            scope.spawn(move || assert_eq!(walnut(home, &[], script).status, Some(0)));
        }
    });
    assert_eq!(
        walnut(home.path(), &["eval", "En n<4 & $a(n)"], "")
            .out
            .lines()
            .next(),
        Some("TRUE")
    );
}

#[test]
fn a_script_that_a_closed_pipe_stops_has_not_succeeded() {
    for threads in ["--threads=1", "--threads=2"] {
        let home = folder();
        let mut child = start(WALNUT, home.path(), &[threads]);
        drop(child.stdout.take());
        let ran = finish(
            child,
            "values T 100000;\n".repeat(1000) + r#"assert "1=2";"#,
        );
        assert_eq!(
            (ran.status, ran.err.lines().count()),
            (Some(1), 1),
            "{ran:?}"
        );
        assert!(
            ran.err
                .starts_with("error: stopped, because standard output cannot be written"),
            "{ran:?}"
        );
    }
}
