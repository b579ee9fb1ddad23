//! Guards the two places where the user's own text enters generated code: the name of the function
//! and the opening comment.

use super::backend::Backend;
use crate::base::diagnostic::{Result, abridged, fail};
use crate::base::limits::NAME_LENGTH;

/// The keywords of Rust and C, and names that the templates use. Every language refuses them all.
const RESERVED: &str = "\
    Self abstract as async auto await become box break case char const continue crate default do \
    double dyn else enum extern false final float fn for gen goto if impl in inline int let long \
    loop macro match mod move mut override priv pub ref register restrict return self short \
    signed sizeof static struct super switch trait true try type typedef typeof union unsafe \
    unsigned unsized use virtual void volatile where while yield bool main asm None Some Ok Err";

pub(super) fn check_function_name(name: &str, backend: &dyn Backend) -> Result<()> {
    let is_reserved = RESERVED.split(' ').any(|taken| taken == name) || backend.reserves(name);
    if is_reserved || !is_identifier(name) {
        fail!(
            "`{}` cannot name a function in this language; choose another with --name",
            as_comment(name)
        );
    }
    Ok(())
}

fn is_identifier(name: &str) -> bool {
    let is_allowed = |character: char| character.is_ascii_alphanumeric() || character == '_';
    name.len() <= NAME_LENGTH
        && name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(is_allowed)
}

/// Text that cannot end a line comment, continue it onto the next line, or reorder what is shown.
pub(super) fn as_comment(text: &str) -> String {
    let is_risky =
        |character: char| !character.is_ascii() || character.is_control() || character == '\\';
    let plain = abridged(text).replace(is_risky, "?");
    // In C, `??/` is a backslash too.
    plain.replace("??", "? ?")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_keeps_only_plain_characters() {
        assert_eq!(as_comment("a\\b é ??/"), "a?b ? ? ?/");
    }

    #[test]
    fn an_identifier_starts_with_a_letter() {
        let names = ["is_2", "_a", "2a", "a-b", ""];
        assert_eq!(names.map(is_identifier), [true, false, false, false, false]);
    }
}
