//! `walnut compile`.

use std::io::{self, Write};
use std::path::Path;

use walnut_compiler::Session;
use walnut_compiler::internal::Language;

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
        (Some(source), Some(file)) => replace(file, &source).unwrap_or_else(|error| {
            output.fail(
                Status::Failed,
                format_args!("cannot write {}: {error}", file.display()),
            )
        }),
        (Some(source), None) => output.print(&source),
        (None, _) => {}
    }
}

/// Replaces a file whole or not at all. A device or a pipe is just written to.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return std::fs::write(path, text);
    }
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder
        .tempfile_in(path.parent().unwrap_or(Path::new("")))
        .map_err(|error| error.kind())?;
    file.as_file_mut().write_all(text.as_bytes())?;
    file.persist(path).map(drop).map_err(|error| error.error)
}
