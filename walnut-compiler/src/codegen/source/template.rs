//! A small template engine, whose templates read like the code that they become.
//!
//! - `@NAME@` is replaced by the text bound to `NAME`.
//! - A line `//? flag` or `//? !flag` opens a part that is kept only if the flag is set, or is not.
//! - A line `//?` closes the part. Parts nest.
//!
//! Templates are part of the compiler, so a mistake in one is a panic. The parts that are left out
//! are checked too, so that any test which renders a template finds every mistake in it.

use std::collections::BTreeMap;

const DIRECTIVE_MARK: &str = "//?";
const NAME_MARK: char = '@';

/// What the names in a template stand for.
#[derive(Default)]
pub(super) struct Bindings {
    flags: BTreeMap<&'static str, bool>,
    texts: BTreeMap<&'static str, String>,
}

impl Bindings {
    pub fn flag(&mut self, name: &'static str, is_set: bool) {
        self.flags.insert(name, is_set);
    }

    pub fn text(&mut self, name: &'static str, text: impl Into<String>) {
        self.texts.insert(name, text.into());
    }

    fn holds(&self, condition: &str) -> bool {
        if let Some(negated) = condition.strip_prefix('!') {
            return !self.holds(negated);
        }
        match self.flags.get(condition) {
            Some(&is_set) => is_set,
            None => panic!("a template has the unknown flag `{condition}`"),
        }
    }

    fn text_of(&self, name: &str) -> &str {
        match self.texts.get(name) {
            Some(text) => text,
            None => panic!("a template has the unknown name `{name}`"),
        }
    }
}

pub(super) fn render(template: &str, bindings: &Bindings) -> String {
    let mut output = String::new();
    // For each part that is open, whether its condition holds.
    let mut open_parts = Vec::new();
    for line in template.split_inclusive('\n') {
        let directive = line.trim().strip_prefix(DIRECTIVE_MARK);
        match directive.map(str::trim) {
            Some("") => {
                let closed = open_parts.pop();
                assert!(
                    closed.is_some(),
                    "a template closes a part that is not open"
                );
            }
            Some(condition) => open_parts.push(bindings.holds(condition)),
            None => {
                let pieces = filled_in(line, bindings);
                if open_parts.iter().all(|&holds| holds) {
                    output.extend(pieces);
                }
            }
        }
    }
    assert!(open_parts.is_empty(), "a template leaves a part open");
    output
}

/// The pieces of a line, with its names replaced. A bound text is never searched for names, since
/// it may come from the user.
fn filled_in<'a>(line: &'a str, bindings: &'a Bindings) -> Vec<&'a str> {
    let mut pieces = Vec::new();
    let mut rest = line;
    while let Some((literal, from_name)) = rest.split_once(NAME_MARK) {
        let Some((name, after_name)) = from_name.split_once(NAME_MARK) else {
            panic!("a template has an unpaired `{NAME_MARK}` in {line:?}");
        };
        pieces.push(literal);
        pieces.push(bindings.text_of(name));
        rest = after_name;
    }
    pieces.push(rest);
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rendered(template: &str) -> String {
        let mut bindings = Bindings::default();
        bindings.flag("on", true);
        bindings.flag("off", false);
        bindings.text("A", "1");
        bindings.text("B", "@A@");
        render(template, &bindings)
    }

    #[test]
    fn names_are_replaced_once() {
        assert_eq!(rendered("x@A@@B@y\n"), "x1@A@y\n");
    }

    #[test]
    fn a_line_is_kept_if_all_its_conditions_hold() {
        let template = "//? on\na\n//? off\nb\n//? on\nc\n//?\n//?\n//? !off\nd\n//?\n//?\ne";
        assert_eq!(rendered(template), "a\nd\ne");
    }

    #[test]
    #[should_panic(expected = "unknown name `C`")]
    fn an_unknown_name_fails_even_where_it_is_left_out() {
        rendered("//? off\n@C@\n//?\n");
    }

    #[test]
    #[should_panic(expected = "unknown flag `of`")]
    fn an_unknown_flag_fails_even_where_it_is_left_out() {
        rendered("//? off\n//? !of\n//?\n//?\n");
    }

    #[test]
    #[should_panic(expected = "unpaired `@`")]
    fn an_unpaired_mark_fails() {
        rendered("@A\n");
    }

    #[test]
    #[should_panic(expected = "leaves a part open")]
    fn an_open_part_fails() {
        rendered("//? on\n");
    }

    #[test]
    #[should_panic(expected = "not open")]
    fn a_stray_end_fails() {
        rendered("//?\n");
    }
}
