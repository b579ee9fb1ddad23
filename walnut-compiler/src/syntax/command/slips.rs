//! Finds what a malformed command was meant to define.
//!
//! After `dfe b "...";` the name `b` must be an error. Otherwise later commands would go on with
//! an older `b`, and prove theorems about the wrong thing.

use super::arguments::{Arguments, Definition};
use super::table::{entry, keywords};
use crate::base::diagnostic::nearest;
use crate::syntax::{Cursor, ItemKind, Name, is_quote};

/// A keyword is looked for among this many words, which leaves room for faulty prefixes.
const MOST_WORDS: usize = 12;

/// For a command, at `cursor`, whose parser has failed before it came to a name.
pub(super) fn intended_definitions(cursor: &Cursor) -> Vec<Definition> {
    let words = words_before_quote(cursor.clone());
    for (word, after) in &words {
        // `defb "..."` resembles a `def` without a name, but is more likely one of `b`.
        if let Some(definitions) = if_keyword_were(word, after)
            && (words.len() > 1 || !definitions.is_empty())
        {
            return definitions;
        }
    }
    let is_known = words.iter().any(|(word, _)| entry(&word.text).is_some());
    if is_known || !cursor.rest().contains(is_quote) {
        return Vec::new();
    }
    // As in `let b "..."`, `b = "..."` and `defb "..."`.
    let Some((word, after)) = words.get(1).or(words.first()) else {
        return Vec::new();
    };
    let unglued = keywords().find_map(|keyword| word.text.strip_prefix(keyword));
    let kind = if after.sees("[") {
        ItemKind::Word
    } else {
        ItemKind::Automaton
    };
    let names = [Some(word.text.as_str()), unglued].into_iter().flatten();
    let definition = |name: &str| Definition {
        kind,
        name: name.to_string(),
    };
    names.map(definition).collect()
}

/// Whether the text at `cursor` is a command but for its first word or its prefix. Prose seldom is.
pub(in crate::syntax) fn is_nearly_command(cursor: &Cursor) -> bool {
    let words = words_before_quote(cursor.clone());
    let mut start = cursor.clone();
    if start.sees("[") {
        return words
            .iter()
            .any(|(word, after)| if_keyword_were(word, after).is_some());
    }
    let ends_in_quote = cursor.rest().trim_end().ends_with(is_quote);
    match &words[..] {
        _ if !start.sees_name() => false,
        [_] | [_, _] if ends_in_quote => true,
        [(first, after), ..] => if_keyword_were(first, after).is_some(),
        [] => false,
    }
}

/// What the command would define if `word` were a keyword that it resembles. `None` unless that
/// makes it a whole command, with the arguments at `cursor`.
fn if_keyword_were(word: &Name, cursor: &Cursor) -> Option<Vec<Definition>> {
    // As `concat` is of `concatenate`. A keyword is also the beginning of itself.
    let beginnings = keywords().filter(|keyword| word.text.starts_with(keyword));
    let mut similar = beginnings
        .chain(nearest(&word.text, keywords()))
        .filter_map(entry);
    // `def $b "..."` writes the name as it is called.
    let mut after_dollar = cursor.clone();
    after_dollar.eat("$");
    similar.find_map(|entry| {
        [cursor, &after_dollar].into_iter().find_map(|cursor| {
            let mut arguments = Arguments {
                cursor: cursor.clone(),
                definitions: Vec::new(),
            };
            let is_whole = (entry.parse)(&mut arguments).is_ok() && arguments.cursor.at_end();
            is_whole.then_some(arguments.definitions)
        })
    })
}

/// The first words of the text, each with the cursor after it.
fn words_before_quote(mut cursor: Cursor) -> Vec<(Name, Cursor)> {
    let mut words = Vec::new();
    while words.len() < MOST_WORDS
        && let Some(next) = cursor.peek()
        && !is_quote(next)
    {
        match cursor.identifier() {
            Some(word) => words.push((word, cursor.clone())),
            None => cursor.position += next.len_utf8(),
        }
    }
    words
}
