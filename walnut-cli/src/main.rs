//! The `walnut` binary.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(walnut_cli::run(std::env::args_os()))
}
