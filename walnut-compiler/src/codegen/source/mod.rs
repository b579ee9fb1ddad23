//! Writes one readable source file that computes a predicate or word, with no dependency.
//!
//! The fixed text of each language is in `templates/`, and `checker` fills it in. The little else
//! that differs between languages is behind the trait `Backend`, with a file for each language.

mod backend;
mod c;
mod checker;
mod names;
mod rust;
mod template;

use super::machine::Machine;
use crate::automata::{Dfa, Product, Truth};
use crate::base::diagnostic::Result;
use crate::base::meter::Meter;
use crate::numeration::{Automaton, valid_strings};
use backend::Backend;
use checker::Checker;

/// The memory that is announced for each cell of the table, whose text is copied several times.
const BYTES_PER_CELL: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
    C,
}

impl Language {
    fn backend(self) -> &'static dyn Backend {
        match self {
            Language::Rust => &rust::Rust,
            Language::C => &c::C,
        }
    }
}

pub(crate) struct Request<'a> {
    pub language: Language,
    /// The name of the function, and the prefix of all other names in the file.
    pub name: &'a str,
    /// Whether the file is a program, which answers for its arguments or standard input.
    pub with_main: bool,
    /// What the user wrote, for the opening comment.
    pub source: &'a str,
    /// The variable of each track, if they have any, for the opening comment.
    pub arguments: &'a [String],
}

pub(crate) fn standalone(
    automaton: &Automaton,
    request: &Request,
    meter: &Meter,
) -> Result<String> {
    let backend = request.language.backend();
    names::check_function_name(request.name, backend)?;
    let machine = Machine::on_numbers(automaton, meter)?;
    meter.reserve(BYTES_PER_CELL * machine.next.len())?;
    let checker = Checker {
        backend,
        machine: &machine,
        name: request.name,
        source: request.source,
        arguments: request.arguments,
        with_main: request.with_main,
        is_partial: automaton.is_word && !is_total(automaton, meter)?,
    };
    Ok(checker.text())
}

/// Whether a word has a letter at every index.
fn is_total(word: &Automaton, meter: &Meter) -> Result<bool> {
    let indices = match valid_strings(&word.tracks, meter)? {
        Some(valid_strings) => valid_strings,
        None => Dfa::everything(word.dfa.alphabet().clone()),
    };
    let defined = word.on_numbers(meter)?;
    let has_gap = Product::aligned(&indices, &defined, meter)?.satisfiable(Truth::AND_NOT)?;
    Ok(!has_gap)
}
