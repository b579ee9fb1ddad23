//! What the fuzz targets share. Any panic, hang or runaway allocation is a finding; an error message is not.

use std::sync::LazyLock;
use std::time::Duration;

use walnut_compiler::{Options, Session};

fn run_with(mut options: Options, script: &str) {
    options.timeout = Some(Duration::from_millis(30));
    options.threads = Some(1);
    options.max_memory = Some(walnut_compiler::internal::held_bytes() + (200 << 20));
    for report in Session::new(options).run(script) {
        report.diagnostics().iter().for_each(|diagnostic| assert!(!diagnostic.to_string().is_empty()));
    }
}

/// Runs a script with no home, so it reads no file.
pub fn run(script: &str) {
    run_with(Options::default(), script);
}

/// Runs a script in a home whose `folder` holds `bytes` as `X.txt`.
pub fn run_on_file(folder: &str, bytes: &[u8], script: &str) {
    static HOME: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().expect("a temporary folder"));
    let folder = HOME.path().join(folder);
    let mut options = Options::default();
    std::fs::create_dir_all(&folder)
        .and_then(|()| std::fs::write(folder.join("X.txt"), bytes))
        .expect("a writable folder");
    options.home = Some(HOME.path().into());
    run_with(options, script);
}
