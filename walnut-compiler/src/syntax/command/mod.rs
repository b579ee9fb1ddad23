//! Parses one command: its prefixes, its keyword, and then the arguments as `table` says.

mod arguments;
mod prefixes;
mod slips;
mod table;
mod topic;

use arguments::Arguments;
pub(crate) use arguments::{
    Definition, GuessSource, IndexedWord, LetteredAutomaton, Operand, Plotted, Sign, VariableRange,
};
pub(crate) use prefixes::{ExportRequest, PREFIXES, Prefix, Prefixes, prefix};
pub(super) use slips::is_nearly_command;
pub(crate) use table::{Command, ENTRIES, Entry, entry, keywords};
pub(crate) use topic::{Group, Topic};

use super::{Cursor, Name};
use crate::base::diagnostic::{Diagnostic, Result, Span, megabytes, nearest};
use crate::base::limits;

pub(crate) struct Parsed {
    /// Empty if it is none of ours.
    pub keyword: String,
    /// Known even if the rest is malformed, so that an older definition is not used in its place.
    pub definitions: Vec<Definition>,
    pub request: Result<Request>,
}

pub(crate) struct Request {
    pub prefixes: Prefixes,
    pub command: Command,
}

pub(crate) fn parse_command(text: &str, span: Span) -> Parsed {
    let mut arguments = Arguments {
        cursor: Cursor::new(text, span),
        definitions: Vec::new(),
    };
    let mut keyword = String::new();
    let mut request = request(&mut arguments, &mut keyword);
    if span.range().len() > limits::COMMAND_BYTES {
        request = Err(too_long(span.start));
    }
    if request.is_err() && arguments.definitions.is_empty() {
        arguments.definitions = slips::intended_definitions(&Cursor::new(text, span));
    }
    Parsed {
        keyword,
        definitions: arguments.definitions,
        request: request.map_err(Diagnostic::of_syntax),
    }
}

pub(super) fn too_long(start: usize) -> Diagnostic {
    let limit = megabytes(limits::COMMAND_BYTES as u64);
    let error = Diagnostic::error(format!("a command may be at most {limit} long"));
    error.at(Span::new(start, start))
}

/// Sets `keyword` as soon as it is known.
fn request(arguments: &mut Arguments, keyword: &mut String) -> Result<Request> {
    let prefixes = Prefixes::parse(&mut arguments.cursor)?;
    let name = arguments.name("a command")?;
    let entry = entry(&name.text).ok_or_else(|| unknown_command(&name))?;
    *keyword = name.text;
    let with_usage = |error: Diagnostic| {
        let forms = entry.usage.replace('\n', "  or  ");
        error.hinting(format!("the form is: {forms}"))
    };
    let command = (entry.parse)(arguments).map_err(with_usage)?;
    let cursor = &mut arguments.cursor;
    if cursor.at_end() {
        return Ok(Request { prefixes, command });
    }
    Err(with_usage(cursor.expected("the end of the command")))
}

fn unknown_command(name: &Name) -> Diagnostic {
    let error = Diagnostic::error(format!("there is no command `{}`", name.text)).at(name.span);
    match nearest(&name.text, keywords()) {
        Some(near) => error.hinting(format!("did you mean `{near}`?")),
        None if name.text.starts_with(['A', 'E', 'I']) => {
            error.hinting(r#"a statement goes in quotes, as in `eval "An n>=0";`"#)
        }
        None => error.hinting_at_prompt("`help;` lists the commands"),
    }
}
