//! One readable source file, in Rust or C, that decides a predicate with no dependency.
//!
//! The fixed parts are in `templates/`. There a line `//? CONDITION` starts a part that is kept only if the condition
//! holds, `//?` alone ends it, and `@NAME@` is filled in.

use std::collections::BTreeSet;

use walnut_runtime::internal::Encoding;

use super::blob::width;
use super::codec::Codec;
use super::machine::Machine;
use crate::automata::{Dfa, Product, Truth};
use crate::base::diagnostic::{Result, abridged, fail};
use crate::base::meter::Meter;
use crate::numeration::{Automaton, letter_of, valid_words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
    C,
}

/// The words that cannot name a function in either language, or that the templates or the C library use.
const RESERVED: &str = "Self abstract as async auto await become box break case char const continue crate default do double dyn else enum \
    extern false final float fn for gen goto if impl in inline int let long loop macro match mod move mut override priv pub ref register \
    restrict return self short signed sizeof static struct super switch trait true try type typedef typeof union unsafe unsigned unsized \
    use virtual void volatile where while yield bool main asm None Some Ok Err";

pub(crate) struct Request<'a> {
    pub language: Language,
    pub name: &'a str,
    pub with_main: bool,
    /// What the user wrote, for the opening comment.
    pub source: &'a str,
    pub arguments: &'a [String],
}

/// Text that cannot end a comment, continue it onto the next line, or reorder what is shown.
fn as_comment(text: &str) -> String {
    abridged(text)
        .replace(
            |character: char| !character.is_ascii() || character.is_control() || character == '\\',
            "?",
        )
        .replace("??", "? ?")
}

fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items
        .into_iter()
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(", ")
}

impl Language {
    /// A table, a row a line.
    fn rows<T: ToString>(self, rows: impl Iterator<Item = impl IntoIterator<Item = T>>) -> String {
        let (open, close) = if self == Language::Rust {
            ('[', ']')
        } else {
            ('{', '}')
        };
        rows.map(|row| format!("    {open}{}{close},", list(row)))
            .collect::<Vec<_>>()
            .join("\n")
    }

    fn integer(self, is_signed: bool, bytes: usize) -> String {
        match self {
            Language::Rust => format!("{}{}", if is_signed { 'i' } else { 'u' }, 8 * bytes),
            Language::C => format!("{}int{}_t", if is_signed { "" } else { "u" }, 8 * bytes),
        }
    }

    fn template(self) -> (&'static str, &'static str) {
        let whole = if self == Language::Rust {
            include_str!("templates/checker.rs.txt")
        } else {
            include_str!("templates/checker.c.txt")
        };
        whole.split_once("//= digits\n").unwrap_or((whole, ""))
    }
}

fn fill(template: &str, holds: &[(&str, bool)], values: &[(&str, String)]) -> String {
    let mut text = String::new();
    let mut kept = Vec::new();
    for line in template.split_inclusive('\n') {
        match line.trim().strip_prefix("//?").map(str::trim) {
            Some("") => drop(kept.pop()),
            Some(condition) => kept.push(holds.contains(&(
                condition.trim_start_matches('!'),
                !condition.starts_with('!'),
            ))),
            // In one pass, so that a value is never searched for names.
            None if kept.iter().all(|&kept| kept) => {
                text.extend(line.split('@').enumerate().map(|(index, part)| {
                    match index % 2 {
                        0 => part,
                        _ => values
                            .iter()
                            .find(|value| value.0 == part)
                            .map_or("", |value| &value.1),
                    }
                }))
            }
            None => {}
        }
    }
    text
}

/// The function that writes an integer in one system.
fn digits_function(codec: &Codec, language: Language, name: &str, length: usize) -> String {
    let kinds = ["base", "counted", "negative_base", "negative_fibonacci"];
    let holds: Vec<(&str, bool)> = kinds
        .into_iter()
        .enumerate()
        .map(|(kind, name)| (name, kind == codec.kind as usize))
        .collect();
    // Counts less one always fit, if the largest stands for every count beyond; `ANY` tells the empty ones.
    let counts = codec.counts.iter().take(length);
    let last = |count: &num_bigint::BigUint| {
        if count.bits() == 0 {
            0
        } else {
            u64::try_from(count - 1u8).unwrap_or(u64::MAX)
        }
    };
    let suffix = if language == Language::C { "u" } else { "" };
    let values = [
        ("NAME", name.to_string()),
        ("SYSTEM", codec.name.clone()),
        ("FUNCTION", codec.name.to_lowercase()),
        ("RADIX", codec.radix.to_string()),
        ("LENGTH", length.to_string()),
        ("STATES", (codec.valid.len() / codec.radix).to_string()),
        ("VALID", language.rows(codec.valid.chunks(codec.radix))),
        (
            "LAST",
            language.rows(counts.clone().map(|counts| {
                counts
                    .iter()
                    .map(|count| format!("{}{suffix}", last(count)))
            })),
        ),
        (
            "ANY",
            language.rows(counts.map(|counts| counts.iter().map(|count| count.bits() != 0))),
        ),
    ];
    fill(language.template().1, &holds, &values)
}

pub(crate) fn standalone(
    automaton: &Automaton,
    request: &Request,
    meter: &Meter,
) -> Result<String> {
    let &Request {
        language,
        name,
        with_main,
        source,
        arguments,
    } = request;
    let is_name = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name
            .chars()
            .all(|character| character.is_ascii_alphanumeric() || character == '_');
    if !is_name
        || name.len() > crate::base::limits::NAME_LENGTH
        || RESERVED.split(' ').any(|word| word == name)
        || (language == Language::C && is_in_c_library(name))
    {
        fail!(
            "`{}` cannot name a function in this language; choose another with --name",
            as_comment(name)
        );
    }
    let machine = Machine::new(automaton, meter)?;
    meter.reserve(40 * machine.next.len())?;
    let length = machine
        .codecs
        .iter()
        .map(|codec| codec.lengths[0])
        .max()
        .unwrap_or(0);
    let is_signed = |codec: &Codec| {
        matches!(
            codec.kind,
            Encoding::NegativeBase | Encoding::NegativeFibonacci
        )
    };
    let mut seen = BTreeSet::new();
    let is_c = language == Language::C;
    let functions = machine
        .codecs
        .iter()
        .filter(|codec| seen.insert(&codec.name))
        .map(|codec| digits_function(codec, language, name, length));

    // Parameters are numbered, since a variable may be named like a keyword or like something in the template.
    let each = |line: &dyn Fn(usize, &Codec) -> String, separator: &str| {
        machine
            .codecs
            .iter()
            .enumerate()
            .map(|(track, codec)| line(track, codec))
            .collect::<Vec<_>>()
            .join(separator)
    };
    let parameter = |track: usize| format!("x{track}");
    let declaration = |track: usize, codec: &Codec| match language {
        Language::Rust => format!(
            "{}: {}",
            parameter(track),
            language.integer(is_signed(codec), 8)
        ),
        Language::C => format!(
            "{} {}",
            language.integer(is_signed(codec), 8),
            parameter(track)
        ),
    };
    let encoding = |track: usize, codec: &Codec| match language {
        Language::Rust => format!("{name}_{}({})", codec.name.to_lowercase(), parameter(track)),
        Language::C => format!(
            "    {name}_{}({}, digits[{track}]);",
            codec.name.to_lowercase(),
            parameter(track)
        ),
    };
    let parsing = |track: usize, codec: &Codec| match language {
        Language::Rust => format!("{name}_parse(fields[{track}])?"),
        Language::C => format!(
            "    {};\n    if (!{name}_parse_{}({name}_fields[{track}], &{name}_{track})) return false;",
            format_args!("{} {name}_{track}", language.integer(is_signed(codec), 8)),
            if is_signed(codec) {
                "signed"
            } else {
                "unsigned"
            }
        ),
    };
    let weighted = |track: usize, _: &Codec| match machine.alphabet.stride(track) {
        1 => format!("digits[{track}][place]"),
        stride => format!("{stride} * digits[{track}][place]"),
    };
    let meaning = |track: usize, codec: &Codec| {
        format!(
            "//   {}: {}in {}",
            parameter(track),
            arguments
                .get(track)
                .map_or(String::new(), |name| format!("{name}, ")),
            codec.name
        )
    };
    let states = 0..machine.states();
    let letter = |&label: &u32| {
        if automaton.is_word {
            letter_of(label).unwrap_or(0).to_string()
        } else {
            (label != 0).to_string()
        }
    };
    let is_partial = automaton.is_word && !is_total(automaton, meter)?;
    let holds = [
        ("main", with_main),
        ("word", automaton.is_word),
        ("partial", is_partial),
        ("lsd", machine.reads_lsd),
        ("open", !machine.codecs.is_empty()),
        ("signed", machine.codecs.iter().any(is_signed)),
        ("unsigned", !machine.codecs.iter().all(is_signed)),
    ];
    let values = [
        ("NAME", name.to_string()),
        ("SOURCE", as_comment(source)),
        ("MEANINGS", each(&meaning, "\n")),
        ("ARITY", machine.codecs.len().to_string()),
        (
            "PARAMETERS",
            if is_c && machine.codecs.is_empty() {
                "void".to_string()
            } else {
                each(&declaration, ", ")
            },
        ),
        (
            "ARGUMENTS",
            each(&|track, _| format!("{name}_{track}"), ", "),
        ),
        ("ENCODINGS", each(&encoding, if is_c { "\n" } else { ", " })),
        ("PARSING", each(&parsing, if is_c { "\n" } else { ", " })),
        ("SYMBOL", each(&weighted, " + ")),
        (
            "FUNCTIONS",
            functions.collect::<String>().trim_end().to_string(),
        ),
        ("LENGTH", length.to_string()),
        (
            "STATE",
            language.integer(false, width(machine.states() as u64)),
        ),
        ("STATES", machine.states().to_string()),
        ("SYMBOLS", machine.alphabet.size().to_string()),
        (
            "NEXT",
            language
                .rows(states.map(|state| machine.next[state..].iter().step_by(machine.states()))),
        ),
        (
            "OUTPUTS",
            machine
                .labels
                .chunks(16)
                .map(|labels| format!("    {},", list(labels.iter().map(letter))))
                .collect::<Vec<_>>()
                .join("\n"),
        ),
        (
            "DEFINED",
            list(machine.labels.iter().map(|&label| label != 0)),
        ),
    ];
    Ok(fill(language.template().0, &holds, &values))
}

fn is_total(word: &Automaton, meter: &Meter) -> Result<bool> {
    let valid = valid_words(&word.tracks, meter)?
        .unwrap_or_else(|| Dfa::everything(word.dfa.alphabet().clone()));
    Ok(!Product::aligned(&valid, &*word.on_numbers(meter)?, meter)?.satisfiable(Truth::AND_NOT)?)
}

/// The standard functions that a predicate might be named after, which a C compiler knows without being told.
fn is_in_c_library(name: &str) -> bool {
    let names = "abort abs ceil cos div erf exit exp fabs floor fmax fmin fmod free gamma getc getchar index isalnum isalpha isblank isdigit \
        isinf islower isnan isspace isupper labs log log2 log10 malloc nan pow printf putc putchar puts rand remainder remove rename rewind \
        round scanf sin sqrt stderr stdin stdout strlen system tan time trunc y0 y1 j0 j1 EOF FILE NULL";
    names.split(' ').any(|word| word == name) || name.ends_with("_t")
}
