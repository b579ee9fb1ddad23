//! Guards the two places where the user's text enters generated code: names and comments.
//!
//! A name that is fine in a formula may be a keyword or a macro in the output language, or may
//! clash with a generated variable. A parameter with such a name gets an underscore, so that `int`
//! becomes `int_`. A function with such a name is refused, since its callers depend on the name.
//! Text in a comment loses every character that could end or extend the comment.

use super::syntax::Syntax;
use crate::base::diagnostic::{Diagnostic, Result, abridged};
use crate::base::limits::NAME_LENGTH;

/// The keywords of Rust and C, and names that every program has. Every language refuses them all.
const RESERVED: &str = "\
    Self abstract as async auto await become box break case char const continue crate default do \
    double dyn else enum extern false final float fn for gen goto if impl in inline int let long \
    loop macro match mod move mut override priv pub ref register restrict return self short \
    signed sizeof static struct super switch trait true try type typedef typeof union unsafe \
    unsigned unsized use virtual void volatile where while yield bool main asm None Some Ok Err";

/// The variables of generated functions.
const LOCALS: &str = "\
    added bits chunk digit entry is_flipped is_negative key last member place range row set start \
    state sum symbol symbols";

/// What else a parameter cannot be called: a keyword of C++, which may read the header, a macro of
/// some C compiler, or a name that Clippy dislikes.
const UNFIT_FOR_PARAMETERS: &str = "\
    alignas alignof and and_eq bitand bitor catch class compl concept consteval constexpr \
    constinit decltype delete explicit export friend mutable namespace new noexcept not not_eq \
    nullptr operator or or_eq private protected public requires template this throw typeid typename \
    using xor xor_eq BUFSIZ EOF NULL errno i386 linux stderr stdin stdout unix \
    static_assert thread_local L_tmpnam P_tmpdir L_ctermid std";
/// Clippy takes these for placeholders.
const PLACEHOLDERS: &str = "foo baz quux";
/// The macros of the standard headers begin or end so.
const MACRO_PREFIXES: [&str; 4] = ["PRI", "SCN", "SEEK_", "WALNUT_"];
const MACRO_SUFFIXES: [&str; 5] = ["_t", "_C", "_MAX", "_MIN", "_WIDTH"];

/// A quoted line is wrapped at this length.
const QUOTED_WIDTH: usize = 90;

pub(super) const RENAMING_HINT: &str = "choose another name, as in `my_name: PREDICATE`";

pub(super) fn is_among(list: &str, name: &str) -> bool {
    list.split(' ').any(|taken| taken == name)
}

pub(super) fn check_function_name(name: &str, syntax: &dyn Syntax) -> Result<()> {
    if is_identifier(name) && !is_among(RESERVED, name) && !syntax.reserves(name) {
        return Ok(());
    }
    let shown = as_comment(&abridged(name));
    let message = format!("`{shown}` cannot name a function in this language");
    Err(Diagnostic::error(message).hinting(RENAMING_HINT))
}

/// The user's names for the variables, each with underscores added if it is taken. The names that
/// begin with one of the `functions` are kept for tables and helpers.
pub(super) fn parameter_names(variables: &[String], functions: &[&str]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for variable in variables {
        let is_kept = |function: &&str| {
            let prefix = format!("{function}_").to_lowercase();
            variable.to_lowercase().starts_with(&prefix)
        };
        let is_taken = is_among(RESERVED, variable)
            || is_among(LOCALS, variable)
            || is_among(PLACEHOLDERS, variable)
            || may_be_taken(variable)
            || functions.iter().any(is_kept);
        let mut name = variable.clone();
        if is_taken {
            name.push('_');
            while variables.contains(&name) || names.contains(&name) {
                name.push('_');
            }
        }
        names.push(name);
    }
    names
}

/// Whether the name may be a keyword of C++, or a macro of a standard header.
pub(super) fn may_be_taken(name: &str) -> bool {
    is_among(UNFIT_FOR_PARAMETERS, name)
        || MACRO_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
        || MACRO_SUFFIXES.iter().any(|suffix| name.ends_with(suffix))
}

fn is_identifier(name: &str) -> bool {
    let is_allowed = |character: char| character.is_ascii_alphanumeric() || character == '_';
    name.len() <= NAME_LENGTH
        && name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(is_allowed)
}

/// The whole text, as lines that are safe in a comment.
pub(super) fn quoted_lines(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for given_line in text.lines() {
        let first = lines.len();
        for word in given_line.split_whitespace().map(as_comment) {
            match lines[first..].last_mut() {
                Some(line) if line.len() + word.len() < QUOTED_WIDTH => {
                    *line += &format!(" {word}")
                }
                _ => lines.push(word),
            }
        }
    }
    lines
}

/// Text that cannot end a line comment, continue it onto the next line, or reorder what is shown.
fn as_comment(text: &str) -> String {
    let is_risky =
        |character: char| !character.is_ascii() || character.is_control() || character == '\\';
    // In C, `??/` is a backslash too.
    text.replace(is_risky, "?")
        .replace("??", "? ? ")
        .trim_end()
        .to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_keeps_only_plain_characters() {
        let lines = quoted_lines("a\\b  é\n\n??/ ???/");
        assert_eq!(lines, ["a?b ?", "? ? / ? ? ?/"]);
    }

    #[test]
    fn an_identifier_starts_with_a_letter() {
        let names = ["is_2", "_a", "2a", "a-b", ""];
        assert_eq!(names.map(is_identifier), [true, false, false, false, false]);
    }

    #[test]
    fn a_parameter_keeps_its_name_unless_that_is_taken() {
        let variables = ["n", "int", "int_", "state", "F_NEXT", "size_t"].map(String::from);
        let expected = ["n", "int__", "int_", "state_", "F_NEXT_", "size_t_"];
        assert_eq!(parameter_names(&variables, &["f"]), expected);
    }
}
