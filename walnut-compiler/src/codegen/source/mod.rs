//! Writes one readable Rust or C file that computes predicates, words and functions, with no
//! dependency.
//!
//! The file takes the same steps as the runtime does, since both follow the same plan. But here the
//! shape of the tables is known, so only the code that this item needs is written.
//!
//! - `item` writes one public function. Its body comes from `shortcut`, `walk` or `function`. The
//!   last two call `splitting`, and that `bases`, to cut the arguments into chunks.
//! - Each of those algorithms is written once, as calls on the builder in `code`. What differs
//!   between the languages is behind the trait in `syntax`, which `rust` and `c` implement. Longer
//!   fixed texts are in `templates/`, and `template` fills them in.
//! - `head` writes the comment at the top of the file, and `names` makes the user's text safe to
//!   include.

mod bases;
mod c;
mod code;
mod function;
mod head;
mod item;
mod names;
mod rust;
mod shortcut;
mod splitting;
mod syntax;
mod template;
mod walk;

use std::collections::BTreeMap;

pub(crate) use item::{Automata, SourceItem};
use syntax::{Signature, Syntax};

use crate::base::diagnostic::{Diagnostic, Result, fail};
use crate::codegen::Program;
use crate::logic::Literal;

/// The language of a standalone source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// Any edition, without `std`.
    Rust,
    /// C99.
    C,
}

impl Language {
    fn syntax(self) -> &'static dyn Syntax {
        match self {
            Language::Rust => &rust::Rust,
            Language::C => &c::C,
        }
    }
}

/// A public function of the file, without its body.
struct Function {
    signature: Signature,
    /// The lines of its documentation comment.
    comment: Vec<String>,
    /// What it computes, for the head of the file.
    meaning: Vec<String>,
}

/// A file under construction.
pub(crate) struct SourceFile {
    language: Language,
    /// The names of all its functions, including those that are still to be added.
    function_names: Vec<String>,
    /// For each name in the file, the function that it belongs to.
    owners: BTreeMap<String, String>,
    functions: Vec<Function>,
    tables: Vec<String>,
    definitions: Vec<String>,
}

impl SourceFile {
    pub fn new(language: Language, function_names: Vec<String>) -> SourceFile {
        SourceFile {
            language,
            function_names,
            owners: BTreeMap::new(),
            functions: Vec::new(),
            tables: Vec::new(),
            definitions: Vec::new(),
        }
    }

    pub fn add(&mut self, item: &SourceItem, logic: Literal) -> Result<()> {
        let syntax = self.language.syntax();
        names::check_function_name(item.name, syntax)?;
        if syntax.may_reserve(item.name) {
            let message = format!(
                "`{}` is taken in C++, or by some C compilers or headers",
                item.name
            );
            logic
                .operations
                .warnings
                .add(Diagnostic::warning(message).hinting(names::RENAMING_HINT));
        }
        if self
            .functions
            .iter()
            .any(|earlier| earlier.signature.name == item.name)
        {
            let message = format!("two functions would be called `{}`", item.name);
            return Err(Diagnostic::error(message).hinting(names::RENAMING_HINT));
        }
        let all_names: Vec<&str> = self.function_names.iter().map(String::as_str).collect();
        let written = item.write(syntax, &all_names, logic)?;
        for name in written.code.names {
            if let Some(owner) = self.owners.insert(name.clone(), item.name.to_string()) {
                fail!(
                    "the functions `{owner}` and `{}` both need the name `{name}`",
                    item.name
                );
            }
        }
        self.functions.push(written.function);
        self.tables.extend(written.code.tables);
        self.definitions.extend(written.code.functions);
        Ok(())
    }

    /// Whether the language has types that hold every value of `program`, which has so many
    /// `parameters`.
    pub fn can_calculate(&self, program: &Program, parameters: usize) -> bool {
        let names = vec![String::new(); parameters];
        program
            .listing(self.language.syntax().dialect(), &names, "t")
            .is_some()
    }

    /// The text of the file. With a `main`, it is a program that runs the first function.
    pub fn text(&self, has_main: bool) -> String {
        let syntax = self.language.syntax();
        let first_function = self.functions.first().filter(|_| has_main);
        let main = first_function.map(|function| syntax.main(&function.signature));
        let (tables, definitions) = (self.tables.join("\n"), self.definitions.join("\n"));
        let main = main.unwrap_or_default();
        let parts = match self.language {
            // A reader wants the functions first, but C has to have seen their tables.
            Language::Rust => [&definitions, &main, &tables],
            Language::C => [&tables, &definitions, &main],
        };
        let preamble = syntax.preamble(has_main, &definitions);
        let head = head::head(self.language, &self.functions, has_main);
        let mut paragraphs = vec![head.as_str(), &preamble];
        paragraphs.extend(parts.map(String::as_str));
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        paragraphs.join("\n")
    }

    /// The text of a header that declares the functions, or `None` if the language has no headers.
    pub fn header(&self) -> Option<String> {
        (self.language == Language::C)
            .then(|| format!("// {}\n\n{}", head::FIRST_LINE, c::header(&self.functions)))
    }
}
