//! `walnut compile`: writes a Rust or C source with a function for each item.

use std::path::{Path, PathBuf};

use walnut_compiler::internal::{FrontEnd, SourceForm, TableSize, write_atomically};
use walnut_compiler::{Language, Session};

use crate::arguments::{CompileRequest, LanguageName, is_standard_stream};
use crate::output::Output;
use crate::scripts;
use crate::status::Status;

pub fn run(request: &CompileRequest, session: &mut Session, output: &mut Output) {
    // These scripts are run for their definitions, not for their answers.
    output.is_quiet = true;
    for script in &request.from {
        scripts::run_file(script, session, output);
    }
    if output.status != Status::Success {
        return;
    }

    if request.small_tables {
        session.settings().table_size = TableSize::Small;
    }
    let file = target_file(request);
    let form = SourceForm {
        language: request.language(),
        name: request.name.as_deref(),
        with_main: request.main,
        origin: None,
    };
    let items: Vec<&str> = request.items.iter().map(String::as_str).collect();
    let (mut report, source) = session.source(&items, form);
    report.details.command = "compile".to_string();
    // Standard output is for the source, unless that goes to a file.
    output.is_quiet = file.is_none();
    let _ = output.show(report);

    let Some(source) = source else {
        return;
    };
    match file {
        Some(file) => write_source(file, source.code(), output),
        None => output.print(source.code()),
    }
    if let (Some(file), Some(header)) = (&request.header, source.header())
        && output.status == Status::Success
    {
        write_source(file, header, output);
    }
}

impl CompileRequest {
    /// Why its flags do not go together.
    pub fn conflict(&self) -> Option<&'static str> {
        let has_several = self.items.len() > 1;
        if has_several && self.name.is_some() {
            Some("--name is for one item; name each of several as in `NAME: PREDICATE`")
        } else if has_several && self.main {
            Some("--main makes a program of one item")
        } else if self.header.is_some() && self.language() != Language::C {
            Some("--header is for C; add `--lang c`")
        } else if let (Some(header), Some(source)) = (&self.header, &self.output)
            && resolved(header) == resolved(source)
        {
            Some("the header and the source need a file each")
        } else {
            None
        }
    }

    fn language(&self) -> Language {
        choose_language(self.lang, target_file(self))
    }
}

/// The same for all spellings of one file, even if that does not exist yet.
fn resolved(file: &Path) -> PathBuf {
    let in_its_folder = || {
        let folder = std::path::absolute(file)
            .ok()?
            .parent()?
            .canonicalize()
            .ok()?;
        Some(folder.join(file.file_name()?))
    };
    let known = file.canonicalize().ok().or_else(in_its_folder);
    known.unwrap_or_else(|| file.to_path_buf())
}

/// `None` for standard output.
fn target_file(request: &CompileRequest) -> Option<&Path> {
    let file = request.output.as_deref()?;
    if is_standard_stream(file) {
        None
    } else {
        Some(file)
    }
}

fn choose_language(requested: Option<LanguageName>, file: Option<&Path>) -> Language {
    match requested {
        Some(LanguageName::C) => Language::C,
        Some(LanguageName::Rust) => Language::Rust,
        None if file.is_some_and(is_c_file) => Language::C,
        None => Language::Rust,
    }
}

fn is_c_file(file: &Path) -> bool {
    let extension = file.extension().unwrap_or_default();
    extension == "c" || extension == "h"
}

fn write_source(file: &Path, source: &str, output: &mut Output) {
    if let Err(error) = write_atomically(file, source) {
        let message = format!("cannot write {}: {error}", file.display());
        output.fail(Status::Failed, message);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_spellings_of_a_new_file_are_one() {
        assert_eq!(
            resolved(Path::new("new.c")),
            resolved(Path::new("./src/../new.c"))
        );
    }

    #[test]
    fn the_flag_outranks_the_extension() {
        let language = |requested, file: &str| choose_language(requested, Some(Path::new(file)));
        assert!(matches!(language(None, "a.h"), Language::C));
        assert!(matches!(language(None, "a"), Language::Rust));
        let requested = Some(LanguageName::Rust);
        assert!(matches!(language(requested, "a.c"), Language::Rust));
    }
}
