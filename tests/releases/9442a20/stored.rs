//! A home that the release wrote, with each kind of note and a side file.

use std::path::Path;

use walnut_compiler::{Options, Report, Session};

/// The report of the last command.
fn last_report(script: &str) -> Report {
    let mut options = Options::default();
    options.home = Some(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/releases/9442a20/home"));
    Session::new(options).run(script).pop().unwrap()
}

#[test]
fn every_file_opens_whole() {
    for (script, expected) in [
        ("values $five;", "5\n"),
        ("values below 5;", "0, 1, 2, 3, 4\n"),
        ("ost s [0 1] [2 3]; values $five;", "5\n"),
        ("values own 8;", "0, 0, 1, 0, 0, 1, 0, 0\n"),
        ("values PART 9;", "0, 1, 2, 2, 0, ?, 1, ?, ?\n"),
        ("values BACK 9;", "0, 1, 2, 2, 0, ?, 1, ?, ?\n"),
        ("values $p;", "1\n"),
        ("values $P;", "2\n"),
        ("values excess 6;", "0, -1, 0, 1, 0, 1\n"),
        (r#"eval "An $tally(2*n, n)";"#, "TRUE\n"),
    ] {
        let report = last_report(script);
        assert_eq!(report.diagnostics(), [], "{script}");
        assert_eq!(report.output(), expected, "{script}");
    }
}

#[test]
fn a_note_still_tells_its_system_from_another() {
    for operand in ["$five", "below"] {
        let report = last_report(&format!("ost s [0] [1 2]; values {operand};"));
        let message = report.diagnostics()[0].message();
        assert!(message.ends_with("before msd_s was redefined"), "{message}");
    }
}
