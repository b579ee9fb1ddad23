//! An explosion costs one command.

use std::io::{BufRead, BufReader, Write};
use std::process::Command;

use crate::{EXPLOSION, WALNUT, finish, folder, start, walnut};

#[test]
fn a_command_over_budget_stops_and_the_next_runs() {
    for (flag, cause) in [
        ("--timeout=1", "the time budget of 1s ran out at "),
        ("--max-memory=60M", "the memory budget of 60 MB ran out at "),
    ] {
        let script = "eval \"n=1 & Ek T[m]=T[9999991*k+1]\";\nwalnut;\neval \"Ai,n Ej j>i & At t<n => T[i+t]=T[j+t]\";";
        let ran = walnut(folder().path(), &[flag], script);
        assert!(
            ran.status == Some(3) && ran.out == "TRUE\n" && ran.err.contains(cause),
            "{ran:?}"
        );
        assert!(ran.err.contains(", in Ek T[m]=T[9999991*k+1]\n"), "{ran:?}");
        assert!(
            ran.err.contains(&format!(
                "raise it with `{}`",
                flag.split('=').next().unwrap()
            )),
            "{ran:?}"
        );
    }
}

#[test]
fn a_limit_on_addresses_lowers_the_default_budget() {
    let ran = finish(
        start(
            "sh",
            folder().path(),
            &["-c", "ulimit -v 600000 && exec \"$0\"", WALNUT],
        ),
        r#"eval "Ek m=99999989*k+1"; eval "1=1";"#,
    );
    assert!(
        !cfg!(target_os = "linux") || (ran.status == Some(3) && ran.out == "TRUE\n"),
        "{ran:?}"
    );
}

#[test]
fn an_interrupt_ends_a_script() {
    let home = folder();
    let mut child = start(WALNUT, home.path(), &[]);
    writeln!(
        child.stdin.as_mut().unwrap(),
        "eval \"1=1\"; {EXPLOSION} eval \"1=2\";"
    )
    .unwrap();
    let mut first = String::new();
    BufReader::new(child.stdout.as_mut().unwrap())
        .read_line(&mut first)
        .unwrap();
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let ran = finish(child, "");
    assert!(
        first == "TRUE\n"
            && ran.status == Some(130)
            && ran.out.is_empty()
            && ran.err.contains("cancelled"),
        "{ran:?}"
    );
}

#[test]
fn a_dense_automaton_is_drawn() {
    let home = folder();
    let ran = walnut(
        home.path(),
        &[],
        r#"def a "?msd_10 Ey x=31*y"; export $a svg;"#,
    );
    let picture = std::fs::read_to_string(home.path().join("Result/a.svg")).unwrap();
    // One state has two circles, and the start has an arrow.
    assert_eq!(
        (ran.status, picture.matches("<circle").count()),
        (Some(0), 31 + 1)
    );
    assert_eq!(picture.matches("marker-end").count(), 310 + 1);
}

#[test]
#[cfg(target_os = "linux")]
fn wide_rows_and_long_numbers_stay_near_the_memory_budget() {
    let long_constant = format!("assert \"?msd_fib Ex x={}\";", "9".repeat(19_999));
    for (script, status) in [("ost o [0] [1500];", 3), (&long_constant, 0)] {
        // Passing this limit on its data would abort the process.
        let command = "ulimit -d 400000 && exec \"$0\" --max-memory 100M --threads 1";
        let ran = finish(
            start("sh", folder().path(), &["-c", command, WALNUT]),
            script,
        );
        assert_eq!(ran.status, Some(status), "{ran:?}");
    }
}
