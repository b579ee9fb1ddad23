//! Records the steps and the winning routes of every script in `benches/scripts`.
//!
//! On one thread both are the same on every run. So a change to the planner, or to the automata
//! under it, shows here as a diff, in which a reviewer can see what became faster and what slower.

use std::path::{Path, PathBuf};
use std::{env, fs};

use super::harness::session;

/// The scripts that take half a second or more even when optimized.
const SLOW_SCRIPTS: [&str; 7] = [
    "cliff-unbordered",
    "large-image-148",
    "large-image-74",
    "large-subsequence",
    "sum-trib",
    "tune-witness",
    "wide-progression",
];

/// If this environment variable is set, the tests write their snapshots and compare nothing.
const RECORD: &str = "WALNUT_RECORD";

#[test]
fn quick_scripts_take_the_recorded_steps_and_routes() {
    let found = measure(|name| !SLOW_SCRIPTS.contains(&name));
    let command = "cargo test -p walnut-compiler --lib benchmarks";
    check_snapshot("quick.txt", &found, command);
}

#[test]
#[ignore = "takes about a minute"]
fn slow_scripts_take_the_recorded_steps_and_routes() {
    let found = measure(|name| SLOW_SCRIPTS.contains(&name));
    let command = "cargo test -p walnut-compiler --lib benchmarks -- --ignored";
    check_snapshot("slow.txt", &found, command);
}

fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A line for each command of the scripts that are wanted, in the order of their names.
fn measure(is_wanted: impl Fn(&str) -> bool) -> String {
    let entries = fs::read_dir(in_crate("../benches/scripts")).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let mut lines = String::new();
    for path in paths {
        let name = path.file_stem().unwrap().to_str().unwrap();
        if is_wanted(name) {
            lines += &measure_script(name, &fs::read_to_string(&path).unwrap());
        }
    }
    lines
}

/// The scripts have one command on each line, as `benches/run.py` also requires.
fn measure_script(name: &str, script: &str) -> String {
    let mut session = session();
    let mut lines = String::new();
    for line in script.lines().filter(|line| !line.starts_with('#')) {
        let command = line.strip_suffix(';').expect("a line is one command");
        let reports = session.try_run(&format!("{command}::")).unwrap();
        let label: Vec<&str> = command.split(' ').take(2).collect();
        lines += &format!("{name}, {}: {} steps", label.join(" "), session.steps);
        for (route, wins) in winners(reports[0].output()) {
            lines += &format!("; {route}");
            if wins > 1 {
                lines += &format!(" x{wins}");
            }
        }
        lines += "\n";
    }
    lines
}

/// The routes that a trace names as winners, in order, each with the number of its wins.
fn winners(trace: &str) -> Vec<(&str, usize)> {
    let mut winners: Vec<(&str, usize)> = Vec::new();
    for line in trace.lines() {
        let Some(rest) = line.trim_start().strip_prefix("route: ") else {
            continue;
        };
        let (route, _) = rest.split_once(", for ").unwrap();
        match winners.iter_mut().find(|(known, _)| *known == route) {
            Some((_, wins)) => *wins += 1,
            None => winners.push((route, 1)),
        }
    }
    winners
}

fn check_snapshot(file: &str, found: &str, command: &str) {
    let path = in_crate("src/tests/benchmarks").join(file);
    if env::var_os(RECORD).is_some() {
        return fs::write(path, found).unwrap();
    }
    let recorded = fs::read_to_string(&path).unwrap();
    assert!(
        recorded.lines().eq(found.lines()),
        "the steps or the routes differ from those in {}:\n\n{}{}\n\
         If that is meant, record them again, and commit the diff:\n\n    {RECORD}=1 {command}\n",
        path.display(),
        lines_only_in(&recorded, found, '-'),
        lines_only_in(found, &recorded, '+'),
    );
}

/// The lines of `text` that `other` lacks, each after the `sign`.
fn lines_only_in(text: &str, other: &str, sign: char) -> String {
    let is_missing = |line: &&str| !other.lines().any(|known| known == *line);
    let missing = text.lines().filter(is_missing);
    missing.map(|line| format!("{sign} {line}\n")).collect()
}
