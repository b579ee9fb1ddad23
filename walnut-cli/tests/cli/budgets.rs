//! An explosion costs one command.

use std::io::{BufRead, BufReader, Write};

use crate::harness::{EXPLOSION, Folder, WALNUT, finish, interrupt, text_of, with_states_masked};

#[test]
fn a_command_over_budget_stops_and_the_next_runs() {
    let script = text_of(&[
        r#"eval "n=1 & Ek T[m]=T[9999991*k+1]";"#,
        "walnut;",
        r#"eval "Ai,n Ej j>i & At t<n => T[i+t]=T[j+t]";"#,
    ]);
    for (flag, value, budget) in [
        ("--timeout", "1", "time budget of 1s"),
        ("--max-memory", "60M", "memory budget of 60 MB"),
    ] {
        let outcome = Folder::new().walnut(&[flag, value], &script);
        let expected = text_of(&[
            &format!("error: the {budget} ran out at _ states, in Ek T[m]=T[9999991*k+1]"),
            " --> <stdin>:1:13",
            r#"1 | eval "n=1 & Ek T[m]=T[9999991*k+1]";"#,
            "  |             ^^^^^^^^^^^^^^^^^^^^^^",
            &format!("  = hint: raise it with `{flag}`"),
            "error: there is no command `walnut`",
            " --> <stdin>:2:1",
            "2 | walnut;",
            "  | ^^^^^^",
            "  = hint: `help;` lists the commands",
        ]);
        assert_eq!(with_states_masked(&outcome.stderr), expected);
        assert_eq!(outcome.stdout, "TRUE\n");
        // The later, ordinary error does not lower the status.
        assert_eq!(outcome.status, Some(3));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_limit_on_addresses_lowers_the_default_budget() {
    let script = r#"eval "Ek m=99999989*k+1"; eval "1=1";"#;
    let mut outcome = Folder::new().shell(r#"ulimit -v 600000 && exec "$0""#, script);
    outcome.stderr = with_states_masked(&outcome.stderr);
    // That is a quarter of 600,000 kB.
    let error = "error: the memory budget of 146 MB ran out at _ states, in Ek m=99999989*k+1";
    outcome.check(3, "TRUE\n", &[error]);
}

#[test]
#[cfg(target_os = "linux")]
fn wide_rows_and_long_numbers_stay_near_the_memory_budget() {
    // Passing this limit on its data would abort the process.
    let limited = r#"ulimit -d 400000 && exec "$0" --max-memory 100M --threads 1"#;
    let wide_rows = "ost o [0] [1500];".to_string();
    let long_number = format!(r#"assert "?msd_fib Ex x={}";"#, "9".repeat(19_999));
    let stepped = r#"eval "Am Ex,y x>m & 10000019*x=9999991*y+7 & T[x]=1";"#.to_string();
    for (script, status) in [(wide_rows, 3), (long_number, 0), (stepped, 3)] {
        let outcome = Folder::new().shell(limited, &script);
        assert_eq!(outcome.status, Some(status), "{outcome:?}");
    }
}

#[test]
fn an_interrupt_ends_a_script() {
    let home = Folder::new();
    let mut child = home.start(WALNUT, &[]);
    let stdin = child.stdin.as_mut().unwrap();
    writeln!(stdin, r#"eval "1=1"; {EXPLOSION} eval "1=2";"#).unwrap();

    // The first answer shows that the line has been read, so the explosion is what gets cancelled.
    let mut first_answer = String::new();
    let mut stdout = BufReader::new(child.stdout.as_mut().unwrap());
    stdout.read_line(&mut first_answer).unwrap();
    assert_eq!(first_answer, "TRUE\n");
    interrupt(&child);

    let mut outcome = finish(child, "");
    outcome.stderr = with_states_masked(&outcome.stderr);
    // A signal that comes before the work on the pattern is blamed on the whole command.
    outcome.stderr = outcome
        .stderr
        .replacen(r#"in reg a msd_2 ".*1.{40}""#, "in .*1.{40}", 1)
        .replacen("cancelled, in", "cancelled at _ states, in", 1);
    let error = "error: cancelled at _ states, in .*1.{40}";
    outcome.check(130, "", &[error]);
}

#[test]
fn a_true_sentence_over_the_memory_budget_is_not_searched_for_ever() {
    let script = r#"eval "Ax,y T[1000003*x+999983*y]=T[2000006*x+1999966*y]";"#;
    let outcome = Folder::new().walnut(&["--max-memory", "60M", "--timeout", "600"], script);
    assert!(
        outcome.stderr.contains("memory budget"),
        "{}",
        outcome.stderr
    );
}
