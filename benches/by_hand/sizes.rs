//! Measures the bytes of code and tables that a checker takes, from the macro and as standalone C.

use std::fs;
use std::path::Path;
use std::process::Command;

use walnut_compiler::internal::{FrontEnd, TableSize};
use walnut_compiler::{Language, Session};

use crate::standalone::output_of;

/// Each has a title, its result if it is a function of `n`, and its predicate.
const CHECKERS: [(&str, Option<&str>, &str); 6] = [
    ("A leap year", None, "n%4=0 & (n%100!=0 | n%400=0)"),
    ("Rudin-Shapiro", None, "RS[n]=1"),
    ("`T[47*n]=1`", None, "T[47*n]=1"),
    ("Parity in Fibonacci", None, "?msd_fib FTM[n]=1"),
    ("The Gray code", Some("m"), "m = xor(n, n>>1)"),
    (
        "The next odious number",
        Some("m"),
        "m = min{k: k>n & T[k]=1}",
    ),
];
const SIZES: [(TableSize, &str); 2] = [(TableSize::Fast, "fast"), (TableSize::Small, "small")];

pub fn print_table() {
    let folder = tempfile::tempdir().unwrap();
    println!("| Checker | The macro | Standalone C | The macro, small | Standalone C, small |");
    println!("|---|---|---|---|---|");
    for (title, result, text) in CHECKERS {
        print!("| {title} |");
        for (size, setting) in SIZES {
            let by_macro = bytes_by_macro(folder.path(), setting, result, text);
            print!(
                " {by_macro} | {} |",
                bytes_in_c(folder.path(), size, result, text)
            );
        }
        println!();
    }
}

/// Compiles a library of one function, with the `walnut` crate that this benchmark was built with.
fn bytes_by_macro(folder: &Path, setting: &str, result: Option<&str>, text: &str) -> u64 {
    let (output, bars) = match result {
        Some(name) => ("Option<u64>", format!("|{name}|")),
        None => ("bool", String::new()),
    };
    let item = format!("#[inline(never)] pub fn checker(n: u64) -> {output} = {bars} {text:?}");
    let source = format!("#![no_std] walnut::walnut! {{ tables {setting:?}; {item}; }}");
    fs::write(folder.join("sized.rs"), source).unwrap();

    let benchmark = std::env::current_exe().unwrap();
    let dependencies = benchmark.parent().unwrap();
    let files = fs::read_dir(dependencies)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let is_library = |file: &Path| {
        let name = file.file_name().unwrap().to_string_lossy();
        name.starts_with("libwalnut-") && name.ends_with(".rlib")
    };
    let libraries = files.filter(|file| is_library(file));
    let newest = libraries.max_by_key(|file| file.metadata().unwrap().modified().unwrap());
    let mut rustc = Command::new("rustc");
    rustc.args([
        "-O",
        "--edition=2024",
        "--crate-type=lib",
        "--emit=obj",
        "sized.rs",
    ]);
    rustc
        .arg("--extern")
        .arg(format!("walnut={}", newest.unwrap().display()));
    output_of(rustc.arg("-L").arg(dependencies), folder);
    bytes_of_object(folder)
}

fn bytes_in_c(folder: &Path, size: TableSize, result: Option<&str>, text: &str) -> u64 {
    let arrow = result.map_or(String::new(), |name| format!("-> {name}"));
    let mut session = Session::default();
    session.settings().table_size = size;
    let file = session.standalone(Language::C, &[&format!("checker(n) {arrow}: {text}")]);
    fs::write(folder.join("sized.c"), file.unwrap().code()).unwrap();
    output_of(Command::new("cc").args(["-O2", "-c", "sized.c"]), folder);
    bytes_of_object(folder)
}

/// Its code and its data, as `size` adds them up.
fn bytes_of_object(folder: &Path) -> u64 {
    /// The total follows the text, the data and the zeroed data.
    const TOTAL_COLUMN: usize = 3;
    let table = output_of(Command::new("size").arg("sized.o"), folder);
    let mut cells = table.lines().last().unwrap().split_whitespace();
    cells.nth(TOTAL_COLUMN).unwrap().parse().unwrap()
}
