//! The `walnut` command: arguments in, reports out.
//!
//! The compiler does the work and never prints. This crate chooses where the commands come from,
//! and shows what the compiler reports on them.
//!
//! It is a library only so that the Python package can hold the command too. Its items may change
//! in any release.

#![doc(hidden)]

mod arguments;
mod compile;
mod interrupt;
mod json;
mod memory;
mod output;
mod progress;
mod prompt;
mod scripts;
mod status;
mod terminal;
mod terminal_mode;
mod waiting;

use std::ffi::OsString;
use std::io::{self, IsTerminal};

use walnut_compiler::Session;
use walnut_compiler::internal::Checker;

use arguments::{Arguments, Task, is_standard_stream};
pub use memory::default_budget as default_memory_budget;
use output::{Format, Output};
use prompt::Typist;
pub use walnut_compiler::internal::{FrontEnd, parse_duration, parse_size};

/// Runs the command, and returns its exit status. The first of the `words` is its own name. It may
/// also end the process.
pub fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = Arguments::read(words);
    let mut session = Session::new(arguments.options());
    session.name_budgets("--timeout", "--max-memory");
    let format = if arguments.json {
        Format::Json
    } else {
        Format::Text
    };
    let mut output = Output::new(format, session.monitor());
    interrupt::cancel_on_ctrl_c(session.monitor());
    match &arguments.task {
        Some(task) => run_task(task, &mut session, &mut output),
        None => run_commands(&arguments, &mut session, &mut output),
    }
    output.status as u8
}

fn run_task(task: &Task, session: &mut Session, output: &mut Output) {
    match task {
        Task::Completions { shell } => output.print(&arguments::completions(*shell)),
        Task::Eval { predicate } => output.with_progress(|output| {
            let _ = output.show(session.ask(predicate));
        }),
        Task::Certify {
            file,
            output: folder,
            lean,
            allow_unchecked,
        } => {
            let checker = match lean {
                true => Checker::Lean {
                    allows_unchecked: *allow_unchecked,
                },
                false => Checker::Walnut,
            };
            output.with_progress(|output| scripts::certify(file, folder, checker, session, output));
        }
        Task::Compile(request) => {
            output.with_progress(|output| compile::run(request, session, output));
        }
    }
}

/// Runs the commands of a script, of the prompt, or of standard input.
fn run_commands(arguments: &Arguments, session: &mut Session, output: &mut Output) {
    match &arguments.script {
        Some(script) if !is_standard_stream(script) => {
            output.with_progress(|output| scripts::run_file(script, session, output));
        }
        None if io::stdin().is_terminal() => {
            let typist = match arguments.jar {
                Some(_) => Typist::FrontEnd,
                None => Typist::Person,
            };
            prompt::run(typist, session, output);
        }
        _ => output.with_progress(|output| scripts::run_standard_input(session, output)),
    }
}
