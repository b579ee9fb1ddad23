//! Guesses which name in a failing item was meant as a Rust constant.
//!
//! The compiler cannot tell, since it reads `SIZE` as a variable and `ALIGN` as a quantifier. This
//! only adds a hint to an error, so it looks at the text, which may not even parse.

use std::collections::{BTreeMap, BTreeSet};

use walnut_compiler::BigInt;
use walnut_compiler::internal::Subject;

use crate::input::{ItemForm, walnut_name};
use crate::job::Request;

/// A name with one of these before it is no variable.
const SIGILS: [char; 5] = ['$', '#', '?', '.', ':'];
/// A name with one of these after it is a word, or part of a path.
const SUFFIXES: [char; 2] = ['[', '.'];
const QUANTIFIERS: [char; 3] = ['A', 'E', 'I'];

#[derive(Default)]
pub struct Suspects {
    /// The unknown constant of each earlier item that has one, by the item's name. Such an item may
    /// have compiled, with one argument more than its callers give it.
    of_items: BTreeMap<String, String>,
    /// The constants of the block whose values could not be found. They have errors of their own.
    failed: BTreeSet<String>,
}

impl Suspects {
    pub fn acquit(&mut self, failed_constant: String) {
        self.failed.insert(failed_constant);
    }

    /// The unknown constant of the next item, or else of one that it calls.
    pub fn of(
        &mut self,
        form: &ItemForm,
        request: &Request,
        constants: &BTreeMap<String, BigInt>,
    ) -> Option<String> {
        let text = request.text();
        let (name, parameters, predicate) = match form {
            // As in `def name(parameters) "predicate"`.
            ItemForm::Command(_) => {
                let (head, predicate) = text.split_once('"')?;
                let mut words = names(head).skip(1).map(|(_, word, _)| word.to_string());
                (words.next(), words.collect(), predicate)
            }
            ItemForm::Function(function) => {
                let parameters = function.parameters.iter();
                let parameters = parameters.map(|parameter| walnut_name(&parameter.name));
                (
                    Some(walnut_name(&function.name)),
                    parameters.collect(),
                    text,
                )
            }
            _ if matches!(
                request,
                Request::Tables {
                    subject: Subject::Word,
                    ..
                }
            ) =>
            {
                return None;
            }
            ItemForm::Constant(constant) => (Some(walnut_name(&constant.name)), Vec::new(), text),
            _ => (None, Vec::new(), text),
        };
        let is_declared = |word: &str| {
            constants.contains_key(word)
                || self.failed.contains(word)
                || parameters.iter().any(|parameter| parameter == word)
        };
        let mut called = names(predicate).filter(|(before, _, _)| before.ends_with('$'));
        let suspect = unknown_constant(predicate, is_declared)
            .or_else(|| called.find_map(|(_, callee, _)| self.of_items.get(callee).cloned()))?;
        self.of_items
            .extend(name.map(|name| (name, suspect.clone())));
        Some(suspect)
    }
}

/// The first capitalized name in `predicate` that is not `declared`, and seems not to be bound.
fn unknown_constant(predicate: &str, declared: impl Fn(&str) -> bool) -> Option<String> {
    let plain: Vec<&str> = names(predicate)
        .filter(|(before, _, _)| !before.ends_with(SIGILS))
        .filter(|(_, _, after)| !after.trim_start().starts_with(SUFFIXES))
        .map(|(_, name, _)| name)
        .collect();
    let is_quantifier = |name: &str| {
        name.strip_prefix(QUANTIFIERS).is_some_and(|rest| {
            rest.is_empty() || rest.contains(char::is_lowercase) || plain.contains(&rest)
        })
    };
    let is_bound = |name: &str| {
        let mut others = plain.iter();
        others.any(|other| other.strip_prefix(QUANTIFIERS) == Some(name))
    };
    let unknown = plain.iter().find(|name| {
        name.starts_with(char::is_uppercase)
            && !declared(name)
            && !is_quantifier(name)
            && !is_bound(name)
    });
    unknown.map(|name| name.to_string())
}

/// Each name in `text`, between all that comes before and after it.
fn names(text: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    let is_in_name = |character: char| character.is_alphanumeric() || character == '_';
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].find(is_in_name)?;
        let after = text[start..].trim_start_matches(is_in_name);
        end = text.len() - after.len();
        Some((&text[..start], &text[start..end], after))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_name_that_could_be_a_constant_is_found() {
        let found = |predicate| unknown_constant(predicate, |name| name == "KNOWN");
        assert_eq!(found("Ax x+ALIGN > KNOWN").as_deref(), Some("ALIGN"));
        assert_eq!(found("KNOWN < Size").as_deref(), Some("Size"));
        assert_eq!(
            found("?msd_S AxEy A z T [x] < $F(y) + u8::MAX + 0xFF"),
            None
        );
        assert_eq!(found("AN #M(N) & .EVEN[N]=1"), None);
    }
}
