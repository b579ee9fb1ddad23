//! The `walnut` command: arguments in, reports out.

mod arguments;
mod compile;
mod json;
mod memory;
mod output;
mod plain_lines;
mod progress;
mod prompt;
mod terminal;

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use walnut_compiler::Session;
use walnut_compiler::internal::{BudgetNames, Script};

use arguments::{Arguments, Task};
use output::{Output, Status};

fn main() -> ExitCode {
    let arguments = Arguments::read();
    let mut session = Session::new(arguments.options());
    session.budget_names = BudgetNames {
        time: "--timeout",
        memory: "--max-memory",
    };
    let monitor = session.monitor();
    let mut output = Output::new(arguments.json, monitor.clone());
    // A second Ctrl-C ends the process, in case it is waiting and not computing.
    let _ = ctrlc::set_handler(move || {
        if monitor.set_cancelled(true) || output::is_waiting() {
            plain_lines::restore();
            std::process::exit(Status::Interrupted as i32);
        }
    });
    match (&arguments.task, &arguments.script) {
        (Some(Task::Completions { shell }), _) => output.print(&arguments::completions(*shell)),
        (Some(Task::Eval { predicate }), _) => output.working(|output| {
            let _ = output.show(session.ask(predicate, false));
        }),
        (Some(Task::Compile(request)), _) => {
            output.working(|output| compile::run(request, &mut session, output))
        }
        (None, Some(script)) if script != Path::new("-") => {
            output.working(|output| run_script(script, &mut session, output))
        }
        (None, None) if io::stdin().is_terminal() => {
            prompt::run(&mut session, &mut output, arguments.jar.is_some())
        }
        (None, _) => output.working(|output| {
            let input = io::BufReader::new(output::Waiting(io::stdin()));
            if let Err(error) = session
                .overlapped(&mut |report| output.show(report), |session, sink| {
                    Script::new("<stdin>").stream(session, input, sink)
                })
            {
                output.fail(
                    Status::Failed,
                    format_args!("cannot read standard input: {error}"),
                );
            }
        }),
    }
    ExitCode::from(output.status as u8)
}

/// Runs a script that is named on the command line: here if it exists, or else wherever `load` finds it.
fn run_script(name: &Path, session: &mut Session, output: &mut Output) {
    match if name.exists() {
        Ok(name.to_path_buf())
    } else {
        session.find_script(name)
    } {
        Err(error) => output.fail(Status::BadUsage, error),
        Ok(path) => {
            if let Err(error) = session
                .overlapped(&mut |report| output.show(report), |session, sink| {
                    session.run_file(&path, sink)
                })
            {
                let _ = output.show(error.into());
            }
        }
    }
}
