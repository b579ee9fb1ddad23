//! `walnut compile`.

use std::path::Path;

use walnut_compiler::Session;
use walnut_compiler::internal::{Language, write_atomically};

use crate::arguments::{Compile, Lang};
use crate::output::{Output, Status};

pub fn run(request: &Compile, session: &mut Session, output: &mut Output) {
    output.is_quiet = true;
    request
        .from
        .iter()
        .for_each(|script| crate::run_script(script, session, output));
    if output.status != Status::Success {
        return;
    }
    let file = request
        .output
        .as_deref()
        .filter(|file| *file != Path::new("-"));
    let language = match (
        request.lang,
        file.and_then(Path::extension)
            .and_then(|extension| extension.to_str()),
    ) {
        (Some(Lang::C), _) | (None, Some("c" | "h")) => Language::C,
        _ => Language::Rust,
    };
    let (mut report, source) = session.standalone(
        &request.predicate,
        language,
        request.name.as_deref(),
        request.main,
    );
    // Standard output is for the source, unless that goes to a file.
    output.is_quiet = file.is_none();
    report.details.command = "compile".to_string();
    let _ = output.show(report);
    match (source, file) {
        (Some(source), Some(file)) => write_atomically(file, &source).unwrap_or_else(|error| {
            output.fail(
                Status::Failed,
                format_args!("cannot write {}: {error}", file.display()),
            )
        }),
        (Some(source), None) => output.print(&source),
        (None, _) => {}
    }
}
