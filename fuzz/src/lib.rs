//! What the fuzz targets share.
//!
//! Any panic, hang or runaway allocation is a finding; an error message is not. Each input runs
//! under small budgets, since many valid inputs ask for enormous automata.

use std::fs;
use std::sync::LazyLock;
use std::time::Duration;

use tempfile::TempDir;
use walnut_compiler::internal::held_bytes;
use walnut_compiler::{Options, Session};

/// Short, so that the fuzzer spends its time on many inputs and not on one.
const TIME_FOR_A_COMMAND: Duration = Duration::from_millis(30);
/// Beyond what the fuzzer itself holds. It is far below the fuzzer's own limit, so only an
/// allocation that escapes the budget reaches that.
const BYTES_FOR_A_COMMAND: u64 = 200 << 20;

/// One home serves all inputs, each of which replaces the file of the last.
static HOME: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().expect("a temporary folder"));

/// Runs a script with no home, so it reads no file.
pub fn run(script: &str) {
    run_within_budgets(Options::default(), script);
}

/// Runs a script in a home whose `library` holds `bytes` as `X.txt`.
pub fn run_on_file(library: &str, bytes: &[u8], script: &str) {
    let folder = HOME.path().join(library);
    fs::create_dir_all(&folder).expect("a writable home");
    fs::write(folder.join("X.txt"), bytes).expect("a writable folder");
    let mut options = Options::default();
    options.home = Some(HOME.path().into());
    run_within_budgets(options, script);
}

fn run_within_budgets(mut options: Options, script: &str) {
    options.timeout = Some(TIME_FOR_A_COMMAND);
    options.threads = Some(1);
    options.max_memory = Some(held_bytes() + BYTES_FOR_A_COMMAND);
    for report in Session::new(options).run(script) {
        // Showing a diagnostic is code that could panic too.
        for diagnostic in report.diagnostics() {
            assert!(!diagnostic.to_string().is_empty());
        }
    }
}
