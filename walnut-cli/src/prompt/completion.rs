//! What Tab offers: keywords where a command starts or after `help`, and names anywhere else.

use rustyline::completion::Completer;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};
use walnut_compiler::Session;
use walnut_compiler::internal::{FrontEnd, Script};

/// All that could be completed on one line.
pub struct Completions {
    keywords: Vec<&'static str>,
    /// Spelt as they are used, such as `$even` or `msd_fib`.
    names: Vec<String>,
    /// Whether an earlier line has left a command unfinished.
    is_inside_command: bool,
}

impl Completions {
    pub fn new(session: &Session, script: &Script) -> Completions {
        let (keywords, names) = session.completions();
        Completions {
            keywords,
            names,
            is_inside_command: script.is_inside_command(),
        }
    }

    /// What may follow `before` and begins with `prefix`, in order.
    fn candidates(&self, before: &str, prefix: &str) -> Vec<String> {
        let mut candidates: Vec<String> = if self.is_keyword_expected(before) {
            self.keywords.iter().map(ToString::to_string).collect()
        } else {
            self.names.clone()
        };
        candidates.retain(|candidate| candidate.starts_with(prefix));
        candidates.sort();
        candidates.dedup();
        candidates
    }

    fn is_keyword_expected(&self, before: &str) -> bool {
        let command_so_far = before.rsplit(';').next().unwrap_or_default();
        match command_so_far.trim() {
            "" => !self.is_inside_command,
            "help" => true,
            _ => false,
        }
    }
}

/// Where the name that ends `text` starts, counting the `$` of an automaton or the `#` of a macro.
fn start_of_last_name(text: &str) -> usize {
    let is_in_name = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let before = text.trim_end_matches(is_in_name);
    before.strip_suffix(['$', '#']).unwrap_or(before).len()
}

impl Completer for Completions {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = start_of_last_name(&line[..cursor]);
        let candidates = self.candidates(&line[..start], &line[start..cursor]);
        Ok((start, candidates))
    }
}

// The editor takes a completer only together with these, whose defaults do nothing.
impl Hinter for Completions {
    type Hint = String;
}
impl Highlighter for Completions {}
impl Validator for Completions {}
impl Helper for Completions {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_starts_at_its_sign() {
        assert_eq!(start_of_last_name("ev"), 0);
        assert_eq!(start_of_last_name("values $a_1"), 7);
        assert_eq!(start_of_last_name("eval \"#m"), 6);
        assert_eq!(start_of_last_name("eval "), 5);
    }

    #[test]
    fn keywords_are_offered_only_where_one_may_stand() {
        let mut completions = Completions {
            keywords: vec!["exit", "eval", "def"],
            names: vec!["even".into(), "$even".into(), "even".into()],
            is_inside_command: false,
        };
        assert_eq!(completions.candidates("", "e"), ["eval", "exit"]);
        assert_eq!(completions.candidates("list; ", "e"), ["eval", "exit"]);
        assert_eq!(completions.candidates("help ", "d"), ["def"]);
        assert_eq!(completions.candidates("regex ", "e"), ["even"]);
        completions.is_inside_command = true;
        assert_eq!(completions.candidates("", "e"), ["even"]);
    }
}
