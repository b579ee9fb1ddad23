//! Builds a standalone source with a driver, in each language, and runs it.

use std::fs;
use std::path::Path;
use std::process::Command;

use walnut_compiler::{Language, Session};

use crate::timing::{INPUTS, PASSES, random_bits};

struct Toolchain {
    language: Language,
    extension: &'static str,
    compiler: [&'static str; 2],
    /// It times `QUERY` on the `u64`s in the file `inputs`, and prints the nanoseconds for each.
    driver: &'static str,
    /// `QUERY` for a predicate, and for a function.
    queries: [&'static str; 2],
}

const TOOLCHAINS: [Toolchain; 2] = [
    Toolchain {
        language: Language::Rust,
        extension: "rs",
        compiler: ["rustc", "-O"],
        driver: include_str!("driver.rs.txt"),
        queries: ["u64::from(checker(n as _))", "checker(n as _).unwrap_or(0)"],
    },
    Toolchain {
        language: Language::C,
        extension: "c",
        compiler: ["cc", "-O2"],
        driver: include_str!("driver.c.txt"),
        queries: ["checker(n)", "checker(n, &result) ? result : 0"],
    },
];

/// Nanoseconds an input, in Rust and in C. The item must be called `checker`.
pub fn time_standalone(definitions: &str, item: &str, bits: u32) -> [f64; 2] {
    let folder = tempfile::tempdir().unwrap();
    let inputs = random_bits(bits).flat_map(|input| (input as u64).to_ne_bytes());
    fs::write(folder.path().join("inputs"), inputs.collect::<Vec<u8>>()).unwrap();
    let mut session = Session::default();
    session.try_run(definitions).unwrap();
    TOOLCHAINS.map(|toolchain| {
        let source = session.standalone(toolchain.language, &[item]).unwrap();
        let driver = toolchain
            .driver
            .replace("QUERY", toolchain.queries[usize::from(item.contains("->"))])
            .replace("INPUTS", &INPUTS.to_string())
            .replace("PASSES", &PASSES.to_string());
        let file = format!("timed.{}", toolchain.extension);
        fs::write(
            folder.path().join(&file),
            source.code().to_string() + &driver,
        )
        .unwrap();
        let [compiler, flag] = toolchain.compiler;
        output_of(
            Command::new(compiler).args([flag, &file, "-o", "timed"]),
            folder.path(),
        );
        let time = output_of(
            &mut Command::new(folder.path().join("timed")),
            folder.path(),
        );
        time.trim().parse().unwrap()
    })
}

pub fn output_of(command: &mut Command, folder: &Path) -> String {
    let output = command.current_dir(folder).output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}
